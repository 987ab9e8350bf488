"""The edges that hold a span-core together."""

import numpy as np
import polars as pl

from spancores.analysis.lasting import edges_among, edges_during, windows_per_pair
from spancores.cores.decomposition import Decomposition


def core_edges(cores: Decomposition, order: int, start: int, end: int) -> pl.DataFrame:
    """The edges between a span-core's members that last its whole span, as row numbers `u`, `v`."""
    graph = cores.graph
    member = np.zeros(graph.n_people, dtype=np.bool_)
    member[cores.member_numbers(order, start, end)] = True
    u, v, windows = windows_per_pair(
        edges_among(edges_during(graph, range(start, end + 1)), member)
    )
    throughout = windows == end - start + 1
    return pl.DataFrame({"u": u[throughout], "v": v[throughout]})
