"""Phases: one timetable for a record, cut where the pairs who are in contact change most.

This is kernel change-point detection. A stretch of the day costs little if its windows have much
the same edges, and dynamic programming finds the cuts of least cost exactly. The times of day at
which windows start are numbered as *places*, from the earliest with an edge.
"""

from itertools import pairwise

import numpy as np
import polars as pl

from spancores.arrays import Floats, Int64s
from spancores.errors import InputError, check_whole
from spancores.kernels import kernel
from spancores.record.durations import DAY, HOUR, MINUTE, SECOND, format_duration
from spancores.record.graph import EdgeArrays, TemporalGraph
from spancores.wording import counted

MOST_WINDOWS_A_DAY = 720
LEAST_WINDOWS = 2

# Costs that differ by less than this for each window with edges differ only by rounding.
_ROUNDING = 1e-11


def phases(graph: TemporalGraph, count: int = 5) -> pl.DataFrame:
    """Suggest a timetable: cut the day into `count` phases, each with a `start` and an `end`.

    The cuts fall where the pairs in contact change most, over all days of the record together.
    The phases run from the earliest time of day with an edge to the latest, and each has at least
    two windows. You always get `count` of them, even if the day has fewer real changes.

    The windows must divide a day, and be at least 2 minutes long. Times are written as "HH:MM",
    with seconds only where the windows need them.

    >>> import polars as pl, spancores as sc
    >>> rows = [(f"2024-03-04 09:{m:02}", "a", "b" if m < 20 else "c") for m in range(60)]
    >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
    >>> sc.phases(contacts.to_graph("5m"), count=2).rows()
    [('09:00', '09:20'), ('09:20', '10:00')]
    """
    times = [_time_label(time) for time in phase_bounds(graph, count)]
    return pl.DataFrame({"start": times[:-1], "end": times[1:]})


def phase_bounds(graph: TemporalGraph, count: int) -> list[int]:
    """When each phase starts, and when the last one ends, in microseconds from local midnight."""
    check_whole("number of phases", count, 1)
    time_of_day, width = _times_of_day(graph), graph.timeline.width
    first = int(time_of_day.min())
    place = time_of_day // width - first // width
    n_places = int(place.max()) + 1
    if count * LEAST_WINDOWS > n_places:
        most = n_places // LEAST_WINDOWS
        raise InputError(
            f"The day's contacts cover {counted(n_places, 'window')}, and a phase needs two: "
            + (f"ask for at most {counted(most, 'phase')}, or " if most else "")
            + "choose shorter windows."
        )
    cuts = _cheapest_cuts(_costs(graph, place, n_places), count, _ROUNDING * len(place))
    return [min(first + cut * width, DAY) for cut in cuts]


def _times_of_day(graph: TemporalGraph) -> Int64s:
    """The local time at which each window with edges starts. Refuses a graph without phases."""
    timeline = graph.timeline
    if DAY % timeline.width or not LEAST_WINDOWS <= DAY // timeline.width <= MOST_WINDOWS_A_DAY:
        raise InputError(
            "Phases need windows of 2 min to 12 h that divide a day, such as 5m or 1h. "
            f"These are {format_duration(timeline.width)} long."
        )
    if not graph.n_edges:
        raise InputError("There are no edges, so the day has no phases.")
    return timeline.clock.wall(timeline.times(graph.arrays.windows)) % DAY


def _costs(graph: TemporalGraph, place: Int64s, n_places: int) -> Floats:
    """`costs[a, b]` is the cost of the places `a:b`, summed over the days.

    A day's cost changes only at its own windows. So it adds just those changes, which takes time
    in the square of its windows with edges, and running sums fill in the other places at the end.
    """
    size = n_places + 1
    changes = np.zeros(size * size)
    day_starts = np.flatnonzero(np.diff(graph.activity["day"].to_numpy())) + 1
    for first, stop in pairwise([0, *day_starts, len(place)]):
        # When the clocks go back, some places come twice and out of order.
        by_place = np.argsort(place[first:stop], kind="stable")
        similarity = _similarities(graph.arrays.part(slice(first, stop)))
        costs = _costs_of_one_day(similarity[np.ix_(by_place, by_place)])
        change = np.diff(np.diff(costs, axis=0, prepend=0), axis=1, prepend=0)
        at = np.append(0, place[first:stop][by_place] + 1)
        np.add.at(changes, np.add.outer(at * size, at).ravel(), change.ravel())
    return changes.reshape(size, size).cumsum(axis=0).cumsum(axis=1)


def _costs_of_one_day(similarity: Floats) -> Floats:
    """`costs[a, b]` for the windows `a:b`: their number, less their similarities over that."""
    sums = np.zeros(np.add(similarity.shape, 1))
    sums[1:, 1:] = similarity.cumsum(axis=0).cumsum(axis=1)
    inside = np.add.outer(sums.diagonal(), sums.diagonal()) - 2 * sums
    number = np.arange(len(sums)) - np.arange(len(sums))[:, None]
    return np.where(number > 0, number - inside / np.maximum(number, 1), 0)


def _similarities(arrays: EdgeArrays) -> Floats:
    """For each two slots: their common edges, over the geometric mean of their edges."""
    edges = np.diff(arrays.offsets)
    pair = arrays.u.astype(np.int64) << 32 | arrays.v
    by_pair = np.argsort(pair, kind="stable")
    common = np.zeros((len(edges), len(edges)), np.int64)
    _count_common(pair[by_pair], np.repeat(np.arange(len(edges)), edges)[by_pair], common)
    similarity: Floats = (common + common.T + np.diag(edges)) / np.sqrt(np.outer(edges, edges))
    return similarity


@kernel
def _count_common(pair: Int64s, slot: Int64s, common: Int64s) -> None:
    """Count in `common[later, earlier]` the pairs that two slots share. `pair` is sorted.

    An edge costs the earlier edges of its pair, which are at most the windows of one day.
    """
    first = 0
    for e in range(len(pair)):
        if pair[e] != pair[first]:
            first = e
        for earlier in range(first, e):
            common[slot[e], slot[earlier]] += 1


def _cheapest_cuts(costs: Floats, count: int, tolerance: float) -> list[int]:
    """The `count + 1` bounds of the stretches of least cost; of equal ones, the earliest."""
    long_enough = np.triu(np.ones(costs.shape, np.bool_), LEAST_WINDOWS)
    costs = np.where(long_enough, costs, np.inf)
    # `rest[k][a]` is the least cost of cutting all places from `a` on into `k` stretches.
    rest = [np.append(np.full(len(costs) - 1, np.inf), 0)]
    for _ in range(count - 1):
        rest.append((costs + rest[-1]).min(axis=1))
    cuts = [0]
    for after in reversed(rest):
        totals = costs[cuts[-1]] + after
        cuts.append(int(np.argmax(totals <= totals.min() + tolerance)))
    return cuts


def _time_label(time: int) -> str:
    label, seconds = f"{time // HOUR:02}:{time % HOUR // MINUTE:02}", time % MINUTE // SECOND
    return f"{label}:{seconds:02}" if seconds else label
