"""Precision and recall against the opening hours, for every threshold."""

import numpy as np
import polars as pl

from spancores.cleaning.anomalies import threshold_curve
from spancores.record.opening_hours import OpeningHours
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.numbers import with_minutes
from spancores_dashboard.drawing.curves import curve, rule, thinned
from spancores_dashboard.drawing.figure import Figure, axis, figure, x_axis
from spancores_dashboard.drawing.theme import GREY, Spec, Style
from spancores_dashboard.drawing.units import SpanUnit, log_ticks
from spancores_dashboard.state.cleaning import hours_text, opening_hours
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached

_AFTER = {"person": "person filter alone", "window": "both filters"}


@cached
def _curve(study: Study, hours: OpeningHours, ratio: float, rule: str) -> pl.DataFrame:
    return threshold_curve(study.cores, hours, ratio, rule)


def _scores(scene: Scene) -> pl.DataFrame:
    if (hours := opening_hours(scene)) is None:
        raise NothingToDrawError(
            "Give the opening hours, such as Mon-Fri 08:30-17:30. An edge outside them is "
            "taken to be false, so the cleaning can then be scored."
        )
    scores = _curve(scene.study.uncleaned, hours, scene.view.ratio, scene.view.rule)
    if scores["recall"].is_null().all():
        raise NothingToDrawError(
            "Nothing was recorded outside these hours, so all that cleaning removes may be real."
        )
    return scores


def _unit(scene: Scene) -> SpanUnit:
    view = scene.view
    longest = _scores(scene)["longer_than"].to_numpy().max(initial=view.threshold // view.width)
    return SpanUnit.for_spans(int(longest), view.width)


def _draw(scene: Scene, style: Style) -> Figure:
    """`precision` and `recall` after each `step`, by the threshold `longer_than` in windows."""
    scores, unit = _scores(scene), _unit(scene).agreed(style)
    threshold = scene.view.threshold / scene.view.width
    thresholds = np.append(scores["longer_than"].to_numpy(), threshold)
    traces: list[Spec] = []
    for n, measure in enumerate(("precision", "recall")):
        for dash, ((step,), rows) in zip(
            ("dot", "solid"), scores.group_by("step", maintain_order=True), strict=True
        ):
            rows = thinned(rows)
            x = rows["longer_than"].to_numpy() * unit.per_window
            trace = curve(x, rows[measure], f"{measure.capitalize()}, {_AFTER[step]}", n, style)
            # Two greys are hard to tell apart, so there each of the four lines has its own dashes.
            is_grey = style.palette is GREY
            line = style.line(len(traces)) if is_grey else style.line(n) | {"dash": dash}
            line["shape"] = "hv"
            traces.append(trace | {"mode": "lines", "line": line, "showlegend": True})
    low, high = thresholds[thresholds > 0].min(), thresholds.max()
    x_ticks = log_ticks(low * unit.per_window, high * unit.per_window)
    layout = {
        "xaxis": x_axis(style, f"Threshold ({unit.name})", **x_ticks),
        "yaxis": axis(style, "Precision or recall", range=[0, 1.04]),
        "shapes": [rule(0, threshold * unit.per_window, style)],
    }
    return figure(style, traces, layout)


SCORES = Chart(
    name="precision-recall",
    title="How well would each threshold work?",
    caption="Contact during closed hours is taken to be false. Precision is how much of what is "
    "removed was false, and recall how much of the false is removed. The dashed line is yours.",
    draw=_draw,
    numbers=lambda scene: with_minutes(scene, _scores(scene), "longer_than"),
    unit=_unit,
    height=240,
    follows=("recorded",),
    subject=lambda scene: f"Open {hours_text(scene)}",
)
