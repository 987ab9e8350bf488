"""People's own places in the span-cores: their orders through time, and their companions."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from spancores.analysis.lasting import edges_among
from spancores.analysis.measured import MeasuredTime
from spancores.arrays import Flags, Int32s, Int64s, Integers
from spancores.cores.decomposition import Decomposition, decompose
from spancores.cores.tables import Rows, Top
from spancores.kernels import kernel
from spancores.record.graph import TemporalGraph


def highest_orders(
    cores: Decomposition, person: int, min_span: int, windows: range
) -> pl.DataFrame:
    """For each `window` with edges: the highest `order` of a span-core there that has `person`."""
    arrays = cores.graph.arrays
    window = arrays.windows[arrays.slots(windows.start, windows.stop - 1)]
    (order,) = order_grid(cores, np.array([person]), min_span, np.append(window, windows.stop))
    return pl.DataFrame({"window": window, "order": order}).cast(pl.Int64)


def order_grid(cores: Decomposition, people: Integers, min_span: int, bounds: Integers) -> Int32s:
    """The same for each of `people`, in each bin of windows `bounds[n]:bounds[n + 1]`, or 0.

    Shortening a span never lowers its order, so only spans of exactly `min_span` need be tried.
    """
    arrays = cores.graph.arrays
    slots = arrays.slots(int(bounds[0]) - min_span + 1, int(bounds[-1]) - 1)
    starts = arrays.windows[slots].astype(np.int64)
    ends = starts + min_span - 1
    bins = np.clip(np.searchsorted(bounds, [starts, ends], side="right") - 1, 0, len(bounds) - 2)
    line = np.full(cores.graph.n_people, -1)
    line[people] = np.arange(len(people))
    grid = np.zeros((len(people), len(bounds) - 1), np.int32)
    if grid.size:
        _paint(cores.rows.part(slots), ends, bins, line, grid)
    return grid


def companions(
    lasting: TemporalGraph, person: int, measured: MeasuredTime | None = None
) -> pl.DataFrame:
    """Each other `person` by row number, and the `windows` of their edges with this one.

    With `measured`, the `measured_minutes` of those edges follow.
    """
    own = lasting.keeping((lasting.arrays.u == person) | (lasting.arrays.v == person))
    edges = pl.DataFrame({"person": np.where(own.arrays.u == person, own.arrays.v, own.arrays.u)})
    sums = {"windows": pl.len()}
    if measured is not None:
        edges = edges.with_columns(measured=measured.minutes(own))
        sums["measured_minutes"] = pl.col("measured").sum().round(6)
    return edges.group_by("person").agg(**sums).sort("windows", "person", descending=[True, False])


def own_meetings(graph: TemporalGraph, people: Sequence[int], min_span: int) -> Top:
    """The meetings of `people` if only the edges among themselves count."""
    chosen = np.zeros(graph.n_people, np.bool_)
    chosen[list(people)] = True
    return decompose(edges_among(graph, chosen)).meeting_members(people, min_span)[0]


def joined_directly(graph: TemporalGraph, people: Sequence[int], intervals: Top) -> Flags:
    """Whether `people` are connected throughout each interval by the edges among themselves."""
    if len(people) == 1:
        return np.ones(len(intervals.start), np.bool_)
    own = own_meetings(graph, people, min_span=1)
    reach = np.maximum.accumulate(np.append(-1, own.end))
    return reach[np.searchsorted(own.start, intervals.start, side="right")] >= intervals.end


@kernel
def _paint(rows: Rows, ends: Int64s, bins: Int64s, line: Int64s, grid: Int32s) -> None:
    """Raise the bins `bins[0, slot]..bins[1, slot]` to the order of each row that lasts to the end.

    A row costs the bins that the minimum span covers.
    """
    for slot in range(len(ends)):
        for row in range(rows.offsets[slot], rows.offsets[slot + 1]):
            at = line[rows.person[row]]
            if at >= 0 and rows.last_end[row] >= ends[slot]:
                for column in range(bins[0, slot], bins[1, slot] + 1):
                    grid[at, column] = max(grid[at, column], rows.order[row])
