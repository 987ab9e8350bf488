"""The memory that a result keeps alive, in blocks that other results may share."""

import sys
from collections.abc import Mapping

import numpy as np
import polars as pl

# Each array, frame and other object, by its `id`, with the bytes that are its own.
Blocks = dict[int, int]

_SCALARS = (int, float, str, bytes, range, np.generic, type(None))
_COLUMN = 500  # What Polars keeps about a column, apart from its values.
_TEXT_VIEW = 16  # Polars holds each text by a view, which its own estimate leaves out.


def blocks_of(value: object, known: Mapping[int, int] | None = None) -> Blocks:
    """All that `value` reaches. Frames do not change, so those `known` are not measured again."""
    blocks: Blocks = {}
    waiting = [value]
    while waiting:
        part = waiting.pop()
        # A view keeps its whole array alive.
        while isinstance(part, np.ndarray) and isinstance(part.base, np.ndarray):
            part = part.base
        if id(part) in blocks:
            continue
        if isinstance(part, np.ndarray):
            blocks[id(part)] = part.nbytes
        elif isinstance(part, pl.DataFrame | pl.Series):
            columns = part if isinstance(part, pl.DataFrame) else [part]
            blocks[id(part)] = (known or {}).get(id(part)) or sum(map(_column_bytes, columns))
        else:
            inside = _inside(part)
            scalars = (sys.getsizeof(each) for each in inside if isinstance(each, _SCALARS))
            blocks[id(part)] = sys.getsizeof(part) + sum(scalars)
            waiting += (each for each in inside if not isinstance(each, _SCALARS))
    return blocks


def _inside(value: object) -> list[object]:
    if isinstance(value, dict):
        return [*value, *value.values()]
    if isinstance(value, tuple | list | set | frozenset):
        return list(value)
    if type(value).__module__.startswith(("spancores", "networkx")):
        return list(getattr(value, "__dict__", {}).values())
    return []


def _column_bytes(column: pl.Series) -> int:
    texts = 0
    if column.dtype == pl.String:
        texts = len(column)
    elif column.dtype == pl.List(pl.String):
        texts = int(column.list.len().cast(pl.Int64).sum())
    return _COLUMN + int(column.estimated_size()) + _TEXT_VIEW * texts
