"""Whether the work on a record will fit in memory, judged before the memory is spent.

A contact that lasts makes an edge in every window that it covers. So one mistyped year turns a
small file into millions of windows, and such *overlong* contacts get a limit of their own.
"""

from typing import NamedTuple

import numpy as np
import polars as pl

from spancores import limits
from spancores.arrays import Int64s
from spancores.errors import InputError
from spancores.memory import machine_memory
from spancores.record.clock import Clock
from spancores.record.durations import DAY, HOUR, MINUTE, format_duration
from spancores.wording import counted, quoted

_YEAR = 365 * DAY
_USUAL_WIDTHS = (MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 6 * HOUR, DAY, 7 * DAY)


class Work(NamedTuple):
    """About the bytes that some work needs for each edge, and for each window that has any."""

    edge: int
    window: int

    def bytes(self, edges: int, windows: int) -> int:
        """What it needs in all."""
        return self.edge * edges + self.window * windows


# The second is a report or a page, with its reshuffles and curves. A benchmark measures both.
DECOMPOSING, EXPLORING = Work(40, 85), Work(80, 600)


class Overlong(NamedTuple):
    """Contacts that far outlast the rest: their `lengths`, and `words` that name the longest.

    `pieces` is what a message calls their parts in each window.
    """

    lengths: Int64s
    words: str
    pieces: str

    def windows(self, width: int) -> tuple[int, int]:
        """The edges and the windows that they make."""
        counts = self.lengths // width + 1
        return int(counts.sum()), int(counts.max())


def find_overlong(
    rows: pl.DataFrame, ids: pl.Series, places: pl.Series | None, clock: Clock
) -> Overlong | None:
    """The contacts that last over a month, and over twice as long as the rest of the record.

    If there are `places`, the rows are visits to them.
    """
    start, end = rows["time"].to_numpy(), rows["end"].to_numpy()
    lengths = end - start
    if lengths.max() <= 30 * DAY:
        return None
    # A mistyped start moves no end, and a mistyped end no start.
    rest = np.quantile(start, 0.99, method="nearest") - np.quantile(end, 0.01, method="nearest")
    found = lengths[lengths > max(2 * rest, 2 * np.median(lengths), 30 * DAY)]
    if not len(found):
        return None
    row, longest = rows.row(int(lengths.argmax()), named=True), int(found.max())
    lasts = counted(longest // _YEAR, "year") if longest > 2 * _YEAR else f"{longest // DAY} days"
    others = f", as {counted(len(found) - 1, 'other does', 'others do')}" if len(found) > 1 else ""
    if places is None:
        subject = f"The contact of {quoted(ids[row['i']])} and {quoted(ids[row['j']])}"
    else:
        subject = f"The visit of {quoted(ids[row['i']])} to {quoted(places[row['place']])}"
    return Overlong(
        found,
        f"{subject} lasts {lasts}, from {clock.label(row['time'])} to {clock.label(row['end'])}. "
        f"It far outlasts the rest of the record{others}: check for a mistyped date.",
        "edges" if places is None else "windows of visits",
    )


def check_overlong(overlong: Overlong, width: int, work: Work) -> None:
    """Refuse `work` at windows of `width` if the overlong contacts alone would need too much."""
    allowed = min(limits.OVERLONG_BYTES, machine_memory())
    edges, windows = overlong.windows(width)
    if (needed := work.bytes(edges, windows)) <= allowed:
        return
    fitting = [each for each in _USUAL_WIDTHS if work.bytes(*overlong.windows(each)) <= allowed]
    longer = f"a window of {format_duration(fitting[0])} or more" if fitting else "a longer window"
    raise InputError(
        f"{overlong.words} At windows of {format_duration(width)} that makes {edges:,} "
        f"{overlong.pieces}, which would need about {_gigabytes(needed)}: correct it, or choose "
        f"{longer}."
    )


def check_fit(edges: int, windows: int, width: int, work: Work) -> None:
    """Refuse `work` on so many edges and windows if it would need more than the machine has."""
    if (needed := work.bytes(edges, windows)) > machine_memory():
        raise InputError(
            f"Windows of {format_duration(width)} give {edges:,} edges in {windows:,} windows, "
            f"which would need about {_gigabytes(needed)} of memory, and there is "
            f"{_gigabytes(machine_memory())}: choose a longer window, or a part of the record."
        )


def most_edges(work: Work) -> int:
    """The most edges that the limit and this machine's memory allow for `work`."""
    return min(limits.EDGES, machine_memory() // work.edge)


def _gigabytes(n_bytes: int) -> str:
    return f"{n_bytes / 1e9:,.1f} GB"
