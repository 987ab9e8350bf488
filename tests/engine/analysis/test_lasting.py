"""Lasting edges and what is summed from them, against brute force and the published records."""

from collections import Counter
from dataclasses import replace

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import graph_of, temporal_graphs
from spancores.analysis.lasting import lasting_graph
from spancores.analysis.mixing import minutes_between, outward_shares
from spancores.analysis.person import companions

minimums = st.integers(1, 4)
# The windows from 12:00 to 14:00 on Primary School's first day.
LUNCH = range(40, 64)


def triples(edges):
    return edges.cast(pl.Int64).rows()


@given(temporal_graphs(), minimums, minimums)
def test_lasting_edges_equal_brute_force(graph, min_span, min_order):
    found = sc.lasting_edges(sc.decompose(graph), min_span, min_order)
    assert triples(found) == sorted(oracle.lasting_edges(graph, min_span, min_order))


@given(temporal_graphs(), minimums, st.integers(1, 2), st.integers(0, 10), st.integers(0, 5))
def test_some_windows_give_their_part_of_the_whole(graph, min_span, min_order, first, count):
    cores, windows = sc.decompose(graph), range(first, first + count)
    whole = triples(sc.lasting_edges(cores, min_span, min_order))
    part = lasting_graph(cores, min_span, min_order, windows)
    assert triples(part.edges) == [edge for edge in whole if edge[0] in windows]


@given(temporal_graphs(), minimums, st.integers(1, 2), st.data())
def test_mixing_equals_brute_force(graph, min_span, min_order, data):
    values = [data.draw(st.sampled_from(["b", "a", "c", None])) for _ in range(graph.n_people)]
    graph = replace(graph, people=graph.people.with_columns(team=pl.Series(values, dtype=str)))
    pairs = [(values[u], values[v]) for _, u, v in oracle.lasting_edges(graph, min_span, min_order)]
    edges = Counter(tuple(sorted(pair)) for pair in pairs if all(pair))
    found = sc.mixing(sc.decompose(graph), "team", min_span, min_order)
    assert found.rows() == [(*pair, 5 * count) for pair, count in sorted(edges.items())]


def test_a_values_own_edges_count_for_both_people_in_its_outward_share():
    graph = graph_of([(0, 0, 1), (0, 1, 2), (0, 2, 3), (0, 3, 4)], team=[*"aabc", None])
    assert outward_shares(minutes_between(graph, "team")).rows() == [
        ("b", 10, 10, 100),
        ("c", 5, 5, 100),
        ("a", 15, 5, pytest.approx(100 / 3)),
    ]


@given(temporal_graphs(), minimums, st.integers(1, 2))
def test_companions_equal_brute_force(graph, min_span, min_order):
    edges = oracle.lasting_edges(graph, min_span, min_order)
    windows = Counter(u + v - 1 for _, u, v in edges if 1 in (u, v))
    found = companions(lasting_graph(sc.decompose(graph), min_span, min_order), 1)
    assert found.rows() == sorted(windows.items(), key=lambda row: (-row[1], row[0]))


def test_bad_arguments_are_named(demo):
    with pytest.raises(sc.InputError, match="no attribute 'age': choose from 'class', 'gender'"):
        sc.mixing(demo, "age")
    with pytest.raises(sc.InputError, match="this record has none"):
        sc.mixing(sc.decompose(graph_of([(0, 0, 1)])), "class")
    with pytest.raises(sc.InputError, match="minimum order must be a whole number"):
        sc.lasting_edges(demo, min_order=0)


@pytest.mark.usefixtures("real_data")
@pytest.mark.parametrize(
    ("name", "counts"), [("primary-school", [30231, 16974]), ("high-school", [31535, 7452])]
)
def test_the_schools_have_the_known_lasting_edges(name, counts):
    cores = sc.decompose(sc.load(name).to_graph("5m"))
    assert [sc.lasting_edges(cores, min_order=order).height for order in (1, 2)] == counts


def test_people_in_lasting_contact_at_half_past_twelve(primary_school):
    edges = sc.lasting_edges(sc.decompose(primary_school)).filter(window=46)
    assert len({*edges["i"], *edges["j"]}) == 107


def test_a_childs_companions_on_the_second_day(primary_school):
    ids, (_, first, last, _) = primary_school.people["id"], primary_school.days.row(1)
    day = lasting_graph(sc.decompose(primary_school), 2, 1, range(first, last + 1))
    found = [(ids[other], 5 * n) for other, n in companions(day, ids.index_of("1613")).rows()]
    assert found[:3] == [("1907", 240), ("1628", 195), ("1708", 115)]
    assert "1477" not in dict(found)


def test_classes_of_one_year_mix_most_at_lunch(primary_school):
    lunch = lasting_graph(sc.decompose(primary_school), 2, 1, LUNCH)
    between = minutes_between(lunch, "class").filter(pl.col("a") != pl.col("b"))
    most = between.sort("minutes", descending=True).head(3)
    assert most.rows() == [("1A", "1B", 1565), ("5A", "5B", 1560), ("2A", "2B", 1165)]


@pytest.mark.usefixtures("real_data")
def test_mixing_gives_the_published_contact_matrix():
    """Table 3 of Stehlé et al., PLoS ONE 6(8): e23176 (2011)."""
    cores = sc.decompose(sc.load("primary-school").to_graph("20s"))
    minutes = {(a, b): round(value, 1) for a, b, value in sc.mixing(cores, "class", 1).rows()}
    pairs = [("1A", "1A"), ("1A", "1B"), ("1B", "1B"), ("Teachers", "Teachers")]
    assert [minutes[pair] for pair in pairs] == [2242.3, 582.7, 5611.0, 65.0]
