"""Sentences that state results and settings, worked out from the data."""

import math

from spancores.record.durations import format_duration
from spancores_dashboard.state.chance import LEVEL
from spancores_dashboard.state.people.groups import LEAST_SIZE, day_groups, longest_group
from spancores_dashboard.state.scene import Scene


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
    whole, group = scene.unfiltered, longest_group(day_groups(scene))
    orders = whole.stairs(scene.cores)["order"].to_numpy()
    return {
        "People": f"{scene.people_present:,}",
        "Maximal span-cores": f"{scene.day_cores.height:,}",
        "Longest span": lasting(scene, len(whole.longest.windows)) if whole.longest else "–",
        f"Longest group of {LEAST_SIZE}+": lasting(scene, group["span"][0])
        if group.height
        else "–",
        "Highest order": str(orders.max()) if whole.longest else "–",
    }


def thresholds(scene: Scene) -> str:
    """The settings of the cleaning, and the longest span that they leave in the whole record."""
    view = scene.view
    return (
        f"{view.rule} spans over {format_duration(view.threshold)}, ratio {view.ratio:g}; "
        f"longest span left {lasting(scene, scene.study.cleaning.longest_span)}"
    )


def cleaned(scene: Scene) -> str:
    """Says that the data is cleaned, and how."""
    return f"Cleaned: {thresholds(scene)}"


def filters(scene: Scene, kind: str = "span-cores") -> str:
    """The filters that are on, or nothing."""
    parts = [f"order {scene.view.min_order} or more"] if scene.view.min_order > 1 else []
    parts += ["including {} {}".format(*scene.only)] if scene.only else []
    return f"Only {kind} {'of ' * (scene.view.min_order > 1)}{', '.join(parts)}" if parts else ""


def ignored(scene: Scene, *, order: bool = True, zoom: bool = False) -> str:
    """Says which active filters something ignores: by attribute, and any `order` or `zoom`."""
    parts = ["the minimum order"] if order and scene.view.min_order > 1 else []
    parts += ["the filter on {} {}".format(*scene.only)] if scene.only else []
    parts += ["the zoom"] if zoom and scene.time.windows != scene.windows else []
    return f"Ignores {' and '.join(parts)}" if parts else ""
