from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from itertools import combinations, product

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import graph_of, temporal_graphs
from spancores import limits
from spancores.cores import listing
from spancores.cores.names import MAXIMAL_ONLY, METHODS

FINDING_ALL = [method for method in METHODS if method not in MAXIMAL_ONLY]
MIN_SPANS = st.integers(1, 4)

# A triangle in windows 0 and 1, one side of which lasts through window 2; then a gap, and a pair.
TRIANGLE = graph_of(
    [*((w, i, j) for w in (0, 1) for i, j in combinations(range(3), 2)), (2, 0, 1), (4, 0, 1)]
)


def listed(frame):
    return frame.select("start", "end", "order", "size", "members").rows()


def lasting(cores, min_span):
    """What `listed` should give for the oracle's `cores`."""
    return sorted(
        (start, end, order, len(members), [str(person) for person in sorted(members)])
        for (order, start, end), members in cores.items()
        if end - start + 1 >= min_span
    )


@pytest.mark.parametrize("method", METHODS)
@given(graph=temporal_graphs(), min_span=MIN_SPANS)
def test_maximal_span_cores_and_summary_equal_the_oracle(method, graph, min_span):
    cores = sc.decompose(graph, method)
    expected = lasting(oracle.maximal_span_cores(graph), min_span)
    assert listed(cores.maximal(min_span)) == expected
    assert cores.summary(min_span) == {
        "span_cores": len(lasting(oracle.span_cores(graph), min_span)),
        "maximal_span_cores": len(expected),
        "max_order": max((order for _, _, order, *_ in expected), default=0),
        "longest_span": max((end - start + 1 for start, end, *_ in expected), default=0),
    }


@pytest.mark.parametrize("method", FINDING_ALL)
@given(graph=temporal_graphs(), min_span=MIN_SPANS)
def test_all_span_cores_equal_the_oracle(method, graph, min_span):
    cores = sc.decompose(graph, method)
    expected = lasting(oracle.span_cores(graph), min_span)
    assert listed(pl.concat(cores.batches(min_span))) == expected
    assert cores.count(min_span) == len(expected)


@pytest.mark.parametrize("method", METHODS)
@given(graph=temporal_graphs(max_people=6, max_windows=5))
def test_members_of_every_order_and_interval_equal_the_oracle(method, graph):
    cores = sc.decompose(graph, method)
    every, maximal = oracle.span_cores(graph), oracle.maximal_span_cores(graph)
    for order, start, extra in product(range(1, 7), range(6), range(6)):
        core = (order, start, start + extra)
        if method in MAXIMAL_ONLY and core in every and core not in maximal:
            with pytest.raises(sc.InputError, match="only the maximal"):
                cores.member_numbers(*core)
        else:
            assert cores.member_numbers(*core).tolist() == sorted(every.get(core, ()))


def test_the_frame_has_windows_times_and_ids():
    minutes = timedelta(minutes=1)
    frame = sc.decompose(TRIANGLE).maximal()
    assert frame.rows() == [
        (0, 1, 0 * minutes, 10 * minutes, 2, 3, ["0", "1", "2"]),
        (0, 2, 0 * minutes, 15 * minutes, 1, 2, ["0", "1"]),
    ]
    assert list(frame.schema.items()) == [
        ("start", pl.Int64),
        ("end", pl.Int64),
        ("start_time", pl.Duration("us")),
        ("end_time", pl.Duration("us")),
        ("order", pl.Int64),
        ("size", pl.Int64),
        ("members", pl.List(pl.String)),
    ]


@pytest.mark.parametrize("method", METHODS)
def test_a_graph_without_edges_has_no_span_cores(method):
    cores = sc.decompose(graph_of([]), method)
    assert cores.maximal().is_empty()
    assert cores.maximal().schema == sc.decompose(TRIANGLE).maximal().schema
    assert set(cores.summary().values()) == {0}
    assert cores.members(1, 0, 0) == []


def test_an_empty_listing_still_gives_its_columns():
    (frame,) = sc.decompose(TRIANGLE).batches(min_span=4)
    assert frame.is_empty()
    assert frame.schema == sc.decompose(TRIANGLE).maximal().schema


@pytest.mark.parametrize("bound", ["CORES_PER_BATCH", "MEMBERS_PER_BATCH"])
def test_small_batches_make_the_same_listing(monkeypatch, bound):
    graph = graph_of((w, i, j) for w in range(8) for i, j in combinations(range(3 + w % 3), 2))
    monkeypatch.setattr(listing, bound, 20)
    frames = list(sc.decompose(graph).batches(1))
    assert max(frame.height for frame in frames) < 40 < sum(frame.height for frame in frames)
    assert listed(pl.concat(frames)) == lasting(oracle.span_cores(graph), 1)


def test_too_long_a_listing_is_refused_at_once_but_can_be_counted_and_narrowed():
    n = 5_000
    cores = sc.decompose(graph_of((window, 0, 1) for window in range(n)))
    assert cores.count(1) == n * (n + 1) // 2 > limits.LISTED_SPAN_CORES
    with pytest.raises(
        sc.InputError, match=r"12,502,500 span-cores.*--min-span.*--window.*maximal"
    ):
        cores.batches(1)
    assert pl.concat(cores.batches(n - 1)).height == 3


@pytest.mark.parametrize("method", MAXIMAL_ONLY)
@pytest.mark.parametrize("query", [lambda c: c.count(), lambda c: c.batches(), lambda c: c.rows])
def test_methods_for_maximal_span_cores_refuse_to_give_all(method, query):
    with pytest.raises(sc.InputError, match="choose the method sweep"):
        query(sc.decompose(TRIANGLE, method))


@pytest.mark.parametrize(
    ("query", "message"),
    [
        (lambda cores: cores.members(0, 0, 1), "order must be a whole number of at least 1"),
        (lambda cores: cores.members(1, -1, 1), "start must be"),
        (lambda cores: cores.members(1, 2, 1), "end must be a whole number of at least 2"),
        (lambda cores: cores.members(1.5, 0, 1), "order must be"),
        (lambda cores: cores.count(0), "minimum span"),
        (lambda cores: cores.maximal("2"), "minimum span"),
        (lambda cores: sc.decompose(cores.graph, "fast"), "choose from sweep, naive"),
        (lambda cores: sc.decompose(cores.graph.edges), "to_graph"),
    ],
)
def test_nonsense_is_an_input_error(query, message):
    with pytest.raises(sc.InputError, match=message):
        query(sc.decompose(TRIANGLE))


def test_huge_arguments_find_nothing():
    cores, huge = sc.decompose(TRIANGLE), 10**30
    assert cores.members(2, 0, 1) == ["0", "1", "2"]
    assert cores.members(huge, 0, 1) == cores.members(1, huge, huge) == []
    assert cores.count(huge) == cores.maximal(huge).height == 0


def test_threads_can_share_a_decomposition():
    cores = sc.decompose(TRIANGLE)
    with ThreadPoolExecutor(8) as pool:
        frames = list(pool.map(cores.maximal, [1, 2] * 16))
    fresh = sc.decompose(TRIANGLE)
    assert list(map(listed, frames)) == [listed(fresh.maximal(1)), listed(fresh.maximal(2))] * 16
