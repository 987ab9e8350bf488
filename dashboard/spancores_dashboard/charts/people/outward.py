"""An attribute's values, ranked by how much of their lasting contact is with other values."""

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.analysis.mixing import outward_shares
from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.charts.people.mixing import needs_mixing
from spancores_dashboard.drawing.text import LINE_HEIGHT, told_apart
from spancores_dashboard.drawing.theme import Spec, Style, axis, figure, plain, texts, x_axis
from spancores_dashboard.state.people import mixing
from spancores_dashboard.state.scene import Scene


def _shares(scene: Scene) -> pl.DataFrame:
    return outward_shares(needs_mixing(scene)).filter(pl.col("value").is_in(scene.colour[1]))


def _figure(shares: pl.DataFrame, style: Style) -> go.Figure:
    """A bar for the `percent` of each `value`, from the top down."""
    count = shares.height
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": shares["percent"].to_numpy(),
        "y": np.arange(count),
        "width": 0.7,
        "marker": {"color": style.colour(0)},
        "text": texts(f"{percent:.0f}%" for percent in shares["percent"]),
        "textposition": "outside",
        "cliponaxis": False,
        "hovertext": texts(
            f"<b>{plain(value)}</b><br>{outward:,.0f} of its people’s {minutes:,.0f} min"
            for value, minutes, outward, _ in shares.rows()
        ),
        "hovertemplate": "%{hovertext}<extra></extra>",
    }
    names = told_apart([plain(value) for value in shares["value"]], min(style.width / 3, 130))
    ticks: Spec = {"tickvals": list(range(count)), "ticktext": names, "showgrid": False}
    layout = {
        "xaxis": x_axis(style, "Share with others (%)", range=[0, 100], dtick=25),
        "yaxis": axis(style, range=[count - 0.5, -0.5], **ticks),
        "margin": {"r": 40},
        "height": 44 + min(max(320, LINE_HEIGHT * count), 50 * max(count, 2)),
        "dragmode": False,
    }
    return figure(style, [bars], layout)


OUTWARD = Chart(
    name="mixing-shares",
    title="Who mixed most",
    caption="Of all the minutes that a value’s people spent in lasting contact, the share with "
    "people of another value. A value that few people have tends to rank high for that alone.",
    draw=lambda scene, style: _figure(_shares(scene), style),
    numbers=_shares,
    height=370,
    follows=("days", "period", "order"),
    subject=mixing.describe,
)
