"""When some chosen people were in one group, on every day of the record."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.analysis.person import joined_directly
from spancores.arrays import Floats
from spancores.record.durations import HOUR
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, Listing, NothingToDrawError
from spancores_dashboard.charts.numbers import dated_intervals, in_unit, with_minutes
from spancores_dashboard.drawing.lanes import Lanes, by_order, stacked, swatch
from spancores_dashboard.drawing.links import describe, links
from spancores_dashboard.drawing.theme import (
    Spec,
    Style,
    axis,
    figure,
    translucent,
    x_axis,
)
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state import grid
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import described, order_scale
from spancores_dashboard.state.study import Study, cached
from spancores_dashboard.state.words import narrative

_MOST_BARS = 1000
_MOST_LANES = 31
_MOST_HEIGHT = 480
_MOST_NAMED = 4


def meetings(scene: Scene) -> pl.DataFrame:
    """The meetings of the view's people, with their `day`, and whether each is `direct`."""
    people = tuple(sorted({scene.number(person) for person in scene.view.together}))
    if not people:
        raise NothingToDrawError(
            "Choose some people above, or select a group and press “When else were they together?”."
        )
    found = _meetings(scene.study, people, scene.view.min_span, scene.colour[0])
    return found.filter(pl.col("order") >= scene.view.min_order)


@cached
def _meetings(study: Study, people: tuple[int, ...], min_span: int, attribute: str) -> pl.DataFrame:
    members = study.cores.meeting_members(people, min_span)
    return described(study, members, attribute).with_columns(
        day=study.graph.timeline.days(members[0].start),
        direct=joined_directly(study.graph, people, members[0]),
    )


def _linked(scene: Scene, found: pl.DataFrame) -> pl.DataFrame:
    """`found` with the `link` to each one's day and group, and whether it is `selected`."""
    order, start, end = scene.view.core or (0, 0, 0)
    named = found.with_columns(group=pl.lit(scene.view.together[0]))
    group = pl.Series(links(named), dtype=pl.String)
    day = pl.lit("") if scene.coarse else pl.col("day")
    return found.with_columns(
        link=pl.format("{}&zoom=&day={}", group, day),
        selected=(pl.col("order") == order) & (pl.col("start") == start) & (pl.col("end") == end),
    )


def _unit_of(scene: Scene, found: pl.DataFrame) -> SpanUnit:
    """The unit in which a table gives the spans of `found`."""
    return SpanUnit.for_spans(found["span"].to_numpy().max(initial=1), scene.view.width)


def _numbers(scene: Scene) -> pl.DataFrame:
    first = ("day", "start", "end", "start_time", "end_time", "span")
    found = meetings(scene).select(*first, "order", "size", "direct", "members")
    return in_unit(with_minutes(scene, found), _unit_of(scene, found))


def cells(scene: Scene) -> tuple[pl.DataFrame, SpanUnit]:
    """Each `row` of `meetings` as its grid shows it, with `span` in the unit given."""
    found = _linked(scene, meetings(scene))
    unit, ends = _unit_of(scene, found), (found[end].to_list() for end in ("start", "end"))
    shown = found.with_row_index("row").with_columns(
        interval=pl.Series(dated_intervals(scene.graph.timeline, *ends), dtype=pl.String),
        span=(pl.col("span") * unit.per_window).round(6),
        joined=pl.when("direct").then(pl.lit("Directly")).otherwise(pl.lit("Through others")),
    )
    return shown, unit


def _as_in_the_grid(scene: Scene) -> pl.DataFrame:
    shown = grid.arranged(cells(scene)[0], scene.view.meetings_sort, scene.view.meetings_filter)
    return _numbers(scene)[shown["row"]]


def _draw(scene: Scene, style: Style) -> go.Figure:
    if not (found := meetings(scene)).height:
        fewer = "Drop one of them, or lower" if len(scene.view.together) > 1 else "Lower"
        raise NothingToDrawError(
            f"No group held {_who(scene)} {lasting.terms(scene)}. {fewer} the minimum."
        )
    longest = found.sort("span", descending=True, maintain_order=True).head(_MOST_BARS)
    by_day = not scene.coarse and scene.graph.days.height <= _MOST_LANES
    lay_out = _a_lane_a_day if by_day else _one_lane
    lanes, layout = lay_out(scene, _linked(scene, longest), style)
    layout, (low, high) = lanes.ruled(layout, style), layout["xaxis"]["range"]
    # However long the record, a meeting stays wide enough to be seen, and apart from the next.
    pixel = (high - low) / style.width
    placed = lanes.placed.with_columns(length=(pl.col("length") - 2.5 * pixel).clip(4 * pixel))
    traces = []
    for name, level, look in by_order(order_scale(scene), style):
        if (some := placed.filter(level)).height:
            traces += [_bars(scene, some, look["color"]), swatch(name, look)]
    if not placed["direct"].all():
        hollow = {"symbol": "square-open", "color": style.palette.muted}
        traces.append(swatch("Through others", hollow))
    layout["shapes"] += [
        {"type": "rect", "x0": x, "x1": x + length, "y0": y - 0.5, "y1": y + 0.5, "name": "meeting"}
        | {"line": {"color": style.palette.accent, "width": 2}}
        for x, length, y in placed.filter("selected").select("x", "length", "y").rows()
        if style.interactive
    ]
    return figure(style, traces, layout | {"dragmode": False, "meta": None}, "Order")


def _a_lane_a_day(scene: Scene, bars: pl.DataFrame, style: Style) -> tuple[Lanes, Spec]:
    """Along the hours of the day, so that the same time lines up from one day to the next."""
    timeline, days = scene.graph.timeline, scene.graph.days

    def hour(windows: pl.Series) -> Floats:
        return timeline.times_of_day(windows.to_numpy()) / HOUR

    per_window = timeline.width / HOUR
    bars = bars.with_columns(x=hour(bars["start"]), length=pl.col("span") * per_window)
    lanes = {
        scene.date_label(first): stacked(bars.filter(day=day))
        for day, first in days.select("day", "first").rows()
    }
    latest = max(
        hour(days["last"]).max() + per_window, (bars["x"] + bars["length"]).to_numpy().max()
    )
    low, high = int(hour(days["first"]).min()), int(np.ceil(latest - 1e-9))
    ticks = range(low, high + 1, -(-(high - low) * 55 // (style.width - 110)))
    labels = {"tickvals": list(ticks), "ticktext": [f"{tick % 24:02}:00" for tick in ticks]}
    title = "Time (elapsed in the day)" if timeline.clock.kind == "elapsed" else "Time"
    placed = Lanes.of(
        lanes, replace(style, height=style.height or _MOST_HEIGHT), room=300, thickest=18
    )
    x = x_axis(style, title, range=[low, high], **labels)
    return placed, {"xaxis": x, "yaxis": axis(style, **placed.axis(style)), "shapes": []}


def _one_lane(scene: Scene, bars: pl.DataFrame, style: Style) -> tuple[Lanes, Spec]:
    """Along the whole record, if its days are too many or its windows too long for that."""
    bars = bars.with_columns(x="start", length=pl.col("span").cast(pl.Float64))
    lanes = Lanes.of({"": stacked(bars)}, style, room=300, thickest=24)
    time = replace(scene.time, windows=range(scene.graph.n_windows), selected=None)
    return lanes, time.side_by_side(style, [""], lanes.axis(style))


def _bars(scene: Scene, bars: pl.DataFrame, colour: str) -> Spec:
    fills = np.where(bars["direct"], colour, translucent(colour, 0.12))
    return {
        "type": "bar",
        "orientation": "h",
        "base": bars["x"].to_numpy(),
        "x": bars["length"].to_numpy(),
        "y": bars["y"].to_numpy(),
        "width": 0.72,
        "marker": {"color": fills.tolist(), "line": {"color": colour, "width": 1.2}},
        "hovertext": describe(bars, scene.graph.timeline),
        "hovertemplate": "%{hovertext}<extra></extra>",
        "customdata": bars["link"].to_list(),
    }


def _who(scene: Scene) -> str:
    *others, last = people = list(dict.fromkeys(scene.view.together))
    if len(people) > _MOST_NAMED:
        return f"all {len(people):,} people"
    return f"{', '.join(others)} and {last}" if others else last


def _subject(scene: Scene) -> str:
    found = meetings(scene)
    days = f"{found['day'].n_unique():,} of {counted(scene.graph.days.height, 'day')}"
    text = f"{counted(found.height, 'meeting')} of {_who(scene)} {lasting.terms(scene)}, on {days}"
    if indirect := found.height - int(found["direct"].sum()):
        text += f"; {indirect:,} through others"
    # Taken by rising start, a meeting adds what lies beyond the latest end before it.
    before = pl.max_horizontal(pl.col("end").cum_max().shift(), pl.col("start") - 1)
    covered = found.select((pl.col("end") - before).clip(0).sum()).item()
    if covered < found["span"].sum():
        text += f". They overlap, and cover {narrative.lasting(scene, covered)} in all"
    if found.height > _MOST_BARS:
        text += f". The {_MOST_BARS:,} longest are drawn"
    return ". ".join(filter(None, [text, narrative.ignored(scene, order=False)]))


MEETINGS = Chart(
    name="meetings",
    title="When they were together",
    caption="A bar is a time at which one group held them all. A short, tight meeting often lies "
    "within a longer, looser one, and each is counted. A bar is hollow if their own contacts do "
    "not join them for its whole span, so that it takes others.",
    draw=_draw,
    numbers=_numbers,
    height=200,
    subject=_subject,
)
MEETING_TABLE = Listing("table-of-meetings", _as_in_the_grid)
