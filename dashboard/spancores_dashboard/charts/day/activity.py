"""Edges per window over the whole record, with its long empty stretches folded."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from spancores.arrays import Floats, Int64s
from spancores.record.clock import Timeline
from spancores.record.durations import HOUR
from spancores.record.graph import TemporalGraph
from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.charts.numbers import timed
from spancores_dashboard.drawing import marks
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.steps import step_area
from spancores_dashboard.drawing.text import text_width
from spancores_dashboard.drawing.theme import Spec, Style, translucent
from spancores_dashboard.drawing.time_axis import BINS, TimeAxis, stretch
from spancores_dashboard.drawing.units import count_ticks
from spancores_dashboard.state.scene import Scene

# A stretch is folded if it is empty for this long, and for this share of the record.
_FOLDED = 3 * HOUR
_FOLDED_SHARE = 0.01
_FOLD_PIXELS = 14


def _draw(scene: Scene, style: Style) -> Figure:
    """The edges per window over the whole record, dimmed outside the windows in sight."""
    edges, shown, parts = scene.graph.activity, scene.time.windows, _unfolded(scene.graph)
    whole = TimeAxis(scene.graph.timeline, range(scene.graph.n_windows))
    knots, places = _knots(parts, style.width)

    place = partial(np.interp, xp=knots, fp=places)
    traces, in_all = [], sum(map(len, parts))
    for part in parts:
        time = TimeAxis(whole.timeline, part, bins=math.ceil(BINS * len(part) / in_all))
        days = np.repeat(time.timeline.days(time.edges[:-1]), 2)
        links = [f"day={day}" for day in days.tolist()]
        trace = step_area(time, time.peaks(edges, "edges"), "Edges: %{y:,}", style.colour(0))
        traces.append(trace | {"x": place(trace["x"]), "customdata": links})

    y: Spec = {"title": "Edges", "rangemode": "tozero", "tickformat": "~s"}
    y |= count_ticks(edges["edges"].to_numpy().max(), 3)
    layout = whole.side_by_side(style, [""], y, title="" if style.interactive else "Time")
    layout["xaxis"] |= {"range": places[[0, -1]].tolist(), "fixedrange": True}
    if len(parts) > 1:
        layout["xaxis"] |= _ticks(parts, places, whole.timeline, style.width)
    veil = translucent(style.palette.paper, 0.68)
    layout["shapes"] += [
        stretch("x", float(place(low)), float(place(high)), veil)
        for low, high in ((0, shown.start), (shown.stop, whole.windows.stop))
        if low < high
    ]
    layout["shapes"] += [_fold(at, style) for at in places[1:-1].reshape(-1, 2).mean(axis=1)]
    if style.interactive:
        layout |= marks.in_the_browser(knots=np.column_stack([knots, places]).tolist())
    elif ends := replace(whole, selected=scene.time.selected).selected_in_sight:
        layout["shapes"].append(marks.interval([float(place(end)) for end in ends], "y", style))
    return figure(style, traces, layout | {"hoverdistance": -1, "margin": {"b": 36}})


def _unfolded(graph: TemporalGraph) -> list[range]:
    """The stretches of windows between the folds."""
    windows = graph.activity["window"].to_numpy()
    least = max(_FOLDED / graph.timeline.width, _FOLDED_SHARE * graph.n_windows, 3)
    gaps = np.flatnonzero(np.diff(windows) > least)
    starts, stops = [0, *windows[gaps + 1]], [*windows[gaps] + 1, graph.n_windows]
    return list(map(range, starts, stops))


def _knots(parts: list[range], pixels: int) -> tuple[Int64s, Floats]:
    """The windows at which each part starts and stops, and their places on the axis."""
    knots = np.array([(part.start, part.stop) for part in parts]).ravel()
    lengths = np.diff(knots, prepend=0).astype(np.float64)
    fold = min(_FOLD_PIXELS / pixels, 0.3 / len(parts))
    lengths[2::2] = lengths[1::2].sum() * fold / (1 - fold * (len(parts) - 1))
    return knots, lengths.cumsum()


def _ticks(parts: list[range], places: Floats, timeline: Timeline, width: int) -> Spec:
    """Times in the parts that have room for them, each part's first with its date."""
    scale = (width - 80) / places[-1]
    ticks: list[tuple[float, str]] = []
    for part, left in zip(parts, places[::2].tolist(), strict=True):
        date = timeline.day_label(part.start)
        own = TimeAxis(timeline, part).ticks(len(part) * scale)
        if len(part) * scale < 130 or not own["tickvals"]:
            ticks.append((left + len(part) / 2, date))
            continue
        first, *later = own["ticktext"]
        is_only_a_time = ":" in first and "<br>" not in first
        labels = [f"{first}<br>{date}" if is_only_a_time else first, *later]
        ticks += [
            (left + at - part.start, text) for at, text in zip(own["tickvals"], labels, strict=True)
        ]
    kept, taken_to = {}, -math.inf
    for at, text in ticks:
        half = text_width(text) / 2 + 4
        if taken_to < at * scale - half and at * scale + half < places[-1] * scale + 16:
            kept[at], taken_to = text, at * scale + half
    return {"tickvals": list(kept), "ticktext": list(kept.values())}


def _fold(at: float, style: Style) -> Spec:
    """Two strokes across the axis, the usual sign of a break in it."""
    place = {"xanchor": at, "yref": "paper", "yanchor": 0}
    place |= {"xsizemode": "pixel", "ysizemode": "pixel"}
    line = {"color": style.palette.muted, "width": 1.2}
    return {"type": "path", "path": "M-4,-5L0,7M0,-5L4,7", "line": line, "name": "fold", **place}


def _caption(scene: Scene) -> str:
    folded = len(_unfolded(scene.graph)) > 1
    fold = " At //, hours without contact are left out." if folded else ""
    return f"Pairs in contact in each window.{fold}"


ACTIVITY = Chart(
    name="activity",
    title="Edges per window",
    caption=_caption,
    draw=_draw,
    numbers=lambda scene: timed(scene, scene.graph.activity),
    height=100,
    follows=("selection",),
)
