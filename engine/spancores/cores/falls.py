"""The sweep's kernel: for each start, where core numbers fall as the end moves later.

Order 1 needs no work: a person is in the order-1 span-core until their last edge ends. For higher
orders, the edges of the start's window are removed as their runs end, until nobody's core number
is 2. If a large share ends at once, the rest is *peeled* afresh. If few end, only the people they
affect are *settled*.

Several loops write to a list and then lengthen it by a condition. That is much faster than a
branch which the processor cannot predict, and needs one spare place. Indices are unsigned where
it pays, because Numba then leaves out its check for a negative one.
"""

from typing import cast

import numpy as np

from spancores.arrays import Int32s
from spancores.cores.scratch import DIGIT_BITS, DIGITS, Edges, People, Scratch
from spancores.cores.tables import Rows
from spancores.kernels import kernel, step
from spancores.record.graph import EdgeArrays

# Peel afresh when at least one live edge in this many ends. Any constant keeps peeling linear.
PEEL_SHARE = 8
# A literal 0 has a type of its own in Numba, for which every step would be compiled a second time.
_ZERO = cast(int, np.int64(0))


@kernel
def find_falls(
    arrays: EdgeArrays, run_end: Int32s, people: People, scratch: Scratch, rows: Rows
) -> int:
    """Write the rows of every slot of `arrays`, and return how many vertices were peeled.

    `rows` needs room for two rows per edge. All but settling costs O(edges), however long the runs
    are. Settling costs a person's degree each time their core number falls.
    """
    n_rows = peeled = _ZERO
    for slot in range(len(arrays.windows)):
        here = slice(arrays.offsets[slot], arrays.offsets[slot + 1])
        n = _number_people(arrays.u[here], arrays.v[here], people, scratch)
        live = _drop_leaves(run_end[here], people, n, scratch)
        _sort_by_run_end(live, scratch)
        _list_neighbours(scratch.edges, live, people, n)
        n_rows, work = _follow_cores(live, people, n, scratch, rows, n_rows)
        n_rows = _write_last_rows(people, n, rows, n_rows)
        rows.offsets[slot + 1] = n_rows
        peeled += work
    return peeled


@step
def _number_people(u: Int32s, v: Int32s, people: People, scratch: Scratch) -> int:
    """Number the window's people as they first appear, and return how many there are.

    Edge `e` has the places `2 * e` and `2 * e + 1` in `numbers`. The two passes over the whole
    graph's people do nothing else, so that their cache misses overlap.
    """
    first_place, numbers, n = scratch.first_place, scratch.numbers, _ZERO
    for back in range(len(u)):
        e = np.uint32(len(u) - 1 - back)
        first_place[np.uint32(u[e])], first_place[np.uint32(v[e])] = 2 * e, 2 * e + 1
    for i in range(len(u)):
        numbers[2 * i] = first_place[np.uint32(u[i])]
        numbers[2 * i + 1] = first_place[np.uint32(v[i])]
    for i in range(len(u)):
        # A newcomer's first place is this one, so they get `n`; others get their earlier number.
        for place, person in ((2 * i, u[i]), (2 * i + 1, v[i])):
            first = numbers[np.uint32(place)]
            people.person[np.uint32(n)], numbers[np.uint32(place)] = person, n
            numbers[np.uint32(place)] = numbers[first]
            n += first == place
    return n


@step
def _drop_leaves(run_end: Int32s, people: People, n: int, scratch: Scratch) -> int:
    """Find degrees and last ends; keep the edges that could be in a 2-core, and count them."""
    numbers, edges, kept = scratch.numbers, scratch.unsorted, _ZERO
    for p in range(n):
        people.degree[p], people.last_end[p], people.fell_at[p] = 0, -1, -1
    for e in range(len(run_end)):
        for p in (numbers[2 * e], numbers[2 * e + 1]):
            people.degree[p] += 1
            people.last_end[p] = max(people.last_end[p], run_end[e])
    for e in range(len(run_end)):
        a, b, at = numbers[2 * e], numbers[2 * e + 1], np.uint32(kept)
        edges.a[at], edges.b[at], edges.run_end[at] = a, b, run_end[e]
        kept += min(people.degree[a], people.degree[b]) > 1
    return kept


@step
def _sort_by_run_end(m: int, scratch: Scratch) -> None:
    """Move the `unsorted` edges to `edges`, by falling run end. A radix sort, in O(edges)."""
    (a, b, run_end), edges, tally = scratch.unsorted, scratch.edges, scratch.tally
    earliest = latest = run_end[0]
    for e in range(m):
        earliest, latest = min(earliest, run_end[e]), max(latest, run_end[e])
    for shift in range(0, 32, DIGIT_BITS):
        highest = (latest - earliest) >> shift
        digits = min(highest + 1, DIGITS)
        for digit in range(digits):
            tally[digit] = 0
        for e in range(m):
            tally[((latest - run_end[e]) >> shift) & (DIGITS - 1)] += 1
        total = 0
        for digit in range(digits):
            tally[digit], total = total, total + tally[digit]
        for e in range(m):
            digit = ((latest - run_end[e]) >> shift) & (DIGITS - 1)
            at = np.uint32(tally[digit])
            tally[digit] = at + 1
            edges.a[at], edges.b[at], edges.run_end[at] = a[e], b[e], run_end[e]
        if highest < DIGITS:
            return
        for e in range(m):
            a[e], b[e], run_end[e] = edges.a[e], edges.b[e], edges.run_end[e]


@step
def _list_neighbours(edges: Edges, m: int, people: People, n: int) -> None:
    """List each person's neighbours by falling run end, and clear the core numbers."""
    first, degree, total = people.first, people.degree, 0
    for p in range(n):
        first[p], total = total, total + degree[p]
        degree[p] = people.core[p] = 0
    for e in range(m):
        a, b = edges.a[e], edges.b[e]
        for p, other in ((a, b), (b, a)):
            listed = degree[p]
            degree[p] = listed + 1
            people.neighbours[first[p] + np.uint32(listed)] = other


@step
def _follow_cores(
    live: int, people: People, n: int, scratch: Scratch, rows: Rows, n_rows: int
) -> tuple[int, int]:
    """Write the rows of order 2 and more. Return the numbers of rows and of vertices peeled.

    After each round, the core numbers of 2 and more are those of the first `live` edges, and
    `inner` people have one. The first round removes nothing, and finds the window's own cores.
    """
    edges, n_active = scratch.edges, _ZERO
    for p in range(n):
        scratch.active[np.uint32(n_active)] = p
        n_active += people.degree[p] > 0
    kept, end, afresh, supported, peeled = live, _ZERO, True, False, 0
    while True:
        for e in range(np.uint32(kept), np.uint32(live)):
            people.degree[edges.a[e]] -= 1
            people.degree[edges.b[e]] -= 1
        if afresh:
            peeled += n_active
            n_rows, n_active, inner = _peel(people, n_active, scratch, rows, n_rows, end)
        else:
            if not supported:
                _count_supports(live, people, scratch, n_active)
            queued = _withdraw_supports(kept, live, people, scratch)
            n_rows, settled, left = _settle(people, queued, scratch, rows, n_rows, end)
            peeled, inner = peeled + settled, inner - left
        if not inner:
            return n_rows, peeled
        live, end, supported = kept, edges.run_end[kept - 1], not afresh
        while kept and edges.run_end[np.uint32(kept - 1)] == end:
            kept -= 1
        afresh = (live - kept) * PEEL_SHARE >= live


@step
def _peel(
    people: People, n_active: int, scratch: Scratch, rows: Rows, n_rows: int, end: int
) -> tuple[int, int, int]:
    """Find every core number. Return the numbers of rows, of active people and of inner ones.

    At each level, people go while they have no more neighbours `left` than the level, which is
    then their core number. Nobody is pending for more levels than their degree: O(live edges).
    """
    queue, pending, left = scratch.queue, scratch.pending, scratch.tally
    remaining, n_pending, n_active, inner, level = n_active, n_active, 0, 0, 0
    for i in range(n_pending):
        p = pending[i] = scratch.active[np.uint32(n_active)] = scratch.active[i]
        left[p] = people.degree[p]
        n_active += left[p] > 0
    while remaining:
        queued, kept, done, lowest = 0, 0, 0, remaining
        for i in range(n_pending):
            p, count = pending[i], left[pending[i]]
            queue[np.uint32(queued)] = pending[np.uint32(kept)] = p
            queued, kept = queued + (count == level), kept + (count > level)
            lowest = min(lowest, count)
        while level and done < queued < remaining:
            p, done = queue[done], done + 1
            first = people.first[p]
            for i in range(people.degree[p]):
                other = queue[np.uint32(queued)] = people.neighbours[first + i]
                count = left[other] = left[other] - 1
                queued += count == level
        for i in range(queued):
            p = queue[i]
            if people.core[p] > max(level, 1):
                n_rows = _write_row(people, p, rows, n_rows, end)
            people.core[p] = level
        inner += queued if level > 1 else 0
        level, n_pending, remaining = max(level + 1, lowest), kept, remaining - queued
    return n_rows, n_active, inner


@step
def _count_supports(live: int, people: People, scratch: Scratch, n_active: int) -> None:
    """Count the supports, which peeling does not keep, in O(live edges)."""
    edges, core, support = scratch.edges, people.core, people.support
    for i in range(n_active):
        support[scratch.active[i]] = 0
    for e in range(live):
        a, b = edges.a[e], edges.b[e]
        support[a] += core[b] >= core[a]
        support[b] += core[a] >= core[b]


@step
def _withdraw_supports(kept: int, live: int, people: People, scratch: Scratch) -> int:
    """Take away what the edges `kept:live` gave, and return how many people that queues."""
    edges, queued = scratch.edges, _ZERO
    for e in range(kept, live):
        a, b = edges.a[e], edges.b[e]
        for p, other in ((a, b), (b, a)):
            queued = _weaken(people, p, people.core[other] >= people.core[p], scratch, queued)
    return queued


@step
def _settle(
    people: People, queued: int, scratch: Scratch, rows: Rows, n_rows: int, end: int
) -> tuple[int, int, int]:
    """Lower core numbers until all have support. Count the rows, the falls and the falls below 2.

    No number is ever below the true one, and the queue holds exactly the inner people whose support
    is under their number. Each falls to the h-index of their neighbours' numbers, in O(degree).
    """
    core, tally, settled, left = people.core, scratch.tally, 0, 0
    while queued:
        queued, settled = queued - 1, settled + 1
        p = scratch.queue[queued]
        if people.fell_at[p] != end:
            n_rows = _write_row(people, p, rows, n_rows, end)
        before, first = core[p], people.first[p]
        for order in range(before + 1):
            tally[order] = 0
        for i in range(people.degree[p]):
            tally[np.uint32(min(core[people.neighbours[first + i]], before))] += 1
        after, support = before, tally[before]
        while support < after:
            after -= 1
            support += tally[after]
        core[p], people.support[p] = after, support
        left += after < 2
        for i in range(people.degree[p]):
            other = people.neighbours[first + i]
            lost = (after < core[other]) & (core[other] <= before)
            queued = _weaken(people, other, lost, scratch, queued)
    return n_rows, settled, left


@step
def _weaken(people: People, p: int, lost: bool, scratch: Scratch, queued: int) -> int:
    """If `lost`, take one support from `p`, and queue them if they had none to spare."""
    core, support = people.core[p], people.support[p]
    scratch.queue[np.uint32(queued)], people.support[p] = p, support - lost
    return queued + int(lost & (support == core) & (core > 1))


@step
def _write_row(people: People, p: int, rows: Rows, n_rows: int, end: int) -> int:
    at = np.uint32(n_rows)
    rows.person[at], rows.order[at], rows.last_end[at] = people.person[p], people.core[p], end
    people.fell_at[p] = end
    return n_rows + 1


@step
def _write_last_rows(people: People, n: int, rows: Rows, n_rows: int) -> int:
    """Write each person's fall from 1 to 0, unless they fell from higher up."""
    for p in range(n):
        at, person, end = np.uint32(n_rows), people.person[p], people.last_end[p]
        rows.person[at], rows.order[at], rows.last_end[at] = person, 1, end
        n_rows += people.fell_at[p] != end
    return n_rows
