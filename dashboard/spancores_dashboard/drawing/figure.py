"""A figure and its parts, as the plain dictionaries and arrays that Plotly's script takes.

Plotly's own `Figure` checks and copies every value, which takes longer than the rest of a click.
The tests run those checks on every chart instead.
"""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from plotly.io.json import to_json_plotly

from spancores_dashboard.drawing.margins import Legend, room_above, room_left
from spancores_dashboard.drawing.text import FONT, FONT_SIZE
from spancores_dashboard.drawing.theme import CLEAR, Spec, Style, plain


@dataclass(frozen=True)
class Figure:
    """The traces and the layout. Their parts may be shared, so change only a `copy`."""

    data: list[Spec]
    layout: Spec

    def copy(self) -> "Figure":
        """The same figure, with dictionaries and lists of its own."""
        return Figure(_copied(self.data), _copied(self.layout))

    def to_plotly_json(self) -> Spec:
        """What Plotly and Dash write as its JSON. Arrays of numbers go as bytes, for speed."""
        data = [{name: _packed(value) for name, value in trace.items()} for trace in self.data]
        return {"data": data, "layout": self.layout}

    def to_json(self) -> str:
        """Its JSON, which is safe inside a script of a page."""
        return str(to_json_plotly(self))


def axis(style: Style, title: str = "", **settings: Any) -> Spec:
    """An axis in the theme."""
    palette = style.palette
    return {
        "title": {"text": title, "standoff": 6, "font": {"size": FONT_SIZE}},
        "tickfont": {"size": FONT_SIZE, "color": palette.muted},
        "ticklabelstandoff": 3,
        "gridcolor": palette.grid,
        "linecolor": palette.muted,
        "showline": False,
        "zeroline": False,
        "automargin": True,
        "fixedrange": True,
        **settings,
    }


def x_axis(style: Style, title: str = "", **settings: Any) -> Spec:
    """A horizontal axis in the theme: a line with ticks, and no grid."""
    ticks = {"ticks": "outside", "ticklen": 3, "tickcolor": style.palette.muted, "tickangle": 0}
    return axis(
        style,
        title,
        **{"ticklabelstandoff": 0, "showline": True, "showgrid": False, **ticks, **settings},
    )


def heading(text: str, x: float, y: float = 1) -> Spec:
    """A panel's name, above its top left corner at `x`, `y` in paper coordinates."""
    place = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "bottom"}
    look = {"showarrow": False, "align": "left"}
    return {"text": f"<b>{plain(text)}</b>", "x": x, "y": y, **look, **place}


def legend_entry(name: str, **look: Any) -> Spec:
    """A trace that draws nothing, and stands in the legend for others."""
    return {"type": "scatter", "x": [None], "y": [None], "name": name, "showlegend": True, **look}


def figure(style: Style, traces: Sequence[Spec], layout: Spec, legend_title: str = "") -> Figure:
    """A figure in the theme, with its legend on top. Any `height` grows to make room for that."""
    palette = style.palette
    data = [{"type": "scatter", "showlegend": False, **trace} for trace in traces]
    left = max(58, room_left(layout.get("yaxis", {})) + 4)
    margin = {"l": left, "r": 18, "b": 40, **layout.get("margin", {})}
    keyed = [trace for trace in data if trace["showlegend"]]
    plot = style.width - margin["l"] - margin["r"]
    legend = Legend.fitted(
        [trace["name"] for trace in keyed], plain(legend_title), style.width, plot
    )
    for trace, name in zip(keyed, legend.names, strict=True):
        trace.update(name=name, legendgroup=name)
    top = legend.height + 6 + max(map(room_above, layout.get("annotations", ())), default=0)
    paper = CLEAR if style.interactive else palette.paper
    font = {"family": FONT, "size": FONT_SIZE, "color": palette.ink}
    themed = {
        "template": {"layout": {"font": font, "colorway": palette.series}},  # Not Plotly's own.
        "paper_bgcolor": paper,
        "plot_bgcolor": paper,
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": palette.paper, "bordercolor": palette.muted, "font": font},
        "showlegend": bool(keyed),
        "legend": {
            "title": {"text": legend.title, "side": legend.side, "font": font},
            "orientation": "h",
            "x": 2 / style.width,
            "y": 1,
            "xref": "container",
            "yref": "container",
            "yanchor": "top",
            "bgcolor": CLEAR,
            "itemclick": False,
            "itemdoubleclick": False,
            "traceorder": "grouped",
            "tracegroupgap": 0,
            "maxheight": 10_000,  # Or it would scroll, and hide keys.
        },
        **layout,
        "margin": {"t": top, **margin},
    }
    if "height" in layout:
        themed["height"] = layout["height"] + top
    return Figure(data, themed)


def _copied(value: Any) -> Any:
    """Unlike `deepcopy`, this gives two copies of a dictionary that is used twice."""
    if isinstance(value, dict):
        return {name: _copied(part) for name, part in value.items()}
    return list(map(_copied, value)) if isinstance(value, list) else value


def _packed(value: object) -> object:
    if not (isinstance(value, np.ndarray) and value.size and value.dtype.kind in "fiu"):
        return value
    dtype = "f4" if value.dtype == np.float32 else "f8"
    content = b64encode(value.astype(f"<{dtype}").tobytes()).decode()
    return {"dtype": dtype, "bdata": content, "shape": ",".join(map(str, value.shape))}
