"""A threshold for cleaning, from the spans alone."""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Int64s
from spancores.cleaning.spells import long_intervals
from spancores.cores.decomposition import Decomposition
from spancores.record.durations import HOUR, format_duration

# Longer than people stay face to face, and shorter than a school or an office stays closed.
_NIGHT = 12 * HOUR


class Suggestion(NamedTuple):
    """A threshold in windows, and why, in words for someone who has not read the method."""

    longer_than: int
    reason: str


def suggest_threshold(cores: Decomposition) -> Suggestion:
    """The longest span that is not an outlier.

    Real spans have a heavy tail with outliers of its own, so a record looks stuck only if an
    outlier lasts a night. Otherwise the threshold is the longest span, which removes nothing.

    Outliers are judged at order 1, where a pile is one long span-core and not the many short ones
    that its flickering links make at higher orders; then at all orders, because one pair that is
    stuck throughout hides the rest of order 1.
    """
    maximal, width = long_intervals(cores, 0, "maximal"), cores.graph.timeline.width
    longest = int(maximal.span.max(initial=1))
    lasts = f"the longest span is {format_duration(longest * width)}"
    if longest * width <= _NIGHT:
        why = f"and badges left together overnight would last over {format_duration(_NIGHT)}"
        return Suggestion(longest, f"Nothing looks stuck: {lasts}, {why}.")
    for spans in (maximal.span[maximal.order == 1], maximal.span):
        if len(spans) and longest > (fence := _upper_fence(spans)):
            return Suggestion(
                fence,
                f"Some badges look stuck: {lasts}, longer than a night. Spans over "
                f"{format_duration(fence * width)} are far beyond what is usual in this record.",
            )
    return Suggestion(longest, f"Nothing stands out as stuck: {lasts}, and others are not far off.")


def _upper_fence(spans: Int64s) -> int:
    """Tukey's fence on a log scale: 1.5 interquartile ranges above the upper quartile."""
    lower, upper = np.quantile(spans, [0.25, 0.75])
    return int(upper * (upper / lower) ** 1.5)
