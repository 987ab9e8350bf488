"""The number and mean size of span-cores by order and by span, as the paper gives them."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from spancores.analysis.heatmap import rows_frame
from spancores.arrays import Floats, Int64s
from spancores.cores.decomposition import Decomposition


def characterize(cores: Decomposition, min_span: int = 2) -> pl.DataFrame:
    """`count` and `mean_size` for each `kind` (all, maximal), `by` (order, span) and `value`.

    All span-cores are summed from the sweep's rows, in time linear in those, and never listed.
    """
    top = cores.top.take(cores.top.span >= min_span)
    # A row covers the spans after the person's previous fall, where their core number is its order.
    span = pl.col("last_end") - pl.col("start") + 1
    follows = (pl.col("start").diff() == 0) & (pl.col("person").diff() == 0)
    rows = (
        rows_frame(cores, range(cores.graph.n_windows))
        .filter(span >= min_span)
        .sort("start", "person", "last_end")
        .select("order", high=span, low=pl.when(follows).then(span.shift() + 1).otherwise(min_span))
    )
    order, high, low = (column.to_numpy() for column in rows)
    maximal, offsets, _ = cores.maximal_members(min_span)
    sizes = np.diff(offsets)
    sums = {
        ("all", "order"): (
            np.bincount(top.order, top.span - min_span + 1),
            _covered(np.ones_like(order), order, high - low + 1),
        ),
        ("all", "span"): (
            _covered(np.full_like(top.span, min_span), top.span, np.ones_like(top.span)),
            _covered(low, high, order),
        ),
        ("maximal", "order"): (np.bincount(maximal.order), np.bincount(maximal.order, sizes)),
        ("maximal", "span"): (np.bincount(maximal.span), np.bincount(maximal.span, sizes)),
    }
    return pl.concat(_frame(*key, *value) for key, value in sums.items())


def _covered(low: Int64s, high: Int64s, weight: Int64s) -> Floats:
    """For each value from 0, the total `weight` of the ranges `low..high` that cover it."""
    size = int(high.max(initial=0)) + 2
    steps = np.bincount(low, weight, size) - np.bincount(high + 1, weight, size)
    return np.cumsum(steps, dtype=np.float64)


def _frame(
    kind: str, by: str, counts: NDArray[np.number], members: NDArray[np.number]
) -> pl.DataFrame:
    value = np.flatnonzero(counts)
    return pl.DataFrame({"value": value, "count": counts[value].astype(np.int64)}).select(
        pl.lit(kind).alias("kind"),
        pl.lit(by).alias("by"),
        pl.all(),
        mean_size=members[value] / counts[value],
    )
