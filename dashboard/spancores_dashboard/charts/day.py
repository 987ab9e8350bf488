"""The charts that sum up the days shown."""

from dataclasses import replace

import plotly.graph_objects as go
import polars as pl

from spancores.analysis.extremes import MEASURES
from spancores.analysis.lengths import span_lengths
from spancores_dashboard.charts.chart import (
    Chart,
    NothingToDrawError,
    in_sight,
    labelled,
    needs_cores,
    timed,
    with_minutes,
)
from spancores_dashboard.drawing import curves, lengths
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.drawing.timeline import timeline
from spancores_dashboard.state.scene import Scene

MOST_BARS = 500

_MOST_ATTRIBUTES = 8


def _draw_activity(scene: Scene, style: Style) -> go.Figure:
    graph = scene.graph
    time = TimeAxis(graph.timeline, range(graph.n_windows), selected=scene.time.selected)
    return curves.activity(graph.activity, time, scene.time.windows, style)


ACTIVITY = Chart(
    name="activity",
    title="Edges per window",
    caption="Pairs in contact in each window of the whole record.",
    draw=_draw_activity,
    numbers=lambda scene: timed(scene, scene.graph.activity),
    height=108,
    follows=("selection",),
)


def _purity_panels(scene: Scene) -> dict[str, pl.DataFrame]:
    if not scene.graph.attributes:
        raise NothingToDrawError(
            "Purity needs attributes, such as class or gender, and this data set has none. Add a "
            "people file, with an id and its attributes on each line: drop it in beside the "
            "contacts on the Import page, or start with --people FILE."
        )
    if not scene.view.null:
        return {"": scene.purity()}
    return {"Observed": scene.purity(), "Attributes permuted": scene.purity(permuted=True)}


def _draw_purity(scene: Scene, style: Style) -> go.Figure:
    panels = _purity_panels(scene)
    needs_cores(scene, in_sight(scene, scene.purity()))
    bands = scene.bands.purity if scene.bands else None
    return curves.purity(
        scene.graph.attributes[:_MOST_ATTRIBUTES], panels, bands, scene.time, style
    )


def _purity_numbers(scene: Scene) -> pl.DataFrame:
    frames = {
        name or "Observed": curve.drop("time") for name, curve in _purity_panels(scene).items()
    }
    frames |= {"Bands": scene.bands.purity} if scene.bands else {}
    return timed(scene, in_sight(scene, labelled(frames)))


PURITY = Chart(
    name="purity",
    title="Who held together",
    caption="Purity is the share of a span-core’s members who have its commonest value, averaged "
    "over the maximal span-cores alive. At 1, nobody mixes. The null model permutes the values "
    "among the people, which shows the purity that chance alone would give.",
    draw=_draw_purity,
    numbers=_purity_numbers,
    height=270,
    follows=("days", "permuted", "selection"),
)


def _lengths(scene: Scene) -> dict[str, pl.DataFrame]:
    min_span = scene.view.min_span
    frames = {"Observed": span_lengths(scene.cores, min_span, scene.windows)}
    if scene.bands:
        frames["Bands"] = scene.bands.ensemble.length_bands(scene.days)
    elif scene.view.null:
        frames["Reshuffled"] = span_lengths(scene.reshuffled, min_span, scene.windows)
    return frames


def _draw_lengths(scene: Scene, style: Style) -> go.Figure:
    frames = _lengths(scene)
    return lengths.span_lengths(
        {"Observed": needs_cores(scene, frames["Observed"])},
        scene.view.width,
        style,
        log=scene.view.scale == "log",
        reshuffled=frames.get("Reshuffled"),
        bands=frames.get("Bands"),
    )


LENGTHS = Chart(
    name="span-lengths",
    title="How long they lasted",
    caption="The share of maximal span-cores with each span. A long tail to the right, beyond "
    "the grey of the null model, means groups that lasted longer than chance allows.",
    draw=_draw_lengths,
    numbers=lambda scene: with_minutes(scene, labelled(_lengths(scene))),
    follows=("days", "null"),
)


def _draw_extremes(scene: Scene, style: Style) -> go.Figure:
    needs_cores(scene, scene.stairs)
    reshuffled = scene.extremes(reshuffled=True) if scene.view.null else None
    bands = scene.bands.extremes if scene.bands else None
    return curves.extremes(scene.extremes(), reshuffled, bands, scene.time, style)


def _extremes_numbers(scene: Scene) -> pl.DataFrame:
    frame = scene.extremes()
    for measure in MEASURES if scene.bands else ():
        assert scene.bands
        bounds = pl.exclude("window").name.prefix(f"{measure}_")
        frame = frame.hstack(scene.bands.extremes[measure].select(bounds))
    if scene.view.null:
        first = pl.exclude("window").name.suffix("_reshuffled")
        frame = frame.hstack(scene.extremes(reshuffled=True).select(first))
    return timed(scene, in_sight(scene, frame))


EXTREMES = Chart(
    name="extremes",
    title="Longest span and highest order",
    caption="Among the span-cores that start at each time. Where the line rises above the grey of "
    "the null model, groups were more lasting, or tighter, than chance.",
    draw=_draw_extremes,
    numbers=_extremes_numbers,
    follows=("days", "null", "selection"),
)


def core_table(scene: Scene) -> pl.DataFrame:
    """The maximal span-cores of the days shown that pass the filters, for a download."""
    cores = scene.filtered(scene.day_cores)
    if name := scene.colour[0]:
        cores = cores.rename({"commonest": f"commonest_{name}", "purity": f"{name}_purity"})
    return with_minutes(scene, cores.select(pl.exclude("members"), "members"))


def bars_in_sight(scene: Scene) -> pl.DataFrame:
    """Those that overlap the time axis."""
    windows = scene.time.windows
    overlaps = (pl.col("end") >= windows.start) & (pl.col("start") < windows.stop)
    return scene.filtered(scene.day_cores).filter(overlaps)


def _draw_timeline(scene: Scene, style: Style) -> go.Figure:
    order, start, end = scene.view.core or (0, 0, 0)
    selected = (pl.col("order") == order) & (pl.col("start") == start) & (pl.col("end") == end)
    cores = (
        needs_cores(scene, bars_in_sight(scene))
        .with_columns(selected=selected)
        .sort("selected", "span", descending=True, maintain_order=True)
        .head(MOST_BARS)
    )
    by_attribute = scene.view.bars == "attribute" and scene.colour[0]
    time = replace(scene.time, cursor=scene.cursor) if style.interactive else scene.time
    return timeline(cores, scene.colour if by_attribute else scene.orders, time, style)


def _bars_note(scene: Scene) -> str:
    count = bars_in_sight(scene).height
    return f"The {MOST_BARS} longest of {count:,}" if count > MOST_BARS else ""


TIMELINE = Chart(
    name="timeline",
    title="Maximal span-cores through the day",
    caption="Each bar is a maximal span-core, from its start to its end. Height means nothing: "
    "bars are stacked only so that they do not overlap.",
    draw=_draw_timeline,
    numbers=core_table,
    height=270,
    follows=("days", "filters", "selection"),
    subject=_bars_note,
)
