"""One person's place in the span-cores."""

import numpy as np
import polars as pl

from spancores.analysis.heatmap import rows_frame
from spancores.cores.decomposition import Decomposition


def highest_orders(
    cores: Decomposition, person: int, min_span: int, windows: range
) -> pl.DataFrame:
    """For each `window` with edges: the highest `order` of a span-core there that has `person`.

    Shortening a span never lowers its order, so only spans of exactly `min_span` need be tried.
    """
    starts = range(windows.start - min_span + 1, windows.stop)
    lasting = (
        rows_frame(cores, starts, np.arange(cores.graph.n_people) == person)
        .filter(pl.col("last_end") - pl.col("start") + 1 >= min_span)
        .group_by(window="start")
        .agg(pl.col("order").max())
    )
    window = pl.col("window")
    return (
        cores.graph.activity.select(window)
        .filter(window.is_between(starts.start, starts.stop - 1))
        .join(lasting, on="window", how="left", maintain_order="left")
        .with_columns(pl.col("order").fill_null(0).rolling_max_by(window, f"{min_span}i"))
        .filter(window >= windows.start)
    )


def companions(cores: Decomposition, person: int, min_span: int, starts: range) -> pl.DataFrame:
    """Who shares maximal span-cores with `person`, longest first.

    Gives the row number of each other `person`, the `span_cores` shared, and the `windows` that
    they cover, each counted once. Only span-cores that start in `starts` count.
    """
    top, offsets, people = cores.maximal_members(min_span)
    core = np.repeat(np.arange(len(top.start)), np.diff(offsets))
    shared = np.zeros(len(top.start), dtype=np.bool_)
    shared[core[people == person]] = True
    shared &= (top.start >= starts.start) & (top.start < starts.stop)
    others = shared[core] & (people != person)
    core = core[others]
    # Taken by rising start, an interval adds what lies beyond the latest end before it.
    covered = pl.col("end").cum_max().shift(fill_value=-1)
    added = pl.col("end") - pl.max_horizontal(covered, pl.col("start") - 1)
    return (
        pl.DataFrame({"person": people[others], "start": top.start[core], "end": top.end[core]})
        .group_by("person")
        .agg(span_cores=pl.len(), windows=added.clip(0).sum())
        .sort("windows", "span_cores", "person", descending=[True, True, False])
    )
