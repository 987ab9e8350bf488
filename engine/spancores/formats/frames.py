"""Tables whose columns have names and types: Polars and pandas frames, and typed files."""

from collections.abc import Callable, Iterator
from typing import Any
from uuid import UUID

import polars as pl

from spancores.formats.cells import time_text, trimmed
from spancores.formats.tables import (
    BATCH_ROWS,
    HEAD_ROWS,
    Row,
    Shape,
    Table,
    check_rows,
    numbered,
    rows_of,
    without_empty_rows,
)

_LONGEST_ID = 256
_WITHIN_INT64 = (pl.Int8, pl.Int16, pl.Int32, pl.Int64, pl.UInt8, pl.UInt16, pl.UInt32)


def is_pandas_frame(value: object) -> bool:
    """Whether `value` is a pandas frame, told without importing pandas."""
    kinds = type(value).__mro__
    return any(k.__name__ == "DataFrame" and k.__module__.startswith("pandas") for k in kinds)


def polars_table(frame: pl.DataFrame, name: str) -> Table:
    """The table in a Polars frame."""
    check_rows(name, frame.height)
    return typed_table(name, frame.columns, frame.dtypes, frame.iter_slices)


def pandas_table(frame: Any, name: str) -> Table:
    """The table in a pandas frame, with its index if that has a name or holds times."""
    check_rows(name, len(frame))
    if any(frame.index.names) or frame.index.dtype.kind in "mM":
        frame = frame.reset_index(allow_duplicates=True)
    columns = [_from_pandas(frame.iloc[:, n]).alias(str(n)) for n in range(frame.shape[1])]
    converted = pl.DataFrame(columns)
    names = [str(label) for label in frame.columns]
    return typed_table(name, names, converted.dtypes, converted.iter_slices)


def _from_pandas(column: Any) -> pl.Series:
    """One column, by way of NumPy or of text, since Polars' own conversion needs PyArrow."""
    if zone := getattr(column.dtype, "tz", None):
        instants = _from_pandas(column.dt.tz_convert(None)).dt.replace_time_zone("UTC")
        if named := getattr(zone, "key", None) or getattr(zone, "zone", None):
            return instants.dt.convert_time_zone(named)
    elif column.dtype.kind in "mM" and not hasattr(column.dtype, "pyarrow_dtype"):
        return pl.Series(column.dt.as_unit("us").to_numpy())
    elif column.dtype.kind in "iuf" and not hasattr(column.dtype, "na_value"):
        return pl.Series(column.to_numpy())
    values = zip(column.tolist(), column.isna().tolist(), strict=True)
    return pl.Series(
        [None if missing else _id_text(value) or str(value) for value, missing in values],
        dtype=pl.String,
    )


def typed_table(
    name: str,
    names: list[str],
    dtypes: list[pl.DataType],
    slices: Callable[[int], Iterator[pl.DataFrame]],
) -> Table:
    """The table of the frames that `slices` gives, each of at most the rows asked for."""

    def batches(shape: Shape | None, size: int = BATCH_ROWS) -> Iterator[pl.DataFrame]:
        line, integers = 1, shape is not None and shape.integers
        for part in slices(size) if names else ():
            cells = part.select(
                _cells(pl.nth(n), column, integers).alias(str(n))
                for n, column in enumerate(part.get_columns())
            )
            yield without_empty_rows(numbered(cells, line))
            line += part.height

    head = [Row(0, [label.strip() for label in names])]
    head += rows_of(next((batch for batch in batches(None, HEAD_ROWS) if batch.height), None))
    zone = next((t.time_zone for t in dtypes if isinstance(t, pl.Datetime) and t.time_zone), None)
    return Table(name, head, batches, noun="row", named=True, zone=zone)


def _cells(value: pl.Expr, column: pl.Series, integers: bool) -> pl.Expr:
    if integers and column.dtype in _WITHIN_INT64 and not column.has_nulls():
        return value.cast(pl.Int64)
    return _text(value, column.dtype)


def _text(value: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    if isinstance(dtype, pl.BaseExtension):
        return _text(value.ext.storage(), pl.Schema({"": dtype.ext_storage()})[""])
    if dtype.is_temporal():
        return time_text(value, dtype)
    if dtype.is_float():
        # A column of whole numbers becomes floats as soon as one is missing.
        return value.cast(pl.Float64).fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if dtype.is_numeric():
        return value.cast(pl.String)
    if dtype in (pl.Binary, pl.Object):
        return value.map_batches(_spelled, pl.String)
    if isinstance(dtype, pl.List) and (dtype.inner == pl.String or dtype.inner.is_integer()):
        return trimmed(value.cast(pl.List(pl.String)).list.join(";"))
    if dtype.is_nested():
        return pl.repeat(None, pl.len(), dtype=pl.String)
    return trimmed(value.cast(pl.String))


def _spelled(values: pl.Series) -> pl.Series:
    """Bytes and UUIDs as text. People recur, so each distinct value is spelled once."""
    if values.dtype == pl.Object:
        return pl.Series(map(_id_text, values), dtype=pl.String)
    distinct = values.drop_nulls().unique()
    texts = pl.Series(map(_id_text, distinct), dtype=pl.String)
    return values.replace_strict(distinct, texts, default=None, return_dtype=pl.String)


def _id_text(value: object) -> str | None:
    r"""Bytes that could be an id: the text that they hold, or else a UUID or hexadecimal digits.

    >>> _id_text(b"Ann"), _id_text(b"\x00\xff"), _id_text(bytes(range(16)))
    ('Ann', '00ff', '00010203-0405-0607-0809-0a0b0c0d0e0f')
    """
    if isinstance(value, UUID):
        return str(value)
    if not isinstance(value, bytes) or len(value) > _LONGEST_ID:
        return None
    text = value.decode(errors="surrogateescape")
    if text.isprintable() and text == text.strip():
        return text or None
    return str(UUID(bytes=value)) if len(value) == 16 else value.hex()
