"""The three null models. Each keeps the graph simple, and keeps the same windows non-empty."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from spancores.arrays import Int32s
from spancores.errors import InputError
from spancores.kernels import kernel
from spancores.nulls.swaps import Links, shuffle
from spancores.record.graph import EdgeArrays, TemporalGraph
from spancores.seeds import stream

Shuffler = Callable[[np.random.Generator], EdgeArrays]


def reshuffle(graph: TemporalGraph, model: str = "degree", seed: int = 0) -> TemporalGraph:
    """A random graph that shares with `graph` only what the null `model` keeps.

    - `degree` keeps each person's degree in each window. It is the model of the paper.
    - `times` keeps each pair's number of edges in each day, and each window's number of edges.
    - `sequence` keeps every window's graph, and permutes the non-empty windows of each day.

    The result is the first reshuffle of the ensemble with the same `seed`.
    """
    return replace(graph, arrays=shuffler(graph, model)(stream(seed, 0)))


def shuffler(graph: TemporalGraph, model: str) -> Shuffler:
    """A function that draws reshuffles of `graph`. Many threads may call it at once."""
    if model not in _MODELS:
        raise InputError(f"There is no null model {model!r}: choose from {', '.join(_MODELS)}.")
    return _MODELS[model](graph) if graph.n_edges else lambda _: graph.arrays


def differ(some: EdgeArrays, others: EdgeArrays) -> bool:
    """Whether two graphs with the same non-empty windows have different edges."""
    columns = (some.offsets, others.offsets), (some.u, others.u), (some.v, others.v)
    return not all(np.array_equal(*pair) for pair in columns)


def _degree(graph: TemporalGraph) -> Shuffler:
    edges, slot, n_people = graph.arrays, _slot_of_edges(graph.arrays), graph.n_people

    def draw(random: np.random.Generator) -> EdgeArrays:
        links = Links(edges.u.copy(), edges.v.copy(), edges.offsets, n_people, True)
        shuffle(links, random)
        u, v = np.minimum(links.a, links.b), np.maximum(links.a, links.b)
        v, u, at = _sorted_by(v, u, slot, n_people)
        u, v, at = _sorted_by(u, v, at, n_people)
        _, u, v = _sorted_by(at, u, v, len(edges.windows))
        return edges._replace(u=u, v=v)

    return draw


def _times(graph: TemporalGraph) -> Shuffler:
    """Trading windows is a double edge swap in the two-sided graph of pairs and slots."""
    windows, offsets, u, v = graph.arrays
    rank = np.unique(u.astype(np.int64) * graph.n_people + v, return_inverse=True)[1]
    pair, slot = rank.astype(np.int32), _slot_of_edges(graph.arrays)
    by_pair = np.argsort(pair)
    u, v = u[by_pair], v[by_pair]
    days = np.append(0, np.cumsum(graph.days["edges"].to_numpy()))

    def draw(random: np.random.Generator) -> EdgeArrays:
        links = Links(pair.copy(), slot.copy(), days, len(windows), False)
        shuffle(links, random)
        return EdgeArrays(windows, offsets, *_sorted_by(links.b[by_pair], u, v, len(windows))[1:])

    return draw


def _sequence(graph: TemporalGraph) -> Shuffler:
    windows, offsets, u, v = graph.arrays
    day, counts = graph.activity["day"].to_numpy(), np.diff(offsets)

    def draw(random: np.random.Generator) -> EdgeArrays:
        source = np.lexsort((random.random(len(windows)), day))
        moved = np.append(0, np.cumsum(counts[source]))
        edge = np.arange(len(u)) + np.repeat(offsets[source] - moved[:-1], counts[source])
        return EdgeArrays(windows, moved, u[edge], v[edge])

    return draw


def _slot_of_edges(edges: EdgeArrays) -> Int32s:
    return np.repeat(np.arange(len(edges.windows), dtype=np.int32), np.diff(edges.offsets))


@kernel
def _sorted_by(key: Int32s, x: Int32s, y: Int32s, n_keys: int) -> tuple[Int32s, Int32s, Int32s]:
    """Three columns in order of the first, with ties as they were. O(rows + `n_keys`).

    Invariant: `place[k]` is where the next row with the key `k` goes.
    """
    place = np.zeros(n_keys + 1, np.uint32)
    for k in key:
        place[np.uint32(k + 1)] += 1
    for k in range(n_keys):
        place[k + 1] += place[k]
    keys, xs, ys = np.empty_like(key), np.empty_like(x), np.empty_like(y)
    for row in range(len(key)):
        at = place[np.uint32(key[row])]
        place[np.uint32(key[row])] = at + 1
        keys[at], xs[at], ys[at] = key[row], x[row], y[row]
    return keys, xs, ys


_MODELS = {"degree": _degree, "times": _times, "sequence": _sequence}
