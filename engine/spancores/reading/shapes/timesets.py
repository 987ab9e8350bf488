"""Gephi's column of times: `<[0, 600]; [900, 1200]>` for intervals, `<[0, 20, 40]>` for moments."""

from typing import NamedTuple

import polars as pl

from spancores.reading.columns.evidence import Column

_INTERVAL = r"^[\[(] *([^,]+?) *, *([^,]+?) *[\])]$"


class Timeset(NamedTuple):
    """Where the column is, and the new column that takes its ends if it holds intervals."""

    column: str
    ends: str | None

    @classmethod
    def of(cls, columns: list[Column], place: int) -> "Timeset":
        """Two moments look like an interval, so it takes a list of any other length to tell."""
        lists = columns[place].text.str.extract(r"^<\[([^;]*)\]>$")
        are_moments = (lists.str.count_matches(",") != 1).any()
        return cls(str(place), None if are_moments else str(len(columns)))

    def spread(self, batch: pl.DataFrame) -> pl.DataFrame:
        """The batch with a row for each interval or moment. Other text stays, to be refused."""
        cell = pl.col(self.column)
        parts = cell.str.strip_chars("<>" if self.ends else "<>[]")
        batch = batch.with_columns(parts.str.split(";" if self.ends else ",")).explode(self.column)
        part = cell.str.strip_chars()
        if self.ends is None:
            return batch.with_columns(part)
        start, end = (part.str.extract(_INTERVAL, side).fill_null(part) for side in (1, 2))
        return batch.with_columns(start, end.alias(self.ends))
