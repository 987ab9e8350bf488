"""Phases, against trying every set of cuts, and on the published records."""

from dataclasses import replace
from itertools import combinations, pairwise
from math import sqrt

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import spancores as sc
from graphs import edge_sets, graph_of, temporal_graphs
from spancores.analysis.findings.phases import phases
from spancores.record.clock import Clock, Timeline
from spancores.record.durations import DAY, HOUR, MINUTE, SECOND

IN_UTC = Timeline(Clock(), 0, 2 * HOUR)
# From 22:00 on 26 October 2024, so that the hour from 02:00 comes twice.
AS_CLOCKS_GO_BACK = Timeline(Clock("dated", "Europe/Paris"), 1_729_972_800 * SECOND, HOUR)


def naive_phases(graph, count):
    """The starts and the last end, in hours, or None if there is no room for that many."""
    timeline, hours, days = graph.timeline, graph.timeline.width // HOUR, {}
    for window, edges in edge_sets(graph).items():
        moment = timeline.clock.moment(timeline.time(window))
        days.setdefault(moment.date(), []).append((moment.hour, edges))

    def cost(start, end):
        total = 0
        for day in days.values():
            if inside := [edges for hour, edges in day if start <= hour < end]:
                alike = sum(len(a & b) / sqrt(len(a) * len(b)) for a in inside for b in inside)
                total += len(inside) - alike / len(inside)
        return total

    seen = [hour for day in days.values() for hour, _ in day]
    first, *inner, last = range(min(seen), max(seen) + 2 * hours, hours)
    options = [
        (first, *cuts, last)
        for cuts in combinations(inner, count - 1)
        if all(end - start >= 2 * hours for start, end in pairwise([first, *cuts, last]))
    ]
    return min(options, key=lambda o: round(sum(cost(*p) for p in pairwise(o)), 9), default=None)


@given(
    temporal_graphs(max_people=5, max_windows=30),
    st.sampled_from([IN_UTC, AS_CLOCKS_GO_BACK]),
    st.integers(1, 3),
)
def test_phases_are_the_earliest_of_the_cheapest_cuts(graph, timeline, count):
    graph = replace(graph, timeline=timeline)
    assume(bounds := naive_phases(graph, count))
    assert phases(graph, count).rows() == list(pairwise(f"{hour:02}:00" for hour in bounds))


def test_times_keep_the_seconds_of_their_windows_and_end_by_midnight():
    graph = graph_of([(window, 0, 1) for window in range(4)])
    late = replace(graph, timeline=Timeline(Clock(), DAY - 19 * MINUTE - 30 * SECOND, 5 * MINUTE))
    assert phases(late, 2).rows() == [("23:40:30", "23:50:30"), ("23:50:30", "24:00")]


@pytest.mark.parametrize(
    ("windows", "width", "count", "message"),
    [
        (9, MINUTE, 2, "2 min to 12 h"),
        (9, 7 * MINUTE, 2, "These are 7 min long"),
        (9, DAY, 1, "2 min to 12 h"),
        (9, HOUR, 5, "at most 4 phases"),
        (1, HOUR, 1, "needs two: choose shorter windows"),
        (9, HOUR, 0, "whole number of at least 1"),
        (0, HOUR, 1, "no edges"),
    ],
)
def test_a_day_that_cannot_be_cut_is_refused(windows, width, count, message):
    with pytest.raises(sc.InputError, match=message):
        phases(graph_of([(window, 0, 1) for window in range(windows)], width), count)


@pytest.mark.usefixtures("real_data")
@pytest.mark.parametrize(
    ("name", "three", "five"),
    [
        ("primary-school", "08:30 11:55 14:10", "08:30 11:55 13:05 14:10 15:40"),
        ("high-school", "08:00 12:15 14:10", "08:00 09:55 12:15 14:15 16:15"),
    ],
)
def test_the_schools_have_the_known_phases(name, three, five):
    graph = sc.load(name).to_graph("5m")
    assert [" ".join(phases(graph, count)["start"]) for count in (3, 5)] == [three, five]
