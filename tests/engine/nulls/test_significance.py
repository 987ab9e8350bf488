from collections import Counter
from itertools import combinations
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spancores as sc
from graphs import graph_of
from spancores.nulls.names import MODEL_NAMES
from spancores.nulls.significance import Pool, usual_at_the_level

# The longest spans of a member never rise with the order.
members = st.lists(st.integers(1, 30), max_size=4).map(lambda spans: np.array(sorted(spans)[::-1]))
pools = st.lists(members, min_size=2, max_size=45).map(Pool)
ORDER, SPAN = (grid.ravel() for grid in np.mgrid[1:7, 1:33])


@given(pools, st.sampled_from([0.05, 0.1, 0.5]))
def test_floors_are_where_the_adjusted_p_value_crosses_the_level(pool, level):
    beyond = pool.p_values(ORDER, SPAN, adjusted=True) <= level
    assert beyond.tolist() == (pool.floors(6, level)[ORDER - 1] <= SPAN).tolist()


@given(st.lists(members, min_size=2, max_size=45))
def test_adjusting_never_lowers_the_p_value_of_what_the_record_holds(spans):
    pool, order = Pool(spans), np.arange(len(spans[0])) + 1
    plain, adjusted = (pool.p_values(order, spans[0], adjusted=flag) for flag in (False, True))
    assert (adjusted >= plain).all()


def clopper_pearson(r, n):
    """The 95% interval for `r` of `n`, by bisection on the binomial tails."""

    def where(tail, least):
        low, high = 0.0, 1.0
        for _ in range(30):
            p = (low + high) / 2
            above = sum(comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(least, n + 1))
            low, high = (p, high) if above < tail else (low, p)
        return low

    return where(0.025, r), where(0.975, r + 1)


@pytest.mark.parametrize("n", [1, 19, 71, 72, 100, 200])
def test_too_close_to_call_is_where_the_interval_includes_the_level(n):
    intervals = [clopper_pearson(r, n) for r in range(min(n, 20) + 1)]
    assert usual_at_the_level(n)[:21].tolist() == [a <= 0.05 <= b for a, b in intervals]


@pytest.mark.parametrize(("rivals", "close"), [(0, False), (1, True), (10, True), (11, False)])
def test_a_verdict_is_too_close_to_call_from_one_rival_in_a_hundred_to_ten(rivals, close):
    lasting, brief = (graph_of((w, 0, 1) for w in range(span)) for span in (3, 1))
    found = sc.run_ensemble(lasting, surrogates=[lasting] * rivals + [brief] * (100 - rivals))
    cores = sc.decompose(lasting).maximal()
    assert found.p_values(cores, adjusted=True).to_list() == [(1 + rivals) / 101]
    assert found.too_close_to_call(cores).to_list() == [close]


@pytest.mark.parametrize("model", MODEL_NAMES)
@pytest.mark.slow
def test_data_from_the_null_model_is_beyond_chance_in_at_most_one_record_in_twenty(model):
    """Each record is itself a reshuffle, and is judged against 99 others of the same graph."""
    random, records = np.random.default_rng(0), 1000
    pairs = list(combinations(range(9), 2))
    edges = [(w, *pair) for w in range(100) for pair in pairs if random.random() < 0.88]
    graph = graph_of(edges, team=list("AAAAAABBC"))
    draws = sc.run_ensemble(graph, model, 300).longest
    alarms = Counter()
    for _ in range(records):
        record, *others = random.choice(draws, 100, replace=False)
        pool, order = Pool([record, *others]), np.flatnonzero(record) + 1
        for adjusted in (False, True):
            p = pool.p_values(order, record[order - 1], adjusted=adjusted)
            alarms[adjusted] += p.min() <= 0.05
    bound = 0.05 + 2 * (0.05 * 0.95 / records) ** 0.5
    assert 0 < alarms[True] / records <= bound < alarms[False] / records
