"""The lasting edges in sight, from which the views of people say who was with whom."""

from functools import partial

import numpy as np

from spancores.analysis.lasting import lasting_graph
from spancores.arrays import Flags, Int64s
from spancores.record.graph import TemporalGraph
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words import narrative


def edges_in(scene: Scene, windows: range) -> TemporalGraph:
    """The edges in `windows` that last by the view's minimum span and order."""
    view = scene.view
    compute = partial(lasting_graph, scene.cores, view.min_span, view.min_order, windows)
    return scene.stored(("lasting", view.min_order, windows), compute)


def filtered(scene: Scene, graph: TemporalGraph) -> TemporalGraph:
    """The edges of `graph` with someone who has the value that the view filters by, if it does."""
    if scene.among is None:
        return graph
    return graph.keeping(scene.among[graph.arrays.u] | scene.among[graph.arrays.v])


def in_sight(scene: Scene) -> TemporalGraph:
    """The lasting edges on the time axis that pass the filters."""
    return filtered(scene, edges_in(scene, scene.time.windows))


def busiest(scene: Scene, among: Flags, most: int) -> Int64s:
    """The flagged people, rising. Of too many, the `most` who have most lasting edges in sight."""
    people = np.flatnonzero(among)
    if len(people) <= most:
        return people
    _, _, u, v = edges_in(scene, scene.time.windows).arrays
    edges = np.bincount(u, minlength=len(among)) + np.bincount(v, minlength=len(among))
    return np.sort(people[np.argsort(-edges[people], kind="stable")[:most]])


def terms(scene: Scene) -> str:
    """What counts as lasting, such as "for 10 min or more at order 2 or more"."""
    order = scene.view.min_order
    span = narrative.lasting(scene, scene.view.min_span)
    return f"for {span} or more" + f" at order {order} or more" * (order > 1)


def kept(scene: Scene) -> str:
    """Which pairs `filtered` keeps, such as "that held for 10 min or more"."""
    someone = ", each with someone of {} {}".format(*scene.only) if scene.only else ""
    return f"that held {terms(scene)}{someone}"


def when(scene: Scene) -> str:
    """The time in sight, in words."""
    windows = scene.time.windows
    return scene.graph.timeline.interval_label(windows[0], windows[-1])
