"""The marks of a selection. In the page, assets/marks.js draws the same over the figure.

None has a height that could be read as data: the interval lies along the time axis.
"""

from collections.abc import Sequence

from spancores_dashboard.drawing.theme import Spec, Style


def in_the_browser(**settings: object) -> Spec:
    """The part of a layout that asks the page to mark the selection and the cursor."""
    return {"meta": {"marks": True, **settings}}  # Never empty, or a redraw would drop it.


def interval(ends: Sequence[float], y: str, style: Style) -> Spec:
    """A thick line between two places on the first time axis, at the foot of the axis `y`."""
    place = {"xref": "x", "x0": ends[0], "x1": ends[1], "yref": f"{y} domain", "y0": 0, "y1": 0}
    line = {"color": style.palette.accent, "width": 5}
    return {"type": "line", "line": line, "name": "selected", **place}


def ring(x: float, y: float, style: Style) -> Spec:
    """A small circle round a point."""
    place = {"xanchor": x, "yanchor": y, "xsizemode": "pixel", "ysizemode": "pixel"}
    size = {"x0": -7, "x1": 7, "y0": -7, "y1": 7}
    return {"type": "circle", "line": {"color": style.palette.accent}, **place, **size}
