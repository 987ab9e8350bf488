"""Spans in the unit of time that suits them."""

import math
from typing import NamedTuple

from spancores.record.durations import DAY, HOUR, MINUTE, SECOND
from spancores_dashboard.drawing.theme import Spec, Style

# The ticks within each power of ten, for axes of up to so many powers.
_LOG_FACTORS = {1.6: (1, 2, 3, 5), 2.6: (1, 2, 5), 4: (1, 3), math.inf: (1,)}

_UNITS = {
    "s": ("seconds", SECOND),
    "min": ("minutes", MINUTE),
    "h": ("hours", HOUR),
    "days": ("days", DAY),
}
UNIT_LENGTHS = {name: length for name, (_, length) in _UNITS.items()}


class SpanUnit(NamedTuple):
    """A unit of time, and how many of it make one window."""

    name: str
    per_window: float

    @classmethod
    def for_spans(cls, longest: int, width: int) -> "SpanUnit":
        """The unit for spans of up to `longest` windows of `width` microseconds."""
        length = longest * width
        if length > 10 * DAY or width >= DAY:
            return cls("days", width / DAY)
        if length > 12 * HOUR:
            return cls("h", width / HOUR)
        return cls("min", width / MINUTE) if length > 2 * MINUTE else cls("s", width / SECOND)

    def agreed(self, style: Style) -> "SpanUnit":
        """The unit to draw in: this one, unless the panels of a sheet have agreed on another."""
        name = style.unit or self.name
        return SpanUnit(name, self.per_window * (self.length / UNIT_LENGTHS[name]))

    @property
    def length(self) -> int:
        """Its length in microseconds."""
        return UNIT_LENGTHS[self.name]

    @property
    def word(self) -> str:
        """Its name in full, for the name of a column."""
        return _UNITS[self.name][0]

    @property
    def title(self) -> str:
        """The title of an axis of spans."""
        return f"Span ({self.name})"


def log_ticks(low: float, high: float) -> Spec:
    """A logarithmic axis over `low..high`, with ticks written in full."""
    first, last = math.log10(low) - 0.1, math.log10(high) + 0.1
    factors = next(factors for decades, factors in _LOG_FACTORS.items() if last - first < decades)
    powers = range(math.floor(first), math.ceil(last) + 1)
    values = [factor * 10.0**power for power in powers for factor in factors]
    texts = [f"{value:,.0f}" if value >= 1 else f"{value:g}" for value in values]
    return {"type": "log", "range": [first, last], "tickvals": values, "ticktext": texts}


def count_ticks(highest: float, most: int) -> Spec:
    """At most about `most` ticks for counts up to `highest`, and none between whole numbers."""
    return {"dtick": 1} if highest < most else {"nticks": most}


def whole_ticks(highest: float) -> Spec:
    """An axis of counts from 0 to `highest`, with no tick between two whole numbers."""
    return {"range": [0, max(highest, 1) * 1.15], **({"dtick": 1} if highest <= 6 else {})}
