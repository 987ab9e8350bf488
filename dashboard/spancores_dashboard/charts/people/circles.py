"""The list of circles: the rows of its grid, and the same rows saved."""

from urllib.parse import urlencode

import polars as pl

from spancores_dashboard.charts.chart import Listing
from spancores_dashboard.state import grid
from spancores_dashboard.state.people.circles import circles_of
from spancores_dashboard.state.people.groups import make_up
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import as_text


def cells(scene: Scene, circles: pl.DataFrame) -> pl.DataFrame:
    """Each `row` of `circles` as its grid shows it, with the `link` that chooses its members."""
    members, chosen = circles["members"].to_list(), set(scene.view.together)
    links = [urlencode({"together": as_text(ids)}) for ids in members]
    return circles.with_row_index("row").with_columns(
        made_of=make_up(scene, circles) if scene.colour[0] else None,
        link=pl.Series(links, dtype=pl.String),
        selected=pl.Series([set(ids) == chosen for ids in members], dtype=pl.Boolean),
    )


def _saved(scene: Scene) -> pl.DataFrame:
    shown = grid.arranged(cells(scene, circles_of(scene).wait()), scene.view, "circles_")
    named = [pl.col("made_of").alias(f"members_{scene.colour[0]}")] if scene.colour[0] else []
    return shown.select("members", "size", "days", "minutes", *named)


CIRCLES = Listing("circles", _saved)
