"""The sweep: every span-core, from one pass over each window's edges."""

import numpy as np

from spancores.arrays import Int32s, Int64s
from spancores.cores.tables import Rows, Top
from spancores.graph import EdgeArrays
from spancores.kernels import kernel


def sweep(arrays: EdgeArrays, n_people: int) -> tuple[Rows, Top, int]:
    """The rows, the top, and the number of vertices peeled."""
    size = 2 * len(arrays.u)
    rows = Rows(np.zeros_like(arrays.offsets), *(np.empty(size, np.int32) for _ in range(3)))
    ends, heights = np.zeros(size, np.int64), np.zeros(len(arrays.windows), np.int64)
    peeled = _sweep(arrays, _run_ends(arrays), n_people, rows, ends, heights)
    n, total = rows.offsets[-1], heights.sum()
    order = np.arange(total) - np.repeat(np.cumsum(heights) - heights, heights) + 1
    top = Top(np.repeat(arrays.windows.astype(np.int64), heights), order, ends[:total].copy())
    return Rows(rows.offsets, rows.person[:n], rows.order[:n], rows.last_end[:n]), top, peeled


def sweep_top(arrays: EdgeArrays, n_people: int) -> Top:
    """Only the top, on the calling thread."""
    return sweep(arrays, n_people)[1]


@kernel
def _run_ends(arrays: EdgeArrays) -> Int32s:
    windows, offsets, u, v = arrays
    run_end = np.empty(len(u), np.int32)
    for slot in range(len(windows) - 1, -1, -1):
        later = stop = offsets[slot + 1]
        if slot + 1 < len(windows) and windows[slot + 1] == windows[slot] + 1:
            stop = offsets[slot + 2]
        for e in range(offsets[slot], offsets[slot + 1]):
            while later < stop and (u[later], v[later]) < (u[e], v[e]):
                later += 1
            lasts = later < stop and u[later] == u[e] and v[later] == v[e]
            run_end[e] = run_end[later] if lasts else windows[slot]
    return run_end


@kernel
def _sweep(
    arrays: EdgeArrays, run_end: Int32s, n_people: int, rows: Rows, ends: Int64s, heights: Int64s
) -> int:
    windows, offsets, u, v = arrays
    n_rows = base = peeled = 0
    core, degree = np.zeros(n_people, np.int32), np.zeros(n_people, np.int32)
    for slot in range(len(windows)):
        lasting = np.arange(offsets[slot], offsets[slot + 1])
        end = windows[slot] - 1
        before = np.zeros(n_people, np.int32)
        while True:
            lasting = lasting[run_end[lasting] > end]
            core[:] = 0
            live, k = lasting, 0
            while len(live):
                degree[:] = 0
                for e in live:
                    degree[u[e]] += 1
                    degree[v[e]] += 1
                kept = live[(degree[u[live]] > k) & (degree[v[live]] > k)]
                if len(kept) == len(live):
                    k += 1
                    core[degree > 0] = k
                live = kept
            heights[slot] = max(heights[slot], k)
            for p in range(n_people):
                peeled += core[p] > 0
                if core[p] < before[p]:
                    rows.person[n_rows], rows.order[n_rows] = p, before[p]
                    rows.last_end[n_rows] = end
                    ends[base : base + before[p]] = end
                    n_rows += 1
                before[p] = core[p]
            if not len(lasting):
                break
            end = run_end[lasting].min()
        base += heights[slot]
        rows.offsets[slot + 1] = n_rows
    return peeled
