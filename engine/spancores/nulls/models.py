"""The null models. Each keeps the graph simple, and keeps the same windows non-empty."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from spancores.analysis.purity import value_codes, values_of
from spancores.arrays import Int32s, Int64s
from spancores.kernels import kernel
from spancores.nulls.names import chosen_model
from spancores.nulls.swaps import Links, shuffle
from spancores.record.graph import EdgeArrays, TemporalGraph
from spancores.seeds import stream

Shuffler = Callable[[np.random.Generator], EdgeArrays]


def reshuffle(
    graph: TemporalGraph, model: str = "degree", seed: int = 0, *, attribute: str | None = None
) -> TemporalGraph:
    """Make a random graph that shares with `graph` only what the null `model` keeps.

    - `degree` keeps each person's number of contacts in each window. It is the model of the paper.
    - `classes` keeps that number both inside and outside the person's own class. `attribute` says
      what a class is, and is the people's first attribute by default.
    - `times` keeps each pair's number of edges in each day, and each window's number of edges.
    - `sequence` keeps every window's graph, and permutes the non-empty windows of each day.

    The same `seed` gives the same graph, which is the first reshuffle of `run_ensemble`.

    >>> import spancores as sc
    >>> graph = sc.load("demo-school").to_graph("5m")
    >>> by_chance = sc.reshuffle(graph, "classes", attribute="class")
    >>> by_chance.n_edges == graph.n_edges
    True
    """
    return replace(graph, arrays=shuffler(graph, model, attribute)(stream(seed, 0)))


def shuffler(graph: TemporalGraph, model: str, attribute: str | None = None) -> Shuffler:
    """A function that draws reshuffles of `graph`. Many threads may call it at once."""
    attribute = chosen_model(model, graph.attributes, attribute).attribute
    if not graph.n_edges:
        return lambda _: graph.arrays
    return _MODELS[model](graph) if attribute is None else _classes(graph, attribute)


def differ(some: EdgeArrays, others: EdgeArrays) -> bool:
    """Whether two graphs with the same non-empty windows have different edges."""
    columns = (some.offsets, others.offsets), (some.u, others.u), (some.v, others.v)
    return not all(np.array_equal(*pair) for pair in columns)


def _degree(graph: TemporalGraph) -> Shuffler:
    edges, slot, n_people = graph.arrays, _slot_of_edges(graph.arrays), graph.n_people

    def draw(random: np.random.Generator) -> EdgeArrays:
        links = Links(edges.u.copy(), edges.v.copy(), edges.offsets, n_people, True)
        shuffle(links, random)
        return _rewired(graph, slot, links.a, links.b)

    return draw


def _classes(graph: TemporalGraph, attribute: str) -> Shuffler:
    """Each window has a block of edges for each value, and one of the edges between values."""
    edges, slot, n_people = graph.arrays, _slot_of_edges(graph.arrays), graph.n_people
    values = value_codes(values_of(graph, attribute))
    inside = values[edges.u] == values[edges.v]
    within, between = np.flatnonzero(inside), np.flatnonzero(~inside)
    within = within[np.lexsort((values[edges.u[within]], slot[within]))]
    within_blocks = _bounds_of_runs(slot[within], values[edges.u[within]])
    between_blocks = _bounds_of_runs(slot[between])
    order, cut = np.append(within, between), len(within)
    u, v, slot = edges.u[order], edges.v[order], slot[order]

    def draw(random: np.random.Generator) -> EdgeArrays:
        a, b = u.copy(), v.copy()
        shuffle(Links(a[:cut], b[:cut], within_blocks, n_people, True), random)
        shuffle(Links(a[cut:], b[cut:], between_blocks, n_people, True, values), random)
        return _rewired(graph, slot, a, b)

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


def _bounds_of_runs(*columns: Int32s) -> Int64s:
    """Where each run of equal rows begins, and where the last one ends."""
    changes = np.flatnonzero(np.diff(columns).any(axis=0)) + 1
    return np.concatenate([[0], changes, [len(columns[0])]])


def _rewired(graph: TemporalGraph, slot: Int32s, a: Int32s, b: Int32s) -> EdgeArrays:
    """The edges `(a, b)`, sorted. Each `slot` has as many of them as it has in `graph`."""
    v, u, slot = _sorted_by(np.maximum(a, b), np.minimum(a, b), slot, graph.n_people)
    u, v, slot = _sorted_by(u, v, slot, graph.n_people)
    _, u, v = _sorted_by(slot, u, v, len(graph.arrays.windows))
    return graph.arrays._replace(u=u, v=v)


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
