"""The longest span and the highest order from each start."""

import numpy as np
import polars as pl

from spancores.analysis.extremes import MEASURES, extremes
from spancores.nulls.bands import SHARES
from spancores.record.durations import MINUTE
from spancores_dashboard.charts.chart import Chart, needs_cores, the_reshuffles
from spancores_dashboard.charts.numbers import in_sight, timed
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.steps import BAND, MEDIAN, step_band, step_line
from spancores_dashboard.drawing.theme import Spec, Style, translucent
from spancores_dashboard.drawing.time_axis import suffix
from spancores_dashboard.drawing.units import SpanUnit, whole_ticks
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import stairs, unfiltered


def _bands(scene: Scene) -> dict[str, pl.DataFrame] | None:
    ensemble = scene.chance.ensemble
    return {measure: ensemble.extreme_bands(measure) for measure in MEASURES} if ensemble else None


def _numbers(scene: Scene) -> pl.DataFrame:
    frame = extremes(scene.cores, scene.view.min_span)
    for measure, bands in (_bands(scene) or {}).items():
        bounds = pl.exclude("window").name.prefix(f"{measure}_")
        frame = frame.hstack(bands.select(bounds))
    if scene.view.null:
        first = pl.exclude("window").name.suffix("_reshuffled")
        frame = frame.hstack(extremes(scene.chance.reshuffled, scene.view.min_span).select(first))
    minutes = pl.col("^longest_span.*$") * (scene.view.width / MINUTE)
    return timed(scene, in_sight(scene, frame)).with_columns(minutes.name.suffix("_minutes"))


def _longest(scene: Scene, observed: pl.DataFrame) -> int:
    return int(scene.time.peaks(observed, "longest_span").max())


def _unit(scene: Scene) -> SpanUnit:
    longest = _longest(scene, extremes(scene.cores, scene.view.min_span))
    return SpanUnit.for_spans(longest, scene.view.width)


def _draw(scene: Scene, style: Style) -> Figure:
    """The `longest_span` and `highest_order` by start, over the bands or else one reshuffle."""
    needs_cores(scene, stairs(unfiltered(scene), scene.cores))
    view, time, bands = scene.view, scene.time, _bands(scene)
    observed = extremes(scene.cores, view.min_span)
    has_one = view.null and bands is None
    reshuffled = extremes(scene.chance.reshuffled, view.min_span) if has_one else None
    longest = _longest(scene, observed)
    unit = SpanUnit.for_spans(longest, view.width).agreed(style)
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


def _caption(scene: Scene) -> str:
    text = "How long and how tight the span-cores that start at each time became."
    if scene.chance.ensemble:
        return (
            f"{text} The grey band holds 95% of the reshuffles. Chance alone crosses it now and "
            "then, so one crossing proves nothing."
        )
    return text


EXTREMES = Chart(
    name="extremes",
    title="Longest span and highest order",
    caption=_caption,
    draw=_draw,
    numbers=_numbers,
    unit=_unit,
    height=280,
    waits=the_reshuffles,
    follows=("days", "null", "selection"),
)
