"""The chosen people's meetings as the rows of a grid, and their meetings and occasions saved."""

import polars as pl

from spancores_dashboard.charts.chart import Listing, NothingToDrawError
from spancores_dashboard.charts.numbers import dated_intervals, in_unit, with_minutes
from spancores_dashboard.drawing.links import links
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state import grid
from spancores_dashboard.state.people.meetings import PAIR, Together, chosen, together
from spancores_dashboard.state.scene import Scene


def needs_people(scene: Scene) -> Together:
    """When the chosen people were together, unless nobody is chosen."""
    if not scene.view.together:
        raise NothingToDrawError(
            "Choose some people, or select a group and press “When else were they together?”."
        )
    return together(scene)


def linked(scene: Scene, meetings: pl.DataFrame) -> pl.DataFrame:
    """`meetings` with the `link` to each one's day and group, and whether it is `selected`."""
    order, start, end = scene.view.core or (0, 0, 0)
    named = meetings.with_columns(group=pl.lit(scene.view.together[0]))
    day = pl.lit("") if scene.coarse else pl.col("day")
    return meetings.with_columns(
        link=pl.format("{}&zoom=&day={}", links(named), day),
        selected=(pl.col("order") == order) & (pl.col("start") == start) & (pl.col("end") == end),
    )


def cells(scene: Scene) -> tuple[pl.DataFrame, SpanUnit]:
    """Each `row` of the meetings as its grid shows it, with `span` in the unit given."""
    found = linked(scene, needs_people(scene).meetings)
    unit, ends = _unit_of(scene, found), (found[end].to_list() for end in ("start", "end"))
    shown = found.with_row_index("row").with_columns(
        interval=pl.Series(dated_intervals(scene.graph.timeline, *ends), dtype=pl.String),
        span=(pl.col("span") * unit.per_window).round(6),
        joined=pl.when("direct").then(pl.lit("Directly")).otherwise(pl.lit("Through others")),
    )
    return shown, unit


def saved_meetings(scene: Scene) -> pl.DataFrame:
    """Every meeting, with the number of its `occasion`, and a pair's `measured_minutes`."""
    every = needs_people(scene).meetings
    first = ("day", "start", "end", "start_time", "end_time", "span")
    found = with_minutes(scene, every.select(*first, "order", "size", "direct", "members"))
    last = every.select("occasion", *_measured_column(scene))
    return in_unit(found, _unit_of(scene, found)).hstack(last)


def _unit_of(scene: Scene, meetings: pl.DataFrame) -> SpanUnit:
    return SpanUnit.for_spans(meetings["span"].to_numpy().max(initial=1), scene.view.width)


def _measured_column(scene: Scene) -> list[str]:
    return ["measured_minutes"] if len(chosen(scene)) == PAIR else []


def _as_in_the_grid(scene: Scene) -> pl.DataFrame:
    shown = grid.arranged(cells(scene)[0], scene.view, "meetings_")
    return saved_meetings(scene)[shown["row"]]


def _saved_occasions(scene: Scene) -> pl.DataFrame:
    """Every occasion, with the minutes of each kind of stretch that the chart draws in it."""
    found = needs_people(scene)

    def minutes_of(stretches: pl.DataFrame) -> pl.Series:
        so_far = pl.concat([pl.Series([0.0]), stretches["minutes"].cum_sum()])
        first = stretches["start"].search_sorted(found.occasions["start"], "left")
        stop = stretches["start"].search_sorted(found.occasions["end"], "right")
        return (so_far.gather(stop) - so_far.gather(first)).round(6)

    return found.occasions.select(
        pl.exclude("measured_minutes"),
        minutes_of(found.direct).alias("direct_minutes"),
        minutes_of(found.close_knit).alias("close_knit_minutes"),
        *_measured_column(scene),
    )


MEETING_TABLE = Listing("table-of-meetings", _as_in_the_grid)
OCCASIONS = Listing("occasions", _saved_occasions)
