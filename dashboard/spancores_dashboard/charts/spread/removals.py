"""When in the day each action removes contact."""

import math

import polars as pl

from spancores.record.clock import Clock, Timeline
from spancores.record.durations import DAY, MINUTE, format_duration
from spancores.record.periods import parse_periods
from spancores.spreading.profiles import by_time_of_day
from spancores_dashboard.charts.chart import NothingToDrawError
from spancores_dashboard.charts.spread.results import (
    LEGEND_TITLE,
    comparison_chart,
    comparison_of,
    series,
)
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.steps import step_line
from spancores_dashboard.drawing.theme import Style, translucent
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.drawing.units import count_ticks
from spancores_dashboard.state.scene import Scene

_LEAST_STEP = 15 * MINUTE


def _day(scene: Scene) -> Timeline:
    """One day, in steps of whole windows."""
    width = scene.view.width
    if width >= DAY:
        raise NothingToDrawError("Windows of a day or more have no time of day.")
    return Timeline(Clock("daily"), 0, width * math.ceil(_LEAST_STEP / width))


def _removed(scene: Scene) -> pl.DataFrame:
    step = _day(scene).width
    removed = by_time_of_day(comparison_of(scene), scene.graph, step)
    return removed.drop("random_as_apart", strict=False)


def _numbers(scene: Scene) -> pl.DataFrame:
    removed = _removed(scene)
    return removed.select(
        _day(scene).stamps(removed["step"].to_numpy()).alias("time_of_day"),
        "edges",
        pl.exclude("step", "edges").name.prefix("removed_by_"),
    )


def _draw(scene: Scene, style: Style) -> Figure:
    removed, comparison, day = _removed(scene), comparison_of(scene), _day(scene)
    steps = range(removed["step"][0], removed["step"][-1] + 1)
    time = TimeAxis(day, steps, parse_periods(scene.periods))
    shade = {"fill": "tozeroy", "fillcolor": translucent(style.palette.null, 0.25)}
    every = {"name": "All edges", "showlegend": True, "line": {"width": 0}, **shade}
    traces = [step_line(time, removed["edges"].to_numpy(), "All edges: %{y:,}", **every)]
    for action in removed.columns[2:]:
        look = series(action, comparison, scene, style)
        hover = "%{fullData.name}: %{y:,.0f} removed"
        traces.append(step_line(time, removed[action].to_numpy(), hover, **look))
    known = scene.graph.timeline.clock.kind != "elapsed"
    y = {"title": f"Edges per {format_duration(day.width)}", "rangemode": "tozero"}
    y |= count_ticks(removed["edges"].to_numpy().max(), 6)
    layout = time.side_by_side(
        style, [""], y, "Time of day" if known else "Time in each 24 h (elapsed)"
    )
    layout["xaxis"]["fixedrange"] = True  # A zoom is of the record's windows, and these are not.
    return figure(style, traces, layout | {"height": 260, "dragmode": False}, LEGEND_TITLE)


REMOVALS = comparison_chart(
    name="removals",
    title="When each action removes contact",
    caption="The shaded area is all the contact at each time of day, added up over the days. Each "
    "line is how much of it an action removes.",
    draw=_draw,
    numbers=_numbers,
    height=310,
)
