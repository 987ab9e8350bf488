"""Sentences that state results and settings, worked out from the data."""

import math

from spancores.nulls.significance import LEVEL
from spancores.record.durations import format_duration
from spancores_dashboard.state.cleaning import cleaning_of
from spancores_dashboard.state.ranges import Ranges, figures
from spancores_dashboard.state.scene import Scene

_HEADLINE = {
    "people": "People",
    "maximal": "Maximal span-cores",
    "longest_span": "Longest span",
    "highest_order": "Highest order",
}


def p_text(p: float) -> str:
    """A p-value to two decimals, or more where two would mislead.

    >>> [p_text(p) for p in (1 / 101, 0.376, 1, 1 / 10_001, 0.052)]
    ['0.01', '0.38', '1.00', '0.0001', '0.052']
    """
    decimals = max(2, -math.floor(math.log10(p * 1.06)))
    return f"{p:.{decimals + (LEVEL < p < LEVEL + 0.005)}f}"


def lasting(scene: Scene, windows: int) -> str:
    """A number of windows as a length of time."""
    return format_duration(int(windows) * scene.view.width)


def headline(scene: Scene) -> dict[str, str]:
    """The few numbers that sum up the days shown, whatever the filters and the zoom."""
    found = figures(scene.study, scene.windows, scene.view.min_span)._asdict()
    return {label: _figure(scene, name, found[name]) for name, label in _HEADLINE.items()}


def headline_ranges(scene: Scene, ranges: Ranges) -> dict[str, str]:
    """The `ranges` in words, under the same labels."""
    return {
        _HEADLINE[name]: from_to(*(_figure(scene, name, end, none="0") for end in ends))
        for name, ends in ranges.items()
    }


def _figure(scene: Scene, name: str, value: int, none: str = "–") -> str:
    if name in ("longest_span", "highest_order") and not value:
        return none
    return lasting(scene, value) if name == "longest_span" else f"{value:,}"


def from_to(low: str, high: str) -> str:
    """A range, with its unit once if both ends have the same.

    >>> from_to("4", "5"), from_to("135 min", "140 min"), from_to("55 min", "1 h")
    ('4–5', '135–140 min', '55 min to 1 h')
    """
    (number, _, unit), (other, _, other_unit) = low.partition(" "), high.partition(" ")
    if unit == other_unit and " " not in unit:
        return f"{number}–{other} {unit}".strip()
    return f"{low} to {high}"


def thresholds(scene: Scene) -> str:
    """The settings of the cleaning, and the longest span that they leave in the whole record."""
    view = scene.view
    return (
        f"{view.rule} spans over {format_duration(view.threshold)}, ratio {view.ratio:g}; "
        f"longest span left {lasting(scene, cleaning_of(scene).longest_span)}"
    )


def cleaned(scene: Scene) -> str:
    """Says that the data is cleaned, and how."""
    return f"Cleaned: {thresholds(scene)}"


def filters(scene: Scene, kind: str = "span-cores") -> str:
    """The filters that are on, in words. It is blank if none is."""
    parts = [f"of order {scene.view.min_order} or more"] if scene.view.min_order > 1 else []
    parts += ["including {} {}".format(*scene.only)] if scene.only else []
    return f"Only {kind} {', '.join(parts)}" if parts else ""


def ignored(
    scene: Scene, *, order: bool = True, zoom: bool = False, opening: str = "Ignores"
) -> str:
    """A note such as "Ignores the filter on class 1A", for a result that no filter changes.

    It names the attribute filter if that is on, and likewise the minimum `order` and the `zoom`
    if those arguments are set.
    """
    parts = ["the minimum order"] if order and scene.view.min_order > 1 else []
    parts += ["the filter on {} {}".format(*scene.only)] if scene.only else []
    parts += ["the zoom"] if zoom and scene.time.windows != scene.windows else []
    return f"{opening} {' and '.join(parts)}" if parts else ""
