"""The list of circles: the rows of its grid, and the same rows saved."""

from urllib.parse import urlencode

import polars as pl

from spancores_dashboard.charts.chart import Listing
from spancores_dashboard.state import grid
from spancores_dashboard.state.people.circles import circles_of
from spancores_dashboard.state.people.groups import made_of
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import as_text


def cells(scene: Scene, circles: pl.DataFrame) -> pl.DataFrame:
    """Each `row` of `circles` as its grid shows it, with the `link` that chooses its members."""
    members, chosen = circles["members"].to_list(), set(scene.view.together)
    links = [urlencode({"together": as_text(ids)}) for ids in members]
    return circles.with_row_index("row").with_columns(
        made_of=_made_of(scene, members),
        link=pl.Series(links, dtype=pl.String),
        selected=pl.Series([set(ids) == chosen for ids in members], dtype=pl.Boolean),
    )


def _made_of(scene: Scene, members: list[list[str]]) -> pl.Series:
    """The values of each circle's members, such as "1A" or "1A (2), 1B (1)"."""
    people, attribute = scene.graph.people, scene.colour[0]
    known = dict(people.select("id", attribute).drop_nulls().rows()) if attribute else {}
    return pl.Series([made_of(map(known.get, ids)) for ids in members], dtype=pl.String)


def _saved(scene: Scene) -> pl.DataFrame:
    every, view = cells(scene, circles_of(scene).wait()), scene.view
    shown = grid.arranged(every, view.circles_sort, view.circles_filter)
    make_up = [pl.col("made_of").alias(f"members_{scene.colour[0]}")] if scene.colour[0] else []
    return shown.select("members", "size", "days", "minutes", *make_up)


CIRCLES = Listing("circles", _saved)
