"""Participation, against brute force and the published records."""

import numpy as np
import polars as pl
from hypothesis import given
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import edge_sets, temporal_graphs
from spancores.analysis.findings.participation import (
    participation,
    participation_by_day,
    participation_during,
)
from spancores.record.durations import HOUR


def naive_participation(graph, min_span, windows, min_order=1):
    every = {(window, *pair) for window, pairs in edge_sets(graph).items() for pair in pairs}
    lasting, cores = oracle.lasting_edges(graph, min_span, min_order), oracle.span_cores(graph)

    def row(person):
        heard, lasted = (
            [edge for edge in edges if edge[0] in windows and person in edge[1:]]
            for edges in (every, lasting)
        )
        orders = [
            order
            for (order, start, end), members in cores.items()
            if person in members and end - start + 1 >= min_span
            if any(start <= window <= end for window in windows)
        ]
        companions = {other for edge in lasted for other in edge[1:]} - {person}
        counts = (len({edge[0] for edge in edges}) for edges in (heard, lasted))
        return str(person), *counts, len(companions), max(orders, default=0)

    return [row(person) for person in range(graph.n_people)]


@given(
    temporal_graphs(max_people=7, width=8 * HOUR),
    st.integers(1, 3),
    st.sets(st.integers(0, 10)).map(sorted),
    st.integers(1, 2),
)
def test_participation_equals_brute_force(graph, min_span, windows, min_order):
    cores, chosen = sc.decompose(graph), np.array(windows, np.int64)
    assert participation(cores, min_span).rows() == naive_participation(graph, min_span, range(9))
    some = participation_during(cores, min_span, chosen, min_order)
    assert some.rows() == naive_participation(graph, min_span, windows, min_order)
    days = sorted({window // 3 for window in windows if window in edge_sets(graph)})
    assert participation_by_day(cores, min_span, chosen, min_order).rows() == [
        (day + 1, *row)
        for day in days
        for row in participation_during(
            cores, min_span, chosen[chosen // 3 == day], min_order
        ).rows()
    ]


def test_participation_in_primary_school(primary_school):
    cores = sc.decompose(primary_school)
    assert participation(cores).filter(id="1548").row(0) == ("1548", 118, 92, 28, 3)
    first_day = participation_by_day(cores, 2, range(primary_school.n_windows)).filter(day=1)
    lunch = participation_during(cores, 2, range(40, 64)).filter(first_day["heard"] > 0)
    assert (lunch.height, lunch.filter(pl.col("heard") == 0).height) == (236, 107)
