import weakref
from dataclasses import replace
from itertools import repeat

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import graph_of, temporal_graphs
from spancores import limits
from spancores.nulls.models import shuffler
from spancores.record.durations import MINUTE
from spancores.seeds import stream

RING = graph_of((w, n, (n + 1 + w // 3) % 10) for w in range(9) for n in range(10))


def test_reshuffles_given_as_surrogates_give_the_same_ensemble():
    draws = (replace(RING, arrays=shuffler(RING, "times")(stream(0, r))) for r in range(20))
    given, drawn = sc.run_ensemble(RING, surrogates=draws), sc.run_ensemble(RING, "times", 20)
    cores = sc.decompose(RING).maximal()
    assert given.table.equals(drawn.table)
    assert given.p_values(cores, adjusted=True).equals(drawn.p_values(cores, adjusted=True))
    assert given.unchanged == drawn.unchanged


@settings(max_examples=30)
@given(temporal_graphs(6, 6), temporal_graphs(6, 6), st.permutations("0123xy"))
def test_a_surrogate_may_have_other_people_and_windows(graph, other, ids):
    def edges(graph):
        return {(window, frozenset(pair)) for window, *pair in graph.edges.rows()}

    other = replace(other, people=pl.DataFrame({"id": ids[: other.n_people]}))
    found = sc.run_ensemble(graph, min_span=1, surrogates=[other])
    assert found.unchanged == len(edges(graph) & edges(other)) / graph.n_edges
    assert found.table["maximal_span_cores"].item() == len(oracle.maximal_span_cores(other))
    cores = oracle.span_cores(other)
    assert found.extreme_bands("highest_order")["median"].to_list() == [
        max((k for k, start, _ in cores if start == window), default=0)
        for window in graph.arrays.windows
    ]


def test_surrogates_are_not_kept():
    made, most_alive = [], 0

    def surrogates():
        nonlocal most_alive
        for seed in range(10):
            made.append(weakref.ref(surrogate := sc.reshuffle(RING, seed=seed)))
            most_alive = max(most_alive, sum(ref() is not None for ref in made))
            yield surrogate

    assert sc.run_ensemble(RING, surrogates=surrogates()).table.height == 10
    assert most_alive <= 2


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            {"surrogates": [RING, graph_of([(0, 0, 1)], MINUTE)]},
            "Surrogate 2 has windows of 1 min, and the record has windows of 5 min",
        ),
        ({"surrogates": [graph_of([])]}, "Surrogate 1 has no edges"),
        ({"surrogates": ["a.csv"]}, "Surrogate 1 .*to_graph"),
        ({"surrogates": []}, "no surrogates"),
        ({"surrogates": RING}, r"surrogates=\[graph\]"),
        ({"surrogates": repeat(RING)}, "more than 3 surrogates"),
        ({"surrogates": [RING], "model": "times"}, "take the place of a null model"),
    ],
)
def test_unusable_surrogates_are_refused_by_name(arguments, words, monkeypatch):
    monkeypatch.setattr(limits, "RESHUFFLES", 3)
    with pytest.raises(sc.InputError, match=words):
        sc.run_ensemble(RING, **arguments)
