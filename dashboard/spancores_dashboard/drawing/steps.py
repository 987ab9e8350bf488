"""Traces that hold one value across each bin of a time axis."""

import numpy as np

from spancores.arrays import Floats
from spancores_dashboard.drawing.theme import Spec, translucent
from spancores_dashboard.drawing.time_axis import TimeAxis

BAND = "95% of reshuffles"
MEDIAN = "Median reshuffle"


def step_line(time: TimeAxis, values: Floats, hover: str, **look: object) -> Spec:
    """A line with a gap wherever a value is NaN. `hover` is the template under the time."""
    return {
        "x": np.repeat(time.edges, 2)[1:-1],
        "y": np.repeat(values, 2),
        "mode": "lines",
        "hovertext": np.repeat(time.labels, 2),
        "hovertemplate": f"<b>%{{hovertext}}</b><br>{hover}<extra></extra>",
        **look,
    }


def step_area(time: TimeAxis, values: Floats, hover: str, colour: str, **look: object) -> Spec:
    """The same, filled down to zero."""
    fill = {"fill": "tozeroy", "fillcolor": translucent(colour, 0.45)}
    return step_line(time, values, hover, line={"color": colour, "width": 1}, **fill, **look)


def step_band(time: TimeAxis, low: Floats, high: Floats, fill: str, **look: object) -> Spec:
    """The area between `low` and `high`, as one polygon for each run of bins that have both."""
    present = np.concatenate([[False], ~np.isnan(low + high), [False]])
    x, y = [np.empty(0)], [np.empty(0)]
    for first, after in np.flatnonzero(np.diff(present)).reshape(-1, 2):
        across = np.repeat(time.edges[first : after + 1], 2)[1:-1]
        upper, lower = np.repeat(high[first:after], 2), np.repeat(low[first:after], 2)
        x.append(np.concatenate([across, across[::-1], [np.nan]]))
        y.append(np.concatenate([upper, lower[::-1], [np.nan]]))
    return area(np.concatenate(x), np.concatenate(y), fill) | look


def area(x: Floats, y: Floats, fill: str) -> Spec:
    """Filled polygons, parted by NaN, without the points that lie within a level stretch."""
    needed = np.ones(len(x), dtype=np.bool_)
    needed[1:-1] = (y[1:-1] != y[:-2]) | (y[1:-1] != y[2:])
    look = {"mode": "lines", "line": {"width": 0}, "fill": "toself", "hoverinfo": "skip"}
    return {"x": x[needed], "y": y[needed], "fillcolor": fill, **look}
