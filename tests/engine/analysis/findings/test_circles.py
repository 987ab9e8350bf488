"""Circles and occasions, against brute force and the published records."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import graph_of, temporal_graphs
from spancores.analysis.findings.circles import circles
from spancores.analysis.findings.occasions import circle_occasions, occasions
from spancores.record.durations import HOUR

# Three windows make a day, so that stretches cross midnight.
WIDTH = 8 * HOUR


def windows_held(graph, people, min_span):
    return {
        window
        for start in range(graph.n_windows)
        if oracle.holds(graph, people, 2, start, start + min_span - 1)
        for window in range(start, start + min_span)
    }


def naive_circles(graph, min_span):
    found = {}
    for order, start, end, people in oracle.maximal_groups(graph):
        if order >= 2 and end - start + 1 >= min_span:
            held = windows_held(graph, people, min_span)
            days = {window // 3 for window in held if window - 1 not in held}
            if len(days) >= 2:
                found[people] = len(days), 480.0 * len(held)
    return [
        ([str(person) for person in sorted(people)], len(people), days, minutes)
        for people, (days, minutes) in found.items()
        if not any(people < other and found[other][0] >= days for other in found)
    ]


@given(temporal_graphs(max_people=7, max_windows=14, width=WIDTH), st.sampled_from([1, 1, 2, 3]))
def test_circles_and_their_occasions_equal_brute_force(graph, min_span):
    rows = circles(sc.decompose(graph), min_span).rows()
    assert sorted(rows) == sorted(naive_circles(graph, min_span))
    assert rows == sorted(rows, key=lambda row: row[2:], reverse=True)
    for members, _, days, minutes in rows[:2]:
        people = list(map(int, members))
        met = circle_occasions(graph, people, min_span)
        covered = {w for start, end in met["start", "end"].rows() for w in range(start, end + 1)}
        assert covered == windows_held(graph, people, min_span)
        assert (met["day"].n_unique(), met["minutes"].sum()) == (days, minutes)


def test_two_triangles_that_are_not_joined_do_not_hold_as_one():
    triangles = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]
    edges = [(window, *pair) for window in (0, 3) for pair in triangles] + [(0, 2, 3)]
    found = circles(sc.decompose(graph_of(edges, WIDTH)), min_span=1)
    assert found["members"].to_list() == [["0", "1", "2"], ["3", "4", "5"]]


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 4)), max_size=6))
def test_occasions_are_the_unbroken_stretches_of_the_meetings(meetings):
    start, length = np.array(meetings, np.int64).reshape(-1, 2).T
    found = occasions(graph_of([]).timeline, start, start + length)
    covered = {first + step for first, steps in meetings for step in range(steps + 1)}
    assert found["start"].to_list() == sorted(w for w in covered if w - 1 not in covered)
    assert found["end"].to_list() == sorted(w for w in covered if w + 1 not in covered)
    assert (found["minutes"].sum(), found["meetings"].sum()) == (5 * len(covered), len(meetings))


def test_many_meetings_of_two_children_are_seven_occasions(primary_school):
    meetings = sc.decompose(primary_school).meetings(["1613", "1767"])
    found = occasions(primary_school.timeline, *meetings["start", "end"].to_numpy().T)
    assert (meetings.height, found.height) == (28, 7)


@pytest.mark.usefixtures("real_data")
@pytest.mark.parametrize(
    ("name", "by_days", "first"),
    [
        ("primary-school", [72], (["1437", "1457", "1563"], 3, 2, 110)),
        ("high-school", [58, 15, 6, 3], (["513", "638", "655"], 3, 5, 290)),
    ],
)
def test_the_schools_have_the_known_circles(name, by_days, first):
    found = circles(sc.decompose(sc.load(name).to_graph("5m")))
    assert np.bincount(found["days"])[2:].tolist() == by_days
    assert found.row(0) == first
