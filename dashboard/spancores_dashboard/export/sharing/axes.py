"""Give the axes that measure the same thing the same unit and the same range."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spancores_dashboard.drawing.theme import Spec
from spancores_dashboard.drawing.units import UNIT_LENGTHS, log_ticks
from spancores_dashboard.export.fitting.panels import Drawn, Letter, axes, domain, partner

_UNIT = re.compile(rf"\(({'|'.join(UNIT_LENGTHS)})\)$")
_TICKS = ("dtick", "tickvals")


class Measure(NamedTuple):
    """What an axis measures, whatever its unit, and what it is plotted against."""

    letter: Letter
    title: str
    is_log: bool
    against: str


class Extent(NamedTuple):
    """The range of an axis, in its `unit` of time if it has one, and the `ticks` that it sets."""

    low: float
    high: float
    unit: str
    ticks: Spec

    def in_unit(self, unit: str) -> "Extent":
        """The same in another `unit`, in which its ticks would not be round."""
        if unit == self.unit:
            return self
        factor = UNIT_LENGTHS[self.unit] / UNIT_LENGTHS[unit]
        return Extent(self.low * factor, self.high * factor, unit, {})


class _Axis(NamedTuple):
    """An axis by the `name` that traces use, and the title that it has or shares with another."""

    name: str
    spec: Spec
    title: Spec
    measure: Measure


def common_extents(figures: Sequence[Drawn]) -> dict[Measure, Extent]:
    """For each measure, the range that holds those of all the `figures`, in the largest unit."""
    found: dict[Measure, list[Extent]] = {}
    for drawn in figures:
        for axis in _measuring(drawn.layout):
            if extent := _extent(drawn, axis):
                found.setdefault(axis.measure, []).append(extent)
    common = {}
    for measure, extents in found.items():
        unit = max((extent.unit for extent in extents), key=lambda u: UNIT_LENGTHS.get(u, 0))
        lows, highs, _, ticks = zip(*(extent.in_unit(unit) for extent in extents), strict=True)
        agreed = ticks[0] if all(own == ticks[0] for own in ticks) else {}
        common[measure] = Extent(min(lows), max(highs), unit, agreed)
    return common


def set_extents(drawn: Drawn, common: dict[Measure, Extent]) -> None:
    """Give the axes of a figure their `common` units and ranges.

    An axis with Plotly's `maxallowed` cuts its data off there, so it keeps its own range.
    """
    # An axis may borrow another's title, so all are read before any is changed.
    extents = [(axis, _extent(drawn, axis)) for axis in _measuring(drawn.layout)]
    for axis, own in extents:
        if own is None or (wanted := common.get(axis.measure)) is None:
            continue
        if own.unit != wanted.unit:
            _rescale(drawn, axis, UNIT_LENGTHS[own.unit] / UNIT_LENGTHS[wanted.unit])
            axis.title["text"] = _UNIT.sub(f"({wanted.unit})", axis.title["text"])
        low, high, _, ticks = own.in_unit(wanted.unit) if "maxallowed" in axis.spec else wanted
        for name in (*_TICKS, "ticktext", "autorange", "autorangeoptions", "maxallowed"):
            axis.spec.pop(name, None)
        if axis.measure.is_log:
            axis.spec.update(log_ticks(low, high), range=[math.log10(low), math.log10(high)])
        else:
            axis.spec.update(ticks, range=[low, high])


def _measuring(layout: Spec) -> Iterator[_Axis]:
    """The axes of numbers. One of names or of clock times has texts of its own at its ticks."""
    letter: Letter
    for letter, other in (("x", "y"), ("y", "x")):
        for name in [name for name in layout if name.startswith(f"{letter}axis")]:
            axis = layout[name]
            if title := _title(layout, axis, letter):
                against = _title(layout, partner(layout, axis, letter), other)
                own, others = (_UNIT.sub("(time)", t.get("text", "")) for t in (title, against))
                measure = Measure(letter, own, axis.get("type") == "log", others)
                yield _Axis(name.replace("axis", ""), axis, title, measure)


def _title(layout: Spec, axis: Spec, letter: str) -> Spec:
    """What holds the title of an axis of numbers. It is empty for any other axis.

    An axis with no title goes by that of the nearest one under it or to its left, or else by a
    note that stands upright beside them all.
    """
    if not axis.get("visible", True) or ("ticktext" in axis and axis.get("type") != "log"):
        return {}

    def place(of: Spec) -> float:
        return domain(partner(layout, of, letter))[0]

    titled = [
        other
        for other in axes(layout, letter)
        if other.get("title", {}).get("text")
        and domain(other) == domain(axis)
        and place(other) <= place(axis)
    ]
    if titled:
        title: Spec = max(titled, key=place)["title"]
        return title
    upright = (note for note in layout.get("annotations", ()) if note.get("textangle") == -90)
    return next(upright, {}) if letter == "y" else {}


def _extent(drawn: Drawn, axis: _Axis) -> Extent | None:
    """The range that an axis sets, or about the one that Plotly would choose for its data."""
    spec, is_log = axis.spec, axis.measure.is_log
    ends = [10**end if is_log else end for end in spec.get("range", ()) if end is not None]
    if not ends or spec.get("autorange"):
        held = (np.ravel(trace.get(axis.measure.letter, ())) for trace in _traces(drawn, axis))
        values = np.concatenate([[], *held]).astype(np.float64)
        values = values[values > 0 if is_log else np.isfinite(values)]
        if len(values):
            low, high = values.min(), values.max()
            pad = 0.05 * (high - low)
            if spec.get("rangemode") == "tozero" or ends:
                ends += [0 if low >= 0 and not ends else low, high + pad]
            else:
                ends += [low / 1.2, high * 1.2] if is_log else [low - pad, high + pad]
    elif ends[0] > ends[1]:
        return None
    if not ends or min(ends) == max(ends):
        return None
    unit = found[1] if (found := _UNIT.search(axis.title["text"])) else ""
    ticks = (
        {} if is_log else {name: np.ravel(spec[name]).tolist() for name in _TICKS if name in spec}
    )
    if "dtick" in ticks:
        ticks["dtick"] = spec["dtick"]
    return Extent(float(min(ends)), float(max(ends)), unit, ticks)


def _traces(drawn: Drawn, axis: _Axis) -> list[Spec]:
    letter = axis.measure.letter
    return [trace for trace in drawn.data if trace.get(f"{letter}axis", letter) == axis.name]


def _rescale(drawn: Drawn, axis: _Axis, factor: float) -> None:
    """Multiply all that is placed on `axis` by `factor`."""
    letter = axis.measure.letter
    for trace in _traces(drawn, axis):
        along = "x" if trace.get("orientation") == "h" else "y"
        for key in trace.keys() & {letter, "base" if letter == along else "width"}:
            trace[key] = np.asarray(trace[key], dtype=np.float64) * factor
    for shape in drawn.layout.get("shapes", ()):
        if shape.get(f"{letter}ref", letter) == axis.name:
            in_pixels = shape.get(f"{letter}sizemode") == "pixel"
            for end in ("anchor",) if in_pixels else ("0", "1"):
                shape[letter + end] *= factor
    for note in drawn.layout.get("annotations", ()):
        if note.get(f"{letter}ref", letter) == axis.name:
            # On a logarithmic axis, Plotly places a note by the logarithm.
            at = note[letter]
            note[letter] = at + math.log10(factor) if axis.measure.is_log else at * factor
