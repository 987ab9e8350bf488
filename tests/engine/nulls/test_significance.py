from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spancores as sc
from graphs import graph_of
from spancores.nulls.significance import Pool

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


@pytest.mark.parametrize("model", ["degree", "times", "sequence"])
@pytest.mark.slow
def test_data_from_the_null_model_is_beyond_chance_in_at_most_one_record_in_twenty(model):
    """Each record is itself a reshuffle, and is judged against 99 others of the same graph."""
    random, records = np.random.default_rng(0), 1000
    pairs = list(combinations(range(9), 2))
    graph = graph_of((w, *pair) for w in range(100) for pair in pairs if random.random() < 0.88)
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
