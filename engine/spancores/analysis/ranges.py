"""Attributes of many numbers, such as age, in a few round ranges.

Hardly two people share such a value, so as it stands it can neither colour people nor be pure.
"""

import math
import re
from collections.abc import Sequence
from itertools import count, pairwise

import numpy as np
import polars as pl

from spancores.arrays import Floats

_SUFFIX = " range"
_FEW_VALUES = 12
_MOST_RANGES = 8
_NUMERIC_SHARE = 0.9

# Numbers under these names only label things, so that neighbours have nothing in common.
_LABEL = re.compile(
    r"(class(room|e)?|klasse|group|team|room|ward|unit|school|household|family|department|dept"
    r"|code|zip|number|no|nr|badge|tag|sensor|(?<![a-z])id)$"
)


def coarse(attributes: Sequence[str]) -> list[str]:
    """`attributes` without those whose ranges are among them too.

    >>> coarse(["age range", "class", "age"])
    ['age range', 'class']
    """
    return [name for name in attributes if name + _SUFFIX not in attributes]


def with_ranges(people: pl.DataFrame) -> pl.DataFrame:
    """`people` with ranges in the place of each attribute of many numbers, which then goes last."""
    columns, exact = [people["id"]], []
    for values in people.drop("id"):
        name = values.name + _SUFFIX
        is_left = name in people.columns or _LABEL.search(values.name.lower())
        if is_left or (ranges := in_ranges(values)) is None:
            columns.append(values)
        else:
            columns.append(ranges.alias(name))
            exact.append(values)
    return pl.DataFrame([*columns, *exact]) if exact else people


def in_ranges(values: pl.Series) -> pl.Series | None:
    """Each number's range, if `values` are many numbers. The odd text among them stays as it is.

    >>> ages = pl.Series([*map(str, range(18, 66)), "staff"])
    >>> in_ranges(ages).unique(maintain_order=True).to_list()
    ['10–19', '20–29', '30–39', '40–49', '50–59', '60–69', 'staff']
    """
    values = values.alias("value")  # Polars would take a name such as `^a.*$` for a pattern.
    numbers = values.str.replace(r",([0-9]{1,2})$", ".$1").cast(pl.Float64, strict=False)
    is_number = (numbers.abs() < 1e15).fill_null(False)
    known = numbers.filter(is_number)
    if known.n_unique() <= _FEW_VALUES or len(known) < _NUMERIC_SHARE * values.count():
        return None
    whole = bool((known == known.floor()).all())
    edges = _edges(known.to_numpy(), whole)
    labels = [
        _label(low, high) if whole else f"{low:.15g} to <{high:.15g}"
        for low, high in pairwise(edges)
    ]
    place = np.searchsorted(edges[1:-1], numbers.to_numpy(), side="right")
    return pl.Series(values.name, labels).gather(place).zip_with(is_number, values)


def _edges(numbers: Floats, whole: bool) -> list[float]:
    """Multiples of the least round step that gives few ranges. The outer two take any outliers."""
    low, high = np.quantile(numbers, [0.05, 0.95])
    if low == high:
        low, high = numbers.min(), numbers.max()
    least = math.floor(math.log10((high - low) / _MOST_RANGES))
    steps = (
        (factor, power)
        for power in count(max(least, 0) if whole else least)
        for factor in (1, 2, 5)
    )
    for factor, power in steps:
        # Rounding keeps 0.3 out of the range that ends at 3 × 0.1.
        ends = np.array([numbers.min(), low, high, numbers.max()]) / (factor * 10.0**power)
        first, lower, upper, last = np.floor(ends.round(9)).astype(int).tolist()
        if upper - lower < _MOST_RANGES:
            break
    if last - first < _MOST_RANGES:
        lower, upper = first, last
    multiples = [first, *range(lower + 1, upper + 1), last + 1]
    return [float(f"{multiple * factor}e{power}") for multiple in multiples]


def _label(low: float, high: float) -> str:
    if high - low == 1:
        return f"{low:.0f}"
    return f"{low:.0f}{' to ' if low < 0 else '–'}{high - 1:.0f}"
