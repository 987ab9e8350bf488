"""The sweep's rows, cut down to the time that each person spends in a group of at least a size.

A row says until when a person is in the span-core of an order. A group of order k has more than k
people, so the rows of high orders already speak only of large groups. For each lower order, the
span-core is rebuilt from its last end backwards: edges are added by falling end, and groups only
grow. The end at which a person's group reaches the size is their last end in a large group.
"""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Int32s, Int64s
from spancores.cores.tables import Rows
from spancores.cores.together.forest import Node, join, root
from spancores.kernels import kernel, step
from spancores.record.graph import EdgeArrays

_NONE = -1


class _Links(NamedTuple):
    """The edges of one order's span-cores, between the nodes `a` and `b`.

    A node is a person at a start, and has the number of their first row there. `keys` holds
    `end << 32 | link`, where `end` is the last end at which the link is in the span-core.
    """

    a: Int32s
    b: Int32s
    keys: Int64s


class _Ends(NamedTuple):
    """Each node's last end in the span-core, in a large group of it, and in one an order above."""

    in_core: Int32s
    in_large: Int32s
    above: Int32s


class _Sets(NamedTuple):
    """Groups that are still too small: a forest, each root's `size`, and a ring of each set."""

    parent: Int32s
    size: Int32s
    ring: Int32s


def rows_in_large_groups(
    arrays: EdgeArrays, run_end: Int32s, rows: Rows, n_people: int, min_span: int, min_size: int
) -> Rows:
    """Rows like the sweep's, for groups of at least `min_size` people and `min_span` windows.

    Each order below `min_size - 1` costs one sort of the edges that last `min_span`.
    """
    n_rows, n_edges = len(rows.person), len(arrays.u)
    high = np.flatnonzero(rows.order >= min_size - 1)
    found = [(high, rows.order[high], rows.last_end[high])]
    links = _Links(
        np.empty(n_edges, np.int32), np.empty(n_edges, np.int32), np.empty(n_edges, np.int64)
    )
    above = np.full(n_rows, _NONE, np.int32)
    for order in range(min(min_size - 2, int(rows.order.max(initial=0))), 0, -1):
        node_of = np.full(n_people, _NONE, np.int32)
        in_core, in_large = np.full((2, n_rows), _NONE, np.int32)
        ends, level = _Ends(in_core, in_large, above), (order, min_span, min_size)
        keys = links.keys[: _list_links(arrays, run_end, rows, level, node_of, ends, links)]
        keys.sort()
        nodes = np.arange(n_rows, dtype=np.int32)
        sets = _Sets(nodes, np.ones_like(nodes), nodes.copy())
        _grow_groups(links._replace(keys=keys), sets, min_size, in_large)
        fell = np.flatnonzero(in_large > above)
        found.append((fell, np.full(len(fell), order, np.int32), in_large[fell]))
        above = in_large
    place, orders, last_ends = map(np.concatenate, zip(*found, strict=True))
    by_start = np.argsort(place, kind="stable")
    place = place[by_start]
    offsets = np.searchsorted(place, rows.offsets)
    return Rows(offsets, rows.person[place], orders[by_start], last_ends[by_start])


@kernel
def _list_links(
    arrays: EdgeArrays,
    run_end: Int32s,
    rows: Rows,
    level: tuple[int, int, int],
    node_of: Int32s,
    ends: _Ends,
    links: _Links,
) -> int:
    """Write and count the `links` of `level`: an order, a minimum span and a minimum size.

    An edge is in the span-core for as long as it lasts and both its people stay. Someone who stays
    no longer than they are in a large group of a higher order is *settled*: they get their end in
    `ends.in_large` at once, and an edge between two of them is not needed. O(rows + edges).
    """
    order, min_span, min_size = level
    in_core, in_large, above = ends
    count = 0
    for slot in range(len(arrays.windows)):
        first, stop = rows.offsets[slot], rows.offsets[slot + 1]
        least_end, unsettled = arrays.windows[slot] + min_span - 1, False
        for row in range(first, stop):
            if node_of[rows.person[row]] < first:
                node_of[rows.person[row]] = row
            node = node_of[rows.person[row]]
            if rows.order[row] >= order:
                in_core[node] = max(in_core[node], rows.last_end[row])
            if rows.order[row] >= min_size - 1:
                above[node] = max(above[node], rows.last_end[row])
        for node in range(first, stop):
            if in_core[node] == above[node]:
                in_large[node] = above[node]
            else:
                unsettled = True
        if not unsettled:
            continue
        for e in range(arrays.offsets[slot], arrays.offsets[slot + 1]):
            if run_end[e] >= least_end:
                a, b = node_of[arrays.u[e]], node_of[arrays.v[e]]
                end = min(run_end[e], in_core[a], in_core[b])
                if end >= least_end and min(in_large[a], in_large[b]) == _NONE:
                    links.a[count], links.b[count] = a, b
                    links.keys[count] = np.int64(end) << 32 | count
                    count += 1
    return count


@kernel
def _grow_groups(links: _Links, sets: _Sets, min_size: int, last_end: Int32s) -> None:
    """Add the sorted links from the last, and note in `last_end` when each group becomes large.

    Invariant: a node has a `last_end` exactly if its group is large. Large groups need not be told
    apart, so only small ones are joined. The cost is close to linear in the links.
    """
    for key in links.keys[::-1]:
        link, end = key & 0xFFFF_FFFF, key >> 32
        a, b = np.int64(links.a[link]), np.int64(links.b[link])
        if last_end[a] == _NONE and last_end[b] == _NONE:
            a, b = np.int64(root(sets.parent, a)), np.int64(root(sets.parent, b))
            size = sets.size[a] + sets.size[b]
            if a == b:
                continue
            if size < min_size:
                join(sets.parent, a, b)
                sets.size[a] = sets.size[b] = size
                sets.ring[a], sets.ring[b] = sets.ring[b], sets.ring[a]
                continue
        _mark_large(sets.ring, a, end, last_end)
        _mark_large(sets.ring, b, end, last_end)


@step
def _mark_large(ring: Int32s, node: Node, end: int, last_end: Int32s) -> None:
    """Give `end` to everyone in the set of `node`, unless that is large already."""
    while last_end[node] == _NONE:
        last_end[node] = end
        node = ring[node]
