"""The circles of a scene: the sets of people who held together on two or more days."""

import polars as pl

from spancores.analysis.findings.circles import LEAST_DAYS, circles
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study

_QUICK_EDGES = 200_000


def circles_of(scene: Scene) -> Later[pl.DataFrame]:
    """The frame of `spancores.circles`. It is of the whole record, and follows no filter."""
    later = scene.study.later("Finding the groups that come back", _circles, scene.view.min_span)
    graph = scene.graph
    return later.quick_if(graph.n_edges <= _QUICK_EDGES or graph.days.height < LEAST_DAYS)


def _circles(study: Study, min_span: int) -> pl.DataFrame:
    return circles(study.cores, min_span)
