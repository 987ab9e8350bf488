"""One look for all figures, in light, dark and greyscale."""

import html
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import polars as pl

Spec = dict[str, Any]

CLEAR = "rgba(0,0,0,0)"

# Plotly's named dashes are too long for a key, which would show one stroke of them, and their gaps
# hide the steps of a line. Each of these repeats within the 30 pixels of a key.
_DASHES = (
    *("solid", "6px,2.5px", "1.8px,1.8px", "8px,2px,2px,2px"),
    *("12px,3px", "6px,1.5px,1.5px,1.5px,1.5px,1.5px", "3px,4px"),
)
_SYMBOLS = (
    *("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x"),
    *("star", "triangle-left", "triangle-right", "hourglass"),
)
_PATTERNS = (("", 4), *((shape, size) for size in (4, 7) for shape in "/\\x.+"))

# The symbol and the pattern of the values that have no series of their own.
_REST = {"Others": ("hexagram", "-"), "Unknown": ("bowtie", "|")}


@dataclass(frozen=True)
class Palette:
    """Colours that stay apart under colour blindness.

    The ramp of `orders` is monotone in lightness. `series` draws on the colour-blind safe sets of
    Okabe and Ito and of Paul Tol.
    """

    paper: str
    ink: str
    muted: str
    grid: str
    accent: str
    null: str
    orders: tuple[str, ...]
    series: tuple[str, ...]


LIGHT = Palette(
    paper="#ffffff",
    ink="#1f2933",
    muted="#5f6b7a",
    grid="#e6e9ee",
    accent="#d55e00",
    null="#8a8f98",
    orders=("#b7dde0", "#5bb0c9", "#3674b5", "#453492", "#1d0b3c"),
    series=(
        *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#882255"),
        *("#999933", "#332288", "#ddcc77", "#44aa99", "#661100"),
    ),
)
DARK = Palette(
    paper="#1b1f27",
    ink="#e4e8ee",
    muted="#a0aab8",
    grid="#303744",
    accent="#ff9552",
    null="#9aa1ac",
    orders=("#28506e", "#2587a3", "#49c0a0", "#b9e36b", "#fff7c9"),
    series=(
        *("#56b4e9", "#e69f00", "#1fbf92", "#cc79a7", "#3d7fd6", "#f0e442"),
        *("#999933", "#9d8cf0", "#ddcc77", "#a5e6d9", "#cc6677"),
    ),
)
GREY = Palette(
    paper="#ffffff",
    ink="#000000",
    muted="#444444",
    grid="#e4e4e4",
    accent="#000000",
    null="#8c8c8c",
    orders=("#acacac", "#828282", "#585858", "#2e2e2e", "#000000"),
    series=("#000000", "#606060", "#a8a8a8"),
)


@dataclass(frozen=True)
class Style:
    """How and where a figure is drawn.

    `width`, in pixels, decides how many ticks fit. A figure that is not `interactive` leaves out
    the invisible layers that answer the pointer, which would be bitmaps in a vector file. On a
    sheet, `height` is the most that the figure can have, and a taller one is squeezed.

    The rest lets the panels of a sheet agree: `renumbered` gives series other looks than their
    own, `windows` widens the time axis of the days shown, and `unit` names the unit of spans.
    """

    palette: Palette = LIGHT
    width: int = 740
    interactive: bool = True
    height: int | None = None
    renumbered: Mapping[int, int] = field(default_factory=dict, hash=False)
    windows: range | None = None
    unit: str | None = None

    def colour(self, n: int) -> str:
        """The colour of the `n`th series or attribute value."""
        return self.palette.series[self._number(n) % len(self.palette.series)]

    def line(self, n: int) -> Spec:
        """Its line. Dashes tell lines apart where colours run out."""
        # A thin line of the lightest grey would vanish on a shaded period.
        colour = GREY.series[self._number(n) % 2] if self.palette is GREY else self.colour(n)
        return {"color": colour, "dash": _DASHES[self._lap(n) % len(_DASHES)], "width": 1.8}

    def marker(self, n: int) -> Spec:
        """Its marker."""
        return {"color": self.colour(n), "symbol": _SYMBOLS[self._lap(n) % len(_SYMBOLS)]}

    def fill(self, n: int) -> Spec:
        """Its bars."""
        lap = self._number(n) // len(self.palette.series)
        return {"color": self.colour(n), "pattern": _pattern(*_PATTERNS[lap % len(_PATTERNS)])}

    def rest(self, name: str, *, bars: bool = False) -> Spec:
        """The marker, or the `bars`, of "Others" or "Unknown". Both are grey, so shapes differ."""
        look: Spec = {"color": self.palette.null}
        if name == "Others" or self.palette is GREY:
            symbol, shape = _REST[name]
            look |= {"pattern": _pattern(shape, 3)} if bars else {"symbol": symbol}
        return look

    def _lap(self, n: int) -> int:
        """Greys alone are hard to tell apart, so there every series has a shape of its own."""
        return self._number(n) // (1 if self.palette is GREY else len(self.palette.series))

    def _number(self, n: int) -> int:
        return self.renumbered.get(n, n)


@dataclass(frozen=True)
class OrderScale:
    """Discrete colours for the orders 1 to `highest`. Past twelve, orders share colours."""

    highest: int

    @property
    def step(self) -> int:
        """How many orders share a colour."""
        return 1 if self.highest <= 12 else math.ceil(self.highest / 8)

    def levels(self, lowest: int = 1) -> list[range]:
        """The orders of each colour, from the order `lowest`."""
        firsts = range(1, self.highest + 1, self.step)
        levels = (range(max(k, lowest), min(k + self.step, self.highest + 1)) for k in firsts)
        return [level for level in levels if level]

    def colour(self, order: int, palette: Palette) -> str:
        """The colour of `order`."""
        last = max((self.highest - 1) // self.step, 3)
        stops = np.array([_channels(colour) for colour in palette.orders])
        at, places = (order - 1) // self.step / last, np.linspace(0, 1, len(stops))
        return "#" + "".join(f"{round(np.interp(at, places, part)):02x}" for part in stops.T)

    @staticmethod
    def name(level: range) -> str:
        """A level in the legend."""
        return str(level[0]) if len(level) == 1 else f"{level[0]}–{level[-1]}"


def translucent(colour: str, opacity: float) -> str:
    """A hexadecimal `colour` with an `opacity`."""
    return "rgba({},{},{},{})".format(*_channels(colour), opacity)


def plain(text: str) -> str:
    """The user's `text`, made safe from the subset of HTML that Plotly reads."""
    return html.escape(text, quote=False)


def value_kinds(column: str, values: Sequence[str]) -> list[tuple[str, pl.Expr, int | None]]:
    """For a legend: each name, the rows that it stands for, and its series if it has its own."""
    value = pl.col(column)
    listed = [(plain(text), value == text, n) for n, text in enumerate(values)]
    return [
        *listed,
        ("Others", value.is_not_null() & ~value.is_in(list(values)), None),
        ("Unknown", value.is_null(), None),
    ]


def _pattern(shape: str, size: int) -> Spec:
    return {"shape": shape, "size": size, "fillmode": "overlay", "fgopacity": 0.9}


def _channels(colour: str) -> list[int]:
    return [int(colour[at : at + 2], 16) for at in (1, 3, 5)]
