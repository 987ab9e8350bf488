"""Homophily, and mixing against what is expected, against brute force and the published records."""

from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import edge_sets, graph_of, temporal_graphs
from spancores.analysis.findings import homophily as module
from spancores.analysis.findings.homophily import (
    homophily,
    homophily_of,
    share_within,
    share_within_by_window,
)
from spancores.analysis.mixing import against_expected


@st.composite
def schools(draw):
    graph = draw(temporal_graphs(max_people=8, max_windows=4))

    def column(name, values):
        drawn = [draw(st.sampled_from([*values, *values, None])) for _ in range(graph.n_people)]
        return pl.Series(name, drawn, pl.String)

    people = graph.people.with_columns(column("gender", "FM"), column("class", "AB"))
    return replace(graph, people=people)


@given(schools(), st.sampled_from(["class", None]), st.integers(1, 2))
def test_the_share_of_the_same_value_equals_brute_force(graph, by, min_span):
    gender, ends = graph.people["gender"].to_list(), {}
    for _, u, v in oracle.lasting_edges(graph, min_span, 1):
        for person in (u, v):
            value = by and graph.people[by][person]
            if gender[u] and gender[v] and (value or not by):
                ends.setdefault(value, []).append(gender[u] == gender[v])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, "PERMUTATIONS", 2)
        found = homophily(sc.decompose(graph), "gender", by, min_span)
    assert found["value", "same"].rows() == [
        (value, np.mean(ends[value])) for value in sorted(ends)
    ]


def test_chance_permutes_within_each_value_and_among_those_present():
    # A has only girls. Of B's six ways to place two girls, two give its one edge a single gender.
    graph = graph_of([(0, 0, 1), (0, 2, 3)], gender=[*"FFFFMM"], form=[*"AABBBB"])
    a, b = homophily(sc.decompose(graph), "gender", "form", min_span=1).rows()
    assert (a, b) == (("A", 1, 1, 1, 1), ("B", 1, pytest.approx(1 / 3, abs=0.05), 0, 1))
    without_boys = homophily_of(graph, "gender", "form", 0, present=np.arange(6) < 4)
    assert without_boys["expected", "edges"].rows() == [(1, 2), (1, 2)]


def test_the_seed_decides_the_permutations(demo):
    one, again, other = (homophily(demo, "gender", seed=seed).row(0) for seed in (1, 1, 2))
    assert one == again != other


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda cores: homophily(cores, "age"), "no attribute 'age'"),
        (lambda cores: homophily(cores, "gender", "age"), "no attribute 'age'"),
        (lambda cores: homophily(cores, "gender", "gender"), "by another attribute"),
        (lambda cores: sc.mixing(cores, "gender", among="1A"), "not an attribute and a value"),
        (lambda cores: sc.mixing(cores, "gender", among="class=9Z"), "Nobody's class is '9Z'"),
    ],
)
def test_what_the_record_lacks_is_refused(demo, ask, message):
    with pytest.raises(sc.InputError, match=message):
        ask(demo)


@given(schools())
def test_the_share_within_equals_brute_force(graph):
    form = graph.people["class"].to_list()
    same = {
        window: [form[u] == form[v] for u, v in pairs if form[u] and form[v]]
        for window, pairs in edge_sets(graph).items()
    }
    found = share_within_by_window(graph, "class")["window", "edges", "share"].rows()
    assert found == [(w, len(flags), np.mean(flags)) for w, flags in same.items() if flags]
    every = [flag for flags in same.values() for flag in flags]
    assert share_within(graph, "class") == (np.mean(every) if every else None)


@given(schools(), st.booleans())
def test_mixing_against_expected_equals_brute_force(graph, only_a):
    gender, form = graph.people["gender"].to_list(), graph.people["class"].to_list()
    among = "class=A" if only_a and "A" in form else None
    heard = {person for pairs in edge_sets(graph).values() for pair in pairs for person in pair}
    people = {p for p in heard if gender[p] and (form[p] == "A" or not among)}

    def cells(pairs):
        return Counter(tuple(sorted(gender[p] for p in pair)) for pair in pairs)

    edges = cells(e[1:] for e in oracle.lasting_edges(graph, 2, 1) if people.issuperset(e[1:]))
    pairs, cores = cells(combinations(people, 2)), sc.decompose(graph)
    rows = [
        (*cell, 5 * n, pairs[cell], pytest.approx(n / edges.total() * pairs.total() / pairs[cell]))
        for cell, n in sorted(edges.items())
    ]
    assert sc.mixing(cores, "gender", expected=True, among=among).rows() == rows
    assert sc.mixing(cores, "gender", among=among).rows() == [row[:3] for row in rows]


def test_drawn_cells_without_minutes_are_listed_if_they_have_a_possible_pair():
    graph = graph_of([(0, 0, 1)], gender=[*"FFM"])
    found = against_expected(graph, "gender", np.ones(3, bool), drawn=["F", "M", "X"])
    assert found.rows() == [("F", "F", 5, 1, 3), ("F", "M", 0, 2, 0)]


@pytest.mark.parametrize("expected", [False, True])
def test_mixing_ends_with_the_measured_time_if_it_is_known(expected):
    def last_cells(times):
        people = pl.DataFrame({"id": [*"abc"], "gender": [*"FFM"]})
        rows = [(time, "a", "b") for time in times] + [(times[0], "a", "c")]
        contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"), people)
        cores = sc.decompose(contacts.to_graph("5m"))
        found = sc.mixing(cores, "gender", 1, expected=expected, contacts=contacts)
        return found.columns[-1], found[:, -1].to_list()

    assert last_cells([0, 20, 300]) == ("measured_minutes", [1, 0.333333])
    assert last_cells([1000]) == ("measured_minutes", [None, None])


def test_gender_homophily_in_primary_school(primary_school):
    found = homophily(sc.decompose(primary_school), "gender", by="class")
    known = [0.503, 0.503, 0.693, 0.522, 0.585, 0.548, 0.686, 0.618, 0.670, 0.759]
    assert found["same"].round(3).to_list() == known
    chance = found["expected", "low", "high"].to_numpy()
    assert chance == pytest.approx(np.tile([0.49, 0.42, 0.57], (10, 1)), abs=0.03)


@pytest.mark.usefixtures("real_data")
@pytest.mark.parametrize(("name", "share"), [("primary-school", 0.69), ("high-school", 0.92)])
def test_the_schools_have_the_known_share_within_a_class(name, share):
    assert round(share_within(sc.load(name).to_graph("5m"), "class"), 2) == share
