"""Curves of a few points, and a grid of panels for them."""

import math
from collections.abc import Sequence

import numpy as np
import polars as pl

from spancores_dashboard.drawing.theme import Spec, Style
from spancores_dashboard.drawing.time_axis import stretch, suffix

_MOST_POINTS = 500
_NARROWEST, _STACKED_HEIGHT = 230, 150


def thinned(points: pl.DataFrame) -> pl.DataFrame:
    """At most a few hundred rows, most densely at the start, where these curves change fastest."""
    if points.height <= _MOST_POINTS:
        return points
    rows = np.unique(np.geomspace(1, points.height, _MOST_POINTS).round().astype(int)) - 1
    return points.select(pl.all().gather(rows))


def curve(x: np.ndarray, y: np.ndarray | pl.Series, name: str, n: int, style: Style) -> Spec:
    """The `n`th series, as points joined by lines."""
    return {
        "x": x,
        "y": np.asarray(y, dtype=np.float64),
        "name": name,
        "mode": "lines+markers",
        "line": style.line(n) | {"width": 1.3},
        "marker": style.marker(n) | {"size": 5 if len(x) < 60 else 2},
        "hovertemplate": "%{fullData.name} at %{x:.4~g}: %{y:,.4~r}<extra></extra>",
    }


def rule(panel: int, at: float, style: Style) -> Spec:
    """A dashed line up a panel, which marks the user's setting."""
    accent = style.palette.accent
    line = {"color": accent, "width": 1.5, "dash": "dash"}
    height = f"y{suffix(panel)} domain"
    return stretch(f"x{suffix(panel)}", at, at, accent, type="line", line=line, yref=height)


def grid(panels: Sequence[tuple[Spec, Spec]], columns: int, style: Style) -> Spec:
    """Pairs of axes in rows of `columns`. Where that is too narrow, the columns are stacked.

    A horizontal axis has no title if the one under it has the same.
    """
    order, layout = list(range(len(panels))), Spec()
    if columns > 1 and style.width < columns * _NARROWEST:
        order.sort(key=lambda n: n % columns)
        columns, layout["height"] = 1, 40 + _STACKED_HEIGHT * len(panels)
    rows = math.ceil(len(panels) / columns)
    across = shares(columns, 76 / (style.width - 76))
    down = shares(rows, (0.2 if columns > 1 else 0.32) / rows)[::-1]
    for place, n in enumerate(order):
        (x, y), (row, column) = panels[n], divmod(place, columns)
        if any(panels[m][0]["title"] == x["title"] for m in order[place + columns :][:1]):
            x = x | {"title": {"text": ""}}
        layout[f"xaxis{suffix(n)}"] = x | {"domain": across[column], "anchor": f"y{suffix(n)}"}
        layout[f"yaxis{suffix(n)}"] = y | {"domain": down[row], "anchor": f"x{suffix(n)}"}
    return layout


def shares(count: int, gap: float) -> list[list[float]]:
    """The domains of `count` equal panels, with `gap` of the plot between each two.

    >>> shares(2, 0.5)
    [[0.0, 0.25], [0.75, 1.0]]
    """
    step = (1 + gap) / count
    return [[n * step, min((n + 1) * step - gap, 1.0)] for n in range(count)]
