"""How long maximal span-cores, or maximal groups, last."""

import polars as pl

from spancores.cores.decomposition import Decomposition
from spancores.cores.tables import maximal_flags
from spancores.errors import InputError, check_whole


def span_lengths(
    cores: Decomposition, min_span: int = 2, starts: range | None = None, of: str = "span-cores"
) -> pl.DataFrame:
    """Count the maximal span-cores by how long they last.

    Each row has a `span` in windows, from `min_span` up, with the `count` and the `percent` of
    maximal span-cores that have it. To count only those that start in some windows, give their
    numbers as `starts`, such as `range(0, 100)`.

    That is the paper's distribution. It depends on how much is recorded at once, because a long
    span-core in one class hides the shorter ones in all the others. `of="groups"` counts the
    maximal groups instead, pairs included. Those hide only groups with which they share a member,
    so they are the fairer measure for comparing records.

    >>> import polars as pl, spancores as sc
    >>> rows = [(time, "a", "b") for time in (0, 300, 1200, 1500, 1800)]
    >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
    >>> cores = sc.decompose(contacts.to_graph("5m"))
    >>> sc.span_lengths(cores).rows()
    [(2, 1, 50.0), (3, 1, 50.0)]
    """
    check_whole("minimum span", min_span, 1)
    if of == "groups":
        spans = cores.group_members(min_span, starts)[0].span
    elif of == "span-cores":
        top = cores.top
        chosen = maximal_flags(top) & (top.span >= min_span)
        if starts is not None:
            chosen &= (top.start >= starts.start) & (top.start < starts.stop)
        spans = top.span[chosen]
    else:
        raise InputError(f"Span lengths are of 'span-cores' or of 'groups', not of {of!r}.")
    count = pl.col("count").cast(pl.Int64)
    counts = pl.Series("span", spans).value_counts().sort("span")
    return counts.with_columns(count, percent=100 * count / count.sum())


def at_least(lengths: pl.DataFrame) -> pl.DataFrame:
    """`span_lengths`, with the `percent_at_least`: the share that last each span or longer."""
    count = pl.col("count")
    return lengths.with_columns(percent_at_least=100 * count.cum_sum(reverse=True) / count.sum())
