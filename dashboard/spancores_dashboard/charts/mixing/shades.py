"""The two scales of the mixing matrix: one for lengths of time, and one for ratios around 1."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spancores_dashboard.drawing.theme import DARK, GREY, LIGHT, OrderScale, Palette, Spec

_MOST_SHADES = 8

# The middle shade is "as expected". The bounds on its two sides are about each other's inverse.
_RATIOS = (0, 0.2, 0.5, 0.9, 1.1, 2, 5, math.inf)
_DIVERGING = {
    LIGHT: ("#dba566", "#ebc896", "#f7e6c8", "#ececec", "#b5d6ea", "#5b9fd0", "#1f5a9e"),
    DARK: ("#8a5620", "#6b4824", "#4d3b28", "#343a45", "#2f5c80", "#4a94cc", "#a9d7f7"),
    GREY: ("#ffffff", "#ffffff", "#ffffff", "#ececec", "#b8b8b8", "#707070", "#202020"),
}
# Greys can only darken one way, so less than expected is hatched: the less, the more closely.
_HATCH_SIZES = (3, 5, 9)


class Shade(NamedTuple):
    """The look of the amounts from `low` up to `high`, and its `name` in the legend."""

    low: float
    high: float
    name: str
    colour: str
    hatch_size: int | None = None

    @property
    def marker(self) -> Spec:
        """The look of its bars."""
        if self.hatch_size is None:
            return {"color": self.colour}
        lines = {"shape": "/", "size": self.hatch_size, "solidity": 0.6 / self.hatch_size}
        pattern = lines | {"fgcolor": GREY.null, "bgcolor": self.colour}
        return {"color": self.colour, "pattern": pattern}


def around_one(palette: Palette) -> list[Shade]:
    """The shades of ratios: neutral at 1, and stronger towards both ends."""
    bounds = list(pairwise(_RATIOS))
    names = [f"{low:g}–{high:g}" for low, high in bounds[:-1]] + [f"{_RATIOS[-2]:g}+"]
    hatches = dict(enumerate(_HATCH_SIZES if palette is GREY else ()))
    return [
        Shade(*bounds[n], names[n], colour, hatches.get(n))
        for n, colour in enumerate(_DIVERGING[palette])
    ]


def by_size(least: float, most: float, palette: Palette) -> list[Shade]:
    """Shades on a logarithmic scale with round bounds, which cover `least` to `most`."""
    powers = range(math.floor(math.log10(least)) - 1, math.floor(math.log10(most)) + 2)
    for factors in ((1, 2, 5), (1, 3), (1,)):
        every = [float(f"{factor}e{power}") for power in powers for factor in factors]
        first, last = np.searchsorted(every, [least, most], side="right")
        if last - first < _MOST_SHADES:
            break
    bounds = list(pairwise(every[first - 1 : last + 1]))
    scale = OrderScale(len(bounds))
    return [
        Shade(low, high, f"{written(low)}–{written(high)}", scale.colour(n, palette))
        for n, (low, high) in enumerate(bounds, start=1)
    ]


def written(amount: float) -> str:
    """An amount as a whole number from 10 up, and with two digits below."""
    return f"{amount:,.0f}" if amount >= 10 else f"{amount:.2g}"


def ratio_text(ratio: float) -> str:
    """A ratio in Plotly's markup, with more decimals where it is near 1 or below.

    >>> [ratio_text(ratio) for ratio in (0, 0.004, 0.773, 1.09, 7.26, 31.2)]
    ['0×', '&lt;0.01', '0.77×', '1.09×', '7.3×', '31×']
    """
    if 0 < ratio < 0.01:
        return "&lt;0.01"
    return f"{ratio:.2f}×" if 0 < ratio < 2 else f"{written(ratio)}×"
