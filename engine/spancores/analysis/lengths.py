"""How long maximal span-cores last."""

import polars as pl

from spancores.cores.decomposition import Decomposition
from spancores.cores.tables import maximal_flags
from spancores.errors import check_whole


def span_lengths(
    cores: Decomposition, min_span: int = 2, starts: range | None = None
) -> pl.DataFrame:
    """The span-length distribution: each `span`, with the `count` and `percent` that have it.

    It covers the maximal span-cores that start in the windows `starts`, by default all.
    """
    check_whole("minimum span", min_span, 1)
    top = cores.top
    chosen = maximal_flags(top) & (top.span >= min_span)
    if starts is not None:
        chosen &= (top.start >= starts.start) & (top.start < starts.stop)
    count = pl.col("count").cast(pl.Int64)
    counts = pl.Series("span", top.span[chosen]).value_counts().sort("span")
    return counts.with_columns(count, percent=100 * count / count.sum())


def at_least(lengths: pl.DataFrame) -> pl.DataFrame:
    """`span_lengths`, with the `percent_at_least`: the share that last each span or longer."""
    count = pl.col("count")
    return lengths.with_columns(percent_at_least=100 * count.cum_sum(reverse=True) / count.sum())
