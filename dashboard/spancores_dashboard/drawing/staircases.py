"""The heatmap of the highest order by start and span.

The region "order at least k" is a staircase, so one filled outline for each order draws the whole
map as vectors, at a size linear in the windows.
"""

from dataclasses import dataclass

import numpy as np
import polars as pl

from spancores.arrays import Floats
from spancores_dashboard.drawing.bars import swatch
from spancores_dashboard.drawing.lanes import by_order
from spancores_dashboard.drawing.steps import area, step_band
from spancores_dashboard.drawing.theme import OrderScale, Spec, Style, translucent
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.drawing.units import SpanUnit


@dataclass(frozen=True)
class Panel:
    """One heatmap.

    `stairs` has the longest `span` of each `order` from each `start`. `cells`, on the grid of
    `pick_grid`, answer the pointer, and `marks` are the maximal span-cores: both have `start`,
    `span`, `order` and `size`. With `floors`, order `k` is drawn only from `floors[k - 1]` up.
    """

    heading: str
    stairs: pl.DataFrame
    cells: pl.DataFrame | None = None
    marks: pl.DataFrame | None = None
    floors: Floats | None = None
    selectable: bool = False


@dataclass(frozen=True)
class Scales:
    """What all panels share: the colours, the lowest order drawn, and the spans drawn."""

    orders: OrderScale
    min_order: int
    spans: range


def span_range(spans: range, unit: SpanUnit) -> list[float]:
    """The range of the span axis. It leaves a little room on top."""
    return [(spans.start - 1) * unit.per_window, (spans[-1] + 0.04 * len(spans)) * unit.per_window]


def order_legend(scales: Scales, style: Style) -> list[Spec]:
    """A key for each colour of orders."""
    keys = by_order(scales.orders, style, scales.min_order)
    return [swatch(name, look | {"size": 12}) for name, _, look in keys]


def outlines(
    panel: Panel, time: TimeAxis, scales: Scales, unit: SpanUnit, style: Style
) -> list[Spec]:
    """An outline for each colour, lowest first. A span of n windows is the row from n - 1 to n."""
    by_order = panel.stairs.rename({"start": "window"}).partition_by("order", as_dict=True)

    def outline(order: int, least: float, colour: str) -> Spec:
        if (order,) not in by_order:
            return area(np.empty(0), np.empty(0), colour)
        top = time.peaks(by_order[order,], "span")
        top[top < least] = np.nan
        low = np.full_like(top, (least - 1) * unit.per_window)
        return step_band(time, low, top * unit.per_window, colour, name=f"Order {order}")

    traces = []
    if panel.floors is not None:
        faint = translucent(style.palette.null, 0.25)
        ghost = outline(scales.min_order, scales.spans.start, faint)
        traces.append(ghost | {"name": "Within chance", "showlegend": True})
    for level in scales.orders.levels(scales.min_order):
        colour = scales.orders.colour(level[0], style.palette)
        if panel.floors is None:
            traces.append(outline(level[0], scales.spans.start, colour))
            continue
        # Orders of one colour have floors of their own; those with the same floor are nested.
        floors = {max(panel.floors[k - 1], scales.spans.start): k for k in reversed(level)}
        traces += [outline(order, floor, colour) for floor, order in floors.items()]
    return traces


def arrow_look(style: Style) -> Spec:
    """The marker that stands for a span that is longer than the axis."""
    edge = {"color": style.palette.paper, "width": 0.6}
    return {"symbol": "triangle-up", "size": 8, "color": style.palette.ink, "line": edge}
