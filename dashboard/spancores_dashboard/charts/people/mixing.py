"""Who mixed with whom: a matrix of the lasting contact between an attribute's values."""

import math
from collections.abc import Sequence
from itertools import pairwise
from urllib.parse import urlencode

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.analysis.mixing import both_ways
from spancores.arrays import Floats
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.drawing.text import LINE_HEIGHT, text_width, told_apart
from spancores_dashboard.drawing.theme import (
    OrderScale,
    Spec,
    Style,
    axis,
    figure,
    plain,
    texts,
)
from spancores_dashboard.state.people import lasting, mixing
from spancores_dashboard.state.people.presence import present
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import as_text

# By the view's `mixing`: the column that is drawn, and its name in the legend.
_UNITS = {"minutes": ("minutes", "Minutes"), "per-pair": ("minutes_per_pair", "Minutes per pair")}
_MOST_SHADES = 8
_CELL_TEXT = 10


def needs_mixing(scene: Scene) -> pl.DataFrame:
    """The minutes between values, unless there are none."""
    if not (attribute := scene.colour[0]):
        raise NothingToDrawError("Mixing needs attributes, such as class. This data set has none.")
    if not (minutes := mixing.minutes(scene)).height:
        raise NothingToDrawError(
            f"No two people of known {attribute} held together {lasting.terms(scene)} here."
        )
    return minutes


def _cells(scene: Scene) -> pl.DataFrame:
    """Every cell, row by row. The possible `pairs` are among those present on the days shown."""
    minutes, (attribute, values) = needs_mixing(scene), scene.colour
    here = scene.graph.people[attribute].filter(present(scene)).rename("a")
    sizes = pl.DataFrame({"a": values}).join(
        here.value_counts(name="n"), on="a", how="left", maintain_order="left"
    )
    n, m = pl.col("n").cast(pl.Int64).fill_null(0), pl.col("m").cast(pl.Int64).fill_null(0)
    return (
        sizes.join(sizes.select(b="a", m="n"), how="cross", maintain_order="left_right")
        .join(both_ways(minutes).unique(), on=["a", "b"], how="left", maintain_order="left")
        .select(
            "a",
            "b",
            pl.col("minutes").fill_null(0),
            pairs=pl.when(pl.col("a") == pl.col("b")).then(n * (n - 1) // 2).otherwise(n * m),
        )
        .with_columns(minutes_per_pair=(pl.col("minutes") / pl.col("pairs")).fill_nan(None))
    )


def _draw(scene: Scene, style: Style) -> go.Figure:
    (column, unit), values = _UNITS[scene.view.mixing or "minutes"], scene.colour[1]
    cells = _cells(scene).with_row_index().filter(pl.col("minutes") > 0)
    if not cells.height:
        raise NothingToDrawError("None of the commonest values has any lasting contact here.")
    windows = mixing.covered(scene)
    groups = {"tab": "groups", "listed": "", "min_size": "2"}
    groups["zoom"] = "" if windows == scene.windows else as_text(windows)
    links = [urlencode(groups | {"both": as_text(pair)}) for pair in cells.select("a", "b").rows()]
    cells = cells.with_columns(amount=column, link=pl.Series(links))
    return _figure(cells, values, unit, style)


def _figure(cells: pl.DataFrame, values: Sequence[str], unit: str, style: Style) -> go.Figure:
    """`cells` by their `index` in the matrix, shaded by the logarithm of their `amount`."""
    count, amounts = len(values), cells["amount"].to_numpy()
    names = told_apart([plain(value) for value in values], min(style.width / 4, 130))
    widest = max(map(text_width, names))
    across = (style.width - max(widest + 10, 58) - 18) / count
    down = min(max(across, LINE_HEIGHT), max(330 / count, LINE_HEIGHT), 90)
    down = min(down, ((style.height or math.inf) - 60) / count)
    # Numbers are written in all cells or in none, so that a blank never looks like a small one.
    longest = max(text_width(_written(amount), _CELL_TEXT) for amount in amounts)
    numbered = longest + 4 < across and down > _CELL_TEXT + 3
    shades = list(pairwise(_bounds(amounts)))
    scale = OrderScale(len(shades))
    traces = [
        _squares(some, count, scale.colour(n, style.palette), numbered)
        | {"name": f"{_written(low)}–{_written(high)}"}
        for n, (low, high) in enumerate(shades, start=1)
        if (some := cells.filter(pl.col("amount").is_between(low, high, "left"))).height
    ]
    ticks: Spec = {"tickvals": list(range(count)), "ticktext": names, "showgrid": False}
    upright = widest + 4 > across
    below = round(widest if upright else LINE_HEIGHT) + 12
    layout = {
        "xaxis": axis(style, range=[-0.5, count - 0.5], tickangle=-90 * upright, **ticks),
        "yaxis": axis(style, range=[count - 0.5, -0.5], **ticks),
        "margin": {"b": below},
        "height": round(down * count) + below,
        "barmode": "overlay",
        "dragmode": False,
    }
    return figure(style, traces, layout, unit)


def _bounds(amounts: Floats) -> list[float]:
    """Round bounds of equal ratio, or nearly, from at most the least to above the greatest."""
    low, high = amounts.min(), amounts.max()
    powers = range(math.floor(math.log10(low)) - 1, math.floor(math.log10(high)) + 2)
    for factors in ((1, 2, 5), (1, 3), (1,)):
        every = np.array([float(f"{factor}e{power}") for power in powers for factor in factors])
        first, last = np.searchsorted(every, [low, high], side="right")
        if last - first < _MOST_SHADES:
            break
    return [float(bound) for bound in every[first - 1 : last + 1]]


def _written(amount: float) -> str:
    """Whole from 10 up, and with two digits below."""
    return f"{amount:,.0f}" if amount >= 10 else f"{amount:.2g}"


def _ink_on(colour: str) -> str:
    lightness = np.dot(list(bytes.fromhex(colour[1:])), [0.299, 0.587, 0.114])
    return "#000000" if lightness > 130 else "#ffffff"


def _squares(cells: pl.DataFrame, count: int, colour: str, numbered: bool) -> Spec:
    row, column = np.divmod(cells["index"].to_numpy().astype(np.int64), count)
    hover = (
        f"<b>{plain(a)} with {plain(b)}</b><br>{_written(minutes)} min, or {_written(each)} for "
        f"each of {counted(pairs, 'possible pair')}"
        for a, b, minutes, pairs, each in cells.select(pl.nth(range(1, 6))).rows()
    )
    numbers = {
        "text": texts(map(_written, cells["amount"])),
        "textposition": "inside",
        "insidetextanchor": "middle",
        "constraintext": "none",
        "textangle": 0,
        "textfont": {"size": _CELL_TEXT, "color": _ink_on(colour)},
    }
    return {
        "type": "bar",
        "orientation": "h",
        "base": column - 0.48,
        "x": np.full(cells.height, 0.96),
        "y": row,
        "width": 0.95,
        "marker": {"color": colour, "line": {"width": 0}},
        "showlegend": True,
        "hovertext": texts(hover),
        "hovertemplate": "%{hovertext}<extra></extra>",
        "customdata": texts(cells["link"]),
        **(numbers if numbered else {}),
    }


MIXING = Chart(
    name="mixing",
    title="Who mixed with whom",
    caption="Minutes of lasting contact, summed over pairs of people; a contact counts for its "
    "whole window. The shades are on a logarithmic scale, and a blank cell has none. Per "
    "pair, they are divided by the possible pairs among those present on the days shown.",
    draw=_draw,
    numbers=_cells,
    height=400,
    follows=("days", "period", "order"),
    subject=mixing.describe,
)
