"""Maximal span-cores as bars along the day."""

import heapq
from collections.abc import Sequence

import plotly.graph_objects as go
import polars as pl

from spancores_dashboard.charts.chart import (
    Chart,
    Listing,
    needs_cores,
    the_reshuffles,
)
from spancores_dashboard.charts.numbers import with_minutes
from spancores_dashboard.drawing.links import describe, links
from spancores_dashboard.drawing.theme import (
    OrderScale,
    Spec,
    Style,
    figure,
    value_kinds,
)
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.state.scene import Scene

MOST_BARS = 500


def core_table(scene: Scene) -> pl.DataFrame:
    """The maximal span-cores of the days shown that pass the filters, for a download."""
    cores = scene.filtered(scene.day_cores)
    if name := scene.study.colour[0]:
        cores = cores.rename({"commonest": f"commonest_{name}", "purity": f"{name}_purity"})
    return with_minutes(scene, cores.select(pl.exclude("members"), "members"))


def bars_in_sight(scene: Scene) -> pl.DataFrame:
    """Those that overlap the time axis."""
    windows = scene.time.windows
    overlaps = (pl.col("end") >= windows.start) & (pl.col("start") < windows.stop)
    return scene.filtered(scene.day_cores).filter(overlaps)


def _draw(scene: Scene, style: Style) -> go.Figure:
    order, start, end = scene.view.core or (0, 0, 0)
    selected = (pl.col("order") == order) & (pl.col("start") == start) & (pl.col("end") == end)
    cores = (
        needs_cores(scene, bars_in_sight(scene))
        .with_columns(selected=selected)
        .sort("selected", "span", descending=True, maintain_order=True)
        .head(MOST_BARS)
    )
    by_attribute = scene.view.bars == "attribute" and scene.study.colour[0]
    time = scene.time
    return _figure(cores, scene.study.colour if by_attribute else scene.orders, time, style)


def _figure(
    cores: pl.DataFrame,
    colours: OrderScale | tuple[str, Sequence[str]],
    time: TimeAxis,
    style: Style,
) -> go.Figure:
    """A bar for each of `cores`, which have `start`, `span`, `order`, `size` and `selected`.

    `colours` is a scale of orders, or an attribute and its values; `cores` then has `commonest`.
    """
    cores = cores.sort("start", "span", descending=[False, True])
    cores = cores.with_columns(lane=pl.Series(_lanes(cores), dtype=pl.Int64))
    kinds: list[tuple[str, pl.Expr, Spec]]
    if isinstance(colours, OrderScale):
        title = "Order"
        kinds = [
            (
                colours.name(level),
                pl.col("order").is_between(level[0], level[-1]),
                {"color": colours.colour(level[0], style.palette)},
            )
            for level in colours.levels()
        ]
    else:
        title, values = colours
        kinds = [
            (name, chosen, {"color": style.palette.null} if series is None else style.fill(series))
            for name, chosen, series in value_kinds("commonest", values)
        ]
    traces = [
        _bars(bars, name, marker, time)
        for name, chosen, marker in kinds
        if (bars := cores.filter(chosen)).height
    ]
    lanes = cores["lane"].to_numpy().max(initial=3) + 1
    y = {"range": [-0.6, lanes * 1.08], "showticklabels": False, "showgrid": False}
    layout = time.side_by_side(style, [""], y)
    layout["shapes"] += [
        {"type": "rect", "x0": start, "x1": start + span, "y0": lane - 0.45, "y1": lane + 0.45}
        | {"line": {"color": style.palette.accent, "width": 2.5}, "name": "selected bar"}
        for start, span, lane in cores.filter("selected").select("start", "span", "lane").rows()
    ]
    return figure(style, traces, layout | {"barmode": "overlay"}, title)


def _bars(cores: pl.DataFrame, name: str, marker: Spec, time: TimeAxis) -> Spec:
    gap = min(len(time.windows) / 500, 0.4)
    return {
        "type": "bar",
        "orientation": "h",
        "base": cores["start"].to_numpy(),
        "x": cores["span"].to_numpy() - gap,
        "y": cores["lane"].to_numpy(),
        "width": 0.74,
        "marker": marker | {"line": {"width": 0}},
        "name": name,
        "showlegend": True,
        "hovertext": describe(cores, time.timeline),
        "hovertemplate": "%{hovertext}<extra></extra>",
        "customdata": links(cores),
    }


def _lanes(cores: pl.DataFrame) -> list[int]:
    """The lowest free lane for each span-core, taken by rising start."""
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    lanes = []
    for start, span in cores.select("start", "span").iter_rows():
        while busy and busy[0][0] <= start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lanes.append(heapq.heappop(free) if free else len(busy))
        heapq.heappush(busy, (start + span, lanes[-1]))
    return lanes


def _bars_note(scene: Scene) -> str:
    count = bars_in_sight(scene).height
    return f"The {MOST_BARS} longest of {count:,}" if count > MOST_BARS else ""


TIMELINE = Chart(
    name="timeline",
    title="Maximal span-cores through the day",
    caption="Each bar is a maximal span-core, from its start to its end. Height means nothing: "
    "bars are stacked only so that they do not overlap.",
    draw=_draw,
    numbers=core_table,
    height=270,
    waits=the_reshuffles,
    follows=("days", "filters", "selection"),
    subject=_bars_note,
)


SPAN_CORES = Listing("span-cores", core_table, ("days", "null"))
