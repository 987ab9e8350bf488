"""The kernels of the paper's four methods, which decompose interval by interval.

An interval is a slot and a span. Its windows all have edges, so the one that starts a window later
is in the next slot. Each method returns the number of vertices that it fed to `_core_numbers`.
"""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Flags, Int32s, Int64s
from spancores.kernels import kernel, step


class Runs(NamedTuple):
    """`EdgeArrays` with each edge's `length`: how many windows it lasts, from its own on.

    A slot's edges are sorted by falling length, so those of an interval are a prefix.
    """

    windows: Int32s
    offsets: Int64s
    u: Int32s
    v: Int32s
    length: Int32s


class Ledger(NamedTuple):
    """Where results go, in any order of slots.

    The rows of slot `s` are written from `2 * offsets[s]` up to `next_row[s]`. The latest end at
    which its innermost order is `k` is `reach[offsets[s] + k - 1]`, or -1 if there is none.
    Once another thread sets `cancelled[0]`, a method returns at its next interval.
    """

    next_row: Int64s
    person: Int32s
    order: Int32s
    last_end: Int32s
    reach: Int32s
    cancelled: Flags


@kernel
def naive(runs: Runs, n_people: int, ledger: Ledger) -> int:
    """Decompose each interval that has edges from all vertices: O(people + edges) for each."""
    everyone, place = np.arange(n_people, dtype=np.int32), np.full(n_people, -1, np.int32)
    peeled = 0
    for slot in range(len(runs.windows)):
        longer = np.zeros(n_people, np.int32)
        for span in range(runs.length[runs.offsets[slot]], 0, -1):
            if ledger.cancelled[0]:
                return peeled
            core = _core_numbers(runs, slot, span, everyone, place)
            peeled += n_people
            _note_innermost(runs, slot, span, _highest(core), ledger)
            for person in range(n_people):
                if core[person] > longer[person]:
                    _write_row(runs, slot, span, person, core[person], ledger)
            longer = core
    return peeled


@kernel
def bottom_up(runs: Runs, n_people: int, ledger: Ledger, maximal_only: bool) -> int:
    """Algorithm 1: intervals by growing span, each from the people in both its sub-intervals.

    With `maximal_only` this is the filtering method: an interval's innermost core is kept unless
    one of the two intervals that are a window longer reaches its order.

    Between spans, each slot holds the order-1 core of its latest interval: `size[slot]` people in
    `member`, with their numbers in `number`, from `2 * offsets[slot]`. Slots go in rising order, so
    the next one still holds the shorter span. An interval costs O(its sub-intervals' edges).
    """
    n_slots, place = len(runs.windows), np.full(n_people, -1, np.int32)
    member, number = np.empty(2 * len(runs.u), np.int32), np.empty(2 * len(runs.u), np.int32)
    size, innermost = np.zeros(n_slots + 1, np.int32), np.zeros(n_slots + 1, np.int32)
    everyone, fresh = np.arange(n_people, dtype=np.int32), np.zeros(n_people, np.int32)
    open_slots, n_open, span, peeled = np.arange(n_slots), n_slots, 1, 0
    while n_open:
        slots, n_open = open_slots[:n_open], 0
        for slot in slots:
            if ledger.cancelled[0]:
                return peeled
            first, later = 2 * runs.offsets[slot], 2 * runs.offsets[slot + 1]
            shorter = member[first : first + size[slot]]
            if span == 1:
                people = everyone
            elif size[slot + 1] and _follows(runs, slot + 1):
                people = _common(shorter, member[later : later + size[slot + 1]])
            else:
                people = everyone[:0]
            core = _core_numbers(runs, slot, span, people, place)
            peeled += len(people)
            order = _highest(core)

            # This interval settles what is recorded for the one that ends a window earlier.
            order_from_before = innermost[slot - 1] if _follows(runs, slot) else 0
            is_maximal = innermost[slot] > max(order, order_from_before)
            for i, person in enumerate(people):
                fresh[person] = core[i]
            for i, person in enumerate(shorter):
                before = number[first + i]
                wanted = not maximal_only or (is_maximal and before == innermost[slot])
                if wanted and fresh[person] < before:
                    _write_row(runs, slot, span - 1, person, before, ledger)

            size[slot], innermost[slot] = 0, order
            for i, person in enumerate(people):
                fresh[person] = 0
                if core[i]:
                    member[first + size[slot]], number[first + size[slot]] = person, core[i]
                    size[slot] += 1
            if order:
                _note_innermost(runs, slot, span, order, ledger)
                open_slots[n_open] = slot
                n_open += 1
        span += 1
    return peeled


@kernel
def top_down(runs: Runs, n_people: int, ledger: Ledger) -> int:
    """Algorithm 2: starts rising and ends falling, peeling only who could be in a maximal core.

    `innermost[s]` is the innermost order from the latest start so far to the window of slot `s`.
    The two intervals that are a window longer bound an order from below, and a core above that
    bound has only people of higher degree. An interval costs O(its edges).
    """
    place, degree = np.full(n_people, -1, np.int32), np.zeros(n_people, np.int32)
    present, chosen = np.empty(n_people, np.int32), np.empty(n_people, np.int32)
    innermost = np.zeros(len(runs.windows), np.int32)
    peeled = 0
    for slot in range(len(runs.windows)):
        e, n_present, order = runs.offsets[slot], 0, 0
        for span in range(runs.length[e], 0, -1):
            if ledger.cancelled[0]:
                return peeled
            while e < runs.offsets[slot + 1] and runs.length[e] == span:
                for person in (runs.u[e], runs.v[e]):
                    if degree[person] == 0:
                        present[n_present] = person
                        n_present += 1
                    degree[person] += 1
                e += 1
            bound, n_chosen = max(order, innermost[slot + span - 1]), 0
            for person in present[:n_present]:
                if degree[person] > bound:
                    chosen[n_chosen] = person
                    n_chosen += 1
            core = _core_numbers(runs, slot, span, chosen[:n_chosen], place)
            peeled += n_chosen
            order = innermost[slot + span - 1] = max(bound, _highest(core))
            _note_innermost(runs, slot, span, order, ledger)
            for i in range(n_chosen):
                if order > bound and core[i] == order:
                    _write_row(runs, slot, span, chosen[i], order, ledger)
        for person in present[:n_present]:
            degree[person] = 0
    return peeled


@kernel
def _core_numbers(runs: Runs, slot: int, span: int, people: Int32s, place: Int32s) -> Int32s:
    """The core number of each of `people`, among the interval's edges between them.

    This is bucket peeling, in O(people + edges): `by_degree` stays sorted, with degree `d` from
    `bucket[d]` on, because whoever loses a neighbour swaps to the front of their bucket, which
    then begins one later.
    """
    n = len(people)
    first, neighbours = _adjacency(runs, slot, span, people, place)
    degree, bucket = np.empty(n, np.int32), np.zeros(n + 1, np.int32)
    for p in range(n):
        degree[p] = first[p + 1] - first[p]
        bucket[degree[p]] += 1
    for d in range(n):
        bucket[d + 1] += bucket[d]
    by_degree, rank = np.empty(n, np.int32), np.empty(n, np.int32)
    for p in range(n):
        bucket[degree[p]] -= 1
        rank[p], by_degree[bucket[degree[p]]] = bucket[degree[p]], p
    for turn in range(n):
        p = by_degree[turn]
        for other in neighbours[first[p] : first[p + 1]]:
            if degree[other] > degree[p]:
                front = bucket[degree[other]]
                displaced = by_degree[front]
                by_degree[rank[other]], rank[displaced] = displaced, rank[other]
                by_degree[front], rank[other] = other, front
                bucket[degree[other]] += 1
                degree[other] -= 1
    return degree


@kernel
def _adjacency(
    runs: Runs, slot: int, span: int, people: Int32s, place: Int32s
) -> tuple[Int32s, Int32s]:
    """Neighbour lists by place in `people`. `place` is -1 for everyone, before and after."""
    low = high = runs.offsets[slot]
    while len(people) and high < runs.offsets[slot + 1] and runs.length[high] >= span:
        high += 1
    for p, person in enumerate(people):
        place[person] = p
    first = np.zeros(len(people) + 1, np.int32)
    for e in range(low, high):
        a, b = place[runs.u[e]], place[runs.v[e]]
        if a >= 0 and b >= 0:
            first[a] += 1
            first[b] += 1
    for p in range(len(people)):
        first[p + 1] += first[p]
    neighbours = np.empty(first[-1], np.int32)
    for e in range(low, high):
        a, b = place[runs.u[e]], place[runs.v[e]]
        if a >= 0 and b >= 0:
            first[a] -= 1
            first[b] -= 1
            neighbours[first[a]], neighbours[first[b]] = b, a
    for person in people:
        place[person] = -1
    return first, neighbours


@kernel
def _common(some: Int32s, others: Int32s) -> Int32s:
    """The intersection of two rising lists, by a merge."""
    both, count, j = np.empty(len(some), np.int32), 0, 0
    for person in some:
        while j < len(others) and others[j] < person:
            j += 1
        if j < len(others) and others[j] == person:
            both[count] = person
            count += 1
    return both[:count]


@step
def _follows(runs: Runs, slot: int) -> bool:
    """Whether the window before the slot's is in the slot before."""
    return slot > 0 and runs.windows[slot - 1] == runs.windows[slot] - 1


@step
def _highest(core: Int32s) -> int:
    highest = 0
    for number in core:
        highest = max(highest, number)
    return highest


@step
def _note_innermost(runs: Runs, slot: int, span: int, order: int, ledger: Ledger) -> None:
    at = runs.offsets[slot] + order - 1
    ledger.reach[at] = max(ledger.reach[at], runs.windows[slot] + span - 1)


@step
def _write_row(runs: Runs, slot: int, span: int, person: int, order: int, ledger: Ledger) -> None:
    row = ledger.next_row[slot]
    ledger.person[row], ledger.order[row] = person, order
    ledger.last_end[row] = runs.windows[slot] + span - 1
    ledger.next_row[slot] += 1
