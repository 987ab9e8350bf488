"""How long the maximal span-cores, or groups, of the days shown lasted."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from spancores.analysis.lengths import at_least, span_lengths
from spancores_dashboard.charts.chart import Chart, needs_cores
from spancores_dashboard.charts.numbers import labelled, with_minutes
from spancores_dashboard.drawing import lengths
from spancores_dashboard.drawing.figure import Figure
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached


def distribution(scene: Scene, starts: range | None) -> pl.DataFrame:
    """The span lengths of what the view counts, among those that begin in `starts` or anywhere."""
    return _distribution(scene.study, scene.view.min_span, starts, scene.view.lengths)


@cached
def _distribution(study: Study, min_span: int, starts: range | None, of: str) -> pl.DataFrame:
    return at_least(span_lengths(study.cores, min_span, starts, of))


def saved(scene: Scene, frames: dict[str, pl.DataFrame]) -> pl.DataFrame:
    """Named distributions as one table. That of groups says so, since it cannot show the switch."""
    table = with_minutes(scene, labelled(frames))
    return table.with_columns(of=pl.lit("groups")) if scene.view.lengths == "groups" else table


def how_to_read(scene: Scene) -> str:
    """A sentence on what a curve of span lengths shows."""
    view = scene.view
    what = "groups, pairs included," if view.lengths == "groups" else "span-cores"
    long = "at least this long" if view.cumulative else "this long"
    return f"The share of maximal {what} that lasted {long}."


def _bands_work(scene: Scene) -> Sequence[Later[Any]]:
    """An ensemble counts only span-cores, so groups have no bands to wait for."""
    return [] if scene.view.lengths == "groups" else scene.chance.work


def _lengths(scene: Scene) -> dict[str, pl.DataFrame]:
    view, frames = scene.view, {"Observed": distribution(scene, scene.windows)}
    if _bands_work(scene) and (ensemble := scene.chance.ensemble):
        frames["Bands"] = ensemble.length_bands(scene.days, at_least=view.cumulative)
    elif view.null:
        first = span_lengths(scene.chance.reshuffled, view.min_span, scene.windows, view.lengths)
        frames["Reshuffled"] = at_least(first)
    return frames


def _numbers(scene: Scene) -> pl.DataFrame:
    """Cumulative bands get names of their own, since a saved table cannot show the switch."""
    frames = _lengths(scene)
    if scene.view.cumulative and "Bands" in frames:
        frames["Bands"] = frames["Bands"].select(
            "span", pl.exclude("span").name.suffix("_at_least")
        )
    return saved(scene, frames)


def _draw(scene: Scene, style: Style) -> Figure:
    frames = _lengths(scene)
    return lengths.span_lengths(
        {"Observed": needs_cores(scene, frames["Observed"])},
        lengths.unit_for(frames.values(), scene.view.width),
        style,
        of=scene.view.lengths,
        log=scene.view.scale == "log",
        cumulative=scene.view.cumulative,
        reshuffled=frames.get("Reshuffled"),
        bands=frames.get("Bands"),
    )


def _caption(scene: Scene) -> str:
    if not scene.view.null:
        return how_to_read(scene)
    keeping = scene.chance.model.keeping
    if not (_bands_work(scene) and scene.chance.ensemble):
        return f"{how_to_read(scene)} Grey is one reshuffle that keeps {keeping}."
    return (
        f"{how_to_read(scene)} Grey is reshuffles that keep {keeping}: spans to the right of it "
        "were rare or absent in them."
    )


def _subject(scene: Scene) -> str:
    view, sentences = scene.view, []
    if view.null and view.bands and view.lengths == "groups":
        sentences.append("There are no bands for groups, only one reshuffle")
    if scene.time.windows != scene.windows:
        sentences.append("Ignores the zoom")
    return ". ".join(sentences)


LENGTHS = Chart(
    name="span-lengths",
    title="How long they lasted",
    title_for=lambda scene: f"How long {scene.view.lengths} lasted",
    caption=_caption,
    draw=_draw,
    numbers=_numbers,
    unit=lambda scene: lengths.unit_for(_lengths(scene).values(), scene.view.width),
    waits=_bands_work,
    subject=_subject,
    follows=("days", "null"),
)
