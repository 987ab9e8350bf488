"""Who was together: each query against the decomposition that it starts from."""

from collections.abc import Callable
from functools import partial

import numpy as np
import polars as pl

import spancores as sc
from benchmarks import workloads
from benchmarks.markdown import ratio, table, time
from benchmarks.measuring import best_time
from spancores.record.graph import TemporalGraph


def against_maximal() -> str:
    """Each query's time as a multiple of `decompose(graph).maximal()`, and its rows.

    `groups(min_size=3)` is instead given as a multiple of `groups()`.
    """
    graphs = {**workloads.WORKLOADS, "Stuck badges": workloads.stuck_badges}
    header = ["Workload", "Sweep", "Groups", "Rows", "Lasting edges", "Rows", "Meetings", "Rows"]
    header += ["Groups of 3 or more, against groups", "Rows"]
    return table(header, ([name, *_row(make())] for name, make in graphs.items()))


def _row(graph: TemporalGraph) -> list[str | int]:
    cores, people = sc.decompose(graph), _often_together(graph)
    sweep = best_time(lambda: sc.decompose(graph).maximal())
    queries: list[Callable[[], pl.DataFrame]] = [
        cores.groups,
        lambda: sc.lasting_edges(cores),
        lambda: cores.meetings(people),
    ]
    row: list[str | int] = [time(sweep)]
    for query in queries:
        row += [ratio(best_time(query) / sweep), query().height]
    larger = partial(cores.groups, min_size=3)
    return [*row, ratio(best_time(larger) / best_time(cores.groups)), larger().height]


def _often_together(graph: TemporalGraph) -> list[str]:
    """The busiest person and their two commonest partners: a search that has much to find."""
    u, v = graph.arrays.u, graph.arrays.v
    busiest = np.bincount(np.append(u, v)).argmax()
    partners = np.bincount(np.append(v[u == busiest], u[v == busiest]))
    return graph.people["id"].gather(np.append(busiest, np.argsort(partners)[-2:])).to_list()
