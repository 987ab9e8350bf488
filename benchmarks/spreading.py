"""Outbreaks against a plain loop, the Spread page's whole comparison, and a year-long record."""

from dataclasses import replace

import numpy as np

import spancores as sc
from benchmarks.markdown import ratio, size, table, time
from benchmarks.measuring import best_time, in_new_process, watching_memory
from spancores.arrays import Int64s
from spancores.kernels import kernel
from spancores.record.graph import EdgeArrays, TemporalGraph
from spancores.spreading.comparison import Apart, compare
from spancores.spreading.cycle import Cycle, cycle_of
from spancores.spreading.ranking import rank
from spancores.spreading.trials import Infection, transmission_at
from spancores_dashboard.state.view import View

TRANSMISSION = 0.005
RUNS = 1000


@kernel
def plain_loop(edges: EdgeArrays, n: int, cycle: Cycle, transmission: float, runs: int) -> Int64s:
    """The baseline: each outbreak's size, by visiting every edge in every window, on one core."""
    np.random.seed(0)
    sizes = np.ones(runs, np.int64)
    slot_of = np.full(cycle.period, -1)
    slot_of[cycle.places] = np.arange(len(cycle.places))
    cases = np.empty(n, np.int64)
    for run in range(runs):
        state = np.zeros(n, np.int8)  # Susceptible, infectious, or neither.
        cases[0], window, ill = np.random.randint(n), np.random.randint(cycle.period), 1
        state[cases[0]] = 1
        while ill:
            slot, listed = slot_of[window], ill
            for edge in range(edges.offsets[slot], edges.offsets[slot + 1] if slot >= 0 else 0):
                u, v = edges.u[edge], edges.v[edge]
                if state[u] + state[v] == 1 and np.random.random() < transmission:
                    cases[listed] = v if state[u] else u
                    state[cases[listed]] = 2
                    listed += 1
            sizes[run] += listed - ill
            before, ill = ill, 0
            for case in range(listed):
                if case < before and np.random.random() < cycle.recovery:
                    state[cases[case]] = 2
                else:
                    state[cases[case]], cases[ill] = 1, cases[case]
                    ill += 1
            window = (window + 1) % cycle.period
    return sizes


def outbreaks() -> str:
    """Primary School's outbreaks against the plain loop, and all that the Spread page computes."""
    graph = sc.load("primary-school").to_graph("5m")
    cores, cycle, view = sc.decompose(graph), cycle_of(graph, "2d"), View()

    def plain() -> Int64s:
        return plain_loop(graph.arrays, graph.n_people, cycle, TRANSMISSION, RUNS)

    def ours() -> Int64s:
        return sc.outbreaks(graph, TRANSMISSION, "2d", RUNS)["size"].to_numpy()

    def page() -> None:
        infection = Infection(transmission_at(sc.epidemic_threshold(graph)), runs=view.runs)
        compare(cores, infection, view.share, Apart("class"))
        rank(graph, infection, Apart("class"))

    one, other = plain(), ours()
    if abs(one.mean() - other.mean()) > 4 * np.sqrt((one.var() + other.var()) / RUNS):
        raise AssertionError("the plain loop and the outbreaks disagree on the mean size")
    theirs, mine = best_time(plain, repeats=2), best_time(ours)
    threshold, whole = best_time(lambda: sc.epidemic_threshold(graph)), best_time(page, repeats=2)
    header = [f"{RUNS:,} outbreaks, plain loop", "`outbreaks`", "Speed-up", "Threshold", "The page"]
    row = [time(theirs), time(mine), ratio(theirs / mine), time(threshold), time(whole)]
    return table(header, [row], labels=0)


def long_records(lengths: tuple[int, ...] = (36, 366)) -> str:
    """Primary School's two days, repeated for up to a year: time and memory follow the edges."""
    rows: list[list[str | int]] = []
    for days in lengths:
        edges, threshold, simulating, memory = in_new_process(_measure, days)
        per_edge = f"{memory / edges:.0f}"
        rows.append([days, edges, time(threshold), time(simulating), size(memory), per_edge])
    header = ["Days", "Edges", "Threshold", f"{RUNS:,} outbreaks", "Peak memory", "Bytes per edge"]
    return table(header, rows, labels=0)


def _measure(days: int) -> tuple[int, float, float, float]:
    school = sc.load("primary-school").to_graph("5m")
    graph, expected = _repeated(school, days // 2), sc.epidemic_threshold(school)
    sc.outbreaks(school, runs=1)  # loads the kernels
    with watching_memory() as memory:
        found = sc.epidemic_threshold(graph)
        sc.outbreaks(graph, TRANSMISSION, runs=RUNS)
    if not (found and expected and abs(found / expected - 1) < 1e-6):
        raise AssertionError("repeating a record changed its threshold")
    threshold = best_time(lambda: sc.epidemic_threshold(graph), repeats=1)
    simulating = best_time(lambda: sc.outbreaks(graph, TRANSMISSION, runs=RUNS), repeats=1)
    return graph.n_edges, threshold, simulating, memory.rise


def _repeated(graph: TemporalGraph, times: int) -> TemporalGraph:
    period, (windows, offsets, u, v) = cycle_of(graph, "2d").period, graph.arrays
    windows = (windows + period * np.arange(times, dtype=np.int32)[:, None]).ravel()
    offsets = np.append(0, np.tile(np.diff(offsets), times).cumsum())
    arrays = EdgeArrays(windows, offsets, np.tile(u, times), np.tile(v, times))
    return replace(graph, arrays=arrays, n_windows=period * times)
