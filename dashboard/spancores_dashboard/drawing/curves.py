"""Curves of a few points, and a grid of panels for them."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from spancores_dashboard.drawing.theme import Spec, Style
from spancores_dashboard.drawing.time_axis import stretch, suffix

_MOST_POINTS = 500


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
    """Pairs of axes in a grid. Only the last row has titles on its horizontal axes."""
    rows = len(panels) // columns
    gap = 72 / (style.width / columns)
    grid = {"rows": rows, "columns": columns, "pattern": "independent", "xgap": gap, "ygap": 0.2}
    layout: Spec = {"grid": grid}
    for n, (x, y) in enumerate(panels):
        layout[f"xaxis{suffix(n)}"] = (
            x if n >= len(panels) - columns else x | {"title": {"text": ""}}
        )
        layout[f"yaxis{suffix(n)}"] = y
    return layout
