from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spancores as sc
from graphs import edge_sets, graph_of, temporal_graphs
from spancores.nulls import keyset
from spancores.nulls.names import NULL_MODELS
from spancores.nulls.swaps import ATTEMPTS_PER_EDGE
from spancores.record.durations import HOUR
from spancores.seeds import stream

# Four windows a day, so that most graphs have several days.
graphs = temporal_graphs(width=6 * HOUR)
seeds = st.integers(0, 1000)


def degrees(graph):
    return Counter((w, end) for w, edges in edge_sets(graph).items() for e in edges for end in e)


def naive_degree(graph, seed):
    """The twin of the swap kernel: the same draws, on Python sets."""
    random, result = stream(seed, 0), {}
    for window, present in edge_sets(graph).items():
        edges = sorted(present)
        for _ in range(ATTEMPTS_PER_EDGE * len(edges)):
            one = int(random.random() * len(edges))
            other, turned = divmod(int(random.random() * 2 * len(edges)), 2)
            (u, v), (w, z) = edges[one], edges[other][:: -1 if turned else 1]
            if u != z and w != v and not {(u, z), (z, u), (w, v), (v, w)} & set(edges):
                edges[one], edges[other] = (u, z), (w, v)
        result[window] = {tuple(sorted(edge)) for edge in edges}
    return result


@given(graphs, seeds)
def test_degree_equals_its_naive_twin(graph, seed):
    assert edge_sets(sc.reshuffle(graph, "degree", seed)) == naive_degree(graph, seed)


@given(graphs, seeds)
def test_degree_keeps_each_degree_in_each_window(graph, seed):
    assert degrees(sc.reshuffle(graph, "degree", seed)) == degrees(graph)


@given(graphs, seeds)
def test_times_keeps_daily_pair_counts_and_window_counts(graph, seed):
    def kept(graph):
        sets = edge_sets(graph)
        pairs = Counter((w // 4, edge) for w, edges in sets.items() for edge in edges)
        return pairs, {window: len(edges) for window, edges in sets.items()}

    assert kept(sc.reshuffle(graph, "times", seed)) == kept(graph)


@given(graphs, seeds)
def test_sequence_keeps_each_days_graphs(graph, seed):
    def kept(graph):
        sets = edge_sets(graph)
        return list(sets), Counter((w // 4, frozenset(edges)) for w, edges in sets.items())

    assert kept(sc.reshuffle(graph, "sequence", seed)) == kept(graph)


@pytest.mark.parametrize("model", NULL_MODELS)
@given(graph=graphs, seed=seeds)
def test_reshuffles_are_simple_and_sorted_on_the_same_windows(model, graph, seed):
    arrays = sc.reshuffle(graph, model, seed).arrays
    edges = list(zip(arrays.window_of_edges(), arrays.u, arrays.v, strict=True))
    assert edges == sorted(set(edges))
    assert len(edges) == graph.n_edges
    assert (arrays.u < arrays.v).all()
    assert np.array_equal(np.unique(arrays.window_of_edges()), graph.arrays.windows)


@pytest.mark.parametrize("model", ["degree", "times"])
@given(graph=graphs, seed=seeds)
def test_the_hash_table_gives_what_the_flags_give(model, graph, seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(keyset, "DIRECT_KEYS", 0)
        hashed = sc.reshuffle(graph, model, seed)
    assert edge_sets(hashed) == edge_sets(sc.reshuffle(graph, model, seed))


def test_a_large_graph_gets_no_people_by_people_matrix():
    assert keyset.empty_set(2_000_000**2, 1000).nbytes < 100_000


@pytest.mark.parametrize("model", NULL_MODELS)
def test_the_seed_decides_the_result(model):
    graph = graph_of((w, n, (n + 1 + w) % 12) for w in range(8) for n in range(12))
    first, again, other = (edge_sets(sc.reshuffle(graph, model, seed)) for seed in (1, 1, 2))
    assert first == again
    assert edge_sets(graph) != first != other


def test_degree_reaches_every_legal_graph_about_equally_often():
    edges, copies = [(0, 1), (0, 2), (0, 3), (1, 2), (4, 5)], 20_000
    wanted = Counter(end for edge in edges for end in edge)
    legal = {
        frozenset(choice)
        for choice in combinations(combinations(range(6), 2), len(edges))
        if Counter(end for edge in choice for end in edge) == wanted
    }
    graph = graph_of((window, *edge) for window in range(copies) for edge in edges)
    seen = Counter(map(frozenset, edge_sets(sc.reshuffle(graph, "degree")).values()))
    assert set(seen) == legal
    expected = copies / len(legal)
    assert np.abs(np.array(list(seen.values())) - expected).max() < 4 * expected**0.5


def test_a_graph_with_no_legal_swap_stays_as_it_is():
    graph = graph_of([(0, 0, 1), (0, 1, 2), (1, 0, 1), (2, 0, 1), (2, 1, 2), (2, 0, 2)])
    assert edge_sets(sc.reshuffle(graph, "degree")) == edge_sets(graph)


@pytest.mark.parametrize("model", NULL_MODELS)
def test_a_graph_with_no_edges_stays_empty(model):
    assert sc.reshuffle(graph_of([]), model).n_edges == 0


def test_bad_arguments_are_named():
    graph = graph_of([(0, 0, 1)])
    with pytest.raises(sc.InputError, match="choose from degree, times, sequence"):
        sc.reshuffle(graph, "random")
    with pytest.raises(sc.InputError, match="seed must be a whole number"):
        sc.reshuffle(graph, seed=-1)
