"""An attribute's values, ranked by how much of their lasting contact is with other values."""

import polars as pl

from spancores.analysis.mixing import outward_shares
from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.charts.mixing.matrix import hover_note, needs_mixing, time_text
from spancores_dashboard.drawing.bars import bars, named_rows
from spancores_dashboard.drawing.figure import Figure, figure, x_axis
from spancores_dashboard.drawing.links import answering
from spancores_dashboard.drawing.text import LINE_HEIGHT, told_apart
from spancores_dashboard.drawing.theme import Style, plain
from spancores_dashboard.state.people import mixing
from spancores_dashboard.state.scene import Scene


def _shares(scene: Scene) -> pl.DataFrame:
    """The frame of `outward_shares`, in the order of the share that is drawn."""
    minutes = needs_mixing(scene).filter(pl.col("minutes") > 0)
    shares = outward_shares(minutes).filter(pl.col("value").is_in(mixing.values(scene)))
    if scene.study.contacts.why_unmeasured:
        shares = shares.with_columns(pl.col("^measured_.*$") + None)
    return shares.sort(_drawn(scene), descending=True, nulls_last=True, maintain_order=True)


def _drawn(scene: Scene) -> str:
    return "measured_percent" if mixing.unit(scene) == "measured" else "percent"


def _draw(scene: Scene, style: Style) -> Figure:
    """A bar for the share of each value, from the top down."""
    shares = _shares(scene)
    percents = shares[_drawn(scene)].fill_null(0)
    count, labels = shares.height, [f"{percent:.0f}%" for percent in percents]
    hover = (
        f"<b>{plain(value)}</b><br>With others: {time_text(outward, measured_outward)}"
        f"<br>In all: {time_text(minutes, measured)}"
        for value, minutes, outward, _, measured, measured_outward, _ in shares.rows()
    )
    trace = bars(range(count), 0, percents, {"color": style.colour(0)}, width=0.7, text=labels)
    trace |= {"textposition": "outside", "cliponaxis": False}
    names = told_apart([plain(value) for value in shares["value"]], min(style.width / 3, 130))
    layout = {
        "xaxis": x_axis(style, "Share with others (%)", range=[0, 100], dtick=25),
        "yaxis": named_rows(style, names),
        "margin": {"r": 40},
        "height": 44 + min(max(320, LINE_HEIGHT * count), 50 * max(count, 2)),
        "dragmode": False,
    }
    return figure(style, [trace | answering(hover, note=hover_note(scene))], layout)


def _caption(scene: Scene) -> str:
    name = mixing.attribute(scene)
    time = "measured time" if mixing.unit(scene) == "measured" else "time"
    return (
        f"Of the {time} that the people of each {name} spent in lasting contact, the share with "
        f"people of another {name}. A {name} with few people tends to rank high for that alone."
    )


OUTWARD = Chart(
    name="mixing-shares",
    title="Who mixed most",
    caption=_caption,
    draw=_draw,
    numbers=_shares,
    height=370,
    follows=("days", "period", "order"),
    subject=mixing.describe,
)
