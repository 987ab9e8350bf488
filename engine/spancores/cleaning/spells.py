"""Who the long span-cores accuse, and when, in time linear in the edges.

A *spell* is a person's membership of the order-1 span-core on the interval of a long span-core.
Intervals that start together are nested, so only a person's longest spell from each start is kept.
That leaves at most one spell for each row of the sweep, however long the intervals are.
"""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Flags, Int32s, Int64s
from spancores.cores.decomposition import Decomposition
from spancores.cores.tables import Rows, Top, maximal_flags
from spancores.kernels import kernel
from spancores.record.graph import EdgeArrays


class Spells(NamedTuple):
    """Each `person` is accused on the windows `start..end`.

    They are sorted by person and then start. None lies within another of the same person, so a
    person's ends rise too.
    """

    person: Int32s
    start: Int32s
    end: Int32s

    def windows_of_people(self, n_people: int) -> Int64s:
        """The number of windows in which each person is accused."""
        follows = np.diff(self.person, prepend=-1) == 0
        counted_to = np.where(follows, np.roll(self.end, 1), -1)
        new = self.end - np.maximum(self.start - 1, counted_to)
        return np.bincount(self.person, new, n_people).astype(np.int64)


def long_intervals(cores: Decomposition, longer_than: int, rule: str) -> Top:
    """The intervals of more than `longer_than` windows that `rule` takes, by start and then end.

    Each has the highest order that lasts it. The rule `all` takes every long span-core, and their
    number is quadratic in the span. But an interval adds nothing for a person who is in a span-core
    on a longer one around it, so only those that are somebody's longest are given.
    """
    top = cores.top
    if rule == "maximal":
        long = top.take(maximal_flags(top) & (top.span > longer_than))
        return long.take(np.lexsort((long.end, long.start)))
    rows, windows, stride = cores.rows, cores.graph.arrays.windows, cores.graph.n_windows
    found = np.flatnonzero(_reaching_further(rows, windows, longer_than, cores.graph.n_people))
    starts = windows[np.searchsorted(rows.offsets, found, side="right") - 1].astype(np.int64)
    start, end = np.divmod(np.unique(starts * stride + rows.last_end[found]), stride)
    # At one start, the ends fall as the orders rise.
    last = np.searchsorted(top.start * stride - top.end, start * stride - end, side="right") - 1
    return Top(start, top.order[last], end)


@kernel
def _reaching_further(rows: Rows, windows: Int32s, longer_than: int, n_people: int) -> Flags:
    """Flags the long rows that end later than their person's others up to that start. O(rows)."""
    flags = np.zeros(rows.offsets[-1], np.bool_)
    reached, flagged = np.full(n_people, -1), np.full(n_people, -1)
    for slot, start in enumerate(windows):
        for row in range(rows.offsets[slot], rows.offsets[slot + 1]):
            person, last = rows.person[row], rows.last_end[row]
            if last - start >= longer_than and last > reached[person]:
                if flagged[person] >= rows.offsets[slot]:
                    flags[flagged[person]] = False
                flags[row], flagged[person], reached[person] = True, row, last
    return flags


def find_spells(cores: Decomposition, intervals: Top) -> tuple[Spells, Int64s]:
    """The spells on `intervals`, and the size of each interval's order-1 span-core."""
    starts, firsts = np.unique(intervals.start, return_index=True)
    slots = np.searchsorted(cores.graph.arrays.windows, starts)
    offsets = np.append(firsts, len(intervals.start))
    spells, sizes = _find_spells(cores.rows, slots, offsets, intervals, cores.graph.n_people)
    by_person = np.argsort(spells.person, kind="stable")
    return Spells(*(column[by_person] for column in spells)), sizes


@kernel
def _find_spells(
    rows: Rows, slots: Int64s, offsets: Int64s, intervals: Top, n_people: int
) -> tuple[Spells, Int64s]:
    """The spells by start, and the sizes.

    The intervals `offsets[n]:offsets[n + 1]` start in the slot `slots[n]`.
    A person is in the order-1 span-core from a start up to the latest `last_end` of their rows.
    Costs one binary search, among the intervals of its start, for each row.
    """
    room = (rows.offsets[slots + 1] - rows.offsets[slots]).sum()
    spells = Spells(np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room, np.int32))
    sizes = np.zeros(len(intervals.end), np.int64)
    # Neither is reset between starts: a pair that lasts from one start lasts from a later one too.
    lasts_to, accused_to = np.full(n_people, -1), np.full(n_people, -1)
    count = 0
    for n, slot in enumerate(slots):
        first, stop = offsets[n], offsets[n + 1]
        for row in range(rows.offsets[slot], rows.offsets[slot + 1]):
            lasts_to[rows.person[row]] = max(lasts_to[rows.person[row]], rows.last_end[row])
        for row in range(rows.offsets[slot], rows.offsets[slot + 1]):
            person, last = rows.person[row], rows.last_end[row]
            if last < lasts_to[person] or last < intervals.end[first]:
                continue
            longest = first + np.searchsorted(intervals.end[first:stop], last, side="right") - 1
            sizes[longest] += 1
            if intervals.end[longest] > accused_to[person]:
                accused_to[person] = spells.end[count] = intervals.end[longest]
                spells.person[count], spells.start[count] = person, intervals.start[longest]
                count += 1
        for shorter in range(stop - 2, first - 1, -1):
            sizes[shorter] += sizes[shorter + 1]
    return Spells(spells.person[:count], spells.start[:count], spells.end[:count]), sizes


@kernel
def longest_spells(arrays: EdgeArrays, spells: Spells, n_people: int) -> Int32s:
    """For each edge, the span of the longest spell of either person that covers it, or 0.

    A sliding maximum for each person: `queue[head:tail]` holds the spells begun that may yet be the
    longest, by rising end and falling span. Each spell enters and leaves once, so the cost is
    linear in the edges and the spells.
    """
    bounds = np.searchsorted(spells.person, np.arange(n_people + 1))
    head, tail, waiting = bounds[:-1].copy(), bounds[:-1].copy(), bounds[:-1].copy()
    span = spells.end - spells.start + 1
    queue = np.empty(len(span), np.int64)
    longest = np.zeros(len(arrays.u), np.int32)
    for slot, window in enumerate(arrays.windows):
        for edge in range(arrays.offsets[slot], arrays.offsets[slot + 1]):
            for p in (arrays.u[edge], arrays.v[edge]):
                while waiting[p] < bounds[p + 1] and spells.start[waiting[p]] <= window:
                    while tail[p] > head[p] and span[queue[tail[p] - 1]] <= span[waiting[p]]:
                        tail[p] -= 1
                    queue[tail[p]] = waiting[p]
                    tail[p] += 1
                    waiting[p] += 1
                while head[p] < tail[p] and spells.end[queue[head[p]]] < window:
                    head[p] += 1
                if head[p] < tail[p]:
                    longest[edge] = max(longest[edge], span[queue[head[p]]])
    return longest
