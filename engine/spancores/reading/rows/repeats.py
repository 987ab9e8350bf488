"""Counting the repeats of a large record that is in order of time, without sorting it."""

import numpy as np

from spancores.arrays import Int32s, Int64s
from spancores.kernels import kernel

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@kernel
def repeats_in_order(time: Int64s, i: Int32s, j: Int32s) -> int:
    """The number of rows whose pair an earlier row has at the same time. Linear.

    A hash table holds one row for each pair of the current time. A row of an earlier time marks a
    free slot, so the table is never cleared, and it is at most a quarter full.
    """
    first, longest = 0, 0
    for row in range(len(time)):
        first = first if time[row] == time[first] else row
        longest = max(longest, row - first + 1)
    bits = int(np.log2(longest)) + 3
    rows = np.full(1 << bits, -1, np.int32)
    first, repeats = 0, 0
    for row in range(len(time)):
        first = first if time[row] == time[first] else row
        low, high = min(i[row], j[row]), max(i[row], j[row])
        slot = np.int64(np.uint64(np.int64(low) << 32 | high) * _GOLDEN >> np.uint64(64 - bits))
        while rows[slot] >= first:
            other = rows[slot]
            if min(i[other], j[other]) == low and max(i[other], j[other]) == high:
                repeats += 1
                break
            slot = (slot + 1) & (len(rows) - 1)
        rows[slot] = row
    return repeats
