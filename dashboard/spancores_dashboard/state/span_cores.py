"""The span-cores that a scene shows: the maximal ones, their p-values, and the heatmap's shapes."""

import polars as pl

from spancores.analysis.heatmap import staircases
from spancores.analysis.purity import commonest_values
from spancores.cores.decomposition import Decomposition
from spancores.cores.listing import Members, frame_of
from spancores_dashboard.drawing.theme import OrderScale
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached
from spancores_dashboard.state.view import Core


def described(study: Study, found: Members, attribute: str) -> pl.DataFrame:
    """Span-cores or groups as a frame with `span`, and any attribute's `commonest` and `purity`."""
    frame = frame_of(study.graph, *found).with_columns(span=pl.col("end") - pl.col("start") + 1)
    if not attribute:
        return frame
    return frame.hstack(commonest_values(study.graph.people[attribute], *found[1:]))


def maximal(scene: Scene) -> pl.DataFrame:
    """The maximal span-cores of the whole record, `described` by the scene's colour."""
    return _maximal(scene.study, scene.view.min_span, scene.colour[0])


def day_cores(scene: Scene) -> pl.DataFrame:
    """The maximal span-cores that start on the days shown, with their p-values once known."""
    on_these_days = pl.col("start").is_between(scene.windows[0], scene.windows[-1])
    return with_p_values(scene, maximal(scene).filter(on_these_days))


def with_p_values(scene: Scene, cores: pl.DataFrame) -> pl.DataFrame:
    """Span-cores or groups with p-values and `too_close_to_call`, if reshuffles have run."""
    if (ensemble := scene.chance.ensemble) is None:
        return cores
    adjusted = ensemble.p_values(cores, adjusted=True)
    return cores.with_columns(
        ensemble.p_values(cores),
        adjusted.alias("adjusted_p_value"),
        ensemble.too_close_to_call(cores),
    )


def passing_filters(scene: Scene, cores: pl.DataFrame) -> pl.DataFrame:
    """The span-cores or groups that have the minimum order and pass the attribute filter."""
    cores = cores.filter(pl.col("order") >= scene.view.min_order)
    if scene.among is None:
        return cores
    wanted = scene.graph.people["id"].filter(scene.among).implode()
    return cores.filter(pl.col("members").list.eval(pl.element().is_in(wanted)).list.any())


def stairs(scene: Scene, cores: Decomposition) -> pl.DataFrame:
    """The longest `span` of each `order` from each `start` in sight that passes the filters."""
    return staircases(cores, scene.time.windows, scene.among).filter(
        pl.col("span") >= scene.view.min_span, pl.col("order") >= scene.view.min_order
    )


def unfiltered(scene: Scene) -> Scene:
    """The same days with no zoom and no filter."""
    return scene.changed(zoom=None, min_order=1, only=None)


def longest_core(scene: Scene) -> Core | None:
    """The longest span-core of `stairs`. It is maximal, unless it carries on from before."""
    if not (found := stairs(scene, scene.cores)).height:
        return None
    start, order, span = found.sort("span", "order", descending=True, maintain_order=True).row(0)
    return Core(order, start, start + span - 1)


def order_scale(scene: Scene) -> OrderScale:
    """The colours of orders. They are the same on every day, and in every panel of a sheet."""
    return OrderScale(max(map(_highest_order, scene.peers or [scene])))


def _highest_order(scene: Scene) -> int:
    highest = maximal(scene)["order"].to_numpy().max(initial=1)
    if scene.view.null:
        highest = max(highest, scene.chance.reshuffled.summary(scene.view.min_span)["max_order"])
    return int(highest)


@cached
def _maximal(study: Study, min_span: int, attribute: str) -> pl.DataFrame:
    return described(study, study.cores.maximal_members(min_span), attribute)
