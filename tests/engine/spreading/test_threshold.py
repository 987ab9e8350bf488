import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spancores as sc
from graphs import edge_sets, graph_of, temporal_graphs
from spancores.record.durations import DAY, HOUR, MINUTE


def dense_growth(graph, transmission, recovery, windows):
    """The logarithm of the spectral radius of the product of every window's matrix."""
    n, edges_in = graph.n_people, edge_sets(graph)
    product, scale = np.eye(n), 0.0
    for window in windows:
        matrix = (1 - recovery) * np.eye(n)
        for u, v in edges_in.get(window, ()):
            matrix[u, v] = matrix[v, u] = transmission
        product = matrix @ product
        if not product.any():
            return -np.inf
        scale += np.log(product.max())
        product /= product.max()
    return scale + np.log(max(np.abs(np.linalg.eigvals(product)).max(), 1e-300))


def check(graph, found, recovery, windows):
    if found is None:
        assert dense_growth(graph, 1 - 1e-6, recovery, windows) < 0
    else:
        assert dense_growth(graph, found * (1 - 1e-6), recovery, windows) < 0
        assert dense_growth(graph, found * (1 + 1e-6), recovery, windows) > 0


@settings(max_examples=200)
@given(temporal_graphs(width=6 * HOUR), st.sampled_from([6, 7, 12, 48, 8760]), st.booleans())
def test_the_threshold_is_where_dense_eigenvalues_cross_one(graph, hours, skip_empty):
    windows = sorted(edge_sets(graph)) if skip_empty else range(-(-graph.n_windows // 4) * 4)
    check(graph, sc.epidemic_threshold(graph, f"{hours}h", skip_empty), 6 / hours, windows)


@pytest.mark.parametrize("infectious", [5, 5.01, 10, 500_000])
def test_a_star_which_makes_plain_power_iteration_swing(infectious):
    star = graph_of((0, 0, leaf) for leaf in range(1, 17))
    found = sc.epidemic_threshold(star, f"{infectious}m", skip_empty=True)
    assert found == pytest.approx(5 / infectious / 4, rel=1e-6)


def test_two_almost_equal_parts_that_barely_touch():
    triangles = [
        (w, a + k, b + k) for w in range(20) for k in (0, 3) for a, b in ((0, 1), (1, 2), (0, 2))
    ]
    graph = graph_of([*triangles, (20, 0, 1), (21, 2, 3)], HOUR)
    check(graph, sc.epidemic_threshold(graph, "30d"), 1 / 720, range(24))


def test_a_year_in_which_risks_drift_further_apart_than_floats_reach():
    """A pair is always together, and a triangle that outdoes it only in the last two thirds."""
    windows = 365 * 24
    pair = [(w, 0, 1) for w in range(windows)]
    triangle = [
        (w, a, b) for w in range(windows // 3, windows) for a, b in ((2, 3), (3, 4), (2, 4))
    ]
    found = sc.epidemic_threshold(graph_of([*pair, *triangle], HOUR), "2h")
    assert found == pytest.approx((2**0.5 - 0.5) / 2, rel=1e-6)  # 0.5 × (0.5 + 2β)² = 1


@pytest.mark.parametrize(
    ("width", "last", "period"),
    [(HOUR, 0, 24), (HOUR, 23, 24), (HOUR, 24, 48), (7 * HOUR, 3, 6), (7 * DAY, 2, 3)],
)
def test_the_record_is_padded_to_whole_days(width, last, period):
    graph = graph_of([(0, 0, 1), (last, 0, 1)], width)
    check(graph, sc.epidemic_threshold(graph, "100d"), width / (100 * DAY), range(period))


def test_there_is_none_without_edges_or_with_too_few():
    graph = graph_of([(0, 0, 1)])
    assert sc.epidemic_threshold(graph, "1h") is None
    assert sc.epidemic_threshold(graph.keeping(np.array([False])), skip_empty=True) is None


@pytest.mark.parametrize(
    ("infectious", "cause"),
    [("1m", "shorter than a window of 5 min"), ("366d", "limit of 365 days"), ("2", "a unit")],
)
def test_an_infectious_time_that_cannot_be_used(infectious, cause):
    with pytest.raises(sc.InputError, match=cause):
        sc.epidemic_threshold(graph_of([(0, 0, 1)], 5 * MINUTE), infectious)


def test_the_schools(primary_school):
    schools = primary_school, sc.load("high-school").to_graph("5m")
    assert [round(sc.epidemic_threshold(s), 6) for s in schools] == [0.001650, 0.004949]
    assert [round(sc.epidemic_threshold(s, "10m", True), 4) for s in schools] == [0.1313, 0.3133]
