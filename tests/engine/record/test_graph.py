import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphs import edge_sets, graph_of, temporal_graphs
from spancores.record.durations import HOUR
from spancores.record.graph import sort_edges

ROWS = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), st.integers(1, 5)), max_size=40)


# The larger sizes do not fit in one 63-bit key.
@pytest.mark.parametrize(("n_people", "spacing"), [(6, 1), (2_000_000_000, 100_000_000)])
@given(ROWS)
def test_sort_edges_gives_each_edge_once_in_order(n_people, spacing, rows):
    rows = [(w * spacing, i * spacing, (i + step) % 6 * spacing) for w, i, step in rows]
    arrays = sort_edges(*np.array(rows, dtype=np.int32).reshape(-1, 3).T, n_people)
    found = list(zip(arrays.window_of_edges(), arrays.u, arrays.v, strict=True))
    assert found == sorted({(w, min(i, j), max(i, j)) for w, i, j in rows})
    assert np.diff(arrays.offsets).all()
    assert all(array.flags.writeable and array.flags.c_contiguous for array in arrays)


@given(ROWS)
def test_rows_in_order_of_time_sort_alike_in_blocks(rows):
    rows = sorted(((w, i, (i + step) % 6) for w, i, step in rows), key=lambda row: row[0])
    columns = np.array(rows, dtype=np.int32).reshape(-1, 3).T
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("spancores.record.graph._BLOCK_ROWS", 3)
        in_blocks = sort_edges(*columns, 6)
    for found, expected in zip(in_blocks, sort_edges(*columns, 6), strict=True):
        np.testing.assert_array_equal(found, expected, strict=True)


def test_activity_and_days_skip_what_is_empty():
    graph = graph_of([(0, 0, 1), (0, 1, 2), (1, 0, 1), (4, 0, 2)], width=12 * HOUR)
    assert graph.activity.rows() == [(0, 1, 2), (1, 1, 1), (4, 3, 1)]
    assert graph.days.rows() == [(1, 0, 1, 3), (3, 4, 4, 1)]
    assert graph.arrays.slots(1, 3) == slice(1, 2)


@given(temporal_graphs(), st.sampled_from([0, 0.3, 1]), st.integers(0, 99))
def test_keeping_drops_edges_and_their_empty_slots(graph, share, seed):
    kept = np.random.default_rng(seed).random(graph.n_edges) < share
    fewer = graph.keeping(kept)
    assert fewer.edges.equals(graph.edges.filter(kept))
    assert fewer.arrays.windows.tolist() == sorted(edge_sets(fewer))
    assert fewer.n_windows == graph.n_windows
    assert not fewer.keeping(np.zeros(fewer.n_edges, dtype=bool)).n_edges
