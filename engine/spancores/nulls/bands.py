"""The median and the central 95% of what reshuffles give.

Each bound is a value that some reshuffle gave: the least one with that share at or below it.
"""

import numpy as np
import polars as pl

from spancores.arrays import Floats

SHARES = {"low": 0.025, "median": 0.5, "high": 0.975}


def bands_of_columns(values: Floats) -> pl.DataFrame:
    """`low`, `median` and `high` for each column of `values`, which has a row per reshuffle."""
    ranked = np.sort(values, axis=0)
    return pl.DataFrame({name: ranked[_rank(name, len(values)) - 1] for name in SHARES})


def bands_of_tally(tally: pl.DataFrame, reshuffles: int) -> pl.DataFrame:
    """The same for each `window` of `tally`, which says how many `reshuffles` gave each `value`."""
    seen = pl.col("reshuffles").cum_sum()
    return (
        tally.sort("window", "value")
        .group_by("window", maintain_order=True)
        .agg(
            pl.col("value").filter(seen >= _rank(name, reshuffles)).first().alias(name)
            for name in SHARES
        )
    )


def _rank(bound: str, reshuffles: int) -> int:
    return int(np.ceil(round(SHARES[bound] * reshuffles, 9)))
