"""The heatmap of the days shown: observed, reshuffled, both, or only what is beyond chance."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from spancores.analysis.heatmap import cells
from spancores.arrays import Int64s
from spancores.cores.decomposition import Decomposition
from spancores.nulls.significance import LEVEL
from spancores.record.clock import Timeline
from spancores.record.durations import MINUTE, format_duration
from spancores_dashboard.charts.chart import Chart, NothingToDrawError, needs_cores, the_reshuffles
from spancores_dashboard.charts.numbers import in_sight, labelled, timed, with_minutes
from spancores_dashboard.drawing import marks
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.links import answering, describe, links
from spancores_dashboard.drawing.staircases import (
    Panel,
    Scales,
    arrow_look,
    order_legend,
    outlines,
    span_range,
)
from spancores_dashboard.drawing.theme import CLEAR, Spec, Style, plain
from spancores_dashboard.drawing.time_axis import TimeAxis, on_panel
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import day_cores, order_scale, passing_filters, stairs
from spancores_dashboard.state.span_limit import cut_note, span_limit

_HEIGHT, _SUBJECT_HEIGHT = 388, 25
_MARGINS = 76  # Pixels, left and right together.
_MOST_MARKS = 1200
_ARROW_PIXELS = 9  # The room for each arrow along the top.

# The most cells that answer the pointer, across and up. Beyond that, one stands for its neighbours.
_PICK_COLUMNS, _PICK_ROWS = 130, 52


def _decompositions(scene: Scene) -> dict[str, Decomposition]:
    """What each panel shows, by its name in the saved table."""
    view = scene.view
    if not view.null:
        return {"": scene.cores}
    if view.show == "beyond" and scene.chance.no_verdict:
        raise NothingToDrawError("This model cannot say what is beyond chance here.")
    if view.show == "beyond" and scene.chance.ensemble:
        return {f"Beyond chance (adjusted p ≤ {LEVEL})": scene.cores}
    observed = {"Observed": scene.cores} if view.show != "reshuffled" else {}
    with_null = view.show in ("reshuffled", "both")
    return observed | ({f"Reshuffled ({view.model})": scene.chance.reshuffled} if with_null else {})


def _panels(scene: Scene) -> list[tuple[Panel, Decomposition]]:
    floors = None
    if scene.view.show == "beyond" and scene.chance.ensemble:
        floors = scene.chance.ensemble.significant_spans(order_scale(scene).highest, LEVEL)
    return [
        (Panel(name, stairs(scene, cores), floors=floors), cores)
        for name, cores in _decompositions(scene).items()
    ]


def _numbers(scene: Scene) -> pl.DataFrame:
    """The longest span of each order from each start, which is all that the heatmap holds."""
    frames = {}
    for panel, _ in _panels(scene):
        rows = panel.stairs
        if panel.floors is not None:
            floors = panel.floors[rows["order"] - 1]
            minutes = floors * (scene.view.width / MINUTE)
            rows = rows.with_columns(significant_from=floors, significant_from_minutes=minutes)
            frames["Within chance"] = rows.filter(order=scene.view.min_order)
            rows = rows.filter(pl.col("span") >= pl.col("significant_from"))
        frames[panel.heading or "Observed"] = rows
    return with_minutes(scene, timed(scene, labelled(frames), "start"))


def _longest(scene: Scene, panels: Sequence[tuple[Panel, Decomposition]]) -> int:
    """The longest span. The observed ones count even if hidden, so switching moves nothing."""
    hidden = [] if panels[0][1] is scene.cores else [stairs(scene, scene.cores)]
    every = pl.concat([*hidden, *(panel.stairs for panel, _ in panels)])
    return int(needs_cores(scene, every)["span"].to_numpy().max())


def _spans(scene: Scene, panels: Sequence[tuple[Panel, Decomposition]]) -> range:
    """The spans on the axis."""
    longest = _longest(scene, panels)
    return range(scene.view.min_span, min(longest, span_limit(scene) or longest) + 1)


def _cut(scene: Scene) -> str:
    """Says where the span axis stops, if that leaves out anything that would be drawn."""
    panels = _panels(scene)
    top = _spans(scene, panels)[-1]
    longest = max(panel.stairs["span"].to_numpy().max(initial=0) for panel, _ in panels)
    return cut_note(scene, top, longest)


def _draw(scene: Scene, style: Style) -> Figure:
    view, time, panels = scene.view, scene.time, _panels(scene)
    spans = _spans(scene, panels)
    starts, picked_spans = _pick_grid(time, spans)
    finished = []
    for panel, cores in panels:
        if cores is scene.cores:
            dots = in_sight(scene, passing_filters(scene, day_cores(scene)), "start")
            if panel.floors is not None:
                dots = dots.filter(pl.col("adjusted_p_value") <= LEVEL)
            dots = dots.filter(pl.col("span") <= spans[-1])
            dots = dots.sort("span", descending=True, maintain_order=True).head(_MOST_MARKS)
            panel = replace(panel, marks=dots, selectable=True)
        else:
            panel = replace(panel, heading=plain(scene.chance.model.title))
        if style.interactive:
            columns = panel.stairs.filter(np.isin(panel.stairs["start"], starts))
            panel = replace(panel, cells=cells(cores, columns, picked_spans))
        finished.append(panel)
    drawn = _figure(finished, time, Scales(order_scale(scene), view.min_order, spans), style)
    if spans[-1] < _longest(scene, panels):
        if style.interactive:  # The line that says so takes its room from the figure.
            drawn.layout["height"] = _HEIGHT - _SUBJECT_HEIGHT
        elif view.max_span:  # A sheet widens its panels' axes to one range, but not past this.
            drawn.layout["yaxis"]["maxallowed"] = drawn.layout["yaxis"]["range"][1]
    return drawn


def _figure(panels: Sequence[Panel], time: TimeAxis, scales: Scales, style: Style) -> Figure:
    """Heatmaps side by side, on the same axes and colours."""
    unit = SpanUnit.for_spans(scales.spans[-1], time.timeline.width).agreed(style)
    traces = order_legend(scales, style)
    bottom, top = span_range(scales.spans, unit)
    cell_pixels = (style.width - _MARGINS) / len(panels) / len(time.windows)
    for n, panel in enumerate(panels):
        drawn = outlines(panel, time, scales, unit, style)
        if panel.cells is not None:
            drawn.append(_pick_layer(panel.cells, panel.selectable, time, scales, unit))
        if panel.marks is not None:
            dots = _marks(panel.marks, panel.selectable, time.timeline, unit)
            drawn.append(dots | {"marker": _mark_look(cell_pixels, style)})
            drawn[-1]["showlegend"] = n == 0
        if (cut := panel.stairs.filter(pl.col("span") > scales.spans[-1])).height:
            arrows = _arrows(cut, panel.selectable, time.timeline, _ARROW_PIXELS / cell_pixels)
            is_first = all(trace.get("name") != arrows["name"] for trace in traces)
            drawn.append(arrows | {"y": [top] * len(arrows["x"]), "marker": arrow_look(style)})
            drawn[-1]["showlegend"] = is_first
        traces += [trace | on_panel(n) for trace in drawn]
    y = {"title": unit.title, "range": [bottom, top]}
    layout = time.side_by_side(style, [panel.heading for panel in panels], y, "Start time")
    if panels[0].selectable and style.interactive:
        layout |= marks.in_the_browser(spanUnit=unit.per_window)
    elif panels[0].selectable and time.selected and time.selected.start in time.windows:
        height = len(time.selected) * unit.per_window
        if height <= top:
            layout["shapes"].append(marks.ring(time.selected.start + 0.5, height, style))
    return figure(style, traces, layout | {"hoverdistance": 4}, "Order")


def _pick_grid(time: TimeAxis, spans: range) -> tuple[Int64s, Int64s]:
    """The starts and the spans of the cells that answer the pointer."""
    starts = time.windows[:: math.ceil(len(time.windows) / _PICK_COLUMNS)]
    return np.array(starts), np.array(spans[:: math.ceil(len(spans) / _PICK_ROWS)])


def _pick_layer(
    cells: pl.DataFrame, selectable: bool, time: TimeAxis, scales: Scales, unit: SpanUnit
) -> Spec:
    starts, spans = _pick_grid(time, scales.spans)
    at = np.searchsorted(spans, cells["span"]), np.searchsorted(starts, cells["start"])

    def grid(values: ArrayLike, blank: object = "", kind: type = object) -> np.ndarray:
        filled: np.ndarray = np.full((len(spans), len(starts)), blank, kind)
        filled[at] = values
        return filled

    layer = {
        "type": "heatmap",
        "x": np.append(starts, time.windows.stop),
        "y": (np.append(spans, scales.spans.stop) - 1) * unit.per_window,
        "z": grid(cells["order"], np.nan, np.float32),
        "hovertext": grid(describe(cells, time.timeline)),
        "hovertemplate": "%{hovertext}<extra></extra>",
        "hoverongaps": False,
        "colorscale": [[0, CLEAR], [1, CLEAR]],
        "showscale": False,
    }
    return layer | ({"customdata": grid(links(cells))} if selectable else {})


def _mark_look(cell_pixels: float, style: Style) -> Spec:
    """A pale dot in a dark ring, which shows on any colour, and is about as wide as a cell."""
    size = float(np.clip(0.8 * cell_pixels, 2.2, 4))
    ring = {"color": style.palette.ink, "width": size / 5}
    return {"size": size, "color": style.palette.paper, "line": ring}


def _arrows(cut: pl.DataFrame, selectable: bool, timeline: Timeline, apart: float) -> Spec:
    """A mark for the longest of the `cut` stairs in each stretch of `apart` windows."""
    stretch = (pl.col("start") - pl.col("start").min()) // math.ceil(apart)
    longest_first = cut.sort("span", "order", descending=True, maintain_order=True)
    kept = longest_first.filter(stretch.is_first_distinct()).sort("start")
    starts, spans = kept["start"].to_numpy(), kept["span"].to_numpy()
    labels = zip(timeline.interval_labels(starts, starts + spans - 1), spans.tolist(), strict=True)
    hover = (f"<b>{label}</b> ({format_duration(n * timeline.width)})" for label, n in labels)
    arrows = {"x": starts + 0.5, "name": "Longer", "mode": "markers", "cliponaxis": False}
    return arrows | answering(hover, links(kept) if selectable else (), "Longer than the axis")


def _marks(cores: pl.DataFrame, selectable: bool, timeline: Timeline, unit: SpanUnit) -> Spec:
    """A dot on the top edge of each one's cell, where the axis gives its span."""
    return {
        "x": cores["start"].to_numpy() + 0.5,
        "y": cores["span"].to_numpy() * unit.per_window,
        "name": "Maximal",
        "mode": "markers",
        **answering(describe(cores, timeline), links(cores) if selectable else (), "Maximal"),
    }


HEATMAP = Chart(
    name="heatmap",
    title="When groups held together",
    caption="Each cell is a stretch of time: its start is across and its length is up, so tall "
    "shapes lasted long. Its colour is the order: how many contacts each member kept throughout.",
    subject=_cut,
    draw=_draw,
    numbers=_numbers,
    unit=lambda scene: SpanUnit.for_spans(_spans(scene, _panels(scene))[-1], scene.view.width),
    height=_HEIGHT,
    waits=the_reshuffles,
    follows=("days", "null", "filters", "selection"),
)
