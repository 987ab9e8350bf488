"""The two tables that hold every span-core in space linear in the edges."""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Flags, Int32s, Int64s
from spancores.kernels import kernel


class Rows(NamedTuple):
    """The falls of core numbers. Those of the start in slot `s` are `offsets[s]:offsets[s + 1]`.

    A row says: from this start up to the window `last_end`, the core number of `person` is at
    least `order`, and after it, lower. There are at most two rows per edge.
    """

    offsets: Int64s
    person: Int32s
    order: Int32s
    last_end: Int32s

    def part(self, slots: slice) -> "Rows":
        """The rows of `slots`, which are not copied."""
        offsets = self.offsets[slots.start : slots.stop + 1]
        here = slice(offsets[0], offsets[-1])
        return Rows(offsets - offsets[0], self.person[here], self.order[here], self.last_end[here])


class Top(NamedTuple):
    """The last window `end` up to which a span-core of `order` lasts from the window `start`.

    There is one entry for each window with edges and each order from 1 to its highest, sorted by
    start and then order. A selection of the entries, such as the maximal ones, has this type too.
    """

    start: Int64s
    order: Int64s
    end: Int64s

    @property
    def span(self) -> Int64s:
        """The number of windows from each start to its end."""
        return self.end - self.start + 1

    def take(self, entries: Flags | Int64s | slice) -> "Top":
        """The chosen entries."""
        return Top(self.start[entries], self.order[entries], self.end[entries])


class Found(NamedTuple):
    """What a method of decomposition returns."""

    rows: Rows
    top: Top
    vertices_peeled: int


def top_of(rows: Rows, windows: Int32s) -> Top:
    """The top of `rows`, whose slots are `windows`. Every slot needs a row."""
    heights = np.maximum.reduceat(rows.order[: rows.offsets[-1]], rows.offsets[:-1])
    size = heights.sum()
    top = Top(np.empty(size, np.int64), np.empty(size, np.int64), np.zeros(size, np.int64))
    _fill_top(rows, windows, heights, top)
    return top


@kernel
def _fill_top(rows: Rows, windows: Int32s, heights: Int32s, top: Top) -> None:
    """Each end is the latest `last_end` among the rows of at least its order. O(rows)."""
    base = 0
    for slot in range(len(windows)):
        for row in range(np.uint32(rows.offsets[slot]), np.uint32(rows.offsets[slot + 1])):
            at = np.uint32(base + rows.order[row] - 1)
            if rows.last_end[row] > top.end[at]:
                top.end[at] = rows.last_end[row]
        end = 0
        for order in range(heights[slot], 0, -1):
            entry = base + order - 1
            end = max(end, top.end[entry])
            top.start[entry], top.order[entry], top.end[entry] = windows[slot], order, end
        base += heights[slot]


def maximal_flags(top: Top) -> Flags:
    """Which entries of a whole `top` are maximal span-cores.

    One is maximal if it ends later than both the next order at its start and its own order at the
    start before. An earlier start that is not adjacent ends before this one, so needs no care.
    """
    start, order, end = top
    flags = np.ones(len(end), dtype=np.bool_)
    flags[:-1] = (order[1:] == 1) | (end[:-1] > end[1:])
    firsts = np.flatnonzero(order == 1)
    heights = np.diff(firsts, append=len(end))
    # The same order at the start before lies as many entries back as that start has orders.
    height_before = np.repeat(np.append(0, heights)[:-1], heights)
    end_before = end[np.arange(len(start)) - height_before]
    flags &= (order > height_before) | (end > end_before)
    return flags
