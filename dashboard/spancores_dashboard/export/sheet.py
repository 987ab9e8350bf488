"""A figure made ready for print: its size on paper, its title, and its notes."""

import textwrap
from dataclasses import dataclass

import plotly.graph_objects as go

from spancores.errors import InputError
from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.drawing.text import FONT_SIZE, LINE_HEIGHT
from spancores_dashboard.drawing.theme import (
    GREY,
    LIGHT,
    Spec,
    Style,
    plain,
)
from spancores_dashboard.export.notes import cautions, provenance
from spancores_dashboard.state.scene import Scene

POINTS_PER_MM = 72 / 25.4

_PRINT_POINTS = 7.5
_TITLE_SIZE = 14
_TITLE_LINE = 19
_LEAST_PLOT = 70
_AXIS_ROOM = 30
_EDGE = 4


@dataclass(frozen=True)
class Sheet:
    """A size in millimetres. With no `height`, the figure takes what it needs.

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

    def millimetres(self, figure: go.Figure) -> tuple[float, float]:
        """The size on paper of a figure finished for this sheet."""
        return self.width, self.width * figure.layout.height / figure.layout.width


SIZES = {
    "one-column": Sheet("One column (85 mm)", 85),
    "two-columns": Sheet("Two columns (178 mm)", 178),
    "slide": Sheet("Slide (16:9)", 254, 142.875, text_points=10.8),
}


def finished(
    chart: Chart,
    scene: Scene,
    sheet: Sheet = SIZES["two-columns"],
    *,
    title: str | None = None,
    grey: bool = False,
    notes: bool = True,
) -> go.Figure:
    """`chart` on white, as the page shows it. Without `notes` it still gives its cautions."""
    width = sheet.pixels(sheet.width)
    style = Style(GREY if grey else LIGHT, width, interactive=False)
    figure = chart.draw(scene, style).to_plotly_json()
    layout, margin = figure["layout"], figure["layout"]["margin"]
    heading = textwrap.wrap(chart.title if title is None else title, int(width / 8))
    paragraphs = provenance(chart, scene) if notes else [" ".join(cautions(chart, scene))]
    footer = [line for text in paragraphs for line in textwrap.wrap(text, int(width / 6.15))]

    above = _TITLE_LINE * len(heading) + 2 * _EDGE * bool(heading)
    below = LINE_HEIGHT * len(footer) + _EDGE
    if layout["xaxis"].get("visible", True):
        margin["b"] = max(margin["b"], _AXIS_ROOM + _tick_lines(layout) * LINE_HEIGHT)
    frame = above + margin["t"] + margin["b"] + below
    plot = layout.get("height") or chart.height * min(1, width / 450)
    height = sheet.pixels(sheet.height) if sheet.height else frame + round(max(plot - 80, 120))
    if height - frame < _LEAST_PLOT:
        raise InputError(
            "This size leaves no room for the plot: make it higher, or drop the notes."
        )

    def text(lines: list[str], **place: object) -> dict[str, object]:
        left = {"xref": "paper", "x": 0, "xanchor": "left", "xshift": _EDGE - margin["l"]}
        look = {"align": "left", "showarrow": False, "borderpad": 0, "yref": "paper"}
        return {"text": "<br>".join(map(plain, lines)), "yanchor": "top", **left, **look, **place}

    bold = {"size": _TITLE_SIZE, "weight": "bold"}
    added = [
        text(heading, y=1, yshift=margin["t"] + above - _EDGE, font=bold),
        text(footer, y=0, yshift=-margin["b"], font={"color": style.palette.muted}),
    ]
    layout["annotations"] = [*layout.get("annotations", ()), *(a for a in added if a["text"])]
    layout["legend"]["y"] = 1 - above / height
    # The title and the notes hang on the margins, so Plotly may not move them.
    margin.update(t=margin["t"] + above, b=margin["b"] + below, autoexpand=False)
    layout.update(width=width, height=height)
    return go.Figure(figure)


def _tick_lines(layout: Spec) -> int:
    """Times get a second line, with the date, where an axis spans days."""
    axes = (settings for name, settings in layout.items() if name.startswith("xaxis"))
    return 1 + any("<br>" in text for axis in axes for text in axis.get("ticktext", ()))
