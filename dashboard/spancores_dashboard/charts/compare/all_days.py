"""The heatmap of every day, on one scale."""

import math
from collections.abc import Sequence

import plotly.graph_objects as go
import polars as pl

from spancores.analysis.heatmap import staircases
from spancores.record.durations import DAY
from spancores_dashboard.charts.chart import (
    TOO_SHORT,
    Chart,
    NothingToDrawError,
)
from spancores_dashboard.charts.numbers import timed, with_minutes
from spancores_dashboard.drawing.staircases import Panel, Scales, order_legend, outlines, span_range
from spancores_dashboard.drawing.theme import (
    Spec,
    Style,
    axis,
    figure,
    heading,
    x_axis,
)
from spancores_dashboard.drawing.time_axis import TimeAxis, on_panel, suffix
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.scene import Scene

MOST_DAYS = 32


def _stairs(scene: Scene, starts: range) -> pl.DataFrame:
    return staircases(scene.cores, starts).filter(pl.col("span") >= scene.view.min_span)


def _draw(scene: Scene, style: Style) -> go.Figure:
    if scene.coarse:
        raise NothingToDrawError("A day holds too few of these windows. Choose shorter ones.")
    if not scene.study.maximal.height:
        raise NothingToDrawError(TOO_SHORT)
    timeline, days = scene.graph.timeline, scene.graph.days.head(MOST_DAYS)
    # Every panel covers the same hours: from the earliest start of a day to the latest end.
    opens, closes = (
        timeline.clock.wall(timeline.times(days[end].to_numpy())) % DAY // timeline.width
        for end in ("first", "last")
    )
    panels = []
    for (first, last), since in zip(days.select("first", "last").rows(), opens, strict=True):
        midnight = first - int(since)
        time = TimeAxis(timeline, range(midnight + opens.min(), midnight + closes.max() + 1))
        panels.append(
            (Panel(scene.date_label(first), _stairs(scene, range(first, last + 1))), time)
        )
    spans = range(scene.view.min_span, scene.study.maximal["span"].to_numpy().max() + 1)
    return _figure(panels, Scales(scene.orders, 1, spans), style)


def _figure(days: Sequence[tuple[Panel, TimeAxis]], scales: Scales, style: Style) -> go.Figure:
    """A grid of heatmaps on one scale, each on its own stretch of time."""
    columns = _grid_columns(len(days), style.width)
    rows = math.ceil(len(days) / columns)
    unit = SpanUnit.for_spans(scales.spans[-1], days[0][1].timeline.width)
    traces = order_legend(scales, style)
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
            range=span_range(scales.spans, unit),
            showticklabels=not column,
        )
        layout["annotations"].append(heading(panel.heading, left, top))
        traces += [trace | on_panel(n) for trace in outlines(panel, time, scales, unit, style)]
    return figure(style, traces, layout, "Order")


def _grid_columns(panels: int, width: int) -> int:
    """How many of `panels` small heatmaps stand in a row `width` pixels wide."""
    most = max(width // 190, 1)
    return math.ceil(panels / math.ceil(panels / most))


def _days_note(scene: Scene) -> str:
    days = scene.graph.days.height
    return f"The first {MOST_DAYS} of {days:,} days" if days > MOST_DAYS else ""


ALL_DAYS = Chart(
    name="all-days",
    title="Every day on one scale",
    caption="The heatmap of each day, with the same hours, spans and colours. A shape that comes "
    "back every day belongs to the timetable.",
    draw=_draw,
    numbers=lambda scene: with_minutes(
        scene, timed(scene, _stairs(scene, range(scene.graph.n_windows)), "start")
    ),
    subject=_days_note,
)
