from collections import Counter
from dataclasses import replace
from itertools import groupby

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spancores as sc
from graphs import edge_sets, graph_of, temporal_graphs
from oracle import maximal_span_cores
from spancores.record.durations import HOUR
from spancores.spreading.actions import in_span_cores


def triples(graph):
    return {(window, *edge) for window, edges in edge_sets(graph).items() for edge in edges}


def batches(graph, action):
    """Each batch's score and edges, straight from the action's definition."""
    edges = triples(graph)
    if action == "busiest":
        degrees = Counter(person for _, *pair in edges for person in pair)
        return [(n, {e for e in edges if person in e[1:]}) for person, n in degrees.items()]
    return [
        (
            order if action == "order" else end - start + 1,
            {e for e in edges if start <= e[0] <= end and members & set(e[1:])},
        )
        for (order, start, end), members in maximal_span_cores(graph).items()
    ]


@given(
    temporal_graphs(),
    st.sampled_from(["order", "span", "busiest"]),
    st.sampled_from([0, 0.1, 0.3, 0.5, 0.9, 1]),
    st.integers(0, 9),
)
def test_whole_batches_go_from_the_top_and_only_the_last_is_cut(graph, action, share, seed):
    left = sc.intervene(sc.decompose(graph), action, share, seed)
    removed = triples(graph) - triples(left)
    assert len(removed) == round(share * graph.n_edges) == graph.n_edges - left.n_edges
    assert (left.n_windows, left.people is graph.people) == (graph.n_windows, True)
    explained = set()
    for _, tied in groupby(sorted(batches(graph, action), key=lambda b: -b[0]), lambda b: b[0]):
        tied = [edges for _, edges in tied]
        explained = explained.union(*(edges for edges in tied if edges <= removed))
        if cut := [edges for edges in tied if not edges <= removed]:
            assert any(removed - explained <= edges for edges in cut)
            break


@given(temporal_graphs())
def test_the_edges_that_span_cores_can_remove_are_counted(graph):
    touched = set().union(*(edges for _, edges in batches(graph, "order")))
    assert in_span_cores(sc.decompose(graph)) == len(touched)


@pytest.mark.parametrize("action", ["order", "span", "busiest", "random"])
def test_ties_and_the_last_batch_fall_evenly(action):
    """Two equal triangles in turn, of which one edge goes."""
    graph = graph_of(
        (2 * k, a + 3 * k, b + 3 * k) for k in (0, 1) for a, b in ((0, 1), (1, 2), (0, 2))
    )
    cores, every = sc.decompose(graph), triples(graph)
    tally = Counter(
        edge
        for seed in range(600)
        for edge in every - triples(sc.intervene(cores, action, 1 / 6, seed))
    )
    assert tally.keys() == every
    assert all(65 <= times <= 135 for times in tally.values())


@given(
    temporal_graphs(width=6 * HOUR),
    st.lists(st.sampled_from(["a", "b", "c", None]), min_size=8, max_size=8),
    st.sampled_from([None, "a"]),
    st.booleans(),
)
def test_apart_removes_the_edges_between_known_values(graph, values, value, by_day):
    values = ["a", *values][: graph.n_people]
    graph = replace(graph, people=graph.people.with_columns(team=pl.Series(values)))
    hours = "06:00-18:00" if by_day else None
    left = sc.intervene(sc.decompose(graph), "apart", attribute="team", value=value, hours=hours)
    assert triples(graph) - triples(left) == {
        (window, u, v)
        for window, u, v in triples(graph)
        if len({values[u], values[v]} - {None}) == 2
        and (value is None or value in (values[u], values[v]))
        and (not by_day or window % 4 in (1, 2))
    }


@pytest.mark.parametrize(
    ("action", "arguments", "cause"),
    [
        ("vaccinate", {}, "choose from order, span, busiest, random, apart"),
        ("order", {"share": 20}, "share of edges removed must be a number from 0 to 1"),
        ("order", {"seed": 0.5}, "seed must be"),
        ("order", {"attribute": "class"}, "Only the action apart"),
        ("apart", {}, "Name an attribute to keep apart: choose from 'class'"),
        ("apart", {"attribute": "id"}, "no attribute 'id'"),
        ("apart", {"attribute": "class", "value": "9Z"}, "Nobody has the value '9Z' of 'class'"),
        ("apart", {"attribute": "class", "hours": "noon"}, "Cannot read"),
    ],
)
def test_bad_arguments_are_named(demo, action, arguments, cause):
    with pytest.raises(sc.InputError, match=cause):
        sc.intervene(demo, action, **arguments)


def test_it_needs_a_decomposition_and_apart_needs_attributes():
    graph = graph_of([(0, 0, 1)])
    with pytest.raises(sc.InputError, match=r"decompose\(graph\)"):
        sc.intervene(graph, "random")
    with pytest.raises(sc.InputError, match="this record has none"):
        sc.intervene(sc.decompose(graph), "apart", attribute="class")


def test_high_school_with_the_settings_of_ciaperoni_et_al(real_data):
    cores = sc.decompose(sc.load("high-school").to_graph("5m"))
    before = sc.epidemic_threshold(cores.graph, "10m", skip_empty=True)
    for action, rise in {"order": 0.33, "span": 0.37, "random": 0.27, "busiest": 0.21}.items():
        after = [
            sc.epidemic_threshold(sc.intervene(cores, action, seed=s), "10m", True)
            for s in range(5)
        ]
        assert sorted(after)[2] / before - 1 == pytest.approx(rise, abs=0.03), action
