"""The graphs that are measured: published records, and seeded stand-ins for larger ones."""

from collections.abc import Callable

import numpy as np
import polars as pl

import spancores as sc
from spancores.arrays import Floats, Int64s
from spancores.record.clock import Clock, Timeline
from spancores.record.durations import HOUR, MINUTE, SECOND
from spancores.record.graph import TemporalGraph, sort_edges

LASTING = 0.3
STUCK_WINDOWS = 83 * HOUR // (20 * SECOND)


def sparse(people: int = 89_000, windows: int = 307, edges: int = 3_000_000) -> TemporalGraph:
    """A graph whose expected degrees follow a power law of exponent 2.5."""
    activity = np.float_power(np.arange(1, people + 1), -2 / 3).astype(np.float64)
    return generated(activity, windows, edges // windows)


def dense() -> TemporalGraph:
    """A graph of 992 equally active people, with orders near 100."""
    return generated(np.ones(992), 77, 4_500_000 // 77)


def stuck_badges() -> TemporalGraph:
    """24 badges that lie in one box for 83 hours, all in contact in every 20-second window."""
    i, j = np.triu_indices(24, 1)
    return _graph([i * 24 + j] * STUCK_WINDOWS, 24, 20 * SECOND)


def moving_badges() -> TemporalGraph:
    """As many windows and edges as `stuck_badges`, among 240 people who change partners."""
    return generated(np.ones(240), STUCK_WINDOWS, 24 * 23 // 2)


def generated(activity: Floats, windows: int, edges_per_window: int) -> TemporalGraph:
    """Each window keeps a share `LASTING` of the edges before it, and draws the rest afresh.

    A person is drawn as the end of a new edge in proportion to their `activity`.
    """
    random, n = np.random.default_rng(0), len(activity)
    # Shuffled, so that the busiest people are not neighbours in memory.
    cumulative = np.cumsum(random.permutation(activity))
    pairs: list[Int64s] = []
    before = np.empty(0, np.int64)
    for _ in range(windows):
        now = before[random.random(len(before)) < LASTING]
        while missing := edges_per_window - len(now):
            # Looking up sorted draws and then shuffling them is several times faster.
            draws = np.sort(random.uniform(0, cumulative[-1], 2 * missing))
            i, j = random.permutation(np.searchsorted(cumulative, draws)).reshape(2, -1)
            drawn = np.unique_counts((np.minimum(i, j) * n + np.maximum(i, j))[i != j]).values
            taken = np.sort(np.concatenate([before, now, [n * n]]))
            now = np.append(now, drawn[taken[np.searchsorted(taken, drawn)] != drawn])
        pairs.append(before := now)
    return _graph(pairs, n, 5 * MINUTE)


def _graph(pairs: list[Int64s], n_people: int, width: int) -> TemporalGraph:
    """The graph whose window `w` has an edge for each `i * n_people + j` in `pairs[w]`."""
    window = np.repeat(np.arange(len(pairs)), [len(present) for present in pairs])
    i, j = np.divmod(np.concatenate(pairs), n_people)
    people = pl.DataFrame({"id": np.arange(n_people)}).cast(pl.String)
    timeline = Timeline(Clock(), 0, width)
    return TemporalGraph(sort_edges(window, i, j, n_people), people, timeline, len(pairs))


WORKLOADS: dict[str, Callable[[], TemporalGraph]] = {
    "Primary School, 5 min": lambda: sc.load("primary-school").to_graph("5m"),
    "High School, 5 min": lambda: sc.load("high-school").to_graph("5m"),
    "Primary School, 20 s": lambda: sc.load("primary-school").to_graph("20s"),
    "Sparse (generated)": sparse,
    "Dense (generated)": dense,
}
