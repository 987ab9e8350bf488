"""The arrays in which one thread of the sweep works, reused from window to window."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spancores.arrays import Int32s

Indices = NDArray[np.uint32]

DIGIT_BITS = 8
DIGITS = 1 << DIGIT_BITS


class Edges(NamedTuple):
    """One window's edges, between the local numbers `a` and `b`."""

    a: Indices
    b: Indices
    run_end: Int32s


class People(NamedTuple):
    """One window's people, by local number. `person` is their number in the whole graph.

    The live neighbours of `p` are the first `degree[p]` from `neighbours[first[p]]`, and
    `support[p]` counts those whose `core` number is at least that of `p`. `last_end[p]` is the
    latest run end among all their edges, and `fell_at[p]` the end in their latest row.
    """

    person: Indices
    first: Indices
    neighbours: Indices
    degree: Int32s
    core: Int32s
    support: Int32s
    last_end: Int32s
    fell_at: Int32s


class Scratch(NamedTuple):
    """Everything else.

    `numbers` has the local numbers of both people of each edge, and `first_place` says where in it
    each person of the whole graph first appears. `edges` are in order of falling run end, so that
    the live ones are a prefix. `active` lists the people who had an edge at the last peeling.
    Nothing here is kept from one window to the next.
    """

    first_place: Indices
    numbers: Indices
    active: Indices
    edges: Edges
    unsorted: Edges
    queue: Indices
    pending: Indices
    tally: Int32s


def allocate(most_edges: int, n_people: int) -> tuple[People, Scratch]:
    """Room for windows of up to `most_edges` edges. Only `first_place` grows with the people."""
    m, n = most_edges, min(n_people, 2 * most_edges) + 1
    person, first, active, queue, pending = (np.empty(n, np.uint32) for _ in range(5))
    counts = (np.empty(n, np.int32) for _ in range(5))
    edges, unsorted = (
        Edges(np.empty(m, np.uint32), np.empty(m, np.uint32), np.empty(m, np.int32))
        for _ in range(2)
    )
    neighbours, numbers = np.empty(2 * m, np.uint32), np.empty(2 * m, np.uint32)
    first_place, tally = np.empty(n_people, np.uint32), np.empty(max(n, DIGITS), np.int32)
    return (
        People(person, first, neighbours, *counts),
        Scratch(first_place, numbers, active, edges, unsorted, queue, pending, tally),
    )
