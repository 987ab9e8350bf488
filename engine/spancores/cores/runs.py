"""Run ends: the last window of each edge's unbroken presence."""

from itertools import pairwise

import numpy as np

from spancores.arrays import Int32s, Int64s
from spancores.kernels import kernel, step
from spancores.record.graph import EdgeArrays
from spancores.threads import share

_SAMPLE = 256
_BEYOND_EVERY_PAIR = 2**63 - 1


def run_ends(arrays: EdgeArrays, n_people: int, threads: int) -> Int32s:
    """The run end of each edge.

    A run crosses windows but keeps its pair, so threads divide the people and not the windows.
    """
    run_end = np.empty(len(arrays.u) + 1, np.int32)
    room = np.diff(arrays.offsets).max(initial=0) + 1
    sample = np.sort(arrays.u[:: len(arrays.u) // _SAMPLE + 1])
    cuts = [int(sample[len(sample) * part // threads]) for part in range(1, threads)]

    def merge(people: tuple[int, int]) -> None:
        _merge(arrays, *people, np.empty(room, np.int64), np.empty(room, np.int64), run_end)

    share(merge, list(pairwise([0, *cuts, n_people])), threads)
    return run_end[:-1]


@kernel
def _merge(
    arrays: EdgeArrays, low: int, high: int, pairs: Int64s, later_pairs: Int64s, run_end: Int32s
) -> None:
    """Fill `run_end` for the edges with `low <= u < high`, in O(edges).

    From the last window back, each is merged with the next, whose run ends are known by then.
    The merge reads one place past a window's edges, and ignores it; every array has room for that.
    """
    windows, offsets, u, v = arrays
    later_first = 0
    for slot in range(len(windows) - 1, -1, -1):
        first = _first_from(u, offsets[slot], offsets[slot + 1], low)
        count = _first_from(u, first, offsets[slot + 1], high) - first
        for e in range(count):
            pairs[e] = np.int64(u[np.uint32(first + e)]) << 32 | v[np.uint32(first + e)]
        pairs[count] = _BEYOND_EVERY_PAIR
        window = windows[slot]
        if slot + 1 == len(windows) or windows[slot + 1] > window + 1:
            later_pairs[0], later_first = _BEYOND_EVERY_PAIR, first
        # Arithmetic stands in for branches here, since the processor could not predict them.
        i = j = np.uint64(0)
        while i < np.uint64(count):
            pair, later_pair = pairs[i], later_pairs[j]
            later_end = run_end[np.uint64(later_first) + j]
            differ = np.int64(pair != later_pair)
            run_end[np.uint64(first) + i] = max(window, later_end - (differ << 32))
            i += np.uint64(pair <= later_pair)
            j += np.uint64(pair >= later_pair)
        pairs, later_pairs, later_first = later_pairs, pairs, first


@step
def _first_from(u: Int32s, first: int, stop: int, person: int) -> int:
    """The first edge in `first:stop` whose `u` is at least `person`, by bisection."""
    while first < stop:
        middle = (first + stop) // 2
        if u[middle] < person:
            first = middle + 1
        else:
            stop = middle
    return first
