"""The span lengths of several days or data sets."""

import polars as pl

from spancores.analysis.lengths import at_least, span_lengths
from spancores_dashboard.charts.chart import TOO_SHORT, Chart, NothingToDrawError
from spancores_dashboard.charts.numbers import labelled, with_minutes
from spancores_dashboard.drawing import lengths
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import MOST_TABS, View

MOST_SERIES = 11


def compared(scene: Scene) -> tuple[str, ...]:
    """What is compared: `key` for a data set, `key:day` for one day. At first, this one's days."""
    if scene.view.compare is not None:
        return scene.view.compare[:MOST_SERIES]
    days = scene.graph.days["day"]
    if scene.coarse or not 1 < len(days) <= MOST_TABS:
        return (scene.source.key,)
    return tuple(f"{scene.source.key}:{day}" for day in days.head(5))


def series_scene(scene: Scene, series: str) -> Scene:
    """The scene of one entry of `compared`."""
    key, _, day = series.partition(":")
    return scene.changed(data=key, day=View.parse({"day": day}).day)


def _distributions(scene: Scene) -> dict[str, pl.DataFrame]:
    if not compared(scene):
        raise NothingToDrawError("Choose data sets or days to compare.")
    frames = {}
    for series in compared(scene):
        other = series_scene(scene, series)
        name, starts = other.source.title, None
        if other.view.day:
            name, starts = f"{name}, {other.date_label(other.windows[0])}", other.windows
        while name in frames:  # Two imports may have one title.
            name += " (another)"
        frames[name] = at_least(span_lengths(other.cores, scene.view.min_span, starts))
    if not any(frame.height for frame in frames.values()):
        raise NothingToDrawError(TOO_SHORT)
    return frames


def _unit(scene: Scene) -> SpanUnit:
    return lengths.unit_for(_distributions(scene).values(), scene.view.width)


DISTRIBUTIONS = Chart(
    name="compared-span-lengths",
    title="Span lengths compared",
    caption="The share of maximal span-cores with each span, or with at least that. Curves "
    "that lie together mean that groups last alike in those places or on those days.",
    draw=lambda scene, style: lengths.span_lengths(
        _distributions(scene),
        _unit(scene),
        style,
        log=scene.view.scale == "log",
        cumulative=scene.view.cumulative,
    ),
    numbers=lambda scene: with_minutes(scene, labelled(_distributions(scene))),
    unit=_unit,
    height=360,
    sources=lambda scene: [series_scene(scene, series).source for series in compared(scene)],
)
