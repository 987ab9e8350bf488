"""Contact events, and the time that sensors measured, from the rows of a record.

A *contact event* is a pair's unbroken run of contact. A row with no end covers one `period` of
the sensors, and rows that repeat or overlap count once. All times of such a record lie whole
periods apart, because that is how the period is inferred.
"""

import numpy as np
import polars as pl

from spancores.record.clock import Timeline
from spancores.record.covering import covered_windows, each_window

_PAIR = {"i": pl.min_horizontal("i", "j"), "j": pl.max_horizontal("i", "j")}


def events_of(rows: pl.DataFrame, period: int | None) -> pl.DataFrame:
    """The events, by pair and then time: `i` and `j` with `i < j`, `time`, and `end`."""
    end = pl.col("end") if "end" in rows.columns else pl.col("time") + period
    reached = pl.col("end").cum_max().over("i", "j")
    same_pair = (pl.col("i") == pl.col("i").shift()) & (pl.col("j") == pl.col("j").shift())
    goes_on = same_pair & (pl.col("time") <= pl.col("end").shift())
    starts = ~goes_on.fill_null(False)
    return (
        rows.select(**_PAIR, time="time", end=end)
        .sort("i", "j", "time")
        .with_columns(end=reached)
        .with_columns(starts=starts)
        .select(
            pl.col("i", "j", "time").filter("starts"),
            pl.col("end").filter(pl.col("starts").shift(-1, fill_value=True)),
        )
    )


def time_on_edges(rows: pl.DataFrame, period: int | None, timeline: Timeline) -> pl.DataFrame:
    """Each edge's `window`, `i`, `j` and measured `length`, in the order of a graph's edges.

    A row with no end counts wholly for the window that holds it. A row with an end is divided
    among the windows that it covers.
    """
    if "end" in rows.columns:
        pieces, length = _divided(rows, timeline), pl.col("length").sum()
    else:
        window = timeline.windows_at(rows["time"].to_numpy())
        pieces = rows.select(**_PAIR, time="time").with_columns(window=window)
        length = pl.col("time").n_unique().cast(pl.Int64) * period
    # Sorting first keeps the cost near linear, where a hash table would outgrow the cache.
    edge = ("window", "i", "j")
    return pieces.lazy().sort(edge).group_by(edge, maintain_order=True).agg(length=length).collect()


def _divided(rows: pl.DataFrame, timeline: Timeline) -> pl.DataFrame:
    """The part of each event in each window: `i`, `j`, `window` and `length`."""
    # A row of no length makes an edge too, even where it only touches the end of an event.
    instants = rows.filter(pl.col("end") == pl.col("time")).select(**_PAIR, time="time", end="end")
    events = pl.concat([events_of(rows, None), instants])
    event, window = each_window(*covered_windows(events, timeline))
    start = np.maximum(events["time"].to_numpy()[event], timeline.times(window))
    end = np.minimum(events["end"].to_numpy()[event], timeline.times(window + 1))
    return events.select("i", "j")[event].with_columns(window=window, length=end - start)
