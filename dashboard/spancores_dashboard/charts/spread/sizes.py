"""The distribution of outbreak sizes under each action."""

import polars as pl

from spancores.spreading.profiles import reach
from spancores_dashboard.charts.spread.results import (
    LEGEND_TITLE,
    comparison_chart,
    comparison_of,
    series,
)
from spancores_dashboard.drawing.figure import Figure, axis, figure, x_axis
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.scene import Scene


def _numbers(scene: Scene) -> pl.DataFrame:
    shares = reach(comparison_of(scene))
    return shares.select("action", "size", percent_at_least=(100 * pl.col("at_least")).round(3))


def _draw(scene: Scene, style: Style) -> Figure:
    comparison, shares = comparison_of(scene), _numbers(scene)
    hover = "<b>%{fullData.name}</b><br>%{y:.1f}% reach at least %{x:,}<extra></extra>"
    traces = [
        {"x": rows["size"].to_numpy(), "y": rows["percent_at_least"].to_numpy(), "mode": "lines"}
        | series(str(action), comparison, scene, style)
        | {"hovertemplate": hover}
        for (action,), rows in shares.group_by("action", maintain_order=True)
    ]
    largest = shares["size"][-1]
    whole = {"dtick": 1} if largest <= 8 else {}
    layout = {
        "xaxis": x_axis(style, "People infected", range=[0, largest * 1.02], **whole),
        "yaxis": axis(style, "Outbreaks that reach it (%)", range=[0, 102]),
        "height": 260,
    }
    return figure(style, traces, layout, LEGEND_TITLE)


SIZES = comparison_chart(
    name="outbreak-sizes",
    title="How large outbreaks get",
    caption="Each line gives the share of outbreaks that infect at least that many people, so "
    "lower is better. Many die out at once, so the average is seldom a typical size.",
    draw=_draw,
    numbers=_numbers,
    height=350,
)
