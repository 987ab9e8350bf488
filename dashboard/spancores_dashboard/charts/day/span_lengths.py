"""How long the maximal span-cores of the days shown lasted."""

import plotly.graph_objects as go
import polars as pl

from spancores.analysis.lengths import at_least, span_lengths
from spancores_dashboard.charts.chart import Chart, needs_cores, the_reshuffles
from spancores_dashboard.charts.numbers import labelled, with_minutes
from spancores_dashboard.drawing import lengths
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.scene import Scene


def _lengths(scene: Scene) -> dict[str, pl.DataFrame]:
    view, ensemble = scene.view, scene.chance.ensemble
    shown = {"Observed": scene.cores}
    if view.null and not ensemble:
        shown["Reshuffled"] = scene.chance.reshuffled
    frames = {
        name: at_least(span_lengths(cores, view.min_span, scene.windows))
        for name, cores in shown.items()
    }
    if ensemble:
        frames["Bands"] = ensemble.length_bands(scene.days, at_least=view.cumulative)
    return frames


def _numbers(scene: Scene) -> pl.DataFrame:
    """Cumulative bands get names of their own, since a saved table cannot show the switch."""
    frames = _lengths(scene)
    if scene.view.cumulative and "Bands" in frames:
        frames["Bands"] = frames["Bands"].select(
            "span", pl.exclude("span").name.suffix("_at_least")
        )
    return with_minutes(scene, labelled(frames))


def _draw(scene: Scene, style: Style) -> go.Figure:
    frames = _lengths(scene)
    return lengths.span_lengths(
        {"Observed": needs_cores(scene, frames["Observed"])},
        lengths.unit_for(frames.values(), scene.view.width),
        style,
        log=scene.view.scale == "log",
        cumulative=scene.view.cumulative,
        reshuffled=frames.get("Reshuffled"),
        bands=frames.get("Bands"),
    )


LENGTHS = Chart(
    name="span-lengths",
    title="How long they lasted",
    caption="The share of maximal span-cores with each span, or with at least that. A tail "
    "far beyond the grey of the null model lasted longer than its reshuffles did.",
    draw=_draw,
    numbers=_numbers,
    unit=lambda scene: lengths.unit_for(_lengths(scene).values(), scene.view.width),
    waits=the_reshuffles,
    subject=lambda scene: "" if scene.time.windows == scene.windows else "Ignores the zoom",
    follows=("days", "null"),
)
