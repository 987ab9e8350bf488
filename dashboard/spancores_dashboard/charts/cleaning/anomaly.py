"""One anomalous span-core as a network, and the lists of all that is anomalous."""

from functools import partial

import polars as pl

from spancores_dashboard.charts.chart import Chart, Listing, NothingToDrawError
from spancores_dashboard.charts.numbers import dated_intervals, edge_list, timed, with_minutes
from spancores_dashboard.charts.people.span_core import describe_selection, draw_selection
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.selection import Selection, select
from spancores_dashboard.state.view import Core


def chosen_anomaly(scene: Scene) -> Core | None:
    """The one clicked, or else the one that flags the most people for longest."""
    intervals = scene.study.cleaning.intervals
    if scene.view.anomaly or not intervals.height:
        return scene.view.anomaly
    worst = ((pl.col("end") - pl.col("start") + 1) * pl.col("size")).arg_max()
    return Core(*intervals.select(pl.col(Core._fields).get(worst)).row(0))


def _anomaly(scene: Scene) -> Selection:
    core = chosen_anomaly(scene)
    if core is None:
        raise NothingToDrawError("No span is above the threshold, so nobody is flagged.")
    accused = core._replace(order=1)
    compute = partial(select, scene.study.recorded, core, accused)
    return scene.changed(clean=False).stored(("selection", core, accused), compute)


def span_unit(scene: Scene) -> SpanUnit:
    """The unit of both lists."""
    intervals = scene.study.cleaning.intervals
    longest = (intervals["end"] - intervals["start"] + 1).to_numpy().max(initial=1)
    return SpanUnit.for_spans(longest, scene.view.width)


def interval_table(scene: Scene) -> pl.DataFrame:
    """The flagged intervals, longest first."""
    intervals = scene.study.cleaning.intervals.with_columns(
        span=pl.col("end") - pl.col("start") + 1
    )
    longest_first = intervals.sort("span", descending=True, maintain_order=True)
    table = timed(scene, longest_first.rename({"size": "people"}), "start")
    return _dated(scene, with_minutes(scene, table, unit=span_unit(scene)))


def people_table(scene: Scene) -> pl.DataFrame:
    """The flagged people, those flagged for longest first."""
    table = timed(scene, scene.study.cleaning.people, "start")
    return _dated(scene, with_minutes(scene, table, "windows", span_unit(scene)))


def _dated(scene: Scene, table: pl.DataFrame) -> pl.DataFrame:
    """`table` with each `interval` in words."""
    starts, ends = table["start"].to_list(), table["end"].to_list()
    labels = dated_intervals(scene.study.recorded.graph.timeline, starts, ends)
    return table.with_columns(interval=pl.Series(labels, dtype=pl.String))


ANOMALY = Chart(
    name="anomaly",
    title="Who is flagged together",
    caption="Lines are contacts that last the whole interval, and everyone who has one is flagged. "
    "Click a row of either table to see another.",
    draw=lambda scene, style: draw_selection(scene, _anomaly(scene), style, "Also flagged"),
    numbers=lambda scene: edge_list(scene, _anomaly(scene).edges),
    height=400,
    follows=("recorded",),
    subject=lambda scene: describe_selection(scene, _anomaly(scene)),
)


INTERVALS = Listing("anomalous-intervals", interval_table, ("recorded",))
SUSPECTS = Listing("anomalous-people", people_table, ("recorded",))
