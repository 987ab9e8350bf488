"""The table of the listed groups or span-cores: the rows of its grid, and the same rows saved."""

import polars as pl

from spancores_dashboard.charts.chart import Listing
from spancores_dashboard.charts.numbers import in_unit, saved_groups
from spancores_dashboard.drawing.links import links
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state import grid
from spancores_dashboard.state.people import groups
from spancores_dashboard.state.scene import Scene


def cells(scene: Scene) -> tuple[pl.DataFrame, SpanUnit]:
    """Each `row` of `groups.listed` as the grid shows it, with `span` in the unit given."""
    found = groups.listed(scene)
    unit = SpanUnit.for_spans(found["span"].to_numpy().max(initial=1), scene.view.width)
    intervals = scene.graph.timeline.interval_labels(found["start"], found["end"])
    shown = found.with_row_index("row").with_columns(
        link=pl.Series(links(found), dtype=pl.String),
        selected=groups.is_selected(scene),
        interval=pl.Series(intervals, dtype=pl.String),
        span=(pl.col("span") * unit.per_window).round(6),
    )
    if scene.chance.ensemble:
        shown = shown.with_columns(p_value="adjusted_p_value")
    return shown, unit


def _saved(scene: Scene) -> pl.DataFrame:
    shown, unit = cells(scene)
    shown = grid.arranged(shown, scene.view.sort, scene.view.filter)
    return in_unit(saved_groups(scene, groups.listed(scene)[shown["row"]]), unit)


GROUPS = Listing("groups", lambda scene: _saved(scene.changed(listed="groups")), ("days", "null"))
SPAN_CORES = Listing(
    "span-cores", lambda scene: _saved(scene.changed(listed="span-cores")), ("days", "null")
)
