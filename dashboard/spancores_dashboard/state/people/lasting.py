"""The lasting edges that the views of people use to say who was with whom."""

from typing import NamedTuple

import numpy as np

from spancores.analysis.lasting import lasting_graph
from spancores.arrays import Flags, Int64s
from spancores.record.graph import TemporalGraph
from spancores_dashboard.state.scene import Scene, people_with
from spancores_dashboard.state.study import Study, cached
from spancores_dashboard.state.words import narrative


class Lasting(NamedTuple):
    """Which edges count: those that last through a span-core of at least this span and order.

    With `only`, an attribute and a value, one of an edge's two people must also have that value.
    """

    min_span: int
    min_order: int
    only: tuple[str, str] | None = None


def unfiltered_rule(scene: Scene) -> Lasting:
    """The view's minimum span and order."""
    return Lasting(scene.view.min_span, scene.view.min_order)


def filtered_rule(scene: Scene) -> Lasting:
    """The view's minimum span and order, and its attribute filter."""
    return Lasting(scene.view.min_span, scene.view.min_order, scene.only)


@cached
def edges(study: Study, rule: Lasting, windows: range) -> TemporalGraph:
    """The edges in `windows` that count by this `rule`."""
    if rule.only is None:
        return lasting_graph(study.cores, rule.min_span, rule.min_order, windows)
    graph = edges(study, rule._replace(only=None), windows)
    wanted = people_with(graph, *rule.only)
    return graph.keeping(wanted[graph.arrays.u] | wanted[graph.arrays.v])


def edges_in(scene: Scene, windows: range) -> TemporalGraph:
    """The lasting edges in `windows`, whatever the attribute filter."""
    return edges(scene.study, unfiltered_rule(scene), windows)


def in_sight(scene: Scene) -> TemporalGraph:
    """The lasting edges on the time axis that pass the filters."""
    return edges(scene.study, filtered_rule(scene), scene.time.windows)


def busiest(scene: Scene, among: Flags, most: int) -> Int64s:
    """The row numbers of the people `among`, or of the `most` with most lasting edges in sight."""
    people = np.flatnonzero(among)
    if len(people) <= most:
        return people
    _, _, u, v = edges_in(scene, scene.time.windows).arrays
    counts = np.bincount(u, minlength=len(among)) + np.bincount(v, minlength=len(among))
    return np.sort(people[np.argsort(-counts[people], kind="stable")[:most]])


def terms(scene: Scene) -> str:
    """What counts as lasting, such as "for 10 min or more at order 2 or more"."""
    order = scene.view.min_order
    span = narrative.lasting(scene, scene.view.min_span)
    return f"for {span} or more" + (f" at order {order} or more" if order > 1 else "")


def kept(scene: Scene) -> str:
    """Which pairs pass the filters, in words such as "that held for 10 min or more"."""
    someone = ", each with someone of {} {}".format(*scene.only) if scene.only else ""
    return f"that held {terms(scene)}{someone}"


def when(scene: Scene) -> str:
    """The time in sight, in words."""
    windows = scene.time.windows
    return scene.graph.timeline.interval_label(windows[0], windows[-1])
