"""Decomposition of graphs in memory: against igraph, method by method, and on stuck badges."""

from collections.abc import Iterator
from functools import cache, partial
from statistics import geometric_mean

import numpy as np
import polars as pl

import spancores as sc
from benchmarks import baseline, workloads
from benchmarks.markdown import ratio, size, table, time
from benchmarks.measuring import best_time, in_new_process, watching_memory
from benchmarks.replying import tenfold
from spancores import load
from spancores.cores.names import MAXIMAL_ONLY, METHODS
from spancores.nulls.ensemble import run_ensemble
from spancores.record.graph import TemporalGraph

Row = list[str | int]


def against_igraph() -> str:
    """The baseline's time and the sweep's on each workload, and their ratios."""
    rows: list[Row] = []
    ratios = []
    for name in workloads.WORKLOADS:
        graph = _workload(name)
        version, theirs = _baseline_time(graph)
        ours = best_time(partial(_maximal, graph), repeats=10, seconds=2)
        ratios.append(theirs / ours)
        shape = [graph.n_people, graph.n_windows, graph.n_edges]
        rows.append([name, *shape, f"{time(theirs)} ({version})", time(ours), ratio(ratios[-1])])
    rows.append(["Geometric mean", "", "", "", "", "", ratio(geometric_mean(ratios))])
    return table(["Workload", "People", "Windows", "Edges", "igraph", "Sweep", "Speed-up"], rows)


def methods() -> str:
    """Time, memory and work of every method on every workload."""
    header = ["Workload", "Method", "Time", "Peak memory", "Span-cores found", "Vertices peeled"]
    return table(header, _method_rows(), labels=2)


def reshuffles() -> str:
    """An ensemble of Primary School, against the baseline's time for one decomposition."""
    school, rows = load("primary-school"), []
    for name, contacts in (("Primary School", school), ("Ten side by side", tenfold(school))):
        graph = contacts.to_graph("5m")
        _, theirs = _baseline_time(graph)
        ours = best_time(partial(run_ensemble, graph, "degree", reshuffles=100, seed=0))
        rows.append([name, graph.n_edges, time(ours), time(theirs), ratio(ours / theirs)])
    header = ["Record", "Edges", "100 `degree` reshuffles", "One igraph decomposition", "Ratio"]
    return table(header, rows)


def stuck_badges() -> str:
    """Billions of span-cores, against an ordinary graph with as many edges."""
    rows: list[Row] = []
    for name, make in [("Stuck", workloads.stuck_badges), ("Moving", workloads.moving_badges)]:
        graph = make()
        seconds, memory, found, _ = in_new_process(_measure, graph, "sweep")
        rows.append([name, graph.n_people, graph.n_edges, found, time(seconds), size(memory)])
    return table(["Badges", "People", "Edges", "Span-cores", "Time", "Peak memory"], rows)


@cache
def _workload(name: str) -> TemporalGraph:
    return workloads.WORKLOADS[name]()


def _maximal(graph: TemporalGraph, method: str = "sweep") -> pl.DataFrame:
    return sc.decompose(graph, method).maximal()


def _baseline_time(graph: TemporalGraph) -> tuple[str, float]:
    """The baseline's faster version and its time, once its count is seen to equal the sweep's."""
    runs = {name: partial(version, graph) for name, version in baseline.VERSIONS.items()}
    trials = {name: best_time(run, repeats=1) for name, run in runs.items()}
    faster = min(trials, key=trials.__getitem__)
    if runs[faster]() != sc.decompose(graph).count(min_span=1):
        raise AssertionError(f"igraph and the sweep disagree on {graph}")
    return faster, min(trials[faster], best_time(runs[faster], repeats=2))


def _method_rows() -> Iterator[Row]:
    for name in workloads.WORKLOADS:
        graph = _workload(name)
        expected = _maximal(graph)
        for method in METHODS:
            # This also compiles the method, so that the measuring process has only to load it.
            if not _maximal(graph, method).equals(expected):
                raise AssertionError(f"{method} and the sweep disagree on {name}")
            seconds, memory, found, peeled = in_new_process(_measure, graph, method)
            label = name if method == METHODS[0] else ""
            yield [label, f"`{method}`", time(seconds), size(memory), found, peeled]


def _measure(graph: TemporalGraph, method: str) -> tuple[float, float, int, int]:
    """The time, the rise in memory, the span-cores found of any span, and the vertices peeled."""
    _maximal(graph.keeping(np.arange(graph.n_edges) < 10), method)  # loads the kernels
    with watching_memory() as memory:
        cores = sc.decompose(graph, method)
        cores.maximal()
    found = cores.maximal(min_span=1).height if method in MAXIMAL_ONLY else cores.count(min_span=1)
    seconds = best_time(partial(_maximal, graph, method), repeats=2)
    return seconds, memory.rise, found, cores.vertices_peeled
