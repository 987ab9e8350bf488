"""Charts made ready for print: their size on paper, their title, and their notes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase
from typing import NamedTuple

import plotly.graph_objects as go

from spancores.errors import InputError
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.drawing.margins import tick_labels
from spancores_dashboard.drawing.text import FONT_SIZE
from spancores_dashboard.drawing.theme import GREY, LIGHT, Style
from spancores_dashboard.export.fitting.cell import Cell, Frame
from spancores_dashboard.export.fitting.panels import axes
from spancores_dashboard.export.notes import provenance, unselected
from spancores_dashboard.state.scene import Scene

POINTS_PER_MM = 72 / 25.4

_PRINT_POINTS = 7.5
_PAGE_MM = 230
_NARROWEST_CHART = 260
_BETWEEN = 10


@dataclass(frozen=True)
class Sheet:
    """A size in millimetres. With no `height`, the figure takes what it needs of a page.

    Figures are laid out with text of one size in pixels, and then scaled to make it `text_points`.
    """

    label: str
    width: float
    height: float | None = None
    text_points: float = _PRINT_POINTS

    @classmethod
    def custom(cls, width: object, height: object) -> "Sheet":
        """A size that the user typed. Text grows with the sheet, as on a poster."""
        if not (isinstance(width, int | float) and 60 <= width <= 1000):
            raise InputError("The width must lie between 60 and 1000 mm.")
        if not (isinstance(height, int | float) and 30 <= height <= 1000):
            raise InputError("The height must lie between 30 and 1000 mm.")
        points = _PRINT_POINTS * max(1, min(width / 178, height / 100))
        return cls("Custom size", width, height, round(points, 1))

    def pixels(self, millimetres: float) -> int:
        """A length on paper, in the figure's pixels."""
        return round(millimetres * POINTS_PER_MM * FONT_SIZE / self.text_points)


SIZES = {
    "one-column": Sheet("One column (85 mm)", 85),
    "two-columns": Sheet("Two columns (178 mm)", 178),
    "slide": Sheet("Slide (16:9)", 254, 142.875, text_points=10.8),
}


class Part(NamedTuple):
    """A figure, and the place of its top left corner on the sheet, in pixels.

    `left_out` counts the names and values for which it has no room.
    """

    figure: go.Figure
    x: int = 0
    y: int = 0
    left_out: int = 0


def finished(
    chart: Chart, scene: Scene, sheet: Sheet = SIZES["two-columns"], *, notes: bool = True
) -> go.Figure:
    """One chart on white, with any selection that the scene has, for others to go on editing."""
    (part,) = compose([chart], scene, sheet, title=chart.title, notes=notes, selection=True)
    return go.Figure(part.figure.to_dict())


def words(figures: Iterable[go.Figure]) -> list[str]:
    """The texts that these figures print."""
    texts = []
    for drawn in figures:
        layout = drawn.layout.to_plotly_json()
        texts += [note["text"] for note in layout.get("annotations", ())]
        texts.append(layout["legend"]["title"]["text"])
        for axis in (*axes(layout, "x"), *axes(layout, "y")):
            texts += [axis.get("title", {}).get("text", ""), *tick_labels(axis)]
        for trace in (trace.to_plotly_json() for trace in drawn.data):
            texts += [trace["name"]] if trace["showlegend"] else []
            texts += list(trace["text"]) if "text" in trace.get("mode", "") else []
    return texts


def compose(
    charts: Sequence[Chart],
    scene: Scene,
    sheet: Sheet,
    *,
    title: str = "",
    across: int = 2,
    grey: bool = False,
    notes: bool = True,
    selection: bool = False,
) -> list[Part]:
    """The figures of a sheet. The first is as large as the sheet, and has its title and notes.

    One chart is drawn in that figure. Several are lettered and laid over it, up to `across` in a
    row. Without `notes` the sheet still gives its cautions.
    """
    width, room = sheet.pixels(sheet.width), sheet.pixels(sheet.height or _PAGE_MM)
    style = Style(GREY if grey else LIGHT, width, interactive=False)
    shown = [(chart, scene if selection else unselected(chart, scene)) for chart in charts]
    if len(shown) == 1:
        charts[0].draw(shown[0][1], style)  # An empty chart has no notes, but can say why.
        cell = Cell(*shown[0], Frame.of(title, provenance(shown, settings=notes), style), room)
        return _laid_out([[cell]], 0, room, stretch=bool(sheet.height))
    rows = _lettered(shown, min(across, max(width // _NARROWEST_CHART, 1)), style, room)
    frame = Frame.of(title, provenance(shown, settings=notes), style)
    parts = _laid_out(rows, frame.above, room - frame.height, stretch=bool(sheet.height))
    return [Part(frame.blank(parts[-1].y + parts[-1].figure.layout.height - frame.above)), *parts]


def _lettered(
    shown: Sequence[tuple[Chart, Scene]], across: int, style: Style, room: int
) -> list[list[Cell]]:
    """Rows of cells. Those of a last row that is not full share its whole width."""
    rows: list[list[Cell]] = [[] for _ in shown[::across]]
    for n, (chart, scene) in enumerate(shown):
        in_row = min(across, len(shown) - n // across * across)
        narrower = replace(style, width=(style.width + _BETWEEN) // in_row - _BETWEEN)
        frame = Frame.of(f"({ascii_lowercase[n]}) {chart.title}", [], narrower)
        try:
            rows[n // across].append(Cell(chart, scene, frame, room))
        except NothingToDrawError as reason:
            raise NothingToDrawError(f"“{chart.title}” is empty. {reason}") from None
    return rows


def _laid_out(rows: Sequence[Sequence[Cell]], top: int, room: int, *, stretch: bool) -> list[Part]:
    """The rows from `top` down. All plots shrink alike to fit the `room`, or `stretch` to it."""
    texts = [max(cell.text for cell in row) for row in rows]
    plots = [max(cell.plot for cell in row) for row in rows]
    scale = min((room - sum(texts)) / sum(plots), math.inf if stretch else 1)
    parts, end = [], float(top)
    for row, text, plot in zip(rows, texts, plots, strict=True):
        y, end = round(end), end + text + plot * scale
        for n, cell in enumerate(row):
            figure, left_out = cell.fitted(round(end) - y)
            parts.append(Part(figure, n * (cell.frame.style.width + _BETWEEN), y, left_out))
    return parts
