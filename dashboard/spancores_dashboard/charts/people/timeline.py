"""Maximal groups, or span-cores, as bars along the day, in a lane for each attribute value."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from spancores.analysis.steadiness import STEADY
from spancores_dashboard.charts.chart import Chart, NothingToDrawError, needs_cores, the_reshuffles
from spancores_dashboard.charts.people.table import saved
from spancores_dashboard.drawing.bars import bars, outline
from spancores_dashboard.drawing.figure import Figure, figure, legend_entry
from spancores_dashboard.drawing.lanes import Lanes, by_order, stacked
from spancores_dashboard.drawing.links import answering, describe, links
from spancores_dashboard.drawing.theme import Spec, Style, value_kinds
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.state.people import groups
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import day_cores, order_scale

MOST_BARS = 1500

# A paler bar alone would pass for a lower order, above all in greyscale. So it is thinner too.
_FAINT_OPACITY, _FAINT_WIDTH, _WIDTH = 0.55, 0.35, 0.8


def _drawn(scene: Scene) -> pl.DataFrame:
    """The selected and the longest of what is listed, with whether each is `faint`."""
    if message := groups.awaited(scene):
        raise NothingToDrawError(message)
    found = groups.listed(scene)
    if not found.height and day_cores(scene).height:
        raise NothingToDrawError(f"Nothing passes the filters: {groups.describe(scene, 0)}.")
    return (
        needs_cores(scene, found)
        .with_columns(selected=groups.is_selected(scene), faint=_is_faint(found))
        .sort("selected", "span", descending=True, maintain_order=True)
        .head(MOST_BARS)
    )


def _is_faint(found: pl.DataFrame) -> pl.Expr:
    """Which of the listed are known not to be steady."""
    return (
        (pl.col("steadiness") < STEADY).fill_null(False) if "steadiness" in found else pl.lit(False)
    )


def _draw(scene: Scene, style: Style) -> Figure:
    """A bar for each, coloured by its order or by its commonest value."""
    time, (title, keys) = scene.time, _colours(scene, style)
    lanes = Lanes.of(_lanes(_drawn(scene), *scene.colour), style, room=290, thickest=14)
    placed = lanes.placed.sort("faint", maintain_order=True)  # A key looks like its first bar.
    traces = [
        _bars(some, marker, time) | {"name": name, "showlegend": True}
        for name, chosen, marker in keys
        if (some := placed.filter(chosen)).height
    ]
    if placed["faint"].any():
        line = {"color": style.palette.muted, "width": 1}
        traces.append(legend_entry("Not steady", mode="lines", line=line, opacity=_FAINT_OPACITY))
    layout = lanes.ruled(time.side_by_side(style, [""], lanes.axis(style)), style)
    if not style.interactive:
        marked = placed.filter("selected").select("start", "end", "y").rows()
        layout["shapes"] += [outline(start, end + 1, y, style) for start, end, y in marked]
    return figure(style, traces, layout, title)


def _lanes(cores: pl.DataFrame, attribute: str, values: Sequence[str]) -> dict[str, pl.DataFrame]:
    """Each lane's bars, with their `row` in it. Every value keeps its lane, even an empty one."""
    lanes = {"": cores}
    if attribute:
        mixed = pl.col("purity").fill_null(1) < 1
        lanes = {
            name: alike
            for name, chosen, series in value_kinds("commonest", values)
            if (alike := cores.filter(chosen, ~mixed)).height or series is not None
        }
        lanes["<b>Mixed</b>"] = cores.filter(mixed)
    return {name: stacked(lane) for name, lane in lanes.items()}


def _colours(scene: Scene, style: Style) -> tuple[str, list[tuple[str, pl.Expr, Spec]]]:
    """The legend's title, and its keys: a name, the bars that it stands for, and their look."""
    attribute, values = scene.colour
    if scene.view.bars == "order" or not attribute:
        return "Order", by_order(order_scale(scene), style)
    return f"Commonest {attribute}", [
        (name, chosen, style.rest(name, bars=True) if series is None else style.fill(series))
        for name, chosen, series in value_kinds("commonest", values)
    ]


def _bars(cores: pl.DataFrame, marker: Spec, time: TimeAxis) -> Spec:
    lengths, faint = cores["span"] - min(len(time.windows) / 500, 0.4), cores["faint"].to_numpy()
    marker = marker | {"opacity": np.where(faint, _FAINT_OPACITY, 1)}
    widths = np.where(faint, _FAINT_WIDTH, _WIDTH)
    drawn = bars(cores["y"], cores["start"], lengths, marker, width=widths)
    return drawn | answering(describe(cores, time.timeline), links(cores))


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
