"""How many people are in lasting contact through the day."""

import numpy as np
import polars as pl

from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.charts.numbers import in_sight, timed
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.steps import step_area
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.units import whole_ticks
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached


def _counts(scene: Scene) -> pl.DataFrame:
    """The `people` in each `window` in sight that has any edge."""
    counts = _people(scene.study, lasting.filtered_rule(scene), scene.time.windows)
    every = in_sight(scene, scene.graph.activity.select("window"))
    return every.join(counts, on="window", how="left", maintain_order="left").fill_null(0)


@cached
def _people(study: Study, rule: lasting.Lasting, windows: range) -> pl.DataFrame:
    arrays = lasting.edges(study, rule, windows).arrays
    window = np.tile(arrays.window_of_edges().astype(np.int64), 2)
    ends = pl.DataFrame({"window": window, "people": np.append(arrays.u, arrays.v)})
    return ends.group_by("window").n_unique()


def _draw(scene: Scene, style: Style) -> Figure:
    time, values = scene.time, scene.time.peaks(_counts(scene), "people")
    trace = step_area(time, values, "%{y:,} people", style.colour(0))
    trace["customdata"] = np.char.add("cursor=", np.repeat(time.edges[:-1], 2).astype(str))
    y = {"title": "People", **whole_ticks(values.max())}
    return figure(style, [trace], time.side_by_side(style, [""], y) | {"hovermode": "x"})


IN_CONTACT = Chart(
    name="in-contact",
    title="People in lasting contact",
    caption="How many people have a lasting contact at each time.",
    draw=_draw,
    numbers=lambda scene: timed(scene, _counts(scene)),
    height=150,
    follows=("days", "filters", "selection"),
    subject=lambda scene: f"In pairs {lasting.kept(scene)}",
)
