import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from spancores.nulls.bands import SHARES, Tally


@given(
    arrays(np.int64, array_shapes(min_dims=2, max_dims=2, max_side=45), elements=st.integers(0, 30))
)
def test_a_tally_gives_the_quantiles_of_all_that_it_was_given(values):
    tally = Tally(values.shape[1])
    for reshuffle in values:
        tally.add(reshuffle)
    expected = np.quantile(values, list(SHARES.values()), axis=0, method="inverted_cdf")
    assert tally.bands().to_numpy().T.tolist() == expected.tolist()
