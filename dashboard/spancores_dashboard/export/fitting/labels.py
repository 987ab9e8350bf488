"""Thin out the ticks, and move or shorten the labels within a plot, until none overlap."""

import math
import re
from collections.abc import Callable, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from spancores_dashboard.drawing.margins import tick_labels, tick_size
from spancores_dashboard.drawing.text import FONT_SIZE, text_height, text_width, wrapped
from spancores_dashboard.drawing.theme import Spec
from spancores_dashboard.export.fitting.panels import (
    Letter,
    axes,
    axis_named,
    domain,
    length,
    plot_pixels,
)

Scale = Callable[[float], float]

# The least pixels between two ticks that Plotly chooses.
_TICK_SPACING = {"x": 34, "y": 14}
_LABEL_WIDTHS = (160, 110, 80, 60, 44, 30)
_NUMBER = re.compile(r"\s*[-+−]?[\d.,]+(%|\s|$)")  # Cut short, it would be another number.
_SIDES = ("top center", "bottom center", "middle right", "middle left")


class Box(NamedTuple):
    """A rectangle in pixels, from the lower left corner of the plot."""

    left: float
    bottom: float
    right: float
    top: float

    def meets(self, other: "Box") -> bool:
        """Whether the two overlap."""
        across = self.left < other.right and other.left < self.right
        return across and self.bottom < other.top and other.bottom < self.top

    def holds(self, other: "Box") -> bool:
        """Whether `other` lies within it."""
        across = self.left <= other.left and other.right <= self.right
        return across and self.bottom <= other.bottom and other.top <= self.top


def thin_ticks(layout: Spec) -> int:
    """Leave every axis as many labels as it has room for, and count the names that are lost."""
    lost = 0
    letter: Letter
    for letter in ("x", "y"):
        for axis in axes(layout, letter):
            most = max(int(length(layout, axis, letter) / _TICK_SPACING[letter]), 2)
            if "tickvals" in axis and "range" in axis:
                # A scale can do with fewer numbers, but a row or a column needs its name.
                named = "ticktext" in axis and axis.get("type") != "log"
                named &= letter == "y" or axis.get("tickangle") in (90, -90)
                lost += _thin(layout, axis, letter) * (named and bool(tick_labels(axis)))
            elif most < 8:
                axis["nticks"] = min(axis.get("nticks", most), most)
                if "dtick" in axis and "range" in axis:
                    low, high = axis["range"]
                    room = length(layout, axis, letter) / _TICK_SPACING["y"]
                    axis["dtick"] *= math.ceil(abs(high - low) / axis["dtick"] / room)
    return lost


def _thin(layout: Spec, axis: Spec, letter: Letter) -> int:
    """Keep every nth label, and count the others. None may reach halfway to the next panel."""
    values = list(axis["tickvals"])
    labels = list(axis["ticktext"]) if "ticktext" in axis else [f"{value:g}" for value in values]
    place, pixels = _scale(layout, axis, letter), plot_pixels(layout, letter)
    low, high = (share * pixels for share in domain(axis))
    ends = [end * pixels for other in axes(layout, letter) for end in domain(other)]
    lowest = (low + max((end for end in ends if end < low - 1), default=-math.inf)) / 2
    highest = (high + min((end for end in ends if end > high + 1), default=math.inf)) / 2
    ticks = []
    for value, label in zip(values, labels, strict=True):
        at = place(math.log10(value) if axis.get("type") == "log" else value)
        width, height = tick_size(axis, label)
        half = (height - 3 if letter == "y" else 1.1 * width + 2) / 2
        if low - 0.5 <= at <= high + 0.5 and lowest <= at - half and at + half <= highest:
            ticks.append((at - half, at + half, value, label))
    ticks.sort()
    every = (ticks[first::n] for n in count(1) for first in range(n))
    kept = next(some for some in every if all(a[1] <= b[0] for a, b in pairwise(some)))
    axis["tickvals"] = [tick[2] for tick in kept]
    axis["ticktext"] = [tick[3] for tick in kept]
    return len(ticks) - len(kept)


def place_labels(data: Sequence[Spec], layout: Spec) -> int:
    """Labels at points of the data take the first free place. Counts those that find none."""
    margin, taken, lost = layout["margin"], list[Box](), list[str]()
    width, height = plot_pixels(layout, "x"), plot_pixels(layout, "y")
    sheet = Box(-margin["l"], -4, width + margin["r"], height + 4)

    def placed(text: str, x: float, y: float, sides: Sequence[str], look: Spec) -> tuple[str, str]:
        if not text.strip():
            return text, sides[0]
        for pixels in (math.inf, *(() if _NUMBER.match(text) else _LABEL_WIDTHS)):
            short = wrapped(text, pixels, text.count("<br>") + 1, look["size"])
            for side in sides:
                box = _box(short, x, y, side, **look)
                if sheet.holds(box) and not any(map(box.meets, taken)):
                    taken.append(box)
                    return short, side
        lost.append(text)
        return "", sides[0]

    for note in layout.get("annotations", ()):
        if scales := _scales(layout, note.get("xref", "x"), note.get("yref", "y")):
            x, y = scales[0](note["x"]), scales[1](note["y"])
            up = {"bottom": "top", "top": "bottom"}.get(note.get("yanchor", ""), "middle")
            across = {"left": "right", "right": "left"}.get(note.get("xanchor", ""), "center")
            x, y = x + note.get("xshift", 0), y + note.get("yshift", 0)
            look = {"size": note.get("font", {}).get("size", FONT_SIZE), "offset": 1}
            note["text"], _ = placed(note["text"], x, y, [f"{up} {across}"], look)
            note["visible"] = bool(note["text"])
    for trace in data:
        scales = _scales(layout, trace.get("xaxis", "x"), trace.get("yaxis", "y"))
        if scales and "text" in trace.get("mode", ""):
            wanted = trace.get("textposition", "middle center")
            wanted = [wanted] * len(trace["text"]) if isinstance(wanted, str) else wanted
            offset = trace["marker"]["size"] / 1.6 + 1 if "markers" in trace["mode"] else 0
            look = {"size": trace.get("textfont", {}).get("size", FONT_SIZE), "offset": offset}
            others = _SIDES if offset else ()
            labels = [
                placed(text, scales[0](x), scales[1](y), [side, *others], look)
                for text, x, y, side in zip(
                    trace["text"], trace["x"], trace["y"], wanted, strict=True
                )
            ]
            trace["text"], trace["textposition"] = ([label[n] for label in labels] for n in (0, 1))
    return len(lost)


def _box(text: str, x: float, y: float, side: str, size: float, offset: float) -> Box:
    """Where a label lies that is `offset` pixels to this `side` of a point."""
    up, across = side.split()
    width, height = text_width(text, size) + 2, (text_height(text) - 3) * size / FONT_SIZE
    x += {"left": -offset - width, "center": -width / 2, "right": offset}[across]
    y += {"bottom": -offset - height, "middle": -height / 2, "top": offset}[up]
    return Box(x, y, x + width, y + height)


def _scales(layout: Spec, x: str, y: str) -> tuple[Scale, Scale] | None:
    """From the values on two linear axes to pixels, if their ranges are set."""
    if not all(name[1:].isdigit() or len(name) == 1 for name in (x, y)):
        return None
    across, up = axis_named(layout, x), axis_named(layout, y)
    if not all("range" in axis and axis.get("type") != "log" for axis in (across, up)):
        return None
    most = math.inf
    if "scaleanchor" in up:
        most = min(abs(_slope(layout, across, "x")), abs(_slope(layout, up, "y")))
    return _scale(layout, across, "x", most), _scale(layout, up, "y", most)


def _scale(layout: Spec, axis: Spec, letter: Letter, most: float = math.inf) -> Scale:
    """With at `most` so many pixels to the unit, as when two axes keep to one scale."""
    slope = min(max(_slope(layout, axis, letter), -most), most)
    middle = sum(domain(axis)) / 2 * plot_pixels(layout, letter)
    return lambda value: float(middle + (value - sum(axis["range"]) / 2) * slope)


def _slope(layout: Spec, axis: Spec, letter: Letter) -> float:
    low, high = axis["range"]
    return float(length(layout, axis, letter) / (high - low))
