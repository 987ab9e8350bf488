"""Give the axes that measure the same thing the same range."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from spancores_dashboard.drawing.figure import Figure
from spancores_dashboard.drawing.theme import Spec
from spancores_dashboard.drawing.units import log_ticks
from spancores_dashboard.export.fitting.panels import Letter, axes, domain, partner

_TICKS = ("dtick", "tickvals")


class Measure(NamedTuple):
    """What an axis measures, and what it is plotted against."""

    letter: Letter
    title: str
    is_log: bool
    against: str


class Extent(NamedTuple):
    """The range of an axis, and the `ticks` that it sets."""

    low: float
    high: float
    ticks: Spec


class _Axis(NamedTuple):
    """An axis by the `name` that traces use."""

    name: str
    spec: Spec
    measure: Measure


def common_extents(figures: Sequence[Figure]) -> dict[Measure, Extent]:
    """For each measure, the range that holds those of all the `figures`."""
    found: dict[Measure, list[Extent]] = {}
    for drawn in figures:
        for axis in _measuring(drawn.layout):
            if extent := _extent(drawn, axis):
                found.setdefault(axis.measure, []).append(extent)
    common = {}
    for measure, extents in found.items():
        lows, highs, ticks = zip(*extents, strict=True)
        agreed = ticks[0] if all(own == ticks[0] for own in ticks) else {}
        common[measure] = Extent(min(lows), max(highs), agreed)
    return common


def set_extents(drawn: Figure, common: dict[Measure, Extent]) -> None:
    """Give the axes of a figure their `common` ranges.

    An axis with Plotly's `maxallowed` cuts its data off there, so it keeps its own range.
    """
    for axis in list(_measuring(drawn.layout)):
        if (own := _extent(drawn, axis)) is None or axis.measure not in common:
            continue
        low, high, ticks = own if "maxallowed" in axis.spec else common[axis.measure]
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
                measure = Measure(letter, title, axis.get("type") == "log", against)
                yield _Axis(name.replace("axis", ""), axis, measure)


def _title(layout: Spec, axis: Spec, letter: str) -> str:
    """The title of an axis of numbers. It is empty for any other axis.

    An axis with no title goes by that of the nearest one under it or to its left, or else by a
    note that stands upright beside them all.
    """
    if not axis.get("visible", True) or ("ticktext" in axis and axis.get("type") != "log"):
        return ""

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
        return str(max(titled, key=place)["title"]["text"])
    upright = (note for note in layout.get("annotations", ()) if note.get("textangle") == -90)
    return next((note["text"] for note in upright if letter == "y"), "")


def _extent(drawn: Figure, axis: _Axis) -> Extent | None:
    """The range that an axis sets, or about the one that Plotly would choose for its data."""
    spec, (letter, _, is_log, _) = axis.spec, axis.measure
    ends = [10**end if is_log else end for end in spec.get("range", ()) if end is not None]
    if not ends or spec.get("autorange"):
        traces = (trace for trace in drawn.data if trace.get(f"{letter}axis", letter) == axis.name)
        held = (np.ravel(trace.get(letter, ())) for trace in traces)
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
    ticks = {name: np.asarray(spec[name]).tolist() for name in _TICKS if name in spec}
    return Extent(float(min(ends)), float(max(ends)), {} if is_log else ticks)
