import operator
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spancores as sc
from graphs import edge_sets, graph_of, temporal_graphs, with_classes
from spancores.nulls import keyset
from spancores.nulls.names import MODEL_NAMES, models_for
from spancores.nulls.swaps import ATTEMPTS_PER_EDGE
from spancores.record.durations import HOUR
from spancores.seeds import stream

# Four windows a day, so that most graphs have several days.
graphs = with_classes(temporal_graphs(width=6 * HOUR))
seeds = st.integers(0, 1000)


def degrees(graph):
    return Counter((w, end) for w, edges in edge_sets(graph).items() for e in edges for end in e)


def naive_swaps(edges, random, may_link=operator.ne):
    """The twin of the swap kernel: the same draws, on Python sets."""
    edges = sorted(edges)
    for _ in range(ATTEMPTS_PER_EDGE * len(edges)):
        one = int(random.random() * len(edges))
        other, turned = divmod(int(random.random() * 2 * len(edges)), 2)
        (u, v), (w, z) = edges[one], edges[other][:: -1 if turned else 1]
        if may_link(u, z) and may_link(w, v) and not {(u, z), (z, u), (w, v), (v, w)} & set(edges):
            edges[one], edges[other] = (u, z), (w, v)
    return {tuple(sorted(edge)) for edge in edges}


def naive_degree(graph, seed):
    random = stream(seed, 0)
    return {window: naive_swaps(edges, random) for window, edges in edge_sets(graph).items()}


def naive_classes(graph, seed):
    random, result, of = stream(seed, 0), defaultdict(set), graph.people["class"].fill_null("")
    for window, edges in edge_sets(graph).items():
        for value in sorted(set(of)):
            result[window] |= naive_swaps(
                [e for e in edges if of[e[0]] == of[e[1]] == value], random
            )
    for window, edges in edge_sets(graph).items():
        between = [(u, v) for u, v in edges if of[u] != of[v]]
        result[window] |= naive_swaps(between, random, lambda u, v: of[u] != of[v])
    return result


def inside_and_outside(edges, classes):
    """Each person's number of `edges` inside their class, and outside it."""
    return Counter((end, classes[u] == classes[v]) for u, v in edges for end in (u, v))


@given(graphs, seeds)
def test_degree_equals_its_naive_twin(graph, seed):
    assert edge_sets(sc.reshuffle(graph, "degree", seed)) == naive_degree(graph, seed)


@given(graphs, seeds)
def test_degree_keeps_each_degree_in_each_window(graph, seed):
    assert degrees(sc.reshuffle(graph, "degree", seed)) == degrees(graph)


@given(graphs, seeds)
def test_classes_equals_its_naive_twin_and_keeps_contacts_inside_and_outside(graph, seed):
    drawn, classes = edge_sets(sc.reshuffle(graph, "classes", seed)), graph.people["class"]
    assert drawn == naive_classes(graph, seed)
    for window, edges in edge_sets(graph).items():
        assert inside_and_outside(drawn[window], classes) == inside_and_outside(edges, classes)


def test_classes_follows_the_attribute_chosen_whatever_its_name():
    edges = [(w, n, (n + 1 + w) % 12) for w in range(8) for n in range(12)]
    values = {"class": list("AB" * 6), "^a.*$": list("AABBCC" * 2), "*": list("AAAB" * 3)}
    for name, column in values.items():
        chosen = sc.reshuffle(graph_of(edges, **values), "classes", attribute=name)
        assert edge_sets(chosen) == naive_classes(graph_of(edges, **{"class": column}), 0)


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


@pytest.mark.parametrize("model", MODEL_NAMES)
@given(graph=graphs, seed=seeds)
def test_reshuffles_are_simple_and_sorted_on_the_same_windows(model, graph, seed):
    arrays = sc.reshuffle(graph, model, seed).arrays
    edges = list(zip(arrays.window_of_edges(), arrays.u, arrays.v, strict=True))
    assert edges == sorted(set(edges))
    assert len(edges) == graph.n_edges
    assert (arrays.u < arrays.v).all()
    assert np.array_equal(np.unique(arrays.window_of_edges()), graph.arrays.windows)


@pytest.mark.parametrize("model", ["degree", "classes", "times"])
@given(graph=graphs, seed=seeds)
def test_the_hash_table_gives_what_the_flags_give(model, graph, seed):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(keyset, "DIRECT_KEYS", 0)
        hashed = sc.reshuffle(graph, model, seed)
    assert edge_sets(hashed) == edge_sets(sc.reshuffle(graph, model, seed))


def test_a_large_graph_gets_no_people_by_people_matrix():
    assert keyset.empty_set(2_000_000**2, 1000).nbytes < 100_000


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_the_seed_decides_the_result(model):
    graph = graph_of((w, n, (n + 1 + w) % 12) for w in range(8) for n in range(12))
    graph = replace(graph, people=graph.people.with_columns(team=pl.Series(list("AB" * 6))))
    first, again, other = (edge_sets(sc.reshuffle(graph, model, seed)) for seed in (1, 1, 2))
    assert first == again
    assert edge_sets(graph) != first != other


@pytest.mark.parametrize(
    ("model", "classes", "edges"),
    [
        ("degree", "AAAAAA", [(0, 1), (0, 2), (0, 3), (1, 2), (4, 5)]),
        ("classes", "AAAABBC", [(0, 1), (2, 3), (0, 4), (1, 5), (4, 6)]),
        ("classes", "AABBCCD", [(0, 2), (0, 4), (1, 3), (2, 5), (4, 6)]),
    ],
)
def test_swaps_reach_every_legal_graph_about_equally_often(model, classes, edges):
    copies, wanted = 10_000, inside_and_outside(edges, classes)
    legal = {
        frozenset(choice)
        for choice in combinations(combinations(range(len(classes)), 2), len(edges))
        if inside_and_outside(choice, classes) == wanted
    }
    graph = graph_of(((w, *edge) for w in range(copies) for edge in edges), team=list(classes))
    seen = Counter(map(frozenset, edge_sets(sc.reshuffle(graph, model)).values()))
    assert set(seen) == legal
    assert len(legal) > 5
    expected = copies / len(legal)
    assert np.abs(np.array(list(seen.values())) - expected).max() < 4 * expected**0.5


@pytest.mark.parametrize("attribute", ["class", "gender"])
def test_classes_is_well_mixed_on_a_school(demo, attribute):
    """Ten reshuffles in a row lead no further from the record than one does."""
    far = demo.graph
    for seed in range(10):
        far = sc.reshuffle(far, "classes", seed, attribute=attribute)
    once = sc.run_ensemble(demo.graph, "classes", 3, attribute=attribute).unchanged
    assert once == pytest.approx(sc.run_ensemble(demo.graph, surrogates=[far]).unchanged, abs=0.005)


def test_a_graph_with_no_legal_swap_stays_as_it_is():
    graph = graph_of([(0, 0, 1), (0, 1, 2), (1, 0, 1), (2, 0, 1), (2, 1, 2), (2, 0, 2)])
    assert edge_sets(sc.reshuffle(graph, "degree")) == edge_sets(graph)


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_a_graph_with_no_edges_stays_empty(model):
    assert sc.reshuffle(graph_of([], team=["A", "B"]), model).n_edges == 0


def test_bad_arguments_are_named():
    graph = graph_of([(0, 0, 1)])
    with pytest.raises(sc.InputError, match="choose from degree, classes, times, sequence"):
        sc.reshuffle(graph, "random")
    with pytest.raises(sc.InputError, match="seed must be a whole number"):
        sc.reshuffle(graph, seed=-1)
    with pytest.raises(sc.InputError, match="needs an attribute, such as class"):
        sc.reshuffle(graph, "classes")
    graph = graph_of([(0, 0, 1)], team=["A", "B"])
    with pytest.raises(sc.InputError, match="no attribute 'class' to keep: choose from 'team'"):
        sc.reshuffle(graph, "classes", attribute="class")
    with pytest.raises(sc.InputError, match="'degree' takes no attribute"):
        sc.reshuffle(graph, attribute="team")


@pytest.mark.parametrize("words", ["a class", "a gender", "an age", "a unit", "an Office"])
def test_the_question_is_in_the_words_of_the_attribute(words):
    assert models_for(words.split()[1:])["classes"].question == f"Is it only who shares {words}?"
