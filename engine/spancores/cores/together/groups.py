"""Maximal groups: the connected parts of span-cores that none of their members can better.

A row of the sweep is a *corner* unless its person has the same row at the start before. So it names
a span-core that they would leave at the next order, and on either longer interval. A group is
maximal exactly when all its members have the same corner.

Rows are therefore joined into sets. An edge joins two equal rows if it lasts to their end, and
*spoils* a row if it leads to a member of that span-core who has a better one. A row that is no
corner is spoiled from the first. The sets that nothing spoiled are the maximal groups.

With a minimum size, the same search runs on rows that speak only of large groups (`sizes.py`).
"""

import numpy as np

from spancores.arrays import Int32s
from spancores.cores.listing import Members, chained, listed_groups
from spancores.cores.runs import run_ends
from spancores.cores.sweep import parts_of, threads_for
from spancores.cores.tables import Rows, Top
from spancores.cores.together.forest import Node, join, root
from spancores.cores.together.sizes import rows_in_large_groups
from spancores.kernels import kernel, step
from spancores.record.graph import EdgeArrays, TemporalGraph
from spancores.threads import share

_NONE = -1


def maximal_groups(
    graph: TemporalGraph, rows: Rows, min_span: int, min_size: int, starts: range
) -> Members:
    """The maximal groups that begin in `starts`. Only the windows that they could span are read."""
    # The start before the first tells which of its rows are corners.
    slots = graph.arrays.slots(starts.start - 1, starts.stop - 1)
    arrays, rows = graph.arrays.part(slots), rows.part(slots)
    spanned = graph.arrays.slots(starts.start - 1, int(rows.last_end.max(initial=starts.start)))
    threads = threads_for(arrays)
    run_end = run_ends(graph.arrays.part(spanned), graph.n_people, threads)
    wanted = int(np.searchsorted(arrays.windows, starts.start))

    def of_part(part: tuple[int, int]) -> Members:
        here = slice(max(part[0] - 1, 0), part[1])
        ends, skipped = run_end[arrays.offsets[here.start] :], max(part[0], wanted) - here.start
        edges, falls = arrays.part(here), rows.part(here)
        if min_size > 2:
            falls = rows_in_large_groups(edges, ends, falls, graph.n_people, min_span, min_size)
        return _groups(edges, ends, falls, graph.n_people, min_span, skipped)

    return chained(share(of_part, parts_of(arrays, threads), threads))


def _groups(
    arrays: EdgeArrays, run_end: Int32s, rows: Rows, n_people: int, min_span: int, skipped: int
) -> Members:
    """The maximal groups of every slot but the first `skipped`."""
    spoiled, first = len(rows.person), rows.offsets[min(skipped, len(arrays.windows))]
    parent, later = np.arange(spoiled + 1, dtype=np.int32), np.empty(spoiled, np.int32)
    earliest = np.full(n_people, _NONE, np.int32)
    _join_corners(arrays, run_end, rows, min_span, earliest, later, parent)
    corners = first + np.flatnonzero(parent[first:] != spoiled)
    roots = corners[parent[corners] == corners]
    start = arrays.windows[np.searchsorted(rows.offsets, roots, side="right") - 1]
    groups = Top(*np.array([start, rows.order[roots], rows.last_end[roots]], np.int64))
    number = np.empty(spoiled, np.int32)
    number[roots] = np.arange(len(roots))
    return listed_groups(groups, number[parent[corners]], rows.person[corners])


@kernel
def _join_corners(
    arrays: EdgeArrays,
    run_end: Int32s,
    rows: Rows,
    min_span: int,
    earliest: Int32s,
    later: Int32s,
    parent: Int32s,
) -> None:
    """Leave in `parent` each row's root. Its last node is the root of all that is spoiled.

    A person's rows that last long enough form a list by rising end, from `earliest[person]` through
    `later`. It is that of the latest start at which they had one. Each row and each edge costs the
    length of such lists, which is at most the person's core number.
    """
    spoiled = len(later)
    for slot in range(len(arrays.windows)):
        least_end = arrays.windows[slot] + min_span - 1
        first, stop, corners = rows.offsets[slot], rows.offsets[slot + 1], 0
        for row in range(first, stop):
            if rows.last_end[row] >= least_end and _is_corner(rows, row, earliest, later):
                corners += 1
            else:
                parent[row] = spoiled
        if not corners:
            continue  # The lists of the start before have all these rows already.
        for row in range(stop - 1, first - 1, -1):
            if rows.last_end[row] >= least_end:
                _insert(rows, row, first, earliest, later)
        for e in range(arrays.offsets[slot], arrays.offsets[slot + 1]):
            if run_end[e] >= least_end:
                one, other = np.int64(earliest[arrays.u[e]]), np.int64(earliest[arrays.v[e]])
                if one >= first:  # Otherwise both are in a group that is too small to have rows.
                    _compare(rows, one, other, run_end[e], later, parent)
        for row in range(first, stop):
            parent[row] = root(parent, row)


@step
def _is_corner(rows: Rows, row: int, earliest: Int32s, later: Int32s) -> bool:
    """Whether the person's list from an earlier start has nothing as good as `row`."""
    before = earliest[rows.person[row]]
    while before != _NONE and rows.last_end[before] < rows.last_end[row]:
        before = later[before]
    return bool(before == _NONE or rows.order[before] < rows.order[row])


@step
def _insert(rows: Rows, row: int, first: int, earliest: Int32s, later: Int32s) -> None:
    """Put `row` in its person's list, which is begun afresh if its rows lie before `first`."""
    person, before = rows.person[row], _NONE
    after = earliest[person] if earliest[person] >= first else _NONE
    while after != _NONE and rows.last_end[after] < rows.last_end[row]:
        before, after = after, later[after]
    later[row] = after
    if before == _NONE:
        earliest[person] = row
    else:
        later[before] = row


@step
def _compare(
    rows: Rows, one: Node, other: Node, run_end: int, later: Int32s, parent: Int32s
) -> None:
    """Merge the lists of an edge's two people, as far as the edge lasts."""
    spoiled = len(later)
    while one != _NONE and other != _NONE:
        if (rows.last_end[other], rows.order[other]) < (rows.last_end[one], rows.order[one]):
            one, other = other, one
        if rows.last_end[one] > run_end:
            return
        same_end = rows.last_end[one] == rows.last_end[other]
        if rows.order[one] <= rows.order[other]:
            equal = same_end and rows.order[one] == rows.order[other]
            join(parent, one, other if equal else spoiled)
        one, other = later[one], later[other] if same_end else other
