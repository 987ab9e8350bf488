"""The charts that show what cleaning finds and removes."""

from dataclasses import replace
from functools import partial

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.analysis.lengths import span_lengths
from spancores.cleaning.anomalies import threshold_curve
from spancores_dashboard.charts.chart import Chart, NothingToDrawError, timed, with_minutes
from spancores_dashboard.charts.people import describe_selection, draw_selection, edge_list
from spancores_dashboard.drawing import curves, lengths, summaries
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.selection import Selection, select
from spancores_dashboard.state.view import Core

_MOST_SHADES = 120


def _threshold(scene: Scene) -> float:
    return scene.view.threshold / scene.view.width


def _lengths(scene: Scene) -> pl.DataFrame:
    frame = span_lengths(scene.recorded, scene.view.min_span)
    if not frame.height:
        raise NothingToDrawError("No span-core lasts the minimum span, so nothing is stuck.")
    return frame


THRESHOLD = Chart(
    name="threshold",
    title="Which spans are too long?",
    caption="The span lengths of the record before cleaning. Maximal span-cores to the right of "
    "the threshold are taken for stuck sensors.",
    draw=lambda scene, style: lengths.span_lengths(
        {"As recorded": _lengths(scene)}, scene.view.width, style, threshold=_threshold(scene)
    ),
    numbers=lambda scene: with_minutes(scene, _lengths(scene)),
    height=270,
    follows=("recorded",),
)


def _closed(scene: Scene, time: TimeAxis) -> list[range]:
    """The stretches of the axis outside the opening hours, unless they are too many to see."""
    if scene.opening_hours is None:
        return []
    closed = ~scene.opening_hours.is_open(time.timeline, time.edges[:-1])
    turns = time.edges[np.flatnonzero(np.diff(closed, prepend=False, append=False))]
    stretches = [range(*ends) for ends in turns.reshape(-1, 2).tolist()]
    return stretches if len(stretches) <= _MOST_SHADES else []


def _draw_steps(scene: Scene, style: Style) -> go.Figure:
    graph, anomaly = scene.recorded.graph, scene.view.anomaly
    time = TimeAxis(graph.timeline, scene.zoomed(range(graph.n_windows)))
    time = replace(time, closed=_closed(scene, time), selected=anomaly.windows if anomaly else None)
    return curves.cleaning_steps(scene.cleaning.windows, time, style)


STEPS = Chart(
    name="cleaning",
    title="Edges before and after cleaning",
    caption="The person filter removes the edges of people in a span-core above the threshold. "
    "The window filter then empties windows that lost most of theirs. Closed hours are shaded.",
    draw=_draw_steps,
    numbers=lambda scene: timed(scene, scene.cleaning.windows),
    height=440,
    follows=("recorded",),
)


def _curve(scene: Scene) -> pl.DataFrame:
    if scene.opening_hours is None:
        raise NothingToDrawError(
            "Give the opening hours, such as Mon-Fri 08:30-17:30. An edge outside them is "
            "certainly false, so the cleaning can then be scored."
        )
    hours, ratio = scene.opening_hours, scene.view.ratio
    compute = partial(threshold_curve, scene.recorded, hours, ratio)
    curve = scene.changed(clean=False).stored(("scores", hours, ratio), compute)
    if curve["recall"].is_null().all():
        raise NothingToDrawError(
            "Nothing was recorded outside these hours, so all that cleaning removes may be real."
        )
    return curve


SCORES = Chart(
    name="precision-recall",
    title="Precision and recall by threshold",
    caption="Precision is the share of removed edges that lie in closed hours. Recall is the share "
    "of edges in closed hours that are removed. The dashed line is your threshold.",
    draw=lambda scene, style: summaries.threshold_scores(
        _curve(scene), _threshold(scene), scene.view.width, style
    ),
    numbers=lambda scene: with_minutes(scene, _curve(scene), "longer_than"),
    height=270,
    follows=("recorded",),
    subject=lambda scene: f"Open {scene.hours}",
)


def chosen_anomaly(scene: Scene) -> Core | None:
    """The one clicked, or else the one that flags the most people for longest."""
    intervals = scene.cleaning.intervals
    if scene.view.anomaly or not intervals.height:
        return scene.view.anomaly
    worst = ((pl.col("end") - pl.col("start") + 1) * pl.col("size")).arg_max()
    return Core(*intervals.select(pl.col(Core._fields).get(worst)).row(0))


def _anomaly(scene: Scene) -> Selection:
    core = chosen_anomaly(scene)
    if core is None:
        raise NothingToDrawError("No span-core is above the threshold.")
    accused = core._replace(order=1)
    compute = partial(select, scene.recorded, core, accused)
    return scene.changed(clean=False).stored(("selection", core, accused), compute)


ANOMALY = Chart(
    name="anomaly",
    title="Anomalous span-core",
    caption="Lines are the contacts that last the whole span. Everyone who keeps a contact that "
    "long is flagged, whatever their order. Click a row of the tables to see another.",
    draw=lambda scene, style: draw_selection(scene, _anomaly(scene), style, "Also flagged"),
    numbers=lambda scene: edge_list(scene, _anomaly(scene).edges),
    height=400,
    follows=("recorded",),
    subject=lambda scene: describe_selection(scene, _anomaly(scene)),
)


def interval_table(scene: Scene) -> pl.DataFrame:
    """The anomalous intervals, longest first."""
    intervals = scene.cleaning.intervals.with_columns(span=pl.col("end") - pl.col("start") + 1)
    longest_first = intervals.sort("span", descending=True, maintain_order=True)
    return with_minutes(scene, timed(scene, longest_first.rename({"size": "people"}), "start"))


def people_table(scene: Scene) -> pl.DataFrame:
    """The anomalous people, those flagged for longest first."""
    return with_minutes(scene, timed(scene, scene.cleaning.people, "start"), "windows")
