"""The occasions on which some chosen people were in one group, on every day of the record."""

from dataclasses import replace

import numpy as np
import polars as pl

from spancores.analysis.measured import basis_of_measured_time
from spancores.arrays import Floats
from spancores.record.durations import HOUR, MINUTE
from spancores.wording import counted, joined
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.people.meeting_tables import linked, needs_people, saved_meetings
from spancores_dashboard.drawing.bars import bars, outline, swatch
from spancores_dashboard.drawing.figure import Figure, axis, figure, x_axis
from spancores_dashboard.drawing.lanes import Lanes
from spancores_dashboard.drawing.links import answering
from spancores_dashboard.drawing.theme import CLEAR, Spec, Style
from spancores_dashboard.state.measured import measured_text
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.people.meetings import PAIR, Together, chosen
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words import narrative

_MOST_BARS = 1000
_MOST_LANES = 31
_MOST_HEIGHT = 480
_MOST_NAMED = 4

_SPAN = (pl.col("end") - pl.col("start") + 1).alias("span")


def _needs_meetings(scene: Scene) -> Together:
    if not (found := needs_people(scene)).meetings.height:
        fewer = "Drop one of them, or lower" if len(chosen(scene)) > 1 else "Lower"
        raise NothingToDrawError(
            f"No group held {_who(scene)} {lasting.terms(scene)}. {fewer} the minimum."
        )
    return found


def _stretches(scene: Scene, found: Together) -> pl.DataFrame:
    """All that is drawn, by `kind`. Each stretch has the `day` and `origin` of its occasion."""
    longest = found.occasions.sort("minutes", descending=True, maintain_order=True).head(_MOST_BARS)
    kinds = {
        "occasion": longest,
        "direct": found.direct,
        "close-knit": found.close_knit,
        "selected": linked(scene, found.meetings).filter("selected"),
    }
    every = pl.concat(
        times.select(pl.col("start", "end").cast(pl.Int64), kind=pl.lit(kind))
        for kind, times in kinds.items()
    )
    around = longest.select("occasion", "day", origin="start", last="end").sort("origin")
    return (
        every.sort("start")
        .join_asof(around, left_on="start", right_on="origin")
        .filter(pl.col("end") <= pl.col("last"))
        .with_columns(_SPAN, row=0)
    )


def _draw(scene: Scene, style: Style) -> Figure:
    found = _needs_meetings(scene)
    by_day = not scene.coarse and scene.graph.days.height <= _MOST_LANES
    lay_out = _a_lane_a_day if by_day else _one_lane
    lanes, layout = lay_out(scene, _stretches(scene, found), style)
    layout, (low, high) = lanes.ruled(layout, style), layout["xaxis"]["range"]
    # However long the record, a bar stays wide enough to be seen.
    placed = lanes.placed.with_columns(pl.col("length").clip(3 * (high - low) / style.width))
    occasions, (_, light, _, dark, _) = placed.filter(kind="occasion"), style.palette.orders
    hollow = {"color": CLEAR, "line": {"color": style.palette.muted, "width": 1}}
    drawn = occasions["occasion"] - 1
    pointed = answering(_hover(scene, found).gather(drawn), _links(scene, found).gather(drawn))
    traces = [_bars(occasions, hollow) | pointed | {"name": "Occasions"}]
    keys: list[Spec] = []
    for kind, name, colour in (
        ("direct", "In direct contact", light),
        ("close-knit", "Close-knit", dark),
    ):
        if (some := placed.filter(kind=kind)).height:
            traces.append(_bars(some, {"color": colour}) | {"hoverinfo": "skip"})
            keys.insert(0, swatch(name, {"color": colour}))
    if _is_indirect_at_times(found):
        keys.append(
            swatch("Through others", {"symbol": "square-open", "color": style.palette.muted})
        )
    layout["shapes"] += [
        outline(x, x + length, y, style, "meeting")
        for x, length, y in placed.filter(kind="selected").select("x", "length", "y").rows()
        if style.interactive
    ]
    return figure(style, traces + keys, layout | {"dragmode": False, "meta": None})


def _a_lane_a_day(scene: Scene, times: pl.DataFrame, style: Style) -> tuple[Lanes, Spec]:
    """Along the hours of the day, so that the same time lines up from one day to the next."""
    timeline, days = scene.graph.timeline, scene.graph.days

    def hour(windows: pl.Series) -> Floats:
        return timeline.times_of_day(windows.to_numpy()) / HOUR

    per_window = timeline.width / HOUR
    # A stretch stays in its occasion's lane even after midnight.
    x = pl.lit(hour(times["origin"])) + (pl.col("start") - pl.col("origin")) * per_window
    times = times.with_columns(x=x, length=pl.col("span") * per_window)
    lanes = {
        scene.date_label(first): times.filter(day=day)
        for day, first in days.select("day", "first").rows()
    }
    latest = max(
        hour(days["last"]).max() + per_window, (times["x"] + times["length"]).to_numpy().max()
    )
    low, high = int(hour(days["first"]).min()), int(np.ceil(latest - 1e-9))
    ticks = range(low, high + 1, -(-(high - low) * 55 // (style.width - 110)))
    labels = {"tickvals": list(ticks), "ticktext": [f"{tick % 24:02}:00" for tick in ticks]}
    title = "Time (elapsed in the day)" if timeline.clock.kind == "elapsed" else "Time"
    placed = Lanes.of(
        lanes, replace(style, height=style.height or _MOST_HEIGHT), room=300, thickest=18
    )
    across = x_axis(style, title, range=[low, high], **labels)
    return placed, {"xaxis": across, "yaxis": axis(style, **placed.axis(style)), "shapes": []}


def _one_lane(scene: Scene, times: pl.DataFrame, style: Style) -> tuple[Lanes, Spec]:
    """Along the whole record, if its days are too many or its windows too long for that."""
    times = times.with_columns(x="start", length=pl.col("span").cast(pl.Float64))
    lanes = Lanes.of({"": times}, style, room=300, thickest=24)
    time = replace(scene.time, windows=range(scene.graph.n_windows), selected=None)
    return lanes, time.side_by_side(style, [""], lanes.axis(style))


def _bars(placed: pl.DataFrame, marker: Spec) -> Spec:
    return bars(placed["y"], placed["x"], placed["length"], marker, width=0.8)


def _hover(scene: Scene, found: Together) -> pl.Series:
    """For each occasion: when it was, and any measured time."""
    occasions = found.occasions.with_columns(_SPAN)
    intervals = scene.graph.timeline.interval_labels(occasions["start"], occasions["end"])
    rows = zip(intervals, occasions["span"], occasions["measured_minutes"], strict=True)
    return pl.Series(
        f"<b>{interval}</b> ({narrative.lasting(scene, span)})"
        + ("" if measured is None else f"<br>{measured_text(measured)} of contact measured")
        for interval, span, measured in rows
    )


def _links(scene: Scene, found: Together) -> pl.Series:
    """For each occasion, the link to its longest meeting."""
    longest = found.meetings.sort("occasion", "span", descending=[False, True], maintain_order=True)
    return linked(scene, longest.unique("occasion", keep="first", maintain_order=True))["link"]


def _is_indirect_at_times(found: Together) -> bool:
    return _windows(found.direct) < _windows(found.occasions)


def _windows(times: pl.DataFrame) -> int:
    return int(times.select(_SPAN.sum()).item())


def _length(scene: Scene, windows: int) -> str:
    """Windows in minutes, as the list of circles gives them, unless that would be unreadable."""
    minutes = windows * scene.view.width / MINUTE
    if scene.coarse or minutes < 1:
        return narrative.lasting(scene, windows)
    return f"{round(minutes, 1):,.10g} min"


def _who(scene: Scene) -> str:
    people = chosen(scene)
    return f"all {len(people):,} people" if len(people) > _MOST_NAMED else joined(people)


def _subject(scene: Scene) -> str:
    """It leads with the times of a circle if there are any, so that it agrees with their list."""
    found, count = _needs_meetings(scene), len(chosen(scene))
    lead, state = (
        (found.close_knit, "were close-knit")
        if found.close_knit.height
        else (found.occasions, "were in one group" if count > 1 else "was in a group")
    )
    if scene.view.min_order > 1:
        state += f" at order {scene.view.min_order} or more"
    days = f"{lead['day'].n_unique():,} of {counted(scene.graph.days.height, 'day')}"
    overnight = scene.graph.timeline.days(lead["end"].to_numpy()) != lead["day"].to_numpy()
    on = "starting on" if overnight.any() else "on"
    who = _who(scene) if count <= _MOST_NAMED else _who(scene).capitalize()
    parts = [
        f"{who} {state} on {counted(lead.height, 'occasion')}, for "
        f"{_length(scene, _windows(lead))} in all, {on} {days}"
    ]
    if (loosely := _windows(found.occasions)) > _windows(lead):
        length = _length(scene, loosely)
        parts.append(f"Counting looser contact too, they were in one group for {length}")
    if not (measured := found.occasions["measured_minutes"]).has_nulls():
        parts.append(
            f"Their measured contact in that time is {measured_text(float(measured.sum()))}"
        )
    if found.occasions.height > _MOST_BARS:
        parts.append(f"The {_MOST_BARS:,} longest are drawn")
    return ". ".join(filter(None, [*parts, narrative.ignored(scene, order=False)]))


def _caption(scene: Scene) -> str:
    found = _needs_meetings(scene)
    shortest = narrative.lasting(scene, scene.view.min_span)
    parts = [f"A bar is an unbroken time of {shortest} or more, counted in whole windows."]
    if found.close_knit.height:
        parts.append("Close-knit: each was in contact with two or more of the others.")
    if _is_indirect_at_times(found):
        parts.append("Through others: it took other people to join them.")
    if len(chosen(scene)) == PAIR:
        parts.append(basis_of_measured_time(scene.study.contacts))
    return " ".join(parts)


MEETINGS = Chart(
    name="meetings",
    title="When they were together",
    caption=_caption,
    draw=_draw,
    numbers=saved_meetings,
    height=160,
    subject=_subject,
)
