"""One anomalous span-core as a network."""

import polars as pl

from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.numbers import edge_list
from spancores_dashboard.charts.people.span_core import describe_selection, draw_selection
from spancores_dashboard.state.cleaning import cleaning_of
from spancores_dashboard.state.people.selection import Selection, select
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import Core


def chosen_anomaly(scene: Scene) -> Core | None:
    """The one clicked, or else the one that flags the most people for longest."""
    intervals = cleaning_of(scene).intervals
    if scene.view.anomaly or not intervals.height:
        return scene.view.anomaly
    worst = ((pl.col("end") - pl.col("start") + 1) * pl.col("size")).arg_max()
    return Core(*intervals.select(pl.col(Core._fields).get(worst)).row(0))


def _anomaly(scene: Scene) -> Selection:
    core = chosen_anomaly(scene)
    if core is None:
        raise NothingToDrawError("No span is above the threshold, so nobody is flagged.")
    return select(scene.study.uncleaned, core, core._replace(order=1), None)


ANOMALY = Chart(
    name="anomaly",
    title="Who is flagged together",
    caption="A line joins two people who were in contact for the whole interval. Everyone with a "
    "line is flagged. Click a row of either table to see another interval.",
    draw=lambda scene, style: draw_selection(scene, _anomaly(scene), style, "Also flagged"),
    numbers=lambda scene: edge_list(scene, _anomaly(scene).edges),
    height=400,
    follows=("recorded",),
    subject=lambda scene: describe_selection(scene, _anomaly(scene)),
)
