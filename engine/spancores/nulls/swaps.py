"""The double edge swap, on which the `degree` and `times` null models are built."""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Int32s, Int64s, Integers
from spancores.kernels import kernel
from spancores.nulls.keyset import add, empty_set, holds, remove

ATTEMPTS_PER_EDGE = 10


class Links(NamedTuple):
    """Links `(a, b)` in blocks that are shuffled apart: block `n` is `bounds[n]:bounds[n + 1]`.

    Every `b` is below `stride`. If `symmetric`, `(a, b)` and `(b, a)` are one link, and `(a, a)`
    is not allowed. If not, `a` and `b` are things of two kinds.
    """

    a: Int32s
    b: Int32s
    bounds: Int64s
    stride: int
    symmetric: bool


def shuffle(links: Links, random: np.random.Generator) -> None:
    """Rewire `links` in place, keeping how often each end occurs in each block."""
    possible_keys = (links.stride if links.symmetric else int(links.a.max()) + 1) * links.stride
    _swap_ends(links, empty_set(possible_keys, int(np.diff(links.bounds).max())), random)


@kernel
def _key(a: int, b: int, stride: int, symmetric: bool) -> int:
    return min(a, b) * stride + max(a, b) if symmetric else a * stride + b


@kernel
def _swap_ends(links: Links, present: Integers, random: np.random.Generator) -> None:
    """Try to turn `(u, v), (w, z)` into `(u, z), (w, v)`, a fixed number of times for each link.

    Invariant: `present` holds exactly the links of the current block, and they are distinct.
    A refused swap counts as an attempt. That bounds the time, which is linear in the links, and
    makes the chain symmetric, so that every legal graph is equally likely in the long run.
    """
    a, b, bounds, stride, symmetric = links
    for block in range(len(bounds) - 1):
        first, count = bounds[block], bounds[block + 1] - bounds[block]
        for link in range(first, first + count):
            add(present, _key(a[link], b[link], stride, symmetric))
        for _ in range(ATTEMPTS_PER_EDGE * count):
            one = first + int(random.random() * count)
            draw = int(random.random() * 2 * count)
            other = first + (draw >> 1)
            u, v, w, z = a[one], b[one], a[other], b[other]
            # The draw's last bit turns the second link round. It is applied by arithmetic, because
            # a branch on it would be mispredicted half the time.
            turn = (z - w) * (draw & symmetric)
            w, z = w + turn, z - turn
            if symmetric and (u == z or w == v):
                continue
            new_one, new_other = _key(u, z, stride, symmetric), _key(w, v, stride, symmetric)
            if holds(present, new_one) or holds(present, new_other):
                continue
            remove(present, _key(u, v, stride, symmetric))
            remove(present, _key(w, z, stride, symmetric))
            add(present, new_one)
            add(present, new_other)
            b[one], a[other], b[other] = z, w, v
        for link in range(first, first + count):
            remove(present, _key(a[link], b[link], stride, symmetric))
