from itertools import combinations
from threading import Barrier

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
from graphs import edge_sets, graph_of, temporal_graphs
from spancores.cores.runs import run_ends
from spancores.cores.sweep import sweep, sweep_top
from spancores.cores.tables import maximal_flags
from spancores.threads import share


@st.composite
def fading_graphs(draw):
    """Graphs that lose a few edges in each window, which the sweep settles instead of peeling."""
    pairs = list(combinations(range(draw(st.integers(6, 16))), 2))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    present = random.random(len(pairs)) < draw(st.sampled_from([0.25, 0.5, 1.0]))
    lengths = random.integers(1, 17, len(pairs)) * present
    return graph_of((w, *pair) for pair, n in zip(pairs, lengths, strict=True) for w in range(n))


def rows_of(graph, rows):
    starts = np.repeat(graph.arrays.windows, np.diff(rows.offsets))
    return sorted(zip(*(column.tolist() for column in (starts, *rows[1:])), strict=True))


def falls_of(cores):
    """The rows that the oracle's `cores` call for: `(start, person, order, last_end)`."""
    return sorted(
        (start, person, order, end)
        for (order, start, end), members in cores.items()
        for person in members.difference(
            cores.get((order + 1, start, end), ()), cores.get((order, start, end + 1), ())
        )
    )


@given(temporal_graphs() | fading_graphs())
def test_the_rows_are_exactly_the_falls_of_core_numbers(graph):
    rows = sweep(graph.arrays, graph.n_people).rows
    assert rows_of(graph, rows) == falls_of(oracle.span_cores(graph))


@given(temporal_graphs())
def test_the_top_is_the_last_end_of_each_start_and_order(graph):
    last_ends = {(start, order): end for order, start, end in sorted(oracle.span_cores(graph))}
    top = sweep_top(graph.arrays, graph.n_people)
    assert list(zip(*top, strict=True)) == sorted((*key, end) for key, end in last_ends.items())
    start, order, end = top.take(maximal_flags(top))
    assert set(zip(order, start, end, strict=True)) == set(oracle.maximal_span_cores(graph))


@given(temporal_graphs(), st.integers(1, 5))
def test_a_run_ends_at_the_last_window_of_unbroken_presence(graph, threads):
    edges_in, arrays = edge_sets(graph), graph.arrays
    expected = []
    for end, u, v in zip(arrays.window_of_edges(), arrays.u, arrays.v, strict=True):
        while (u, v) in edges_in.get(end + 1, ()):
            end += 1
        expected.append(end)
    assert run_ends(arrays, graph.n_people, threads).tolist() == expected


@given(temporal_graphs() | fading_graphs(), st.integers(2, 12))
def test_any_number_of_threads_gives_the_same_result(graph, threads):
    one, many = (sweep(graph.arrays, graph.n_people, n) for n in (1, threads))
    np.testing.assert_equal(many, one)


@pytest.mark.parametrize("longest", [257, 66_000])
def test_runs_too_long_for_one_pass_of_the_radix_sort(longest):
    # The edges of a 4-clique. It has order 3 up to the first end; a triangle lasts to the fourth.
    ends = {
        (0, 3): 0,
        (1, 3): 1,
        (2, 3): 255,
        (0, 1): longest - 1,
        (0, 2): longest,
        (1, 2): longest,
    }
    graph = graph_of((window, *pair) for pair, end in ends.items() for window in range(end + 1))
    rows = sweep(graph.arrays, graph.n_people).rows
    from_zero = zip(*(column[: rows.offsets[1]] for column in rows[1:]), strict=True)
    assert sorted(from_zero) == [
        *((p, k, end) for p in range(3) for k, end in [(1, longest), (2, longest - 1), (3, 0)]),
        *((3, k, end) for k, end in [(1, 255), (2, 1), (3, 0)]),
    ]


def test_empty_windows_take_no_room():
    far = 999_999_998
    graph = graph_of([(0, 0, 1), (far, 0, 1), (far + 1, 0, 1)])
    top = sweep(graph.arrays, graph.n_people).top
    assert list(zip(*top, strict=True)) == [(0, 1, 0), (far, 1, far + 1), (far + 1, 1, far + 1)]


def test_shared_work_runs_side_by_side_and_keeps_its_order():
    together = Barrier(2, timeout=30)

    def square(number):
        together.wait()
        return number**2

    assert share(square, range(4), threads=2) == [0, 1, 4, 9]


def test_an_error_in_shared_work_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        share(lambda number: 1 / number, [1, 0, 2, 3], threads=3)
