"""Quantities over time: edges, purity, extremes and one person's order."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.nulls.bands import SHARES
from spancores_dashboard.drawing.steps import step_area, step_band, step_line
from spancores_dashboard.drawing.theme import (
    Spec,
    Style,
    figure,
    legend_entry,
    plain,
    texts,
    translucent,
)
from spancores_dashboard.drawing.time_axis import TimeAxis, on_panel, stretch, suffix
from spancores_dashboard.drawing.units import SpanUnit, whole_ticks

BAND = "95% of reshuffles"
MEDIAN = "Median reshuffle"


def activity(edges: pl.DataFrame, time: TimeAxis, shown: range, style: Style) -> go.Figure:
    """`edges` per `window` over a whole record, dimmed outside the windows `shown`."""
    values = time.peaks(edges, "edges")
    days = np.repeat(time.timeline.days(time.edges[:-1]), 2)
    links = texts(f"day={day}" for day in days.tolist())
    trace = step_area(time, values, "%{y:,} edges", style.colour(0), customdata=links)
    y = {"title": "Edges", "rangemode": "tozero", "nticks": 3, "tickformat": "~s"}
    layout = time.side_by_side(style, [""], y, title="" if style.interactive else "Time")
    veil = translucent(style.palette.paper, 0.68)
    layout["shapes"] += [
        stretch("x", low, high, veil)
        for low, high in ((time.windows.start, shown.start), (shown.stop, time.windows.stop))
        if low < high
    ]
    layout["xaxis"]["fixedrange"] = True
    return figure(style, [trace], layout | {"hoverdistance": -1, "margin": {"b": 36}})


def purity(
    attributes: Sequence[str],
    panels: Mapping[str, pl.DataFrame],
    bands: pl.DataFrame | None,
    time: TimeAxis,
    style: Style,
) -> go.Figure:
    """Purity curves in a panel for each heading of `panels`, with `bands` on the last."""
    traces, last = [], len(panels) - 1
    for n, attribute in enumerate(attributes):
        own = pl.col("attribute") == attribute
        named = {"name": plain(attribute), "line": style.line(n)}
        if bands is not None:
            low, median, high = (time.means(bands.filter(own), bound) for bound in SHARES)
            traces.append(step_band(time, low, high, translucent(style.colour(n), 0.2)))
            traces.append(
                step_line(time, median, "Median %{fullData.name} purity %{y:.2f}", **named)
            )
            traces[-2:] = [trace | on_panel(last) for trace in traces[-2:]]
        for panel, curves in enumerate(panels.values()):
            values = time.means(curves.filter(own), "purity")
            trace = step_line(time, values, "%{fullData.name} purity %{y:.2f}", **named)
            if bands is not None and panel == last:
                trace |= {"line": style.line(n) | {"width": 0.7}, "opacity": 0.6}
            traces.append(trace | on_panel(panel) | {"showlegend": panel == 0})
    if bands is not None:
        grey = style.palette.muted
        wide = {"color": translucent(grey, 0.25), "width": 10}
        traces.append(legend_entry("Median and 95%", mode="lines", line=wide))
        traces.append(
            legend_entry("One permutation", mode="lines", line={"color": grey, "width": 0.7})
        )
    y = {"title": "Purity", "range": [0, 1.14], "tickvals": [0, 0.25, 0.5, 0.75, 1]}
    return figure(style, traces, time.side_by_side(style, list(panels), y) | {"hoverdistance": 40})


def extremes(
    observed: pl.DataFrame,
    reshuffled: pl.DataFrame | None,
    bands: Mapping[str, pl.DataFrame] | None,
    time: TimeAxis,
    style: Style,
) -> go.Figure:
    """The `longest_span` and `highest_order` by start, over `bands` or else one reshuffle."""
    longest = time.peaks(observed, "longest_span").max()
    unit = SpanUnit.for_spans(int(longest), time.timeline.width)
    measures = {
        "longest_span": (unit.per_window, f"%{{fullData.name}}: %{{y:.4~g}} {unit.name}"),
        "highest_order": (1, "%{fullData.name}: order %{y}"),
    }
    traces: list[Spec] = []
    null, highest = {"color": style.palette.null, "width": 1.2}, 0.0
    for panel, (measure, (scale, hover)) in enumerate(measures.items()):
        lines = [("Observed", time.peaks(observed, measure), style.line(0))]
        drawn = []
        if bands is not None:
            low, median, high = (time.peaks(bands[measure], bound) for bound in SHARES)
            fill = translucent(style.palette.null, 0.3)
            drawn.append(step_band(time, low * scale, high * scale, fill, name=BAND))
            lines.insert(0, (MEDIAN, median, null))
        elif reshuffled is not None:
            lines.insert(0, ("Reshuffled", time.peaks(reshuffled, measure), null))
        drawn += [
            step_line(time, y * scale, hover, name=name, line=line) for name, y, line in lines
        ]
        highest = max(np.nanmax(trace["y"], initial=0) for trace in drawn)
        shared = {"yaxis": f"y{suffix(panel)}", "showlegend": panel == 0 and len(drawn) > 1}
        traces += [trace | shared for trace in drawn]
    span_axis: Spec = {"title": unit.title, "range": [0, max(longest, 1) * unit.per_window * 1.3]}
    span_axis |= {"autorange": "max", "autorangeoptions": {"include": span_axis["range"]}}
    panels = [("", span_axis), ("", {"title": "Order", **whole_ticks(highest)})]
    return figure(style, traces, time.stacked(style, panels, "Start time") | {"hoverdistance": 40})


def person_orders(orders: pl.DataFrame, time: TimeAxis, style: Style) -> go.Figure:
    """One person's highest `order` in each `window`."""
    values = time.peaks(orders, "order")
    trace = step_area(time, values, "Order %{y}", style.colour(0))
    y = {"title": "Highest order", **whole_ticks(values.max() + 0.2)}
    return figure(style, [trace], time.side_by_side(style, [""], y) | {"hoverdistance": -1})


def cleaning_steps(windows: pl.DataFrame, time: TimeAxis, style: Style) -> go.Figure:
    """Edges per window as `recorded`, `after_person` and `after_window`, on one time axis."""
    steps = {
        "recorded": "As recorded",
        "after_person": "After the person filter",
        "after_window": "After the window filter",
    }
    values = [time.peaks(windows, step) for step in steps]
    traces = [
        step_area(time, edges, "%{y:,} edges", style.colour(0), yaxis=f"y{suffix(n)}", name=name)
        for n, (edges, name) in enumerate(zip(values, steps.values(), strict=True))
    ]
    y = {"title": "Edges", "range": [0, max(values[0].max(), 1) * 1.05], "nticks": 4}
    layout = time.stacked(style, [(name, y) for name in steps.values()])
    return figure(style, traces, layout | {"hoverdistance": 40})
