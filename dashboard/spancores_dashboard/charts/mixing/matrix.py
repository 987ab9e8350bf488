"""Who mixed with whom: a matrix of the lasting contact between an attribute's values."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import urlencode

import numpy as np
import polars as pl

from spancores.analysis.measured import basis_of_measured_time
from spancores.analysis.mixing import both_ways
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.mixing.shades import Shade, around_one, by_size, ratio_text, written
from spancores_dashboard.drawing.bars import bars, named_rows
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.links import answering
from spancores_dashboard.drawing.text import LINE_HEIGHT, text_width, told_apart, wrapped
from spancores_dashboard.drawing.theme import Spec, Style, plain
from spancores_dashboard.state.measured import measured_text
from spancores_dashboard.state.people import lasting, mixing, period
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import as_text

# The sizes of the numbers in cells, from the best to the least that can be read.
_TEXT_SIZES = (12, 10)
_NOTE_WIDTH = 360  # Pixels.


class _Unit(NamedTuple):
    """The `column` that is drawn, its name in the `legend`, its `caption`, and a cell's `text`."""

    column: str
    legend: str
    caption: str
    text: Callable[[float], str] = written


_UNITS = {
    "expected": _Unit(
        "ratio",
        "× expected",
        "At 1×, people had as much lasting contact as their numbers would lead you to expect; at "
        "2×, twice that. At 0× they may still have met briefly.",
        ratio_text,
    ),
    "minutes": _Unit(
        "minutes",
        "Minutes",
        "Minutes of lasting contact, summed over pairs, so a cell with more pairs tends to be "
        "larger. A contact counts for its whole window. A blank cell has none.",
    ),
    "measured": _Unit(
        "measured_minutes",
        "Measured minutes",
        "Measured in lasting contacts, and summed over pairs. A blank cell has none.",
    ),
    "per-pair": _Unit(
        "minutes_per_pair",
        "Minutes per pair",
        "Minutes of lasting contact for each possible pair of those present. A contact counts for "
        "its whole window. A blank cell has none.",
    ),
}


def needs_mixing_attribute(scene: Scene) -> str:
    """The attribute whose values mix, unless the record has none."""
    if not scene.graph.attributes:
        raise NothingToDrawError(
            "Mixing needs attributes, such as each person’s class. This data set has none."
        )
    return mixing.attribute(scene)


def no_contact(scene: Scene, attribute: str) -> NothingToDrawError:
    """The error for a time at which there is no mixing to show."""
    return NothingToDrawError(
        f"No two people of known {attribute} held together {lasting.terms(scene)} here."
    )


def needs_mixing(scene: Scene) -> pl.DataFrame:
    """The minutes between values, unless there are none in the view's unit."""
    attribute = needs_mixing_attribute(scene)
    if mixing.unit(scene) == "measured" and (why := scene.study.contacts.why_unmeasured):
        raise NothingToDrawError(why)
    if not (minutes := mixing.minutes(scene))["minutes"].sum():
        raise no_contact(scene, attribute)
    return minutes


def time_text(minutes: float, measured: float | None) -> str:
    """Minutes of edges for a hover, with their measured time if that is known."""
    text = f"{written(minutes)} min in whole windows"
    return text if measured is None else f"{text}, {measured_text(measured)} measured"


def hover_note(scene: Scene) -> str:
    """What stands under a hover text: what measured time rests on, or why it is unknown."""
    return f"<i>{wrapped(plain(basis_of_measured_time(scene.study.contacts)), _NOTE_WIDTH)}</i>"


def _cells(scene: Scene) -> pl.DataFrame:
    """Every cell, row by row. The possible `pairs` are among those present on the days shown."""
    minutes = both_ways(needs_mixing(scene)).unique()
    rows = pl.DataFrame({"a": mixing.values(scene)}, {"a": pl.String})
    unmet = None if scene.study.contacts.why_unmeasured else 0.0
    return (
        rows.join(rows.select(b="a"), how="cross", maintain_order="left_right")
        .join(minutes, on=["a", "b"], how="left", maintain_order="left")
        .select(
            "a",
            "b",
            pl.col("minutes", "pairs").fill_null(0),
            minutes_per_pair=pl.col("minutes") / pl.col("pairs"),
            ratio="ratio",
            measured_minutes=pl.coalesce("measured_minutes", pl.lit(unmet, pl.Float64)),
        )
    )


def _filled(scene: Scene) -> pl.DataFrame:
    """The cells that are not blank, with their `index` in the matrix and their `amount`."""
    unit = mixing.unit(scene)
    cells = _cells(scene).with_row_index().with_columns(amount=_UNITS[unit].column)
    # No contact at all is far less than expected, so in that unit it is drawn.
    return cells.filter(pl.col("pairs" if unit == "expected" else "amount") > 0)


def _shades(scene: Scene, style: Style) -> list[Shade]:
    """The scale of the view's unit. Matrices in one unit on one sheet share it."""
    if (unit := mixing.unit(scene)) == "expected":
        return around_one(style.palette)
    amounts = []
    for peer in scene.peers or [scene]:
        with suppress(NothingToDrawError):
            amounts += _filled(peer)["amount"].to_list() if mixing.unit(peer) == unit else []
    return by_size(min(amounts), max(amounts), style.palette)


def _links(scene: Scene, cells: pl.DataFrame) -> pl.Series:
    """For each cell, the list of the groups that have people of both its values."""
    windows = period.picked(scene).windows
    groups = {"tab": "groups", "listed": "", "min_size": "2"}
    groups["zoom"] = "" if windows == scene.windows else as_text(windows)
    if scene.view.among:
        groups |= {"only": scene.view.among, "colour": mixing.attribute(scene)}
    pairs = cells.select("a", "b").rows()
    return pl.Series([urlencode(groups | {"both": as_text(pair)}) for pair in pairs])


def _draw(scene: Scene, style: Style) -> Figure:
    """The cells by their `index` in the matrix, each in the shade of its `amount`."""
    if not (cells := _filled(scene)).height:
        raise NothingToDrawError("Only people who are not drawn have any lasting contact here.")
    unit = _UNITS[mixing.unit(scene)]
    cells = cells.with_columns(
        link=_links(scene, cells), text=pl.Series([unit.text(each) for each in cells["amount"]])
    )
    values = mixing.values(scene)
    count = len(values)
    names = told_apart([plain(value) for value in values], min(style.width / 4, 130))
    widest = max(map(text_width, names))
    across = (style.width - max(widest + 10, 58) - 18) / count
    down = min(max(across, LINE_HEIGHT), max(326 / count, LINE_HEIGHT), 90)
    down = min(down, ((style.height or math.inf) - 60) / count)
    # Numbers are written in all cells or in none, so that a blank never looks like a small one.
    longest = max(text_width(text, 1) for text in cells["text"].unique())
    size = next((n for n in _TEXT_SIZES if n * longest + 4 < across and n + 3 < down), None)
    note = hover_note(scene)
    traces = [
        _squares(some, count, shade, size) | answering(_hover(some), some["link"], note)
        for shade in _shades(scene, style)
        if (some := cells.filter(pl.col("amount").is_between(shade.low, shade.high, "left"))).height
    ]
    upright = widest + 4 > across
    below = round(widest if upright else LINE_HEIGHT) + 12
    rows = named_rows(style, names)
    layout = {
        "xaxis": rows | {"range": [-0.5, count - 0.5], "tickangle": -90 if upright else 0},
        "yaxis": rows,
        "margin": {"b": below},
        "height": round(down * count) + below,
        "barmode": "overlay",
        "dragmode": False,
    }
    return figure(style, traces, layout, unit.legend)


def _ink_on(colour: str) -> str:
    lightness = np.dot(list(bytes.fromhex(colour[1:])), [0.299, 0.587, 0.114])
    return "#000000" if lightness > 130 else "#ffffff"


def _hover(cells: pl.DataFrame) -> list[str]:
    columns = "a", "b", "minutes", "measured_minutes", "pairs", "minutes_per_pair", "ratio"
    return [
        f"<b>{plain(a)} with {plain(b)}</b>: {ratio_text(ratio)} the expected contact<br>"
        f"{time_text(minutes, measured)}<br>For each of {counted(pairs, 'possible pair')}: "
        f"{time_text(each, measured and measured / pairs)}"
        for a, b, minutes, measured, pairs, each, ratio in cells.select(columns).rows()
    ]


def _squares(cells: pl.DataFrame, count: int, shade: Shade, text_size: int | None) -> Spec:
    row, column = np.divmod(cells["index"].to_numpy().astype(np.int64), count)
    numbers = {
        "text": cells["text"].to_list(),
        "textposition": "inside",
        "insidetextanchor": "middle",
        "constraintext": "none",
        "textangle": 0,
        "textfont": {"size": text_size, "color": _ink_on(shade.colour)},
    }
    squares = bars(row, column - 0.48, 0.96, shade.marker, width=0.95, name=shade.name)
    return squares | {"showlegend": True} | (numbers if text_size else {})


def _subject(scene: Scene) -> str:
    """A matrix of measured time says here what that rests on, so that an export says it too."""
    if mixing.unit(scene) != "measured":
        return mixing.describe(scene)
    basis = basis_of_measured_time(scene.study.contacts).removesuffix(".")
    return f"{mixing.describe(scene)}. {basis}"


MIXING = Chart(
    name="mixing",
    title="Who mixed with whom",
    caption=lambda scene: _UNITS[mixing.unit(scene)].caption,
    draw=_draw,
    numbers=_cells,
    height=400,
    follows=("days", "period", "order"),
    subject=_subject,
)
