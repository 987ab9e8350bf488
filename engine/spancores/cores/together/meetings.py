"""Meetings: the highest orders and longest intervals at which one group holds some chosen people.

People who are together stay so at a lower order and on a shorter interval. So starts are taken
rising and orders falling, as in the paper's top-down method, and each is tried only beyond the end
that an earlier start or a higher order has reached. Whatever is found there is a meeting.
"""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Int32s, Int64s
from spancores.cores.listing import Members, listed_groups
from spancores.cores.runs import run_ends
from spancores.cores.sweep import threads_for
from spancores.cores.tables import Rows, Top
from spancores.cores.together.forest import join, root
from spancores.kernels import kernel, step
from spancores.record.graph import EdgeArrays, TemporalGraph

_OUTSIDE = -1


class _Search(NamedTuple):
    """The record, and the `chosen` people, each of whom has a `place` in that list.

    `stays[k, c]` is the latest end, from any start so far, up to which the person in place `c` has
    the order `k`. `parent` is a forest of people, in which everyone is `_OUTSIDE` between uses.
    """

    arrays: EdgeArrays
    run_end: Int32s
    rows: Rows
    chosen: Int32s
    place: Int32s
    stays: Int32s
    parent: Int32s


def meetings_of(
    graph: TemporalGraph, rows: Rows, top: Top, chosen: Int32s, min_span: int
) -> Members:
    """The meetings of the distinct people `chosen`, each with its whole group."""
    run_end = run_ends(graph.arrays, graph.n_people, threads_for(graph.arrays))
    place, parent = np.full((2, graph.n_people), _OUTSIDE, np.int32)
    place[chosen] = np.arange(len(chosen))
    height = int(top.order.max(initial=0))
    stays, reach = np.full((height + 1, len(chosen)), -1, np.int32), np.full(height + 2, -1)
    search = _Search(graph.arrays, run_end, rows, chosen, place, stays, parent)
    # A start has one meeting of an order at most, and a person is in no more than they have edges.
    found = Top(*np.empty((3, len(top.start)), np.int64))
    members = np.empty(2 * graph.n_edges, np.int64)
    n_found, n_members = _find_meetings(search, min_span, reach, found, members)
    members = members[:n_members]
    return listed_groups(found.take(slice(n_found)), members >> 32, members.astype(np.int32))


@kernel
def _find_meetings(
    search: _Search, min_span: int, reach: Int64s, found: Top, members: Int64s
) -> tuple[int, int]:
    """Write the meetings to `found`, and `meeting << 32 | person` to `members`. Count both.

    `reach[k]` is the latest end so far up to which the chosen are together at the order `k`. A
    start costs its rows, and O(edges) for each end that is tried: one for an order at which they
    are apart, and at most the logarithm of the span for a meeting.
    """
    n_found = n_members = 0
    for slot in range(len(search.arrays.windows)):
        start = search.arrays.windows[slot]
        for order in range(_note_stays(search, slot), 0, -1):
            reach[order] = max(reach[order], reach[order + 1])
            least = max(start + min_span - 1, reach[order] + 1)
            end = _last_end_together(search, slot, order, least)
            if end >= least:
                found.start[n_found], found.order[n_found], found.end[n_found] = start, order, end
                _connect(search, slot, order, end)
                n_members += _take_group(search, slot, n_found << 32, members[n_members:])
                reach[order], n_found = end, n_found + 1
    return n_found, n_members


@step
def _note_stays(search: _Search, slot: int) -> int:
    """Bring `stays` up to this start, and return the highest order of a chosen person there."""
    rows, stays, height = search.rows, search.stays, 0
    for row in range(rows.offsets[slot], rows.offsets[slot + 1]):
        place = search.place[rows.person[row]]
        if place != _OUTSIDE:
            height = max(height, rows.order[row])
            for order in range(1, rows.order[row] + 1):
                stays[order, place] = max(stays[order, place], rows.last_end[row])
    return height


@step
def _last_end_together(search: _Search, slot: int, order: int, least: int) -> int:
    """The latest end from `least` on at which the chosen are in one group, or `least - 1`.

    All are in the span-core up to `most`. Since they are usually together throughout or not at
    all, the two bounds are tried before bisecting.
    """
    most = search.stays[order, 0]
    for place in range(len(search.chosen)):
        most = min(most, search.stays[order, place])
    together, apart, end = least - 1, most + 1, least
    while together + 1 < apart:
        _connect(search, slot, order, end)
        theirs, split = root(search.parent, np.int64(search.chosen[0])), False
        for person in search.chosen:
            split |= root(search.parent, np.int64(person)) != theirs
        for row in range(search.rows.offsets[slot], search.rows.offsets[slot + 1]):
            search.parent[search.rows.person[row]] = _OUTSIDE
        together, apart = (together, end) if split else (end, apart)
        end = most if apart > most else (together + apart) // 2
    return together


@step
def _connect(search: _Search, slot: int, order: int, end: int) -> None:
    """Make a tree of each group of the span-core."""
    arrays, run_end, rows, parent = search.arrays, search.run_end, search.rows, search.parent
    for row in range(rows.offsets[slot], rows.offsets[slot + 1]):
        if rows.order[row] >= order and rows.last_end[row] >= end:
            parent[rows.person[row]] = rows.person[row]
    for e in range(arrays.offsets[slot], arrays.offsets[slot + 1]):
        u, v = np.int64(arrays.u[e]), np.int64(arrays.v[e])
        if run_end[e] >= end and parent[u] != _OUTSIDE and parent[v] != _OUTSIDE:
            join(parent, u, v)


@step
def _take_group(search: _Search, slot: int, tag: int, members: Int64s) -> int:
    """Write `tag | person` for the tree of the chosen, clear the forest, and return the count."""
    rows, parent, count = search.rows, search.parent, 0
    theirs = root(parent, np.int64(search.chosen[0]))
    for row in range(rows.offsets[slot], rows.offsets[slot + 1]):
        person = np.int64(rows.person[row])
        if parent[person] != _OUTSIDE:
            parent[person] = root(parent, person)
    for row in range(rows.offsets[slot], rows.offsets[slot + 1]):
        if parent[rows.person[row]] == theirs:
            members[count] = tag | np.int64(rows.person[row])
            count += 1
        parent[rows.person[row]] = _OUTSIDE
    return count
