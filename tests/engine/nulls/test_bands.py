import tracemalloc

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from spancores.nulls.bands import SHARES, Tally, bands_of_columns


@given(
    arrays(np.int64, array_shapes(min_dims=2, max_dims=2, max_side=45), elements=st.integers(0, 30))
)
def test_a_tally_gives_the_quantiles_of_all_that_it_was_given(values):
    tally = Tally(values.shape[1])
    for reshuffle in values:
        tally.add(reshuffle)
    expected = np.quantile(values, list(SHARES.values()), axis=0, method="inverted_cdf")
    assert tally.bands().to_numpy().T.tolist() == expected.tolist()


def test_bands_do_not_keep_the_reshuffles_alive():
    values = np.zeros((100, 10_000))
    bands_of_columns(values)  # Its first call imports modules.
    tracemalloc.start()
    bands = bands_of_columns(values)
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert bands.height == 10_000
    assert held < values.nbytes / 10
