"""The heatmap of the highest order by start and span.

The region "order at least k" is a staircase, so one filled outline for each order draws the whole
map as vectors, at a size linear in the windows.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.arrays import Floats, Int64s
from spancores.record.clock import Timeline
from spancores.record.durations import format_duration
from spancores_dashboard.drawing.steps import area, step_band
from spancores_dashboard.drawing.theme import (
    CLEAR,
    OrderScale,
    Spec,
    Style,
    Texts,
    axis,
    figure,
    heading,
    legend_entry,
    texts,
    translucent,
    x_axis,
)
from spancores_dashboard.drawing.time_axis import TimeAxis, on_panel, suffix
from spancores_dashboard.drawing.units import SpanUnit

# The most cells that answer the pointer, across and up. Beyond that, one stands for its neighbours.
_PICK_COLUMNS, _PICK_ROWS = 130, 52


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


def pick_grid(time: TimeAxis, spans: range) -> tuple[Int64s, Int64s]:
    """The starts and the spans of the cells that answer the pointer."""
    starts = time.windows[:: math.ceil(len(time.windows) / _PICK_COLUMNS)]
    return np.array(starts), np.array(spans[:: math.ceil(len(spans) / _PICK_ROWS)])


def heatmap(panels: Sequence[Panel], time: TimeAxis, scales: Scales, style: Style) -> go.Figure:
    """Heatmaps side by side, on the same axes and colours."""
    unit = SpanUnit.for_spans(scales.spans[-1], time.timeline.width)
    traces = _legend(scales, style)
    for n, panel in enumerate(panels):
        drawn = _staircases(panel, time, scales, unit, style)
        if panel.cells is not None:
            drawn.append(_pick_layer(panel.cells, panel.selectable, time, scales, unit))
        if panel.marks is not None:
            cell_pixels = style.width / len(panels) / len(time.windows)
            marks = _marks(panel.marks, panel.selectable, time.timeline, unit)
            drawn.append(marks | {"marker": _mark_look(cell_pixels, style)})
            drawn[-1]["showlegend"] = n == 0
        traces += [trace | on_panel(n) for trace in drawn]
    y = {"title": unit.title, "range": _span_range(scales.spans, unit)}
    layout = time.side_by_side(style, [panel.heading for panel in panels], y, "Start time")
    if time.selected and panels[0].selectable:
        place = {"xanchor": time.selected.start + 0.5, "xsizemode": "pixel", "ysizemode": "pixel"}
        place["yanchor"] = (len(time.selected) - 0.5) * unit.per_window
        ring = {"x0": -7, "x1": 7, "y0": -7, "y1": 7, "line": {"color": style.palette.accent}}
        layout["shapes"].append({"type": "circle", **place, **ring})
    return figure(style, traces, layout | {"hoverdistance": 4}, "Order")


def small_heatmaps(
    days: Sequence[tuple[Panel, TimeAxis]], scales: Scales, style: Style
) -> go.Figure:
    """A grid of heatmaps on one scale, each on its own stretch of time."""
    columns = _grid_columns(len(days), style.width)
    rows = math.ceil(len(days) / columns)
    unit = SpanUnit.for_spans(scales.spans[-1], days[0][1].timeline.width)
    traces = _legend(scales, style)
    layout: Spec = {"annotations": [], "height": 50 + (200 if rows == 1 else 170) * rows}
    across, down = 1.03 / columns, (1 + 0.3 / rows) / rows
    for n, (panel, time) in enumerate(days):
        row, column = divmod(n, columns)
        left, top = column * across, 1 - row * down
        layout[f"xaxis{suffix(n)}"] = x_axis(
            style,
            "Start time" if n + columns >= len(days) else "",
            domain=[left, min(left + across - 0.03, 1)],
            anchor=f"y{suffix(n)}",
            range=[time.windows.start, time.windows.stop],
            **time.ticks(style.width / columns),
        )
        layout[f"yaxis{suffix(n)}"] = axis(
            style,
            "" if column else unit.title,
            domain=[max(top - down + 0.3 / rows, 0), top],
            anchor=f"x{suffix(n)}",
            range=_span_range(scales.spans, unit),
            showticklabels=not column,
        )
        layout["annotations"].append(heading(panel.heading, left, top))
        traces += [trace | on_panel(n) for trace in _staircases(panel, time, scales, unit, style)]
    return figure(style, traces, layout, "Order")


def _grid_columns(panels: int, width: int) -> int:
    """How many of `panels` small heatmaps stand in a row `width` pixels wide."""
    most = max(width // 190, 1)
    return math.ceil(panels / math.ceil(panels / most))


def describe(cores: pl.DataFrame, timeline: Timeline) -> Texts:
    """Hover text for span-cores with a `start`, `span`, `order` and `size`."""
    start, span, order, size = (
        cores[name].to_list() for name in ("start", "span", "order", "size")
    )
    lengths = {n: format_duration(n * timeline.width) for n in set(span)}
    intervals = timeline.interval_labels(start, (cores["start"] + cores["span"] - 1).to_list())
    return texts(
        f"<b>{interval}</b> ({lengths[n]})<br>Order {k}, {people:,} people"
        for interval, n, k, people in zip(intervals, span, order, size, strict=True)
    )


def links(cores: pl.DataFrame) -> Texts:
    """For each of those span-cores, the change of view that selects it."""
    end = pl.col("start") + pl.col("span") - 1
    return texts(cores.select(pl.format("core={}-{}-{}", "order", "start", end)).to_series())


def _span_range(spans: range, unit: SpanUnit) -> list[float]:
    # The room on top is for the names of periods.
    return [(spans.start - 1) * unit.per_window, (spans[-1] + 0.09 * len(spans)) * unit.per_window]


def _legend(scales: Scales, style: Style) -> list[Spec]:
    return [
        legend_entry(
            scales.orders.name(level),
            mode="markers",
            marker={
                "symbol": "square",
                "size": 12,
                "color": scales.orders.colour(level[0], style.palette),
            },
        )
        for level in scales.orders.levels(scales.min_order)
    ]


def _staircases(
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


def _pick_layer(
    cells: pl.DataFrame, selectable: bool, time: TimeAxis, scales: Scales, unit: SpanUnit
) -> Spec:
    starts, spans = pick_grid(time, scales.spans)
    at = np.searchsorted(spans, cells["span"]), np.searchsorted(starts, cells["start"])

    def grid(values: np.ndarray, blank: object) -> np.ndarray:
        filled: np.ndarray = np.full((len(spans), len(starts)), blank, dtype=values.dtype)
        filled[at] = values
        return filled

    layer = {
        "type": "heatmap",
        "x": np.append(starts, time.windows.stop),
        "y": (np.append(spans, scales.spans.stop) - 1) * unit.per_window,
        "z": grid(cells["order"].to_numpy().astype(np.float32), np.nan),
        "hovertext": grid(describe(cells, time.timeline), ""),
        "hovertemplate": "%{hovertext}<extra></extra>",
        "hoverongaps": False,
        "colorscale": [[0, CLEAR], [1, CLEAR]],
        "showscale": False,
    }
    return layer | ({"customdata": grid(links(cells), "")} if selectable else {})


def _mark_look(cell_pixels: float, style: Style) -> Spec:
    """Rings, or specks where rings would hide the cells under them."""
    ink = style.palette.ink
    if cell_pixels < 2.5:
        return {"size": 2, "color": ink, "opacity": 0.75}
    return {"size": 4, "color": style.palette.paper, "line": {"color": ink, "width": 0.8}}


def _marks(cores: pl.DataFrame, selectable: bool, timeline: Timeline, unit: SpanUnit) -> Spec:
    return {
        "x": cores["start"].to_numpy() + 0.5,
        "y": (cores["span"].to_numpy() - 0.5) * unit.per_window,
        "name": "Maximal",
        "mode": "markers",
        "hovertext": describe(cores, timeline),
        "hovertemplate": "%{hovertext}<br>Maximal<extra></extra>",
        **({"customdata": links(cores)} if selectable else {}),
    }
