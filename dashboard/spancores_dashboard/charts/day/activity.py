"""Edges per window over the whole record."""

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.charts.numbers import timed
from spancores_dashboard.drawing.steps import step_area
from spancores_dashboard.drawing.theme import Style, figure, texts, translucent
from spancores_dashboard.drawing.time_axis import TimeAxis, stretch
from spancores_dashboard.state.scene import Scene


def _draw(scene: Scene, style: Style) -> go.Figure:
    graph = scene.graph
    time = TimeAxis(graph.timeline, range(graph.n_windows), selected=scene.time.selected)
    return _figure(graph.activity, time, scene.time.windows, style)


def _figure(edges: pl.DataFrame, time: TimeAxis, shown: range, style: Style) -> go.Figure:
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


ACTIVITY = Chart(
    name="activity",
    title="Edges per window",
    caption="Pairs in contact in each window of the whole record.",
    draw=_draw,
    numbers=lambda scene: timed(scene, scene.graph.activity),
    height=108,
    follows=("selection",),
)
