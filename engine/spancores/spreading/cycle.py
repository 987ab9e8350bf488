"""The time that an infection lives in: the record, repeated for ever."""

from typing import NamedTuple

import numpy as np

from spancores import limits
from spancores.arrays import Int64s
from spancores.errors import InputError
from spancores.record.durations import DAY, Duration, format_duration, parse_duration
from spancores.record.graph import TemporalGraph


class Cycle(NamedTuple):
    """One repeat of a record, which lasts `period` windows.

    The edges of slot `s` are in its window `places[s]`. `recovery` is the probability that an
    infectious person recovers after a window.
    """

    period: int
    places: Int64s
    recovery: float


def cycle_of(graph: TemporalGraph, infectious: Duration, skip_empty: bool = False) -> Cycle:
    """`graph` padded with empty windows to whole days, or else without any of its empty windows."""
    if not isinstance(graph, TemporalGraph):
        raise InputError(
            f"An infection spreads on a TemporalGraph, not on {type(graph).__name__}: "
            "make one with read_contacts(...).to_graph(window)."
        )
    width, windows = graph.timeline.width, graph.arrays.windows
    recovery = width / infectious_time(infectious, width)
    if skip_empty:
        return Cycle(max(len(windows), 1), np.arange(len(windows), dtype=np.int64), recovery)
    days = -(-graph.n_windows * width // DAY)
    return Cycle(days * DAY // width, windows.astype(np.int64), recovery)


def infectious_time(infectious: Duration, width: int) -> int:
    """The mean infectious time in microseconds, if windows of `width` allow it."""
    length = parse_duration(infectious, "infectious time")
    if length > limits.INFECTIOUS_DAYS * DAY:
        raise InputError(
            f"The infectious time of {format_duration(length)} is above the limit of "
            f"{limits.INFECTIOUS_DAYS} days."
        )
    if length < width:
        raise InputError(
            f"The infectious time of {format_duration(length)} is shorter than a window of "
            f"{format_duration(width)}: choose a longer time, or a shorter window."
        )
    return length
