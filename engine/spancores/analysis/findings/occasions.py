"""Occasions: the separate times at which some people were together.

Meetings overlap, since a short, tight one often lies within a longer, looser one. An occasion is an
unbroken stretch of the windows that they cover, so occasions can be counted and added up.
"""

from collections.abc import Sequence

import numpy as np
import polars as pl

from spancores.analysis.findings.circles import ORDER
from spancores.analysis.lasting import edges_among
from spancores.analysis.measured import MeasuredTime
from spancores.analysis.person import own_meetings
from spancores.arrays import Floats, Int64s, Integers
from spancores.record.clock import Timeline
from spancores.record.durations import MINUTE
from spancores.record.graph import TemporalGraph


def occasions(timeline: Timeline, start: Integers, end: Integers) -> pl.DataFrame:
    """Merge the intervals of windows `start..end` that overlap or follow each other without a gap.

    Each occasion has the `day` on which it starts, its first and last window (`start`, `end`), its
    `start_time`, `end_time` and `minutes`, and the number of `meetings` that were merged into it.
    """
    by_start = np.argsort(start, kind="stable")
    start = start[by_start].astype(np.int64)
    reach = np.maximum.accumulate(end[by_start].astype(np.int64))
    firsts = np.flatnonzero(start > np.append(-2, reach[:-1]) + 1)
    meetings = np.diff(firsts, append=len(start))
    start, end = start[firsts], reach[firsts + meetings - 1]
    return pl.DataFrame(
        {
            "day": timeline.days(start),
            "start": start,
            "end": end,
            "start_time": timeline.stamps(start),
            "end_time": timeline.stamps(end + 1),
            "minutes": (end - start + 1) * timeline.width / MINUTE,
            "meetings": meetings,
        }
    )


def circle_occasions(graph: TemporalGraph, people: Sequence[int], min_span: int) -> pl.DataFrame:
    """The `occasions` on which `people`, given as row numbers, held as a circle does.

    For a circle's members, these have its `minutes` in all, and start on its number of `days`.
    """
    meetings = own_meetings(graph, people, min_span)
    tight = meetings.take(meetings.order >= ORDER)
    return occasions(graph.timeline, tight.start, tight.end)


def direct_occasions(graph: TemporalGraph, people: Sequence[int], min_span: int) -> pl.DataFrame:
    """The `occasions` on which the lasting edges among `people` joined them, with no one's help."""
    meetings = own_meetings(graph, people, min_span)
    return occasions(graph.timeline, meetings.start, meetings.end)


def overlap(timeline: Timeline, one: pl.DataFrame, other: pl.DataFrame) -> pl.DataFrame:
    """The times that two frames of `occasions` have in common, without a count of meetings."""
    common = np.intersect1d(_windows(one), _windows(other))
    return occasions(timeline, common, common).drop("meetings")


def measured_during(
    measured: MeasuredTime, graph: TemporalGraph, people: Sequence[int], times: pl.DataFrame
) -> Floats:
    """The measured minutes of the edges among `people` in each interval `start..end` of `times`."""
    own = edges_among(graph, np.isin(np.arange(graph.n_people), people))
    windows, so_far = own.arrays.window_of_edges(), np.append(0, measured.minutes(own).cumsum())
    first = np.searchsorted(windows, times["start"].to_numpy())
    stop = np.searchsorted(windows, times["end"].to_numpy(), side="right")
    # Rounding hides the error of adding up thirds of a minute.
    minutes: Floats = (so_far[stop] - so_far[first]).round(6)
    return minutes


def _windows(times: pl.DataFrame) -> Int64s:
    ranges = (np.arange(start, end + 1) for start, end in times.select("start", "end").rows())
    return np.concatenate([np.empty(0, np.int64), *ranges])
