"""Edges per window before and after each filter."""

from dataclasses import replace

import numpy as np
import polars as pl

from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.charts.numbers import timed
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.steps import step_area
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.time_axis import TimeAxis, suffix
from spancores_dashboard.drawing.units import count_ticks
from spancores_dashboard.state.cleaning import cleaning_of, opening_hours
from spancores_dashboard.state.scene import Scene

_MOST_SHADES = 120


def _closed(scene: Scene, time: TimeAxis) -> list[range]:
    """The stretches of the axis outside the opening hours, unless they are too many to see."""
    if (hours := opening_hours(scene)) is None:
        return []
    closed = ~hours.is_open(time.timeline, time.edges[:-1])
    turns = time.edges[np.flatnonzero(np.diff(closed, prepend=False, append=False))]
    stretches = [range(*ends) for ends in turns.reshape(-1, 2).tolist()]
    return stretches if len(stretches) <= _MOST_SHADES else []


def _time(scene: Scene) -> TimeAxis:
    graph = scene.study.recorded.graph
    return TimeAxis(graph.timeline, scene.zoomed(range(graph.n_windows)))


def _numbers(scene: Scene) -> pl.DataFrame:
    windows = _time(scene).windows
    in_sight = pl.col("window").is_between(windows[0], windows[-1])
    return timed(scene, cleaning_of(scene).windows.filter(in_sight))


def _draw(scene: Scene, style: Style) -> Figure:
    """The edges per window after each step, one above another."""
    time, anomaly = _time(scene), scene.view.anomaly
    time = replace(time, closed=_closed(scene, time), selected=anomaly.windows if anomaly else None)
    steps = {
        "recorded": "As recorded",
        "after_person": "After the person filter",
        "after_window": "After both filters",
    }
    values = [time.peaks(cleaning_of(scene).windows, step) for step in steps]
    traces = [
        step_area(time, edges, "Edges: %{y:,}", style.colour(0), yaxis=f"y{suffix(n)}", name=name)
        for n, (edges, name) in enumerate(zip(values, steps.values(), strict=True))
    ]
    highest = max(values[0].max(), 1)
    y = {"title": "Edges", "range": [0, highest * 1.05], **count_ticks(highest, 4)}
    layout = time.stacked(style, [(name, y) for name in steps.values()])
    return figure(style, traces, layout | {"hoverdistance": 40})


STEPS = Chart(
    name="cleaning",
    title="Edges before and after cleaning",
    caption="An edge is a pair in contact in one window. Stuck badges show as edges that go on "
    "through the night. Closed hours are shaded.",
    draw=_draw,
    numbers=_numbers,
    height=320,
    follows=("recorded", "anomaly"),
)
