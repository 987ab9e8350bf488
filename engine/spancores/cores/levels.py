"""The sweep's result by NumPy alone, for the seconds before the sweep has been compiled.

From a start, a person is in the span-core of order k for as long as k of their edges last and lead
to people who are still in it. So their last end is the k-th largest, over their edges, of the
earlier of the edge's run end and the other's last end. Lowering every last end by that rule until
none moves finds them all, one order after another.
"""

import numpy as np

from spancores.arrays import Int64s
from spancores.cores.tables import Found, Rows, top_of
from spancores.record.graph import EdgeArrays

# Visits to an edge from one of its ends. Past this many, it is quicker to compile the sweep.
MOST_STEPS = 30_000_000

_OUT = -1
_END_BITS = 32


def by_levels(arrays: EdgeArrays, n_people: int) -> Found | None:
    """What the sweep finds, or None if that would take more than `MOST_STEPS`."""
    if not 0 < len(arrays.u) < MOST_STEPS // 100:
        return None
    slot = np.repeat(np.arange(len(arrays.windows)), np.diff(arrays.offsets))
    # A node is a person at a start. Each edge is taken from both its ends.
    sides = slot * n_people + np.array([arrays.u, arrays.v])
    nodes, own = np.unique(sides.ravel(), return_inverse=True)
    other, run_end = np.roll(own, len(slot)), np.tile(_run_ends(arrays), 2)
    last = _kth_largest(own, run_end, 1, len(nodes))
    falls, order, steps = [], 1, 0
    while len(own):
        before, moved = last, True
        while moved:
            if (steps := steps + len(own) + len(nodes)) > MOST_STEPS:
                return None
            lower = _kth_largest(own, np.minimum(run_end, last[other]), order + 1, len(nodes))
            last, moved = lower, bool((lower != last).any())
            inside = (last[own] != _OUT) & (last[other] != _OUT)
            own, other, run_end = own[inside], other[inside], run_end[inside]
        fell = np.flatnonzero(last < before)
        falls.append(np.array([fell, np.full(len(fell), order), before[fell]]))
        order += 1
    node, orders, ends = np.hstack(falls)
    listing = np.argsort(node, kind="stable")
    slots, person = np.divmod(nodes[node[listing]], n_people)
    columns = (column.astype(np.int32) for column in (person, orders[listing], ends[listing]))
    rows = Rows(np.searchsorted(slots, np.arange(len(arrays.offsets))), *columns)
    return Found(rows, top_of(rows, arrays.windows), vertices_peeled=0)


def _run_ends(arrays: EdgeArrays) -> Int64s:
    by_pair = np.argsort(arrays.u.astype(np.int64) << 32 | arrays.v, kind="stable")
    window, u, v = (column[by_pair] for column in (arrays.window_of_edges(), arrays.u, arrays.v))
    lasts = np.flatnonzero(np.append((np.diff(window) != 1) | np.diff(u) | np.diff(v), True))
    ends = np.empty(len(window), np.int64)
    ends[by_pair] = np.repeat(window[lasts], np.diff(lasts, prepend=-1))
    return ends


def _kth_largest(node: Int64s, ends: Int64s, k: int, n_nodes: int) -> Int64s:
    """For each node, the `k`-th largest of its `ends`, or `_OUT` if it has fewer."""
    keys, counts = np.sort(node << _END_BITS | ends), np.bincount(node, minlength=n_nodes)
    found, enough = np.full(n_nodes, _OUT), counts >= k
    found[enough] = keys[np.cumsum(counts)[enough] - k] & (1 << _END_BITS) - 1
    return found
