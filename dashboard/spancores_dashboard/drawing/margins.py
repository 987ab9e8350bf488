"""The room that a legend and the labels of an axis take around a plot, in pixels."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from spancores_dashboard.drawing.text import LINE_HEIGHT, text_height, text_width, wrapped

# Plotly's own measures: a key with the space around it, and the gap between two entries.
_KEY, _GAP = 40, 5
_NUMBER = "000"


class Legend(NamedTuple):
    """The texts of a legend as they fit, the `side` on which its title goes, and its height."""

    names: list[str]
    title: str
    side: str
    height: int

    @classmethod
    def fitted(cls, names: Sequence[str], title: str, width: int, plot: float) -> "Legend":
        """On a figure of `width`. Plotly keeps the entries within the width of the `plot`.

        Each is a group of its own, so that they run on like words, and not in equal columns.
        """
        if not names:
            return cls([], "", "top", 0)
        names = [wrapped(name, plot - _KEY - 2 * _GAP, lines=2) for name in names]
        rows, end = [0], 0.0
        for name in names:
            if end and end + text_width(name) + _KEY + _GAP > plot:
                rows, end = [*rows, 0], 0
            end += text_width(name) + _KEY + _GAP
            rows[-1] = max(rows[-1], LINE_HEIGHT, text_height(name))
        height = 2 * _GAP + sum(rows) + 3 * len(rows)
        if not title or (end if len(rows) == 1 else plot) + text_width(title) + 3 * _GAP <= width:
            return cls(names, title, "left", height)
        return cls(
            names, wrapped(title, width - 3 * _GAP, lines=1), "top", height + LINE_HEIGHT + 3
        )


def tick_labels(axis: Mapping[str, Any]) -> Sequence[str]:
    """What an axis writes at its ticks, or a stand-in for the numbers that Plotly will choose."""
    if not (axis.get("visible", True) and axis.get("showticklabels", True)):
        return []
    return [str(label) for label in axis.get("ticktext", [_NUMBER])]


def tick_size(axis: Mapping[str, Any], label: str) -> tuple[float, float]:
    """The width and the height of a label on an axis, which may stand it on end."""
    width, height = text_width(label), text_height(label)
    return (height - 4, width) if axis.get("tickangle") in (90, -90) else (width, height)


def room_left(axis: Mapping[str, Any]) -> int:
    """What a vertical axis takes to the left of its panel."""
    widths = (tick_size(axis, label)[0] + 6 for label in tick_labels(axis))
    return round(max(widths, default=0)) + _title(axis)


def room_below(axis: Mapping[str, Any]) -> int:
    """What a horizontal axis takes under its panel."""
    heights = (tick_size(axis, label)[1] + 6 for label in tick_labels(axis))
    return round(max(heights, default=0)) + _title(axis)


def room_above(note: Mapping[str, Any]) -> int:
    """What an annotation takes above its panel, if it stands on top of one."""
    if note.get("yanchor") != "bottom":
        return 0
    return text_height(note["text"]) + int(note.get("yshift", 0)) + 2


def _title(axis: Mapping[str, Any]) -> int:
    title = axis.get("title", {}).get("text", "") if axis.get("visible", True) else ""
    return text_height(title) + (8 if title else 0)
