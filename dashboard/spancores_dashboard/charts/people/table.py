"""The table of the listed groups or span-cores: the rows of its grid, and the same rows saved."""

import polars as pl

from spancores_dashboard.charts.chart import Listing
from spancores_dashboard.charts.numbers import in_unit, saved_groups
from spancores_dashboard.drawing.links import links
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state import grid
from spancores_dashboard.state.people import groups, pairs
from spancores_dashboard.state.scene import Scene


def cells(scene: Scene) -> tuple[pl.DataFrame, SpanUnit]:
    """Each `row` of `groups.listed` as the grid shows it, with `span` in the unit given."""
    found = groups.listed(scene)
    unit = SpanUnit.for_spans(found["span"].to_numpy().max(initial=1), scene.view.width)
    intervals = scene.graph.timeline.interval_labels(found["start"], found["end"])
    shown = found.with_row_index("row").with_columns(
        link=links(found),
        selected=groups.is_selected(scene),
        interval=pl.Series(intervals, dtype=pl.String),
        span=(pl.col("span") * unit.per_window).round(6),
    )
    if scene.colour[0]:
        shown = shown.with_columns(groups.make_up(scene, found))
    if groups.has_pairs(scene):
        shown = shown.with_columns(pairs.measured_minutes(scene.study, found))
    if scene.chance.ensemble:
        shown = shown.with_columns(p_value="adjusted_p_value")
    return shown, unit


def saved(scene: Scene) -> pl.DataFrame:
    """All that is listed, as it is saved. This waits for the background work behind it."""
    for later in groups.work(scene):
        later.wait()
    found = groups.listed(scene)
    table = saved_groups(scene, found)
    if attribute := scene.colour[0]:
        table = table.with_columns(groups.make_up(scene, found).alias(f"{attribute}_make_up"))
    if groups.has_pairs(scene) and pairs.measuring(scene.study):
        table = table.with_columns(pairs.measured_minutes(scene.study, found))
    return table


def _listing(name: str) -> Listing:
    """The saved table of groups or of span-cores, with the grid's sort and filters."""

    def numbers(scene: Scene) -> pl.DataFrame:
        scene = scene.changed(listed=name)
        table, (shown, unit) = saved(scene), cells(scene)
        rows = grid.arranged(shown, scene.view)["row"]
        return in_unit(table[rows], unit)

    return Listing(name, numbers, ("days", "null"))


GROUPS, SPAN_CORES = _listing("groups"), _listing("span-cores")
