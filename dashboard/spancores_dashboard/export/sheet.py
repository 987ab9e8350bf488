"""Charts made ready for print: their size on paper, their title, and their notes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from spancores.errors import InputError
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.drawing.figure import Figure
from spancores_dashboard.drawing.margins import tick_labels
from spancores_dashboard.drawing.text import FONT_SIZE
from spancores_dashboard.drawing.theme import GREY, LIGHT, Style
from spancores_dashboard.export.fitting.cell import Cell, Frame
from spancores_dashboard.export.fitting.panels import axes, domain
from spancores_dashboard.export.fonts import lacking
from spancores_dashboard.export.notes import provenance
from spancores_dashboard.export.panel import MOST_PANELS, Panel, letter, titles
from spancores_dashboard.export.sharing.common import Draw, alone, together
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

    figure: Figure
    x: int = 0
    y: int = 0
    left_out: int = 0


def finished(
    chart: Chart, scene: Scene, sheet: Sheet = SIZES["two-columns"], *, notes: bool = True
) -> Figure:
    """One chart on white, with any selection that the scene has."""
    return compose([Panel(chart, scene)], sheet, notes=notes)[0].figure


def words(figures: Iterable[Figure]) -> list[str]:
    """The texts that these figures print."""
    texts = []
    for drawn in figures:
        layout = drawn.layout
        texts += [note["text"] for note in layout.get("annotations", ())]
        texts.append(layout["legend"]["title"]["text"])
        for axis in (*axes(layout, "x"), *axes(layout, "y")):
            texts += [axis.get("title", {}).get("text", ""), *tick_labels(axis)]
        for trace in drawn.data:
            texts += [trace["name"]] if trace["showlegend"] else []
            texts += list(trace["text"]) if "text" in trace.get("mode", "") else []
    return texts


def compose(
    panels: Sequence[Panel],
    sheet: Sheet,
    *,
    title: str | None = None,
    across: int | None = None,
    grey: bool = False,
    notes: bool = True,
    shared: bool = True,
) -> list[Part]:
    """The figures of a sheet. The first is as large as the sheet, and has its title and notes.

    One panel is drawn in that figure, and lends it its title if there is none. Several are lettered
    and laid over it, up to `across` in a row. If `shared`, those of one chart have the same axes,
    colours and legend. Without `notes` the sheet still gives its cautions.
    """
    if not 0 < len(panels) <= MOST_PANELS:
        raise InputError(f"A sheet holds from 1 to {MOST_PANELS} panels, not {len(panels)}.")
    width, room = sheet.pixels(sheet.width), sheet.pixels(sheet.height or _PAGE_MM)
    style = Style(GREY if grey else LIGHT, width, interactive=False)
    # An empty chart has no notes, but can say why, so the charts are drawn first.
    are_rows = [_is_a_row(panels, n, style) for n in range(len(panels))]
    paragraphs = provenance([(chart, scene) for chart, scene, _ in panels], settings=notes)
    if len(panels) == 1:
        (name,), chart = titles(panels), panels[0].chart
        frame = Frame.of(name if title is None else title, paragraphs, style)
        cell = Cell(name, alone(panels[0]), chart.height, frame, room)
        return _laid_out([[cell]], 0, room, stretch=bool(sheet.height))
    across = across or (1 if all(are_rows) and not sheet.height else 2)
    across = min(across, len(panels), max(width // _NARROWEST_CHART, 1))
    rows = _lettered(panels, across, style, room, shared=shared)
    frame = Frame.of(title or "", paragraphs, style)
    parts = _laid_out(rows, frame.above, room - frame.height, stretch=bool(sheet.height))
    return [
        Part(frame.blank(parts[-1].y + parts[-1].figure.layout["height"] - frame.above)),
        *parts,
    ]


def shortcomings(parts: Sequence[Part]) -> str:
    """A warning about any labels that found no room, and any letters that no font has."""
    left_out = sum(part.left_out for part in parts)
    no_room = f"There is no room for {counted(left_out, 'label')} at this size." if left_out else ""
    return " ".join(filter(None, [lacking(words(part.figure for part in parts)), no_room]))


def _is_a_row(panels: Sequence[Panel], n: int, style: Style) -> bool:
    """Whether the `n`th panel has plots side by side. It is refused if it is empty."""
    try:
        layout = alone(panels[n])(style).layout
    except NothingToDrawError as reason:
        if len(panels) == 1:
            raise
        name = f"Panel ({letter(n)}), “{panels[n].chart.title}”,"
        raise NothingToDrawError(f"{name} is empty. {reason}") from None
    return len(set(map(domain, axes(layout, "x")))) > 1


def _lettered(
    panels: Sequence[Panel], across: int, style: Style, room: int, *, shared: bool
) -> list[list[Cell]]:
    """Rows of cells. A last row that is not full is spread out, unless it shares its axes."""

    def one_of(count: int) -> Style:
        return replace(style, width=(style.width + _BETWEEN) // count - _BETWEEN)

    sharing: dict[int, Draw] = {}
    for name in dict.fromkeys(panel.chart.name for panel in panels):
        alike = {n: panel for n, panel in enumerate(panels) if panel.chart.name == name}
        if shared and len(alike) > 1:
            sharing |= zip(alike, together(list(alike.values()), one_of(across)), strict=True)
    rows, names = [], titles(panels)
    for first in range(0, len(panels), across):
        row = range(first, min(first + across, len(panels)))
        narrower = one_of(across if sharing.keys() & row else len(row))
        cells = []
        for n in row:
            frame = Frame.of(f"({letter(n)}) {names[n]}", [], narrower)
            draw = sharing.get(n) or alone(panels[n])
            cells.append(Cell(names[n], draw, panels[n].chart.height, frame, room))
        rows.append(cells)
    return rows


def _laid_out(rows: Sequence[Sequence[Cell]], top: int, room: int, *, stretch: bool) -> list[Part]:
    """The rows from `top` down. All plots shrink alike to fit the `room`, or `stretch` to it."""
    heads = [max(cell.top for cell in row) for row in rows]
    feet = [max(cell.text - cell.top for cell in row) for row in rows]
    plots = [max(cell.plot for cell in row) for row in rows]
    scale = min((room - sum(heads) - sum(feet)) / sum(plots), math.inf if stretch else 1)
    parts, end = [], float(top)
    for row, head, foot, plot in zip(rows, heads, feet, plots, strict=True):
        y, end = round(end), end + head + foot + plot * scale
        for n, cell in enumerate(row):
            figure, left_out = cell.fitted(round(end) - y, head)
            parts.append(Part(figure, n * (cell.frame.style.width + _BETWEEN), y, left_out))
    return parts
