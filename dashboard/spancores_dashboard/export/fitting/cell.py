"""One chart between its title and its notes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from spancores.errors import InputError
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.margins import room_below
from spancores_dashboard.drawing.text import FONT_SIZE, text_height, wrapped
from spancores_dashboard.drawing.theme import Spec, Style, plain
from spancores_dashboard.export.fitting.labels import place_labels, thin_ticks
from spancores_dashboard.export.fitting.panels import Letter, axes, gaps_down, length, space

_TITLE_SIZE = 14
_EDGE = 4
_LOWEST_PANEL = 30
_CURES: dict[Letter, str] = {"y": "higher, or drop the notes", "x": "wider"}


class Frame(NamedTuple):
    """The title over a figure and the notes under it, as they fit its width."""

    title: str
    notes: str
    style: Style

    @classmethod
    def of(cls, title: str, paragraphs: Sequence[str], style: Style) -> "Frame":
        """From the user's own text."""
        room = style.width - 2 * _EDGE
        bold = wrapped(f"<b>{plain(title)}</b>", room, size=_TITLE_SIZE) if title.strip() else ""
        return cls(bold, "<br>".join(wrapped(plain(text), room) for text in paragraphs), style)

    @property
    def above(self) -> int:
        """The pixels that the title takes."""
        lines = math.ceil(text_height(self.title) * _TITLE_SIZE / FONT_SIZE)
        return lines + 2 * _EDGE if lines else 0

    @property
    def height(self) -> int:
        """Those that the title and the notes take."""
        return self.above + text_height(self.notes) + _EDGE

    def blank(self, height: int) -> Figure:
        """The frame around an empty space of this `height`."""
        hidden = {"visible": False}
        empty = {"xaxis": hidden, "yaxis": hidden, "margin": {"t": 0, "b": 0}}
        return self.around(Figure([], figure(self.style, [], empty).layout | {"height": height}))

    def around(self, drawn: Figure) -> Figure:
        """Grow a figure by the height of the frame, and write the title and the notes there."""
        layout = drawn.layout
        margin, height = layout["margin"], layout["height"] + self.height
        place = {"xref": "paper", "x": 0, "xshift": _EDGE - margin["l"], "yref": "paper"}
        place |= {"xanchor": "left", "yanchor": "top", "align": "left"}
        title = {"y": 1, "yshift": margin["t"] + self.above - _EDGE, "font": {"size": _TITLE_SIZE}}
        notes = {"y": 0, "yshift": -margin["b"], "font": {"color": self.style.palette.muted}}
        added = [
            {"text": text, "showarrow": False, "borderpad": 0} | place | own
            for text, own in ((self.title, title), (self.notes, notes))
            if text
        ]
        layout["annotations"] = [*layout.get("annotations", ()), *added]
        layout["legend"]["y"] = 1 - self.above / height
        # The title and the notes hang on the margins, so Plotly may not move them.
        margin["t"] += self.above
        margin["b"] += self.height - self.above
        margin["autoexpand"] = False
        layout.update(width=self.style.width, height=height)
        return drawn


class Cell:
    """A chart in its frame, drawn for at most `room` pixels of height.

    `draw` gives its figure, and `height` is the chart's on the page. A refusal calls it `name`.
    `text` is the height that it cannot do without, and `plot` the rest that it would like. `top`
    is the part of `text` above the plot.
    """

    def __init__(
        self, name: str, draw: Callable[[Style], Figure], height: int, frame: Frame, room: int
    ) -> None:
        self.frame, self._name, self._draw, self._room = frame, name, draw, room
        self._first = self._drawn(room)
        layout = self._first.layout
        top, bottom, gaps = layout["margin"]["t"], layout["margin"]["b"], sum(gaps_down(layout))
        plot = max(height * min(1, frame.style.width / 450) - 80, 120)
        plot = layout["height"] - top - bottom if "height" in layout else plot
        bottom = max(bottom, *(room_below(x) + 2 for x in axes(layout, "x")))
        self.top = frame.above + top
        self.text = frame.height + top + bottom + gaps
        self.plot = max(plot - gaps, 2 * _LOWEST_PANEL)

    def fitted(self, height: int, top: int) -> tuple[Figure, int]:
        """Its figure at this `height`, and how many names and values found no room in it.

        Its plot starts `top` pixels down, so that it lines up with its neighbours.
        """
        squeezed = height < min(self._room, self.text + self.plot - 1)
        drawn = self._drawn(height) if squeezed else self._first
        data, layout = drawn.data, drawn.layout
        layout.update(width=self.frame.style.width, height=height - self.frame.height)
        layout["margin"]["t"] += top - self.top
        for _ in range(2):  # Text that wraps to fit across takes more room down, and the reverse.
            self._check(layout)
            space(data, layout)
        self._check(layout)
        left_out = thin_ticks(layout) + place_labels(data, layout)
        return self.frame.around(drawn), left_out

    def _drawn(self, height: int) -> Figure:
        style = replace(self.frame.style, height=max(height - self.frame.height, _LOWEST_PANEL))
        return self._draw(style)

    def _check(self, layout: Spec) -> None:
        for letter, cure in _CURES.items():
            if max(length(layout, axis, letter) for axis in axes(layout, letter)) < _LOWEST_PANEL:
                raise InputError(f"This size leaves no room for “{self._name}”: make it {cure}.")
