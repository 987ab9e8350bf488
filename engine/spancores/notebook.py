"""How the library's main objects appear in a notebook."""

from collections.abc import Mapping
from html import escape
from typing import ClassVar


class PublicObject:
    """Shows as a short table of facts, and offers only documented names to tab completion.

    A subclass lists those names in `_documented`. Its other attributes still work, since the rest
    of the package uses them.
    """

    _documented: ClassVar[tuple[str, ...]]

    def _facts(self) -> Mapping[str, int | str]:
        """What to show, by label, as numbers or plain text. A fact that is "" is left out."""
        raise NotImplementedError

    def __dir__(self) -> list[str]:
        return list(self._documented)

    def _repr_html_(self) -> str:
        # Notebooks render "$...$" as mathematics, except inside an element of these classes.
        table = '<table class="tex2jax_ignore mathjax_ignore">'
        cell = '<{0} style="text-align: left">{1}</{0}>'.format
        rows = "".join(
            f"<tr>{cell('th', escape(label))}{cell('td', escape(_text(fact)))}</tr>"
            for label, fact in self._facts().items()
            if fact != ""
        )
        return f"{table}{cell('caption', type(self).__name__)}{rows}</table>"


def _text(fact: int | str) -> str:
    return fact if isinstance(fact, str) else f"{fact:,}"
