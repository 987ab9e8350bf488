"""The purity that chance alone gives: its bands over many permutations of an attribute."""

from collections.abc import Callable

import numpy as np
import polars as pl

from spancores.analysis.purity import SCHEMA, Curves, coded_attributes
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
    within: str | None = None,
) -> pl.DataFrame:
    """Purity under many permutations: `window`, `attribute`, `low`, `median` and `high`.

    `progress` is called with the share of the work that is done. `of` and `within` are as in
    `purity`. The record is taken a part at a time, in bounded memory and linear time.
    """
    curves, attributes = Curves(cores, min_span, of), coded_attributes(cores.graph, within)
    slots, step = range(len(cores.graph.arrays.windows)), max(_POINTS // permutations, 1)
    frames = [pl.DataFrame(schema=SCHEMA).hstack(bands_of_columns(np.empty((1, 0))))]
    done, total = 0, len(attributes) * len(slots) * permutations
    for attribute, values in attributes.items():
        for part in (slots[first : first + step] for first in slots[::step]):
            here, points = curves.during(part), np.empty((permutations, len(part)))
            for number in range(permutations):
                points[number] = here.of(values.permuted(seed, number))
                progress((done := done + len(part)) / total)
            frames.append(here.frame(attribute, bands_of_columns(points)))
    return pl.concat(frames)
