"""The charts that set days, data sets and window lengths side by side."""

import plotly.graph_objects as go
import polars as pl

from spancores.analysis.heatmap import staircases
from spancores.analysis.lengths import span_lengths
from spancores.record.durations import DAY, SECOND
from spancores_dashboard.charts.chart import (
    Chart,
    NothingToDrawError,
    labelled,
    timed,
    with_minutes,
)
from spancores_dashboard.drawing import lengths, summaries
from spancores_dashboard.drawing.heatmap import Panel, Scales, small_heatmaps
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import View

MOST_SERIES = 11
MOST_DAYS = 32

_TOO_SHORT = "No span-core lasts the minimum span. Lower it, or choose a longer window."


def compared(scene: Scene) -> tuple[str, ...]:
    """What is compared: `key` for a data set, `key:day` for one day. At first, this one's days."""
    if scene.view.compare is not None:
        return scene.view.compare[:MOST_SERIES]
    days = scene.graph.days["day"]
    if scene.ranged or len(days) == 1:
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
        frames[name] = span_lengths(other.cores, scene.view.min_span, starts)
    if not any(frame.height for frame in frames.values()):
        raise NothingToDrawError(_TOO_SHORT)
    return frames


DISTRIBUTIONS = Chart(
    name="compared-span-lengths",
    title="Span lengths compared",
    caption="The share of maximal span-cores with each span. Curves that lie together mean that "
    "groups last alike in those places or on those days.",
    draw=lambda scene, style: lengths.span_lengths(
        _distributions(scene), scene.view.width, style, log=scene.view.scale == "log"
    ),
    numbers=lambda scene: with_minutes(scene, labelled(_distributions(scene))),
    height=360,
    sources=lambda scene: [series_scene(scene, series).source for series in compared(scene)],
)


def _sums(scene: Scene) -> pl.DataFrame:
    if not scene.characterization.height:
        raise NothingToDrawError(_TOO_SHORT)
    return scene.characterization


CHARACTERIZATION = Chart(
    name="characterization",
    title="Number and size of span-cores",
    caption="All span-cores of the record and the maximal ones, by order (left) and by span "
    "(right). The maximal ones are far fewer, and mark the limits of all the rest.",
    draw=lambda scene, style: summaries.characterization(_sums(scene), scene.view.width, style),
    numbers=_sums,
    height=440,
)


def _stairs(scene: Scene, starts: range) -> pl.DataFrame:
    return staircases(scene.cores, starts).filter(pl.col("span") >= scene.view.min_span)


def _draw_days(scene: Scene, style: Style) -> go.Figure:
    if scene.coarse:
        raise NothingToDrawError("A day holds too few of these windows. Choose shorter ones.")
    if not scene.maximal.height:
        raise NothingToDrawError(_TOO_SHORT)
    timeline, days = scene.graph.timeline, scene.graph.days.head(MOST_DAYS)
    # Every panel covers the same hours: from the earliest start of a day to the latest end.
    opens, closes = (
        timeline.clock.wall(timeline.times(days[end].to_numpy())) % DAY // timeline.width
        for end in ("first", "last")
    )
    panels = []
    for (first, last), since in zip(days.select("first", "last").rows(), opens, strict=True):
        midnight = first - int(since)
        time = TimeAxis(timeline, range(midnight + opens.min(), midnight + closes.max() + 1))
        panels.append(
            (Panel(scene.date_label(first), _stairs(scene, range(first, last + 1))), time)
        )
    spans = range(scene.view.min_span, scene.maximal["span"].to_numpy().max() + 1)
    return small_heatmaps(panels, Scales(scene.orders, 1, spans), style)


def _days_note(scene: Scene) -> str:
    days = scene.graph.days.height
    return f"The first {MOST_DAYS} of {days:,} days" if days > MOST_DAYS else ""


ALL_DAYS = Chart(
    name="all-days",
    title="Every day on one scale",
    caption="The heatmap of each day, with the same hours, spans and colours. A shape that comes "
    "back every day belongs to the timetable.",
    draw=_draw_days,
    numbers=lambda scene: with_minutes(
        scene, timed(scene, _stairs(scene, range(scene.graph.n_windows)), "start")
    ),
    subject=_days_note,
)


def _sensitivity(scene: Scene) -> pl.DataFrame:
    if scene.contacts.given_windows:
        raise NothingToDrawError("This record came cut into windows, so no others can be tried.")
    if scene.sensitivity is None:
        raise NothingToDrawError("Trying each window length…")
    return scene.sensitivity


SENSITIVITY = Chart(
    name="window-length",
    title="Does the window length matter?",
    caption="The whole record, decomposed again at each window length; the dashed line is yours. "
    "Short windows let a missed signal break a span, and long ones merge separate meetings.",
    draw=lambda scene, style: summaries.window_sensitivity(
        _sensitivity(scene), scene.view.width, style
    ),
    numbers=lambda scene: _sensitivity(scene).select(
        (pl.col("width") // SECOND).alias("window_seconds"), pl.exclude("width")
    ),
    height=250,
)
