"""Maximal span-cores as bars along the day."""

import heapq
from collections.abc import Sequence

import plotly.graph_objects as go
import polars as pl

from spancores_dashboard.drawing.heatmap import describe, links
from spancores_dashboard.drawing.theme import OrderScale, Spec, Style, figure, value_kinds
from spancores_dashboard.drawing.time_axis import TimeAxis


def timeline(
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
