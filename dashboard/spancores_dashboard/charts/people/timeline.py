"""Maximal groups, or span-cores, as bars along the day, in a lane for each attribute value."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.analysis.steadiness import STEADY
from spancores_dashboard.charts.chart import Chart, NothingToDrawError, needs_cores, the_reshuffles
from spancores_dashboard.charts.people.table import saved
from spancores_dashboard.drawing.lanes import Lanes, by_order, stacked
from spancores_dashboard.drawing.links import describe, links
from spancores_dashboard.drawing.theme import (
    OrderScale,
    Spec,
    Style,
    figure,
    legend_entry,
    value_kinds,
)
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.state.people import groups
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import day_cores, order_scale

MOST_BARS = 1500

# A paler bar alone would pass for a lower order, above all in greyscale. So it is thinner too.
_FAINT_OPACITY, _FAINT_WIDTH, _WIDTH = 0.55, 0.35, 0.8

Attribute = tuple[str, Sequence[str]]


def _draw(scene: Scene, style: Style) -> go.Figure:
    if message := groups.awaited(scene):
        raise NothingToDrawError(message)
    found, colour = groups.listed(scene), scene.colour
    if not found.height and day_cores(scene).height:
        raise NothingToDrawError(f"Nothing passes the filters: {groups.describe(scene, 0)}.")
    bars = (
        needs_cores(scene, found)
        .with_columns(selected=groups.is_selected(scene), faint=_is_faint(found))
        .sort("selected", "span", descending=True, maintain_order=True)
        .head(MOST_BARS)
    )
    by_attribute = scene.view.bars == "attribute" and colour[0]
    return _figure(bars, colour, None if by_attribute else order_scale(scene), scene.time, style)


def _is_faint(found: pl.DataFrame) -> pl.Expr:
    """Which of the listed are known not to be steady."""
    return (
        (pl.col("steadiness") < STEADY).fill_null(False) if "steadiness" in found else pl.lit(False)
    )


def _figure(
    cores: pl.DataFrame,
    attribute: Attribute,
    orders: OrderScale | None,
    time: TimeAxis,
    style: Style,
) -> go.Figure:
    """A bar for each of `cores`, coloured by `orders` or else by its commonest value."""
    lanes = Lanes.of(_lanes(cores, attribute), style, room=290, thickest=14)
    placed = lanes.placed.sort("faint", maintain_order=True)  # A key looks like its first bar.
    traces = [
        _bars(bars, name, marker, time)
        for name, chosen, marker in _colours(attribute, orders, style)
        if (bars := placed.filter(chosen)).height
    ]
    if placed["faint"].any():
        line = {"color": style.palette.muted, "width": 1}
        traces.append(legend_entry("Not steady", mode="lines", line=line, opacity=_FAINT_OPACITY))
    layout = lanes.ruled(time.side_by_side(style, [""], lanes.axis(style)), style)
    if not style.interactive:
        layout["shapes"] += [
            {"type": "rect", "x0": start, "x1": end + 1, "y0": at - 0.5, "y1": at + 0.5}
            | {"line": {"color": style.palette.accent, "width": 2}}
            for start, end, at in placed.filter("selected").select("start", "end", "y").rows()
        ]
    return figure(style, traces, layout, "Order" if orders else f"Commonest {attribute[0]}")


def _lanes(cores: pl.DataFrame, attribute: Attribute) -> dict[str, pl.DataFrame]:
    """Each lane's bars, with their `row` in it. Every value keeps its lane, even an empty one."""
    lanes = {"": cores}
    if attribute[0]:
        mixed = pl.col("purity").fill_null(1) < 1
        lanes = {
            name: alike
            for name, chosen, series in value_kinds("commonest", attribute[1])
            if (alike := cores.filter(chosen, ~mixed)).height or series is not None
        }
        lanes["<b>Mixed</b>"] = cores.filter(mixed)
    return {name: stacked(lane) for name, lane in lanes.items()}


def _colours(
    attribute: Attribute, orders: OrderScale | None, style: Style
) -> list[tuple[str, pl.Expr, Spec]]:
    """Each key of the legend: its name, the bars that it stands for, and their look."""
    if orders is None:
        return [
            (name, chosen, style.rest(name, bars=True) if series is None else style.fill(series))
            for name, chosen, series in value_kinds("commonest", attribute[1])
        ]
    return by_order(orders, style)


def _bars(cores: pl.DataFrame, name: str, marker: Spec, time: TimeAxis) -> Spec:
    gap = min(len(time.windows) / 500, 0.4)
    faint = cores["faint"].to_numpy()
    return {
        "type": "bar",
        "orientation": "h",
        "base": cores["start"].to_numpy(),
        "x": cores["span"].to_numpy() - gap,
        "y": cores["y"].to_numpy(),
        "width": np.where(faint, _FAINT_WIDTH, _WIDTH),
        "marker": marker | {"line": {"width": 0}, "opacity": np.where(faint, _FAINT_OPACITY, 1)},
        "name": name,
        "showlegend": True,
        "hovertext": describe(cores, time.timeline),
        "hovertemplate": "%{hovertext}<extra></extra>",
        "customdata": links(cores),
    }


def _subject(scene: Scene) -> str:
    count = groups.listed(scene).height
    part = f"; the {MOST_BARS:,} longest are drawn" if count > MOST_BARS else ""
    return groups.describe(scene, count) + part


def _caption(scene: Scene) -> str:
    found, kind = groups.listed(scene), scene.view.listed.removesuffix("s")
    parts = [f"Each bar is a {kind}, and a tight one can lie within a looser one."]
    if attribute := scene.colour[0]:
        parts.append(f"Those with more than one {attribute} are in the bottom lane.")
    if found.filter(_is_faint(found)).height:
        parts.append("Faint ones are not steady: shifted windows can miss them.")
    return " ".join(parts)


TIMELINE = Chart(
    name="timeline",
    title="Groups through the day",
    caption=_caption,
    draw=_draw,
    numbers=saved,
    height=430,
    waits=lambda scene: [*groups.steadiness_work(scene), *the_reshuffles(scene)],
    follows=("days", "filters", "selection", "listed"),
    subject=_subject,
)
