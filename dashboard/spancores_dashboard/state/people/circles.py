"""The circles of a scene: the sets of people who held together on two or more days."""

import polars as pl

from spancores.analysis.findings.circles import LEAST_DAYS, circles
from spancores_dashboard.state.running.jobs import Progress
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study

# Up to this many edges the circles are found at once, so that they need no progress bar.
_QUICK_EDGES = 200_000


def circles_of(scene: Scene) -> Later[pl.DataFrame]:
    """The frame of `spancores.circles`. It is of the whole record, and follows no filter.

    On a large record its `result` is None at first, so a page must wait for `circles_work`.
    """
    later = _later(scene)
    if not circles_work(scene):
        later.wait()
    return later


def circles_work(scene: Scene) -> list[Later[pl.DataFrame]]:
    """The background work for the circles: none on a small record. This computes nothing."""
    is_quick = scene.graph.n_edges <= _QUICK_EDGES or scene.graph.days.height < LEAST_DAYS
    return [] if is_quick else [_later(scene)]


def _later(scene: Scene) -> Later[pl.DataFrame]:
    return scene.study.later("Finding the groups that come back", _circles, scene.view.min_span)


def _circles(_: Progress, study: Study, min_span: int) -> pl.DataFrame:
    return circles(study.cores, min_span)
