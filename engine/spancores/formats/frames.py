"""Tables whose columns have names and types: Polars and pandas frames, Parquet and JSON."""

import io
import json
import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import polars as pl

from spancores import limits
from spancores.errors import InputError
from spancores.formats.cells import time_text, trimmed
from spancores.formats.decoding import utf8_blocks
from spancores.formats.notes import Notes
from spancores.formats.tables import BATCH_ROWS, HEAD_ROWS, Row, Shape, Table, cell_names, numbered
from spancores.formats.unpacking import Content

_LONGEST_OBJECT = 1 << 20


def check_rows(name: str, rows: int) -> None:
    """Refuse more rows than the limit."""
    if rows > limits.ROWS:
        raise InputError(
            f"{name} has more than the limit of {limits.ROWS:,} rows: read a part of the record."
        )


def is_pandas_frame(value: object) -> bool:
    """Whether `value` is a pandas frame, told without importing pandas."""
    kinds = type(value).__mro__
    return any(k.__name__ == "DataFrame" and k.__module__.startswith("pandas") for k in kinds)


def polars_table(frame: pl.DataFrame, name: str) -> Table:
    """The table in a Polars frame."""
    check_rows(name, frame.height)
    return _named_table(name, frame.columns, frame.dtypes, frame.iter_slices)


def pandas_table(frame: Any, name: str) -> Table:
    """The table in a pandas frame, with its index if that has a name or holds times."""
    check_rows(name, len(frame))
    if any(frame.index.names) or frame.index.dtype.kind in "mM":
        frame = frame.reset_index(allow_duplicates=True)
    columns = [_from_pandas(frame.iloc[:, n]).alias(str(n)) for n in range(frame.shape[1])]
    converted = pl.DataFrame(columns)
    names = [str(label) for label in frame.columns]
    return _named_table(name, names, converted.dtypes, converted.iter_slices)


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
        [None if missing else str(value) for value, missing in values], dtype=pl.String
    )


def parquet_table(content: Content) -> Table:
    """The table in a Parquet file."""
    data = b"".join(content.blocks())

    def collected(query: Callable[[pl.LazyFrame], pl.LazyFrame]) -> pl.DataFrame:
        try:
            return query(pl.scan_parquet(io.BytesIO(data))).collect()
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
            raise InputError(
                f"{content.name} is a damaged Parquet file: fetch or export it again."
            ) from error

    height = collected(lambda rows: rows.select(pl.len())).item()
    check_rows(content.name, height)

    def slices(size: int) -> Iterator[pl.DataFrame]:
        for start in range(0, height, size):
            yield collected(lambda rows: rows.slice(start, size))  # noqa: B023

    empty = collected(lambda rows: rows.head(0))
    return _named_table(content.name, empty.columns, empty.dtypes, slices)


def json_table(content: Content, encoding: str | None, notes: Notes) -> Table:
    """The table in a JSON list of objects, or in one object a line."""
    opening = islice(_json_objects(content, encoding, notes), HEAD_ROWS)
    names = list(dict.fromkeys(key for record in opening for key in record))
    schema = dict.fromkeys(cell_names(len(names)), pl.String)

    def slices(size: int) -> Iterator[pl.DataFrame]:
        records = (
            [text if isinstance(text := record.get(name), str) else None for name in names]
            for record in _json_objects(content, encoding, notes)
        )
        while rows := list(islice(records, size)):
            try:
                yield pl.DataFrame(rows, schema, orient="row")
            except (UnicodeError, TypeError, pl.exceptions.PolarsError) as error:
                raise InputError(f"{content.name} holds text that is not Unicode.") from error

    return _named_table(content.name, names, list(pl.Schema(schema).values()), slices)


def _json_objects(content: Content, encoding: str | None, notes: Notes) -> Iterator[dict[str, Any]]:
    """The objects one by one, with numbers left as text, so that none is rounded."""
    decode = json.JSONDecoder(parse_int=str, parse_float=str).raw_decode
    between = re.compile(r"[\s,\[]*")
    text, is_list = "", None
    for block in utf8_blocks(content, encoding, notes):
        text, at = text + block.decode(), 0
        is_list = text.lstrip().startswith("[") if is_list is None else is_list
        while (gap := between.match(text, at)) and text.startswith("{", gap.end()):
            try:
                record, at = decode(text, gap.end())
            except (ValueError, RecursionError):
                break
            yield record
        text = text[at:]
        if len(text) > _LONGEST_OBJECT:
            break
    if "".join(text.split()) not in (("]", "[]") if is_list else ("",)):
        raise InputError(
            f"{content.name} is damaged, or is not a JSON list with one object for each row."
        )


def _named_table(
    name: str,
    names: list[str],
    dtypes: list[pl.DataType],
    slices: Callable[[int], Iterator[pl.DataFrame]],
) -> Table:
    def batches(_: Shape | None, size: int = BATCH_ROWS) -> Iterator[pl.DataFrame]:
        line = 1
        for part in slices(size) if names else ():
            cells = part.select(
                _text(pl.nth(n), dtype).alias(str(n)) for n, dtype in enumerate(dtypes)
            )
            yield without_empty_rows(numbered(cells, line))
            line += part.height

    head = [Row(0, [label.strip() for label in names])]
    head += rows_of(next((batch for batch in batches(None, HEAD_ROWS) if batch.height), None))
    zone = next((t.time_zone for t in dtypes if isinstance(t, pl.Datetime) and t.time_zone), None)
    return Table(name, head, batches, noun="row", named=True, zone=zone)


def _text(value: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    if dtype.is_temporal():
        return time_text(value, dtype)
    if dtype.is_float():
        # A column of whole numbers becomes floats as soon as one is missing.
        return value.cast(pl.Float64).fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if dtype.is_numeric():
        return value.cast(pl.String)
    if dtype.is_nested() or dtype in (pl.Object, pl.Binary):
        return pl.repeat(None, pl.len(), dtype=pl.String)
    return trimmed(value.cast(pl.String))


def without_empty_rows(batch: pl.DataFrame) -> pl.DataFrame:
    """The rows of a batch that have any cell."""
    return batch.filter(pl.any_horizontal(pl.exclude("line", "flaw").is_not_null()))


def rows_of(batch: pl.DataFrame | None) -> list[Row]:
    """The first rows of a batch."""
    records = [] if batch is None else batch.head(HEAD_ROWS).rows()
    return [Row(line, [cell or "" for cell in cells]) for line, _, *cells in records]
