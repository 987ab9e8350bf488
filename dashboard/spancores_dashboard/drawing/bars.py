"""Bars that run across, in rows one unit apart."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from spancores_dashboard.drawing.figure import axis, legend_entry
from spancores_dashboard.drawing.theme import Spec, Style


def bars(y: ArrayLike, start: ArrayLike, length: ArrayLike, marker: Spec, **more: object) -> Spec:
    """A bar at each `y`. It fills its row, unless `more` gives a lower `width`."""
    start, length, y = np.broadcast_arrays(start, length, y)
    look = {"width": 1, "marker": {"line": {"width": 0}} | marker, **more}
    return {"type": "bar", "orientation": "h", "base": start, "x": length, "y": y, **look}


def named_rows(style: Style, names: Sequence[str], room: float = 0.5, **settings: Any) -> Spec:
    """A vertical axis with a row for each name from the top down, and `room` beyond both ends."""
    ticks: Spec = {"tickvals": list(range(len(names))), "ticktext": names, "showgrid": False}
    return axis(style, range=[len(names) - 1 + room, -room], **ticks | settings)


def outline(low: float, high: float, y: float, style: Style, name: str = "") -> Spec:
    """A frame round the chosen bar of the row `y`."""
    place = {"x0": low, "x1": high, "y0": y - 0.5, "y1": y + 0.5}
    line = {"color": style.palette.accent, "width": 2}
    return {"type": "rect", "name": name, "line": line, **place}


def swatch(name: str, look: Spec) -> Spec:
    """A square key, for marks whose own trace would give a misleading one."""
    return legend_entry(name, mode="markers", marker={"symbol": "square", "size": 11} | look)
