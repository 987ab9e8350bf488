"""Charts made ready for print: their size on paper, their title, and their notes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase
from typing import NamedTuple

import plotly.graph_objects as go

from spancores.errors import InputError
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.drawing.margins import room_below, tick_labels
from spancores_dashboard.drawing.text import FONT_SIZE, text_height, wrapped
from spancores_dashboard.drawing.theme import GREY, LIGHT, Spec, Style, figure, plain
from spancores_dashboard.export.fitting.labels import place_labels, thin_ticks
from spancores_dashboard.export.fitting.panels import axes, gaps_down, length, space
from spancores_dashboard.export.notes import provenance, unselected
from spancores_dashboard.state.scene import Scene

POINTS_PER_MM = 72 / 25.4

_PRINT_POINTS = 7.5
_PAGE_MM = 230
_TITLE_SIZE = 14
_NARROWEST_CHART = 260
_LOWEST_PANEL = 30
_EDGE = 4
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
    """A figure, and the place of its top left corner on the sheet, in pixels."""

    figure: go.Figure
    x: int = 0
    y: int = 0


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
    if len(shown) > 1:
        _refuse_empty(shown, style)
    frame = _Frame.of(title, provenance(shown, settings=notes), width)
    if len(shown) == 1:
        return _laid_out([[_Cell(*shown[0], frame, style)]], 0, room, stretch=bool(sheet.height))
    rows = _rows(shown, min(across, max(width // _NARROWEST_CHART, 1)), style)
    parts = _laid_out(rows, frame.above, room - frame.below - _EDGE, stretch=bool(sheet.height))
    height = parts[-1].y + parts[-1].figure.layout.height + _EDGE + frame.below
    hidden = {"visible": False}
    blank = figure(style, [], {"xaxis": hidden, "yaxis": hidden}).to_dict()
    blank["layout"]["margin"].update(t=0, b=0)
    return [
        Part(frame.around([], blank["layout"] | {"height": height - frame.height}, style)),
        *parts,
    ]


class _Frame(NamedTuple):
    """The title over a figure and the notes under it, as they fit its width."""

    title: str
    notes: str

    @classmethod
    def of(cls, title: str, paragraphs: Sequence[str], width: int) -> "_Frame":
        room = width - 2 * _EDGE
        bold = wrapped(f"<b>{plain(title)}</b>", room, size=_TITLE_SIZE) if title.strip() else ""
        return cls(bold, "<br>".join(wrapped(plain(text), room) for text in paragraphs))

    @property
    def above(self) -> int:
        return math.ceil(text_height(self.title) * _TITLE_SIZE / FONT_SIZE) + 2 * _EDGE * bool(
            self.title
        )

    @property
    def below(self) -> int:
        return text_height(self.notes) + _EDGE

    @property
    def height(self) -> int:
        return self.above + self.below

    def around(self, data: Sequence[Spec], layout: Spec, style: Style) -> go.Figure:
        """A figure, grown by the height of the frame."""
        margin, height = layout["margin"], layout["height"] + self.height
        left = {"xref": "paper", "x": 0, "xanchor": "left", "xshift": _EDGE - margin["l"]}
        look = {
            "align": "left",
            "showarrow": False,
            "borderpad": 0,
            "yref": "paper",
            "yanchor": "top",
        }
        title = {"text": self.title, "y": 1, "yshift": margin["t"] + self.above - _EDGE}
        notes = {"text": self.notes, "y": 0, "yshift": -margin["b"]}
        added = [
            title | {"font": {"size": _TITLE_SIZE}},
            notes | {"font": {"color": style.palette.muted}},
        ]
        own = layout.get("annotations", ())
        layout["annotations"] = [*own, *(left | look | text for text in added if text["text"])]
        layout["legend"]["y"] = 1 - self.above / height
        # The title and the notes hang on the margins, so Plotly may not move them.
        margin.update(t=margin["t"] + self.above, b=margin["b"] + self.below, autoexpand=False)
        layout.update(width=style.width, height=height)
        return go.Figure({"data": data, "layout": layout}, _validate=False)


class _Cell(NamedTuple):
    """A chart in its frame, at its width."""

    chart: Chart
    scene: Scene
    frame: _Frame
    style: Style

    def heights(self, room: int) -> tuple[float, float]:
        """The height that its text must have, and the height that it would like for its plot."""
        _, layout = self._drawn(room)
        margins, gaps = layout["margin"]["t"] + layout["margin"]["b"], sum(gaps_down(layout))
        plot = self.chart.height * min(1, self.style.width / 450) - 80
        plot = layout["height"] - margins if "height" in layout else max(plot, 120)
        below = max(room_below(x) + 2 - layout["margin"]["b"] for x in axes(layout, "x"))
        return self.frame.height + margins + max(below, 0) + gaps, max(plot - gaps, _LOWEST_PANEL)

    def fitted(self, height: int) -> go.Figure:
        """Its figure at this `height`."""
        data, layout = self._drawn(height)
        layout.update(width=self.style.width, height=height - self.frame.height)
        for _ in range(2):  # Text that wraps to fit across takes more room down, and the reverse.
            space(data, layout)
        if max(length(layout, y, "y") for y in axes(layout, "y")) < _LOWEST_PANEL:
            raise InputError(
                f"This size leaves no room for “{self.chart.title}”: make it higher, "
                "or drop the notes."
            )
        thin_ticks(layout)
        place_labels(data, layout)
        return self.frame.around(data, layout, self.style)

    def _drawn(self, height: int) -> tuple[list[Spec], Spec]:
        style = replace(self.style, height=height - self.frame.height)
        drawn = self.chart.draw(self.scene, style)
        return [trace.to_plotly_json() for trace in drawn.data], drawn.layout.to_plotly_json()


def _refuse_empty(shown: Sequence[tuple[Chart, Scene]], style: Style) -> None:
    for chart, scene in shown:
        try:
            chart.draw(scene, style)
        except NothingToDrawError as reason:
            raise NothingToDrawError(f"“{chart.title}” is empty. {reason}") from None


def _rows(shown: Sequence[tuple[Chart, Scene]], across: int, style: Style) -> list[list[_Cell]]:
    """Lettered cells. Those of a last row that is not full share its whole width."""
    rows = []
    for first in range(0, len(shown), across):
        row = shown[first : first + across]
        width = (style.width + _BETWEEN) // len(row) - _BETWEEN
        rows.append(
            [
                _Cell(
                    chart,
                    scene,
                    _Frame.of(f"({letter}) {chart.title}", [], width),
                    replace(style, width=width),
                )
                for letter, (chart, scene) in zip(ascii_lowercase[first:], row, strict=False)
            ]
        )
    return rows


def _laid_out(
    rows: Sequence[Sequence[_Cell]], top: int, bottom: int, *, stretch: bool
) -> list[Part]:
    """The rows from `top` down. All plots shrink alike to end by `bottom`, or `stretch` to it."""
    needs = []
    for row in rows:
        heights = [cell.heights(bottom - top) for cell in row]
        text = max(text for text, _ in heights)
        needs.append((text, max(max(map(sum, heights)) - text, 2 * _LOWEST_PANEL)))
    texts, plots = map(sum, zip(*needs, strict=True))
    scale = min((bottom - top - texts) / plots, math.inf if stretch else 1)
    parts, end = [], float(top)
    for row, (text, plot) in zip(rows, needs, strict=True):
        y, end = round(end), end + text + plot * scale
        for n, cell in enumerate(row):
            parts.append(Part(cell.fitted(round(end) - y), n * (cell.style.width + _BETWEEN), y))
    return parts
