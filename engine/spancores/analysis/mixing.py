"""How much lasting contact there is between the values of an attribute."""

import numpy as np
import polars as pl

from spancores.analysis.lasting import lasting_graph
from spancores.analysis.purity import UNKNOWN, value_codes
from spancores.cores.decomposition import Decomposition
from spancores.errors import InputError
from spancores.record.durations import MINUTE
from spancores.record.graph import TemporalGraph
from spancores.wording import listed, quoted


def mixing(
    cores: Decomposition, attribute: str, min_span: int = 2, min_order: int = 1
) -> pl.DataFrame:
    """The `minutes` of lasting edges between the values `a` and `b` of `attribute`.

    Each pair of values that has any is listed once, with `a <= b`. People whose value is unknown
    are left out. An edge counts for its whole window.

    >>> import spancores as sc
    >>> cores = sc.decompose(sc.load("demo-school").to_graph("5m"))
    >>> sc.mixing(cores, "gender").select("a", "b").rows()
    [('F', 'F'), ('F', 'M'), ('M', 'M')]
    """
    known = cores.graph.attributes
    if attribute not in known:
        fix = f"choose from {listed(known)}" if known else "this record has none"
        raise InputError(f"There is no attribute {quoted(str(attribute))}: {fix}.")
    return minutes_between(lasting_graph(cores, min_span, min_order), attribute)


def minutes_between(graph: TemporalGraph, attribute: str) -> pl.DataFrame:
    """The frame of `mixing`, from all the edges of `graph`."""
    values = graph.people[attribute]
    codes, names = value_codes(values), values.drop_nulls().unique().sort()
    one, other = codes[graph.arrays.u], codes[graph.arrays.v]
    return (
        pl.DataFrame({"a": np.minimum(one, other), "b": np.maximum(one, other)})
        .filter(pl.col("a") != UNKNOWN)
        .group_by("a", "b")
        .agg(minutes=pl.len().cast(pl.Float64) * graph.timeline.width / MINUTE)
        .sort("a", "b")
        .with_columns(pl.lit(names).gather(pl.col(end)).alias(end) for end in "ab")
    )


def both_ways(minutes: pl.DataFrame) -> pl.DataFrame:
    """A frame like `mixing`'s with each row also reversed, so that a value's own comes twice."""
    return pl.concat([minutes, minutes.with_columns(a="b", b="a")])


def outward_shares(minutes: pl.DataFrame) -> pl.DataFrame:
    """From a frame like `mixing`'s: how much of each `value`'s contact is with other values.

    `minutes` sums its people's own minutes, so an edge between two of them counts for both. Of
    those, `minutes_with_others` are `percent`. The highest share comes first.
    """
    outward = pl.col("minutes").filter(pl.col("a") != pl.col("b")).sum()
    return (
        both_ways(minutes)
        .group_by(value="a")
        .agg(pl.col("minutes").sum(), minutes_with_others=outward)
        .with_columns(percent=100 * pl.col("minutes_with_others") / pl.col("minutes"))
        .sort("percent", "value", descending=[True, False])
    )
