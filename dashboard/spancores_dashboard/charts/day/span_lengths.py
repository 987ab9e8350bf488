"""How long the maximal span-cores of the days shown lasted."""

import plotly.graph_objects as go
import polars as pl

from spancores.analysis.lengths import span_lengths
from spancores_dashboard.charts.chart import Chart, needs_cores, the_reshuffles
from spancores_dashboard.charts.numbers import labelled, with_minutes
from spancores_dashboard.drawing import lengths
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.scene import Scene


def _lengths(scene: Scene) -> dict[str, pl.DataFrame]:
    min_span = scene.view.min_span
    frames = {"Observed": span_lengths(scene.cores, min_span, scene.windows)}
    if scene.chance.ensemble:
        frames["Bands"] = scene.chance.ensemble.length_bands(scene.days)
    elif scene.view.null:
        frames["Reshuffled"] = span_lengths(scene.chance.reshuffled, min_span, scene.windows)
    return frames


def _draw(scene: Scene, style: Style) -> go.Figure:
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
    draw=_draw,
    numbers=lambda scene: with_minutes(scene, labelled(_lengths(scene))),
    waits=the_reshuffles,
    follows=("days", "null"),
)
