"""The heatmap of the days shown: observed, reshuffled, both, or only what is beyond chance."""

from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.analysis.heatmap import cells, staircases
from spancores.cores.decomposition import Decomposition
from spancores_dashboard.charts.chart import (
    Chart,
    in_sight,
    labelled,
    needs_cores,
    timed,
    with_minutes,
)
from spancores_dashboard.drawing.heatmap import Panel, Scales, heatmap, pick_grid
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.narrative import LEVEL
from spancores_dashboard.state.scene import Scene

_MOST_MARKS = 1200


def _decompositions(scene: Scene) -> dict[str, Decomposition]:
    """What each panel shows, by its heading."""
    view = scene.view
    if not view.null:
        return {"": scene.cores}
    if view.show == "beyond" and scene.bands:
        return {f"Beyond chance (p ≤ {LEVEL})": scene.cores}
    observed = {"Observed": scene.cores} if view.show != "reshuffled" else {}
    with_null = view.show in ("reshuffled", "both")
    return observed | ({f"Reshuffled ({view.model})": scene.reshuffled} if with_null else {})


def _stairs(scene: Scene, cores: Decomposition) -> pl.DataFrame:
    return staircases(cores, scene.time.windows, scene.among).filter(
        pl.col("span") >= scene.view.min_span, pl.col("order") >= scene.view.min_order
    )


def _panels(scene: Scene) -> list[tuple[Panel, Decomposition]]:
    floors = None
    if scene.view.show == "beyond" and scene.bands:
        floors = scene.bands.ensemble.significant_spans(scene.orders.highest, LEVEL)
    return [
        (Panel(heading, _stairs(scene, cores), floors=floors), cores)
        for heading, cores in _decompositions(scene).items()
    ]


def _draw(scene: Scene, style: Style) -> go.Figure:
    view, time, panels = scene.view, scene.time, _panels(scene)
    # The observed spans set the axis even when they are hidden, so that switching moves nothing.
    hidden = [] if panels[0][1] is scene.cores else [_stairs(scene, scene.cores)]
    every = pl.concat([*hidden, *(panel.stairs for panel, _ in panels)])
    spans = range(view.min_span, needs_cores(scene, every)["span"].to_numpy().max() + 1)
    starts, picked_spans = pick_grid(time, spans)
    finished = []
    for panel, cores in panels:
        if cores is scene.cores:
            marks = in_sight(scene, scene.filtered(scene.day_cores), "start")
            if panel.floors is not None:
                marks = marks.filter(pl.col("p_value") <= LEVEL)
            marks = marks.sort("span", descending=True, maintain_order=True).head(_MOST_MARKS)
            panel = replace(panel, marks=marks, selectable=True)
        if style.interactive:
            columns = panel.stairs.filter(np.isin(panel.stairs["start"], starts))
            panel = replace(panel, cells=cells(cores, columns, picked_spans))
        finished.append(panel)
    return heatmap(finished, time, Scales(scene.orders, view.min_order, spans), style)


def _numbers(scene: Scene) -> pl.DataFrame:
    """The longest span of each order from each start, which is all that the heatmap holds."""
    frames = {}
    for panel, _ in _panels(scene):
        stairs = panel.stairs
        if panel.floors is not None:
            stairs = stairs.with_columns(significant_from=panel.floors[stairs["order"] - 1])
        frames[panel.heading or "Observed"] = stairs
    return with_minutes(scene, timed(scene, labelled(frames), "start"))


HEATMAP = Chart(
    name="heatmap",
    title="When groups held together",
    caption="Each cell is an interval: its start across, its length up. The colour is the highest "
    "order there: how many contacts each member kept throughout. Tall shapes lasted long.",
    draw=_draw,
    numbers=_numbers,
    height=380,
    follows=("days", "null", "filters", "selection"),
)
