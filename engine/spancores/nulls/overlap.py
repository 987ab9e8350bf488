"""How many of a record's edges another graph has too, in the same windows."""

import numpy as np
import polars as pl

from spancores.kernels import kernel
from spancores.record.graph import EdgeArrays, TemporalGraph, sort_edges


def common_edges(graph: TemporalGraph, other: TemporalGraph) -> int:
    """The number of edges that join the same two ids in the window of the same number."""
    if other.people is graph.people:
        return _count_common(graph.arrays, other.arrays)
    ids, numbers = graph.people["id"], np.arange(graph.n_people)
    theirs = other.people["id"].replace_strict(ids, numbers, default=-1, return_dtype=pl.Int64)
    i, j = (theirs.to_numpy()[ends] for ends in (other.arrays.u, other.arrays.v))
    known, window = (i >= 0) & (j >= 0), other.arrays.window_of_edges()
    renumbered = sort_edges(window[known], i[known], j[known], graph.n_people)
    return _count_common(graph.arrays, renumbered)


@kernel
def _count_common(ours: EdgeArrays, theirs: EdgeArrays) -> int:
    """Merge two sorted lists of edges, window by window, in linear time.

    Invariant: `common` counts the shared edges that come before `a` in ours and `b` in theirs.
    """
    common = other = 0
    for slot in range(len(ours.windows)):
        while other < len(theirs.windows) and theirs.windows[other] < ours.windows[slot]:
            other += 1
        if other == len(theirs.windows) or theirs.windows[other] != ours.windows[slot]:
            continue
        a, b = ours.offsets[slot], theirs.offsets[other]
        while a < ours.offsets[slot + 1] and b < theirs.offsets[other + 1]:
            our_pair = np.int64(ours.u[a]) << 32 | ours.v[a]
            their_pair = np.int64(theirs.u[b]) << 32 | theirs.v[b]
            common += our_pair == their_pair
            a += our_pair <= their_pair
            b += their_pair <= our_pair
    return common
