"""Each day's share of edges within a class, what to expect of it, and when it dipped."""

from typing import NamedTuple

import numpy as np
import polars as pl

from spancores.analysis.findings.homophily import share_within, share_within_by_window
from spancores.analysis.lasting import edges_during
from spancores.analysis.purity import UNKNOWN, value_codes, values_of
from spancores.arrays import Floats, Int64s
from spancores.record.durations import HOUR
from spancores.record.graph import TemporalGraph

# A stretch is busy with this many edges, and this share of the mean stretch's.
LEAST_EDGES = 50
LEAST_OF_MEAN = 0.25

LEAST_DROP = 0.1
SHUFFLES = 99


class Dip(NamedTuple):
    """The `share` of edges within a value in the windows from `start` to `end`, both included.

    It is the lowest of the busy stretches, and the `lowest_of_all` unless a quiet one is lower.
    """

    start: int
    end: int
    share: float
    lowest_of_all: bool


def shares_within(graph: TemporalGraph, attribute: str) -> pl.DataFrame:
    """For each day, give the share of edges between two people with the same `attribute`.

    Only edges between people whose value is known count, whether they last or not. `share` is of
    those edges, and `share_of_pairs` is what it would be if all who are present met equally often.
    If one busy hour stands out as the lowest, `dip_time` is its start and `dip_share` its share.

    >>> import spancores as sc
    >>> days = sc.shares_within(sc.load("demo-school").to_graph("5m"), "class")
    >>> days.columns
    ['day', 'start_time', 'share', 'share_of_pairs', 'dip_time', 'dip_share']
    >>> (days["share"] > days["share_of_pairs"]).all()
    True
    """
    values_of(graph, attribute)  # It refuses an unknown attribute, even if there is no day.
    rows = []
    for day, first, last in graph.days.select("day", "first", "last").rows():
        part = edges_during(graph, range(first, last + 1))
        dip = dip_within(part, attribute)
        shares = share_within(part, attribute), share_of_pairs(part, attribute)
        rows.append((day, first, *shares, dip.start if dip else first, dip and dip.share))
    columns = {"day": int, "start_time": int, "share": float, "share_of_pairs": float}
    days = pl.DataFrame(rows, columns | {"dip_time": int, "dip_share": float}, orient="row")
    starts, dips = (graph.timeline.stamps(days[n].to_numpy()) for n in ("start_time", "dip_time"))
    has_dip = pl.col("dip_share").is_not_null()
    return days.with_columns(start_time=starts, dip_time=pl.when(has_dip).then(dips))


def share_of_pairs(graph: TemporalGraph, attribute: str) -> float | None:
    """The share of possible pairs with one value of `attribute`, or None if there is no pair.

    Only people who have an edge and a known value count. It is what `share_within` would be if
    all of them met each other equally often.
    """
    codes = value_codes(values_of(graph, attribute))
    heard = np.zeros(graph.n_people, np.bool_)
    heard[graph.arrays.u] = heard[graph.arrays.v] = True
    sizes = np.bincount(codes[heard & (codes != UNKNOWN)])
    people = int(sizes.sum())
    return int(sizes @ (sizes - 1)) / (people * (people - 1)) if people > 1 else None


def dip_within(graph: TemporalGraph, attribute: str) -> Dip | None:
    """The busy hour with the lowest share of edges within a value, if it stands out.

    Some hour is always the lowest. To stand out, it must lie `LEAST_DROP` under the share of the
    whole graph, and under the lowest busy hour in each of `SHUFFLES` random orders of the windows.
    Where a window is over half an hour long, two windows take the hour's place.
    """
    counts = share_within_by_window(graph, attribute)
    windows, edges, within = (counts[name].to_numpy() for name in ("window", "edges", "within"))
    if not len(windows):
        return None
    length = max(HOUR // graph.timeline.width, 2)
    # A stretch starts at each window with edges, unless the record ends before it would.
    firsts = np.flatnonzero(windows + length - 1 <= windows[-1])
    stops = np.searchsorted(windows, windows[firsts] + length)
    if not len(firsts):
        return None

    def sums(values: Int64s) -> Int64s:
        running = np.append(0, np.cumsum(values))
        totals: Int64s = running[stops] - running[firsts]
        return totals

    least = max(LEAST_EDGES, LEAST_OF_MEAN * sums(edges).mean())

    def busy_shares(order: Int64s) -> Floats:
        in_all = sums(edges[order])
        return np.where(in_all >= least, sums(within[order]) / in_all, np.inf)

    shares = busy_shares(np.arange(len(windows)))
    at, lowest = int(shares.argmin()), float(shares.min())
    if lowest > within.sum() / edges.sum() - LEAST_DROP:
        return None
    random = np.random.default_rng(0)
    if any(busy_shares(random.permutation(len(windows))).min() <= lowest for _ in range(SHUFFLES)):
        return None
    start, end = int(windows[firsts[at]]), int(windows[stops[at] - 1])
    return Dip(start, end, lowest, bool(lowest <= (sums(within) / sums(edges)).min()))
