"""The three null models. Each keeps the graph simple, and keeps the same windows non-empty."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from spancores.errors import InputError
from spancores.nulls.swaps import Links, shuffle
from spancores.record.graph import EdgeArrays, TemporalGraph, sort_edges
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


def _degree(graph: TemporalGraph) -> Shuffler:
    edges, window = graph.arrays, graph.arrays.window_of_edges()

    def draw(random: np.random.Generator) -> EdgeArrays:
        links = Links(edges.u.copy(), edges.v.copy(), edges.offsets, graph.n_people, True)
        shuffle(links, random)
        return sort_edges(window, links.a, links.b, graph.n_people)

    return draw


def _times(graph: TemporalGraph) -> Shuffler:
    """Trading windows is a double edge swap in the two-sided graph of pairs and slots."""
    windows, offsets, u, v = graph.arrays
    pair = np.unique(u.astype(np.int64) * graph.n_people + v, return_inverse=True)[1]
    slot = np.repeat(np.arange(len(windows), dtype=np.int32), np.diff(offsets))
    days = np.append(0, np.cumsum(graph.days["edges"].to_numpy()))

    def draw(random: np.random.Generator) -> EdgeArrays:
        links = Links(pair.astype(np.int32), slot.copy(), days, len(windows), False)
        shuffle(links, random)
        return sort_edges(windows[links.b], u, v, graph.n_people)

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


_MODELS = {"degree": _degree, "times": _times, "sequence": _sequence}
