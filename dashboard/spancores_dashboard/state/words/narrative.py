"""Sentences that state results and settings, worked out from the data."""

import math

from spancores.nulls.significance import LEVEL
from spancores.record.durations import format_duration
from spancores_dashboard.state.cleaning import cleaning_of
from spancores_dashboard.state.people.groups import LEAST_SIZE, day_groups, longest_group
from spancores_dashboard.state.people.presence import present
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import day_cores, longest_core, stairs, unfiltered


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
    whole, group = unfiltered(scene), longest_group(day_groups(scene))
    orders, longest = stairs(whole, scene.cores)["order"].to_numpy(), longest_core(whole)
    return {
        "People": f"{present(scene).sum():,}",
        "Maximal span-cores": f"{day_cores(scene).height:,}",
        "Longest span": lasting(scene, len(longest.windows)) if longest else "–",
        f"Longest group of {LEAST_SIZE}+": lasting(scene, group["span"][0])
        if group.height
        else "–",
        "Highest order": str(orders.max()) if longest else "–",
    }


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


def ignored(scene: Scene, *, order: bool = True, zoom: bool = False) -> str:
    """A note such as "Ignores the filter on class 1A", for a result that no filter changes.

    It names the attribute filter if that is on, and likewise the minimum `order` and the `zoom`
    if those arguments are set.
    """
    parts = ["the minimum order"] if order and scene.view.min_order > 1 else []
    parts += ["the filter on {} {}".format(*scene.only)] if scene.only else []
    parts += ["the zoom"] if zoom and scene.time.windows != scene.windows else []
    return f"Ignores {' and '.join(parts)}" if parts else ""
