"""Which windows the rows of a record cover, and rows cut down to some of their windows."""

from typing import Literal

import numpy as np
import polars as pl

from spancores.arrays import Int64s
from spancores.record.clock import Timeline


def covered_windows(rows: pl.DataFrame, timeline: Timeline) -> tuple[Int64s, Int64s]:
    """The first and the last window of each row. They differ only for rows that have an `end`."""
    first = timeline.windows_at(rows["time"].to_numpy())
    if "end" not in rows.columns:
        return first, first
    return first, np.maximum(first, timeline.windows_at(rows["end"].to_numpy() - 1))


def each_window(first: Int64s, last: Int64s) -> tuple[Int64s, Int64s]:
    """Every window of every interval `first..last`: the interval's number, and the window."""
    counts = last - first + 1
    row = np.repeat(np.arange(len(counts)), counts)
    return row, np.arange(len(row)) + (first - (np.cumsum(counts) - counts))[row]


def cut_down(
    rows: pl.DataFrame,
    first: Int64s,
    last: Int64s,
    listed: pl.DataFrame,
    timeline: Timeline,
    keep: Literal["semi", "anti"] = "semi",
) -> pl.DataFrame:
    """The parts of `rows`, which cover the windows `first..last`, that match a row of `listed`.

    `listed` has a `window`, and some of the columns of `rows`. With `keep="anti"`, the result is
    the parts that match none. A row that lasts is cut down to the windows that are kept, and so
    may become several. The order stays as it is.
    """

    def matching(pieces: pl.DataFrame) -> pl.DataFrame:
        return pieces.join(listed, on=listed.columns, how=keep, maintain_order="left")

    if np.array_equal(first, last):
        return matching(rows.with_columns(window=first)).drop("window")
    row, window = each_window(first, last)
    pieces = matching(rows[row].with_columns(row=row, window=window))
    # A row's consecutive windows keep one distance from their position, until one is missing.
    runs = pieces.group_by(
        "row", run=pl.col("window") - pl.int_range(pl.len()), maintain_order=True
    ).agg(pl.col(rows.columns).first(), first=pl.min("window"), last=pl.max("window"))
    return runs.select(rows.columns).with_columns(
        time=np.maximum(runs["time"].to_numpy(), timeline.times(runs["first"].to_numpy())),
        end=np.minimum(runs["end"].to_numpy(), timeline.times(runs["last"].to_numpy() + 1)),
    )
