"""Small temporal graphs for tests: written out, or drawn by Hypothesis."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import polars as pl
from hypothesis import strategies as st

from spancores.record.clock import Clock, Timeline
from spancores.record.durations import MINUTE
from spancores.record.graph import TemporalGraph, sort_edges


def graph_of(edges, width=5 * MINUTE, **attributes):
    """The graph of `(window, i, j)` triples. Person `n` has the id `str(n)`."""
    window, i, j = np.array(list(edges), dtype=np.int64).reshape(-1, 3).T
    n_people = max(
        int(max(i.max(initial=1), j.max(initial=1))) + 1, *map(len, attributes.values()), 0
    )
    people = pl.DataFrame({"id": [str(n) for n in range(n_people)], **attributes}).cast(pl.String)
    arrays = sort_edges(window, i, j, n_people)
    return TemporalGraph(
        arrays, people, Timeline(Clock(), 0, width), int(window.max(initial=0)) + 1
    )


def edge_sets(graph):
    """`{window: {(u, v), ...}}` for the windows that have edges."""
    sets = {}
    arrays = graph.arrays
    for window, u, v in zip(arrays.window_of_edges(), arrays.u, arrays.v, strict=True):
        sets.setdefault(int(window), set()).add((int(u), int(v)))
    return sets


@st.composite
def temporal_graphs(draw, max_people=9, max_windows=9, width=5 * MINUTE):
    """Graphs whose edges tend to last, from sparse to complete, with some empty windows."""
    pairs = list(combinations(range(draw(st.integers(2, max_people))), 2))
    n_windows = draw(st.integers(1, max_windows))
    density = draw(st.sampled_from([0.15, 0.4, 0.7, 0.95]))
    lasting = draw(st.sampled_from([0.0, 0.6, 0.9]))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    edges, present = [(0, 0, 1)], random.random(len(pairs)) < density
    for window in range(n_windows):
        redrawn = random.random(len(pairs)) >= lasting
        present = np.where(redrawn, random.random(len(pairs)) < density, present)
        if random.random() > 0.1:
            edges += [(window, *pair) for pair, here in zip(pairs, present, strict=True) if here]
    return graph_of(edges, width)


@st.composite
def with_classes(draw, graphs):
    """One of `graphs`, whose people are in up to three classes, or in none that is known."""
    graph = draw(graphs)
    values = st.sampled_from(["A", "B", None, "C"][: draw(st.integers(1, 4))])
    classes = pl.Series("class", [draw(values) for _ in range(graph.n_people)], pl.String)
    return replace(graph, people=graph.people.with_columns(classes))
