"""One reason to read a table otherwise."""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple


class Weight(IntEnum):
    """How strongly the values speak."""

    POSSIBLE = 1
    LIKELY = 2
    SURE = 3


class Sign(NamedTuple):
    """The `reason`, and the `changes` of roles that would each meet it, the likeliest first.

    `remedy` is what to do if no roles can. If the guess `is_void`, it is not offered itself.
    """

    weight: Weight
    reason: str
    changes: Sequence[dict[int, str]] = ()
    remedy: str = ""
    is_void: bool = False


def likely_if(is_likely: bool) -> Weight:
    """Likely, or else only possible."""
    return Weight.LIKELY if is_likely else Weight.POSSIBLE
