"""The baseline: python-igraph's `coreness`, which is written in C, on every interval with edges.

Each interval's edges come from those of the interval one window shorter. Python sets do that faster
for small windows and NumPy for large ones, so there are two versions, and the faster one counts.
Both return the number of span-cores. Neither decides maximality or lists members.
"""

import igraph  # type: ignore[import-untyped]
import numpy as np

from spancores.record.graph import TemporalGraph


def with_sets(graph: TemporalGraph) -> int:
    """Intersect sets of pairs."""
    windows, offsets, u, v = graph.arrays
    edges_in = {
        window: set(zip(u[first:stop].tolist(), v[first:stop].tolist(), strict=True))
        for window, first, stop in zip(windows.tolist(), offsets, offsets[1:], strict=False)
    }
    count = 0
    for end, lasting in edges_in.items():
        while lasting:
            count += max(igraph.Graph(edges=list(lasting)).coreness())
            end += 1
            lasting = lasting & edges_in.get(end, set())
    return count


def with_arrays(graph: TemporalGraph) -> int:
    """Intersect sorted arrays. Among many people, renumber the few who have edges."""
    windows, offsets, u, v = graph.arrays
    pairs = u.astype(np.int64) * graph.n_people + v
    edges_in = dict(zip(windows.tolist(), np.split(pairs, offsets[1:-1]), strict=False))
    count = 0
    for end, lasting in edges_in.items():
        while len(lasting):
            people = np.stack(np.divmod(lasting, graph.n_people))
            if graph.n_people > max(2 * people.size, 1_000):
                people = np.unique(people, return_inverse=True)[1]
            count += max(igraph.Graph(edges=list(zip(*people.tolist(), strict=True))).coreness())
            end += 1
            lasting = np.intersect1d(lasting, edges_in.get(end, pairs[:0]), assume_unique=True)
    return count


VERSIONS = {"sets": with_sets, "arrays": with_arrays}
