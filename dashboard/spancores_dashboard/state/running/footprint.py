"""Measure the memory that a cached result keeps alive, so that the cache can hold to its limit."""

import sys

import numpy as np
import polars as pl

_SCALARS = (int, float, str, bytes, range, np.generic, type(None))
_COLUMN = 500  # What Polars keeps about a column, apart from its values.
_TEXT_VIEW = 16  # Polars holds each text by a view, which its own estimate leaves out.


class Footprint:
    """The memory of every object that can be reached from `value`.

    `blocks` maps the `id` of each object to its own size in bytes. The cache uses the ids to count
    an object only once when several results share it.
    """

    def __init__(self, value: object) -> None:
        self.blocks: dict[int, int] = {}
        self._attributes: list[tuple[dict[str, object], int]] = []
        waiting = [value]
        while waiting:
            part = waiting.pop()
            # A view keeps its whole array alive.
            while isinstance(part, np.ndarray) and isinstance(part.base, np.ndarray):
                part = part.base
            if id(part) not in self.blocks:
                self.blocks[id(part)] = self._measure(part, waiting)

    @property
    def is_outgrown(self) -> bool:
        """Whether it must be measured again, because a cached property has filled since."""
        return any(len(attributes) != count for attributes, count in self._attributes)

    def _measure(self, part: object, waiting: list[object]) -> int:
        """The bytes of `part` and of its scalars. What else it holds joins `waiting`."""
        if isinstance(part, np.ndarray):
            return part.nbytes
        inside: list[object] = []
        if isinstance(part, dict):
            inside = list(part.values())
        elif isinstance(part, tuple | list | set | frozenset):
            inside = list(part)
        elif isinstance(part, pl.DataFrame | pl.Series):
            return sum(map(_column_bytes, part if isinstance(part, pl.DataFrame) else [part]))
        elif type(part).__module__.startswith(("spancores", "networkx")):
            attributes = getattr(part, "__dict__", {})
            inside = list(attributes.values())
            self._attributes.append((attributes, len(inside)))
        size = sys.getsizeof(part)
        for each in inside:
            if isinstance(each, _SCALARS):
                size += sys.getsizeof(each)
            else:
                waiting.append(each)
        return size


def _column_bytes(column: pl.Series) -> int:
    texts = 0
    if column.dtype == pl.String:
        texts = len(column)
    elif column.dtype == pl.List(pl.String):
        texts = int(column.list.len().cast(pl.Int64).sum())
    return _COLUMN + int(column.estimated_size()) + _TEXT_VIEW * texts
