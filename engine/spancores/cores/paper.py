"""Run one of the four methods of Galimberti et al. (CIKM 2018), on one thread.

They record their results in the sweep's two tables, so their memory is linear in the edges too.
Their time is not, since they visit every interval that has edges.
"""

import numpy as np

from spancores.arrays import Int64s
from spancores.cores import intervals
from spancores.cores.intervals import Ledger, Runs
from spancores.cores.runs import run_ends
from spancores.cores.tables import Found, Rows, Top, top_of
from spancores.errors import InputError
from spancores.record.graph import EdgeArrays
from spancores.threads import interruptible

# Visits to an edge or a person. This many take minutes.
MOST_STEPS = 10_000_000_000


def run_method(method: str, arrays: EdgeArrays, n_people: int) -> Found:
    """Decompose by `method`. The rows of "filter" and "top-down" cover only maximal span-cores."""
    runs = _runs(arrays, n_people)
    _refuse_endless_work(method, runs, n_people)
    n_edges = len(arrays.u)
    person, order, last_end = np.empty((3, 2 * n_edges), np.int32)
    reach = np.full(n_edges, -1, np.int32)
    ledger = Ledger(2 * arrays.offsets[:-1], person, order, last_end, reach, np.zeros(1, np.bool_))

    def peel() -> int:
        if method == "naive":
            return intervals.naive(runs, n_people, ledger)
        if method == "top-down":
            return intervals.top_down(runs, n_people, ledger)
        return intervals.bottom_up(runs, n_people, ledger, method == "filter")

    peeled = interruptible(peel, stop=lambda: ledger.cancelled.fill(True))
    return Found(_rows(ledger, arrays.offsets), _top(ledger, arrays), int(peeled))


def _runs(arrays: EdgeArrays, n_people: int) -> Runs:
    window = arrays.window_of_edges()
    length = run_ends(arrays, n_people, threads=1) - window + 1
    order = np.argsort((window.astype(np.int64) << 32) - length, kind="stable")
    return Runs(arrays.windows, arrays.offsets, arrays.u[order], arrays.v[order], length[order])


def _refuse_endless_work(method: str, runs: Runs, n_people: int) -> None:
    n_intervals = int(runs.length[runs.offsets[:-1]].sum())
    steps = int(runs.length.sum()) + (n_intervals * n_people if method == "naive" else 0)
    if steps > MOST_STEPS:
        raise InputError(
            f"The method {method} would take {steps:,} steps on {n_intervals:,} intervals, above "
            f"the limit of {MOST_STEPS:,}: choose the method sweep, or a longer window."
        )


def _rows(ledger: Ledger, edge_offsets: Int64s) -> Rows:
    first = 2 * edge_offsets[:-1]
    counts = ledger.next_row - first
    offsets = np.append(0, np.cumsum(counts))
    written = np.arange(offsets[-1]) + np.repeat(first - offsets[:-1], counts)
    return Rows(offsets, ledger.person[written], ledger.order[written], ledger.last_end[written])


def _top(ledger: Ledger, arrays: EdgeArrays) -> Top:
    """The top, from the innermost orders. It takes them as rows, whose people it never reads."""
    reached = np.flatnonzero(ledger.reach >= 0)
    offsets = np.searchsorted(reached, arrays.offsets)
    order = reached - np.repeat(arrays.offsets[:-1], np.diff(offsets)) + 1
    rows = Rows(offsets, np.empty(0, np.int32), order.astype(np.int32), ledger.reach[reached])
    return top_of(rows, arrays.windows)
