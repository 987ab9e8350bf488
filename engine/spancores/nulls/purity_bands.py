"""The purity that chance alone gives: its bands over many permutations of an attribute."""

from collections.abc import Callable

import numpy as np
import polars as pl

from spancores.analysis.purity import SCHEMA, Curves, permuted_codes, value_codes
from spancores.cores.decomposition import Decomposition
from spancores.nulls.bands import bands_of_columns

# The most curve points, over all permutations, that are held at once.
_POINTS = 8_000_000


def purity_bands(
    cores: Decomposition,
    min_span: int,
    permutations: int,
    seed: int,
    progress: Callable[[float], None] = lambda _: None,
    of: str = "span-cores",
) -> pl.DataFrame:
    """Purity under many permutations: `window`, `attribute`, `low`, `median` and `high`.

    `progress` is called with the share of the work that is done. `of` is as in `purity`.
    """
    curves = Curves(cores, min_span, of)
    n_slots, step = len(cores.graph.arrays.windows), max(_POINTS // permutations, 1)
    parts = [slice(first, first + step) for first in range(0, max(n_slots, 1), step)]
    frames = [pl.DataFrame(schema=SCHEMA).hstack(bands_of_columns(np.empty((1, 0))))]
    done, total = 0, len(cores.graph.attributes) * len(parts) * permutations
    for attribute in cores.graph.attributes:
        codes, bands = value_codes(cores.graph.people[attribute]), []
        for part in parts:
            values = np.empty((permutations, len(range(n_slots)[part])))
            for number in range(permutations):
                values[number] = curves.of(permuted_codes(codes, seed, number))[part]
                progress((done := done + 1) / total)
            bands.append(bands_of_columns(values))
        frames.append(curves.frame(attribute, pl.concat(bands)))
    return pl.concat(frames)
