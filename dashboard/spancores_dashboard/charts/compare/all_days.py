"""The heatmap of every day, on one scale."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from spancores.analysis.heatmap import staircases
from spancores_dashboard.charts.chart import TOO_SHORT, Chart, NothingToDrawError
from spancores_dashboard.charts.numbers import timed, with_minutes
from spancores_dashboard.drawing.curves import shares
from spancores_dashboard.drawing.figure import Figure, axis, figure, heading, x_axis
from spancores_dashboard.drawing.margins import Legend
from spancores_dashboard.drawing.staircases import (
    Panel,
    Scales,
    arrow_look,
    order_legend,
    outlines,
    span_range,
)
from spancores_dashboard.drawing.text import text_width
from spancores_dashboard.drawing.theme import Spec, Style, translucent
from spancores_dashboard.drawing.time_axis import TimeAxis, on_panel, suffix
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import day_cores, maximal, order_scale, unfiltered
from spancores_dashboard.state.span_limit import cut_note, span_limit

MOST_DAYS = 32

_WHOLE_HOUR = re.compile(r"\d\d:00(<br>.*)?")

# In pixels: the bounds on a panel, and the room between panels and under them.
_NARROWEST, _NARROW, _LOWEST, _HIGHEST = 68, 200, 36, 160
_GAP, _HEADING = 10, 24
_MARGIN = {"l": 54, "r": 6, "b": 44}


def _stairs(scene: Scene, starts: range) -> pl.DataFrame:
    return staircases(scene.cores, starts).filter(pl.col("span") >= scene.view.min_span)


def _numbers(scene: Scene) -> pl.DataFrame:
    drawn = range(scene.graph.days.head(MOST_DAYS)["last"][-1] + 1)
    stairs = with_minutes(scene, timed(scene, _stairs(scene, drawn), "start"))
    return stairs.with_columns(day=scene.graph.timeline.days(stairs["start"].to_numpy()))


def _drawn_days(scene: Scene) -> Scene:
    """The days that are drawn, taken together and with no filter."""
    return unfiltered(scene).changed(day=range(1, scene.graph.days["day"].head(MOST_DAYS)[-1] + 1))


def _longest(scene: Scene) -> int:
    return int(day_cores(_drawn_days(scene))["span"].to_numpy().max(initial=scene.view.min_span))


def _spans(scene: Scene) -> range:
    """The spans on the axis. As on the heatmap, a few very long ones do not flatten the rest."""
    longest = _longest(scene)
    return range(scene.view.min_span, min(longest, span_limit(_drawn_days(scene)) or longest) + 1)


def _draw(scene: Scene, style: Style) -> Figure:
    if scene.coarse:
        raise NothingToDrawError("A day holds too few of these windows. Choose shorter ones.")
    if not maximal(scene).height:
        raise NothingToDrawError(TOO_SHORT)
    timeline, days = scene.graph.timeline, scene.graph.days.head(MOST_DAYS)
    # Every panel covers the same hours: from the earliest start of a day to the latest end.
    opens, closes = (
        timeline.times_of_day(days[end].to_numpy()) // timeline.width for end in ("first", "last")
    )
    panels = []
    for (first, last), since in zip(days.select("first", "last").rows(), opens, strict=True):
        midnight = first - int(since)
        time = TimeAxis(timeline, range(midnight + opens.min(), midnight + closes.max() + 1))
        panels.append(
            (Panel(scene.date_label(first), _stairs(scene, range(first, last + 1))), time)
        )
    scales = Scales(order_scale(scene), 1, _spans(scene))
    return _figure(panels, scene.graph.days.height, scales, style)


class _Grid(NamedTuple):
    """Equal panels, each `width` by `height` pixels."""

    columns: int
    rows: int
    width: float
    height: float

    @classmethod
    def best(cls, count: int, narrowest: float, width: float, height: float) -> "_Grid":
        """The largest panels for all `count` days in this room, or else for as many as fit."""
        most_columns = max(int((width + _GAP) / (narrowest + _GAP)), 1)
        most_rows = max(int((height + _HEADING) / (_LOWEST + _HEADING)), 1)
        count, grids = min(count, most_columns * most_rows), []
        for rows in range(math.ceil(count / most_columns), min(count, most_rows) + 1):
            columns = math.ceil(count / rows)
            tall = min(max((height + _HEADING) / rows - _HEADING, _LOWEST), _HIGHEST)
            grids.append(cls(columns, rows, (width + _GAP) / columns - _GAP, tall))
        return max(grids, key=lambda grid: min(grid.width / 1.5, grid.height))


def _figure(
    days: Sequence[tuple[Panel, TimeAxis]], total: int, scales: Scales, style: Style
) -> Figure:
    """A grid of heatmaps on shared axes. It says so if it has fewer than the `total` of days."""
    unit = SpanUnit.for_spans(scales.spans[-1], days[0][1].timeline.width).agreed(style)
    traces = order_legend(scales, style)
    width = style.width - _MARGIN["l"] - _MARGIN["r"]
    legend = Legend.fitted([key["name"] for key in traces], "Order", style.width, width)
    room = min(max(0.7 * style.width, 600), style.height or math.inf)
    room -= legend.height + _HEADING + _MARGIN["b"]
    narrowest = max(text_width(f"<b>{panel.heading}</b>") for panel, _ in days)
    grid = _Grid.best(len(days), max(narrowest, _NARROWEST), width, room)
    days = days[: grid.columns * grid.rows]
    height = grid.rows * (grid.height + _HEADING) - _HEADING
    across, down = shares(grid.columns, _GAP / width), shares(grid.rows, _HEADING / height)[::-1]
    layout: Spec = {"annotations": [], "height": round(height + _MARGIN["b"]), "margin": _MARGIN}
    for n, (panel, time) in enumerate(days):
        row, column = divmod(n, grid.columns)
        layout[f"xaxis{suffix(n)}"] = x_axis(
            style,
            domain=across[column],
            anchor=f"y{suffix(n)}",
            range=[time.windows.start, time.windows.stop],
            showticklabels=n + grid.columns >= len(days),
            **_ticks(time, grid.width),
        )
        layout[f"yaxis{suffix(n)}"] = axis(
            style,
            domain=down[row],
            anchor=f"x{suffix(n)}",
            range=span_range(scales.spans, unit),
            showticklabels=not column,
            nticks=min(int(grid.height / 13), 5),
        )
        layout["annotations"].append(heading(panel.heading, across[column][0], down[row][1]))
        lowest, *others = outlines(panel, time, scales, unit, style)
        traces += [trace | on_panel(n) for trace in (lowest, *(o for o in others if len(o["x"])))]
        if (cut := panel.stairs.filter(pl.col("span") > scales.spans[-1])).height:
            # On a sheet, an axis that cuts something off must not be widened past its arrows.
            top = layout[f"yaxis{suffix(n)}"]["maxallowed"] = span_range(scales.spans, unit)[1]
            traces.append(_arrows(cut, top, style) | on_panel(n))
    title = (
        "Start time" if ":" in "".join(layout["xaxis"]["ticktext"]) else "Start (hour of the day)"
    )
    title += f"; the first {len(days)} of {total:,} days" if len(days) < total else ""
    shared = {"xref": "paper", "yref": "paper", "showarrow": False}
    under = {"text": title, "x": 0.5, "y": 0, "yanchor": "top", "yshift": -22}
    beside = {"text": unit.title, "x": 0, "y": 0.5, "xanchor": "right", "xshift": -32}
    layout["annotations"] += [shared | under, shared | beside | {"textangle": -90}]
    layout["plot_bgcolor"] = translucent(style.palette.muted, 0.06)
    return figure(style, traces, layout, "Order")


def _arrows(cut: pl.DataFrame, top: float, style: Style) -> Spec:
    """An arrow at the `top` of the axis, wherever one of the `cut` stairs reaches a new end."""
    starts = cut.group_by(end=pl.col("start") + pl.col("span")).agg(pl.col("start").min())["start"]
    x = starts.unique().sort().to_numpy() + 0.5
    look = {"mode": "markers", "marker": arrow_look(style), "cliponaxis": False}
    return {"x": x, "y": [top] * len(x), "name": "Longer", "hoverinfo": "skip", **look}


def _ticks(time: TimeAxis, pixels: float) -> Spec:
    """Times of day. A narrow panel has room for more if it writes only their hours."""
    ticks = time.ticks(max(2.2 * pixels + 40, 240))
    if pixels < _NARROW and all(map(_WHOLE_HOUR.fullmatch, ticks["ticktext"])):
        return ticks | {"ticktext": [str(int(text[:2])) for text in ticks["ticktext"]]}
    return time.ticks(pixels + 40)


ALL_DAYS = Chart(
    name="all-days",
    title="Every day on one scale",
    caption="A shape stands at the time when groups formed, and is as tall as they lasted. Its "
    "colour is the order: how many contacts each member kept throughout.",
    subject=lambda scene: cut_note(scene, _spans(scene)[-1], _longest(scene)),
    draw=_draw,
    numbers=_numbers,
    unit=lambda scene: SpanUnit.for_spans(_spans(scene).stop - 1, scene.view.width),
)
