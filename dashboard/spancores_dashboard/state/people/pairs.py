"""The measured time of a span-core or group of two, whose span would be taken for time in contact.

Measuring sorts the whole record once, so it is background work that no click waits for.
"""

import polars as pl

from spancores.analysis.lasting import edges_during
from spancores.analysis.measured import MeasuredTime
from spancores_dashboard.state.measured import measured_time
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.study import Study

IS_PAIR = pl.col("members").list.len() == 2


def measuring(study: Study) -> list[Later[MeasuredTime | None]]:
    """The background work behind measured time. It is empty if that is unknown."""
    later = study.later("Measuring contact", measured_time)
    return [] if study.contacts.why_unmeasured else [later]


def measured_minutes(study: Study, groups: pl.DataFrame) -> pl.Series:
    """The measured minutes of each pair among `groups`, from its `start` to its `end`.

    They are null for a larger group, and for all of them until `measuring` is done.
    """
    minutes = pl.repeat(None, groups.height, dtype=pl.Float64, eager=True)
    pairs = groups.with_row_index("row").filter(IS_PAIR)
    if pairs.height and (measured := next((work.result for work in measuring(study)), None)):
        windows = range(pairs["start"].to_numpy().min(), pairs["end"].to_numpy().max() + 1)
        graph = edges_during(study.graph, windows)
        edges = graph.edges.with_columns(minutes=measured.minutes(graph))
        members, window = pl.col("members").list, pl.int_ranges("start", pl.col("end") + 1)
        sums = (
            pairs.select("row", i=members.first(), j=members.last(), window=window)
            .explode("window", empty_as_null=False)
            .join(edges, ["window", "i", "j"])
            .group_by("row")
            .agg(pl.sum("minutes").round(6))
            .sort("row")
        )
        minutes = minutes.scatter(sums["row"], sums["minutes"])
    return minutes.alias("pair_measured_minutes")
