"""The span lengths as recorded, with the threshold among them."""

import polars as pl

from spancores.analysis.lengths import span_lengths
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.numbers import with_minutes
from spancores_dashboard.drawing import lengths
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.scene import Scene


def _lengths(scene: Scene) -> pl.DataFrame:
    frame = span_lengths(scene.study.recorded, scene.view.min_span)
    if not frame.height:
        raise NothingToDrawError("No span-core lasts the minimum span, so nothing is stuck.")
    return frame


def _unit(scene: Scene) -> SpanUnit:
    view = scene.view
    return lengths.unit_for([_lengths(scene)], view.width, view.threshold / view.width)


THRESHOLD = Chart(
    name="threshold",
    title="Which spans are too long?",
    caption="How long groups lasted, before cleaning. Those to the right of the threshold are "
    "taken for stuck badges.",
    draw=lambda scene, style: lengths.span_lengths(
        {"As recorded": _lengths(scene)},
        _unit(scene),
        style,
        threshold=scene.view.threshold / scene.view.width,
    ),
    numbers=lambda scene: with_minutes(scene, _lengths(scene)),
    unit=_unit,
    height=240,
    follows=("recorded",),
)
