"""The longest span and the highest order among the span-cores that start in each window."""

import numpy as np
import polars as pl

from spancores.arrays import Int64s
from spancores.cores.decomposition import Decomposition
from spancores.cores.tables import Top

MEASURES = ("longest_span", "highest_order")


def extremes(cores: Decomposition, min_span: int = 2) -> pl.DataFrame:
    """For each `window` with edges: `longest_span` and `highest_order`, 0 where nothing lasts."""
    values = dict(zip(MEASURES, extremes_of_starts(cores.top, min_span), strict=True))
    return cores.graph.activity.select("window").with_columns(**values)


def extremes_of_starts(top: Top, min_span: int) -> Int64s:
    """The same as an array, with a row for each of `MEASURES` and a column for each slot."""
    firsts = np.flatnonzero(top.order == 1)
    lasting = top.span >= min_span
    # Higher orders never last longer, so the number that last is the highest one that does.
    return np.stack(
        [(top.span * lasting)[firsts], np.add.reduceat(lasting, firsts, dtype=np.int64)]
    )
