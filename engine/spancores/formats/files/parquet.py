"""Parquet, whose columns have names and types."""

import io
from collections.abc import Callable, Iterator

import polars as pl

from spancores.errors import InputError
from spancores.formats.files import Format, Request
from spancores.formats.frames import typed_table
from spancores.formats.tables import Table, check_rows
from spancores.formats.unpacking import Content


def _table(content: Content, _: Request) -> Table:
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
    return typed_table(content.name, empty.columns, empty.dtypes, slices)


FORMAT = Format("Parquet", lambda content: content.start.startswith(b"PAR1\x15"), _table)
