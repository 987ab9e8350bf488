"""The edges that hold a span-core together."""

import numpy as np
import polars as pl

from spancores.cores.decomposition import Decomposition


def core_edges(cores: Decomposition, order: int, start: int, end: int) -> pl.DataFrame:
    """The edges between a span-core's members that last its whole span, as row numbers `u`, `v`."""
    graph = cores.graph
    member = np.zeros(graph.n_people, dtype=np.bool_)
    member[cores.member_numbers(order, start, end)] = True
    slots = graph.arrays.slots(start, end)
    here = slice(graph.arrays.offsets[slots.start], graph.arrays.offsets[slots.stop])
    u, v = graph.arrays.u[here], graph.arrays.v[here]
    inside = member[u] & member[v]
    pairs = u[inside].astype(np.int64) * graph.n_people + v[inside]
    pairs, windows = np.unique(pairs, return_counts=True)
    u, v = np.divmod(pairs[windows == end - start + 1], graph.n_people)
    return pl.DataFrame({"u": u, "v": v})
