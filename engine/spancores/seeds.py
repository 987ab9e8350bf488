"""One independent random stream for each reshuffle of a seed."""

import numpy as np

from spancores.errors import check_whole


def stream(seed: int, reshuffle: int) -> np.random.Generator:
    """The random numbers of one reshuffle, whichever thread draws them and whenever."""
    check_whole("seed", seed, 0)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(reshuffle,)))
