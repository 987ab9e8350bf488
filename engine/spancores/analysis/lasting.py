"""Lasting edges: the edges that span-cores are made of, which say who was with whom."""

from dataclasses import replace

import numpy as np
import polars as pl

from spancores.arrays import Flags, Int32s, Int64s, Integers
from spancores.cores.decomposition import Decomposition, capped
from spancores.cores.tables import Rows
from spancores.kernels import kernel
from spancores.record.graph import EdgeArrays, TemporalGraph

# Some windows of a graph: a stretch of them, or their rising numbers.
Windows = range | Integers


def lasting_edges(cores: Decomposition, min_span: int = 2, min_order: int = 1) -> pl.DataFrame:
    """List the direct contacts that lasted: each `window`, with the two ids `i` and `j`.

    An edge is *lasting* if it is part of a span-core of at least `min_span` windows and
    `min_order`: the span-core covers its window, has both people, and has the edge throughout.
    By default, that is every edge whose two people are also in contact in the window before or
    after. With `min_order=2`, both must also be in a set in which everyone has two such partners.

    Here a and b stay for two windows, while c only passes by:

    >>> import polars as pl, spancores as sc
    >>> rows = [(0, "a", "b"), (0, "b", "c"), (300, "a", "b")]
    >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
    >>> cores = sc.decompose(contacts.to_graph("5m"))
    >>> sc.lasting_edges(cores).rows()
    [(0, 'a', 'b'), (1, 'a', 'b')]
    """
    return lasting_graph(cores, min_span, min_order).edges


def lasting_graph(
    cores: Decomposition, min_span: int, min_order: int, windows: Windows | None = None
) -> TemporalGraph:
    """The graph of the lasting edges in `windows`, or in all. Only windows near them are read."""
    min_span, min_order = capped("minimum span", min_span, 1), capped("minimum order", min_order, 1)
    graph = cores.graph
    windows = range(graph.n_windows) if windows is None else windows
    first, last = (int(windows[0]), int(windows[-1])) if len(windows) else (0, -1)
    # A shorter span keeps its order and its edges, so only spans of exactly `min_span` are tried.
    near = graph.arrays.slots(first - min_span + 1, last + min_span - 1)
    arrays, rows = graph.arrays.part(near), cores.rows.part(near)
    before, run_start = np.empty((2, len(arrays.u)), np.int32)
    lasting, member_from = np.zeros(len(arrays.u), np.bool_), np.full(graph.n_people, -1, np.int32)
    _mark_lasting(arrays, rows, min_span, min_order, before, run_start, member_from, lasting)
    return edges_during(replace(graph, arrays=arrays).keeping(lasting), windows)


def edges_during(graph: TemporalGraph, windows: Windows) -> TemporalGraph:
    """`graph` with only the edges in `windows`. The people and the timeline stay as they are."""
    slots = graph.arrays.slots(int(windows[0]), int(windows[-1])) if len(windows) else slice(0, 0)
    part = replace(graph, arrays=graph.arrays.part(slots))
    if isinstance(windows, range):
        return part
    chosen = np.isin(part.arrays.windows, windows)
    return part.keeping(np.repeat(chosen, np.diff(part.arrays.offsets)))


def edges_among(graph: TemporalGraph, people: Flags) -> TemporalGraph:
    """`graph` with only the edges between two of the flagged `people`."""
    return graph.keeping(people[graph.arrays.u] & people[graph.arrays.v])


def windows_per_pair(graph: TemporalGraph) -> tuple[Int64s, Int64s, Int64s]:
    """Each pair `u`, `v` that has an edge, and the number of windows in which it has one."""
    keys = graph.arrays.u.astype(np.int64) * graph.n_people + graph.arrays.v
    pairs, windows = np.unique(keys, return_counts=True)
    return *np.divmod(pairs, graph.n_people), windows


@kernel
def _mark_lasting(
    arrays: EdgeArrays,
    rows: Rows,
    span: int,
    order: int,
    before: Int32s,
    run_start: Int32s,
    member_from: Int32s,
    lasting: Flags,
) -> None:
    """Flag the edges of each span-core of `order` that lasts exactly `span` windows. O(edges).

    Merging a slot with the one before gives each edge its place `before` and the slot of its
    `run_start`. The span-core that ends there then flags each of its edges back along the run, up
    to where an earlier one left off.
    """
    windows, offsets, u, v = arrays
    for slot in range(len(windows)):
        start = slot - span + 1
        if start >= 0:
            for row in range(rows.offsets[start], rows.offsets[start + 1]):
                if rows.order[row] >= order and rows.last_end[row] >= windows[slot]:
                    member_from[rows.person[row]] = start
        follows = slot > 0 and windows[slot - 1] + 1 == windows[slot]
        earlier, first = offsets[slot - 1 if follows else slot], offsets[slot]
        for e in range(first, offsets[slot + 1]):
            pair = np.int64(u[e]) << 32 | v[e]
            while earlier < first and np.int64(u[earlier]) << 32 | v[earlier] < pair:
                earlier += 1
            runs_on = earlier < first and u[earlier] == u[e] and v[earlier] == v[e]
            before[e], run_start[e] = earlier, run_start[earlier] if runs_on else slot
            if run_start[e] <= start and member_from[u[e]] == start == member_from[v[e]]:
                back = e
                for _ in range(span):
                    if lasting[back]:
                        break
                    lasting[back], back = True, before[back]
