"""The analyses that read the sweep's rows, each against a listing of every span-core."""

from collections import Counter, defaultdict
from itertools import pairwise
from statistics import mean

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import edge_sets, temporal_graphs
from spancores.analysis.characterization import characterize
from spancores.analysis.extremes import extremes
from spancores.analysis.heatmap import cells, staircases
from spancores.analysis.networks import core_edges
from spancores.analysis.person import highest_orders, joined_directly, order_grid

min_spans = st.integers(1, 3)
ranges = st.builds(lambda first, n: range(first, first + n), st.integers(0, 3), st.integers(1, 9))


def lasting(cores, min_span):
    return {key: members for key, members in cores.items() if key[2] - key[1] + 1 >= min_span}


@given(temporal_graphs(), min_spans, ranges)
def test_span_lengths(graph, min_span, starts):
    maximal = lasting(oracle.maximal_span_cores(graph), min_span)
    counts = Counter(end - start + 1 for _, start, end in maximal if start in starts)
    assert sc.span_lengths(sc.decompose(graph), min_span, starts).rows() == [
        (span, count, pytest.approx(100 * count / counts.total()))
        for span, count in sorted(counts.items())
    ]


@given(temporal_graphs(), min_spans)
def test_extremes(graph, min_span):
    every = lasting(oracle.span_cores(graph), min_span)
    assert extremes(sc.decompose(graph), min_span).rows() == [
        (
            window,
            max((e - s + 1 for _, s, e in every if s == window), default=0),
            max((k for k, s, _ in every if s == window), default=0),
        )
        for window in edge_sets(graph)
    ]


@given(temporal_graphs(), ranges, st.none() | st.sets(st.integers(0, 8)))
def test_heatmap_cells(graph, starts, chosen):
    expected = {}
    for (order, start, end), members in sorted(oracle.span_cores(graph).items()):
        if start in starts and (chosen is None or chosen & members):
            expected[start, end - start + 1] = (order, len(members))
    cores = sc.decompose(graph)
    among = None if chosen is None else np.isin(np.arange(graph.n_people), list(chosen))
    found = cells(cores, staircases(cores, starts, among), np.arange(1, 10))
    assert {(start, span): (k, size) for start, span, k, size in found.rows()} == expected


@given(temporal_graphs(), min_spans)
def test_characterization(graph, min_span):
    sizes = defaultdict(list)
    kinds = {"all": oracle.span_cores(graph), "maximal": oracle.maximal_span_cores(graph)}
    for kind, cores in kinds.items():
        for (order, start, end), members in lasting(cores, min_span).items():
            sizes[kind, "order", order].append(len(members))
            sizes[kind, "span", end - start + 1].append(len(members))
    assert characterize(sc.decompose(graph), min_span).rows() == [
        (*key, len(values), pytest.approx(mean(values))) for key, values in sorted(sizes.items())
    ]


@given(temporal_graphs(), min_spans, ranges)
def test_a_persons_highest_orders(graph, min_span, windows):
    theirs = [key for key, who in lasting(oracle.span_cores(graph), min_span).items() if 1 in who]
    assert highest_orders(sc.decompose(graph), 1, min_span, windows).rows() == [
        (window, max((k for k, start, end in theirs if start <= window <= end), default=0))
        for window in edge_sets(graph)
        if window in windows
    ]


@given(temporal_graphs(), min_spans, ranges, st.integers(1, 3))
def test_everyones_highest_orders_in_bins(graph, min_span, windows, step):
    every, people = lasting(oracle.span_cores(graph), min_span), range(graph.n_people)[::-2]
    bounds = [*windows[::step], windows.stop]
    assert order_grid(
        sc.decompose(graph), np.array(people), min_span, np.array(bounds)
    ).tolist() == [
        [
            max((k for (k, s, e), who in every.items() if p in who and s < b and e >= a), default=0)
            for a, b in pairwise(bounds)
        ]
        for p in people
    ]


@given(temporal_graphs(), st.data())
def test_which_meetings_need_nobody_else(graph, data):
    people = sorted(data.draw(st.sets(st.integers(0, graph.n_people - 1), min_size=1, max_size=4)))
    meetings = sc.decompose(graph).meeting_members(people, min_span=1)[0]
    assert joined_directly(graph, people, meetings).tolist() == [
        nx.is_connected(nx.Graph(list(oracle.edges_throughout(graph, start, end))).subgraph(people))
        for start, end in zip(meetings.start, meetings.end, strict=True)
    ]


@given(temporal_graphs(7, 6))
def test_core_edges(graph):
    cores, sets = sc.decompose(graph), edge_sets(graph)
    for (order, start, end), members in oracle.span_cores(graph).items():
        always = set.intersection(*(sets[window] for window in range(start, end + 1)))
        expected = sorted(edge for edge in always if members.issuperset(edge))
        assert core_edges(cores, order, start, end).rows() == expected
