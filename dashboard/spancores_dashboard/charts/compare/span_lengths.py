"""The span lengths of several days or data sets."""

import polars as pl

from spancores_dashboard.charts.chart import TOO_SHORT, Chart, NothingToDrawError
from spancores_dashboard.charts.compare.series import series_of
from spancores_dashboard.charts.day.span_lengths import distribution, how_to_read, saved
from spancores_dashboard.drawing import lengths
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.scene import Scene


def _distributions(scene: Scene) -> dict[str, pl.DataFrame]:
    if not (chosen := series_of(scene)):
        raise NothingToDrawError("Choose data sets or days to compare.")
    frames = {
        each.name: distribution(each.scene, each.scene.windows if each.scene.view.day else None)
        for each in chosen
        if not each.refusal
    }
    if not frames:
        raise NothingToDrawError(chosen[0].refusal)
    if not any(frame.height for frame in frames.values()):
        raise NothingToDrawError(TOO_SHORT)
    return frames


def _unit(scene: Scene) -> SpanUnit:
    return lengths.unit_for(_distributions(scene).values(), scene.view.width)


def _subject(scene: Scene) -> str:
    """What changes the conclusion: records that are left out, and the unfairness of span-cores."""
    chosen, sentences = series_of(scene), []
    if left_out := [series.name for series in chosen if series.refusal]:
        sentences.append(f"Left out, since these settings do not suit it: {'; '.join(left_out)}")
    records = {series.scene.source.key for series in chosen if not series.refusal}
    if len(records) > 1 and scene.view.lengths == "span-cores":
        sentences.append(
            "Groups are the fairer measure between records: the more people are recorded at once, "
            "the longer span-cores seem"
        )
    return ". ".join(sentences)


DISTRIBUTIONS = Chart(
    name="compared-span-lengths",
    title="Span lengths compared",
    caption=lambda scene: f"{how_to_read(scene)} Close curves mean similar lengths.",
    draw=lambda scene, style: lengths.span_lengths(
        _distributions(scene),
        _unit(scene),
        style,
        of=scene.view.lengths,
        log=scene.view.scale == "log",
        cumulative=scene.view.cumulative,
    ),
    numbers=lambda scene: saved(scene, _distributions(scene)),
    unit=_unit,
    subject=_subject,
    sources=lambda scene: [each.scene.source for each in series_of(scene) if not each.refusal],
)
