"""Circles, participation, phases and homophily, against `groups()` and as the record grows."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import spancores as sc
from benchmarks.markdown import ratio, table, time
from benchmarks.measuring import best_time
from spancores.analysis.findings.circles import circles
from spancores.analysis.findings.homophily import homophily
from spancores.analysis.findings.participation import participation
from spancores.analysis.findings.phases import phases
from spancores.record.durations import DAY
from spancores.record.graph import TemporalGraph, sort_edges

WEEKS = (1, 4, 16)


def against_groups() -> str:
    """Each finding's time as a multiple of `groups()`, on High School and on many weeks of it.

    A ratio that stays the same from row to row is a cost that is linear in the record.
    """
    week = sc.load("high-school").to_graph("5m")
    header = ["Weeks", "Edges", "Groups", "Circles", "Participation", "Phases", "Homophily"]
    return table(header, ([str(weeks), *_row(_repeated(week, weeks))] for weeks in WEEKS))


def _row(graph: TemporalGraph) -> list[str | int]:
    cores = sc.decompose(graph)
    groups = best_time(cores.groups)
    findings: list[Callable[[], object]] = [
        lambda: circles(cores),
        lambda: participation(cores),
        lambda: phases(graph),
        lambda: homophily(cores, "gender", by="class"),
    ]
    return [graph.n_edges, time(groups), *(ratio(best_time(find) / groups) for find in findings)]


def _repeated(week: TemporalGraph, weeks: int) -> TemporalGraph:
    """`week` again and again. Each time the people trade places, so that its circles are new."""
    random, length = np.random.default_rng(0), 7 * DAY // week.timeline.width
    places = [
        np.arange(week.n_people),
        *(random.permutation(week.n_people) for _ in range(1, weeks)),
    ]
    window = np.concatenate([week.arrays.window_of_edges() + n * length for n in range(weeks)])
    i, j = (np.concatenate([p[ends] for p in places]) for ends in (week.arrays.u, week.arrays.v))
    arrays = sort_edges(window, i, j, week.n_people)
    return replace(week, arrays=arrays, n_windows=int(window.max()) + 1)
