import numpy as np
from hypothesis import given
from hypothesis import strategies as st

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
