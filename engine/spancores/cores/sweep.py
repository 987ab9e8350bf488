"""The sweep: every span-core, in time and space close to linear in the edges.

Once each edge has its run end, every start can be decomposed on its own. So the starts are cut
into parts, which threads share. The result does not depend on where the cuts fall.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from spancores.arrays import Int32s
from spancores.cores.falls import find_falls
from spancores.cores.runs import run_ends
from spancores.cores.scratch import allocate
from spancores.cores.tables import Found, Rows, Top, top_of
from spancores.record.graph import EdgeArrays
from spancores.threads import core_count, share

# With fewer edges, waking a thread takes longer than the work it would do.
EDGES_PER_THREAD = 10_000
# Large graphs get several parts for each thread, so that an easy part leaves no thread idle.
EDGES_PER_PART = 500_000


def sweep(arrays: EdgeArrays, n_people: int, threads: int | None = None) -> Found:
    """Decompose on `threads` threads: by default, on as many cores as the work can occupy."""
    threads = threads or threads_for(arrays)
    job = _Job.of(arrays, n_people, threads)
    parts = share(job.sweep_slots, parts_of(arrays, threads), threads)
    rows, tops, peeled = zip(*parts, strict=True)
    top = Top(*map(np.concatenate, zip(*tops, strict=True)))
    return Found(job.close_gaps(rows), top, sum(peeled))


def threads_for(arrays: EdgeArrays) -> int:
    """As many threads as a pass over the edges can occupy."""
    return max(1, min(core_count(), len(arrays.u) // EDGES_PER_THREAD))


def parts_of(arrays: EdgeArrays, threads: int) -> list[tuple[int, int]]:
    """The slots, cut into parts `first:stop` with about as many edges each. Some may be empty."""
    n_edges = len(arrays.u)
    n_parts = threads * (1 + n_edges // (threads * EDGES_PER_PART))
    cuts = np.searchsorted(arrays.offsets, np.arange(n_parts + 1) * n_edges // n_parts)
    return list(pairwise(cuts.tolist()))


def sweep_top(arrays: EdgeArrays, n_people: int) -> Top:
    """Only the top, on the calling thread: for callers that decompose many graphs side by side."""
    return _Job.of(arrays, n_people, threads=1).sweep_slots((0, len(arrays.windows))).top


class _Job(NamedTuple):
    """What the threads share. Each part writes its rows to its own stretch of `columns`."""

    arrays: EdgeArrays
    n_people: int
    run_end: Int32s
    columns: list[Int32s]

    @classmethod
    def of(cls, arrays: EdgeArrays, n_people: int, threads: int) -> "_Job":
        # Pages that are never written cost no memory, so the bound on the rows can be loose.
        columns = [np.empty(2 * len(arrays.u), np.int32) for _ in range(3)]
        return cls(arrays, n_people, run_ends(arrays, n_people, threads), columns)

    def sweep_slots(self, slots: tuple[int, int]) -> Found:
        """Decompose from the starts in the slots `first:stop`."""
        first, stop = slots
        windows, offsets = self.arrays.windows[first:stop], self.arrays.offsets[first : stop + 1]
        room = slice(2 * offsets[0], 2 * offsets[-1])
        rows = Rows(np.zeros(len(offsets), np.int64), *(column[room] for column in self.columns))
        people, scratch = allocate(int(np.diff(offsets).max(initial=0)), self.n_people)
        part = self.arrays._replace(windows=windows, offsets=offsets)
        peeled = find_falls(part, self.run_end, people, scratch, rows)
        return Found(rows, top_of(rows, windows), int(peeled))

    def close_gaps(self, parts: tuple[Rows, ...]) -> Rows:
        """Move the parts' rows together. Doing so in place spares a second copy of many."""
        offsets, total = [np.zeros(1, np.int64)], 0
        for part in parts:
            count = part.offsets[-1]
            for column, written in zip(self.columns, part[1:], strict=True):
                column[total : total + count] = written[:count]
            offsets.append(part.offsets[1:] + total)
            total += count
        columns = [column[:total] for column in self.columns]
        if total < len(self.run_end) // 2:
            # Copying so few is cheap, and lets go of the much larger arrays that they lie in.
            columns = [column.copy() for column in columns]
        return Rows(np.concatenate(offsets), *columns)
