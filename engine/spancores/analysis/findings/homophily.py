"""Homophily: how much of people's contact is with others who share their value of an attribute."""

import math

import numpy as np
import polars as pl

from spancores.analysis.lasting import lasting_graph, windows_per_pair
from spancores.analysis.purity import UNKNOWN, Values, value_codes, value_names, values_of
from spancores.arrays import Flags, Floats, Int32s
from spancores.cores.decomposition import Decomposition
from spancores.errors import InputError
from spancores.record.graph import TemporalGraph
from spancores.wording import quoted

PERMUTATIONS = 1_000

# The share of the permutations that lie outside a band.
_MISSES = 0.05


def homophily(
    cores: Decomposition, attribute: str, by: str | None = None, min_span: int = 2, seed: int = 0
) -> pl.DataFrame:
    """Measure whether people keep to those who share their `attribute`, such as their gender.

    There is a row for each `value` of the attribute `by`, such as each class. `same` is the share
    of its people's lasting edges that go to someone with their own `attribute`. Only edges between
    two people whose `attribute` is known count, and a value that has no such edge has no row.
    Without `by` there is one row for everyone, whose `value` is null.

    `expected` is the mean share when `attribute` is permuted at random within each value of `by`,
    1,000 times from `seed`. 95% of those permutations give a share from `low` to `high`.

    >>> import spancores as sc
    >>> cores = sc.decompose(sc.load("demo-school").to_graph("5m"))
    >>> sc.homophily(cores, "gender", by="class").columns
    ['value', 'same', 'expected', 'low', 'high']
    >>> classmates = sc.homophily(cores, "class").row(0, named=True)
    >>> classmates["same"] > classmates["high"]
    True
    """
    return homophily_of(lasting_graph(cores, min_span, 1), attribute, by, seed).drop("edges")


def homophily_of(
    graph: TemporalGraph, attribute: str, by: str | None, seed: int, present: Flags | None = None
) -> pl.DataFrame:
    """The frame of `homophily` from all the edges of `graph`, and the `edges` behind each share.

    With `present`, a flag for each person, the others take no part, not even in the permutations.
    """
    codes = value_codes(values_of(graph, attribute))
    if by == attribute:
        raise InputError(
            f"Homophily in {quoted(attribute)} cannot be split by {quoted(attribute)} itself: "
            "split it by another attribute, or by none."
        )
    if present is not None:
        codes[~present] = UNKNOWN
    if by is None:
        strata, names = np.zeros(graph.n_people, np.int32), pl.Series([None], dtype=pl.String)
    else:
        strata, names = value_codes(values_of(graph, by)), value_names(values_of(graph, by))

    # Each pair is taken from both its ends, and counts for the value of `by` at that end.
    u, v, windows = windows_per_pair(graph)
    own, other, weight = np.append(u, v), np.append(v, u), np.tile(windows, 2)
    counts = (codes[own] != UNKNOWN) & (codes[other] != UNKNOWN) & (strata[own] != UNKNOWN)
    own, other, weight = own[counts], other[counts], weight[counts]
    listed, row = np.unique(strata[own], return_inverse=True)
    edges = np.bincount(row, weight)

    def same(codes: Int32s) -> Floats:
        return np.bincount(row, weight * (codes[own] == codes[other])) / edges

    values = Values(codes, strata)
    by_chance = np.array([same(values.permuted(seed, n)) for n in range(PERMUTATIONS)])
    low, high = np.quantile(by_chance, [0.025, 0.975], axis=0, method="inverted_cdf")
    return pl.DataFrame(
        {
            "value": names.gather(listed),
            "same": same(codes),
            "expected": by_chance.mean(axis=0),
            "low": low,
            "high": high,
            "edges": edges.astype(np.int64),
        }
    )


def could_be_luck(rows: pl.DataFrame) -> bool:
    """Whether some `rows` of `homophily` lie outside their bands, but no more than luck explains.

    Each band misses one time in 20, so this asks if as many misses come more often than that.
    """
    outside = rows.filter(~pl.col("same").is_between("low", "high")).height
    fewer = sum(
        math.comb(rows.height, n) * _MISSES**n * (1 - _MISSES) ** (rows.height - n)
        for n in range(outside)
    )
    return outside > 0 and round(1 - fewer, 9) > _MISSES


def share_within(graph: TemporalGraph, attribute: str) -> float | None:
    """The share of edges that join two people with one value of `attribute`.

    Only edges between people whose value is known count. If there is none, the share is None.
    """
    edges, within = share_within_by_window(graph, attribute).select("edges", "within").sum().row(0)
    return within / edges if edges else None


def share_within_by_window(graph: TemporalGraph, attribute: str) -> pl.DataFrame:
    """`share_within` for each `window` with such edges: `day`, `edges`, `within` and `share`."""
    codes = value_codes(values_of(graph, attribute))
    one, other = codes[graph.arrays.u], codes[graph.arrays.v]
    known = (one != UNKNOWN) & (other != UNKNOWN)
    edges, within = (
        np.add.reduceat(flags, graph.arrays.offsets[:-1], dtype=np.int64)
        for flags in (known, known & (one == other))
    )
    return (
        graph.activity.with_columns(edges=edges, within=within)
        .filter(pl.col("edges") > 0)
        .with_columns(share=pl.col("within") / pl.col("edges"))
    )
