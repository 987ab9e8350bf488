"""The highest order on every interval, without listing the intervals."""

import numpy as np
import polars as pl

from spancores.arrays import Flags, Int32s, Int64s
from spancores.cores.decomposition import Decomposition
from spancores.cores.tables import Rows
from spancores.kernels import kernel


def staircases(cores: Decomposition, starts: range, among: Flags | None = None) -> pl.DataFrame:
    """The longest `span` of each `order` from each `start`: the heatmap is the area under them.

    With `among`, a flag for each person, only span-cores that include a flagged person count.
    """
    if among is None:
        top = cores.top
        top = top.take(slice(*np.searchsorted(top.start, [starts.start, starts.stop])))
        return pl.DataFrame({"start": top.start, "order": top.order, "span": top.span})
    return (
        rows_frame(cores, starts, among)
        .group_by("start", "order")
        .agg(pl.col("last_end").max())
        .with_columns(order=pl.int_ranges(1, pl.col("order") + 1))
        .explode("order")
        .group_by("start", "order")
        .agg(span=pl.col("last_end").max() - pl.col("start").first() + 1)
        .sort("start", "order")
    )


def rows_frame(cores: Decomposition, starts: range, among: Flags | None = None) -> pl.DataFrame:
    """The sweep's rows for `starts` and flagged people: `start`, `person`, `order`, `last_end`."""
    rows, slots = cores.rows, cores.graph.arrays.slots(starts.start, starts.stop - 1)
    offsets = rows.offsets[slots.start : slots.stop + 1]
    here = slice(offsets[0], offsets[-1])
    frame = pl.DataFrame(
        {
            "start": np.repeat(cores.graph.arrays.windows[slots], np.diff(offsets)),
            "person": rows.person[here],
            "order": rows.order[here],
            "last_end": rows.last_end[here],
        }
    )
    return (frame if among is None else frame.filter(among[rows.person[here]])).cast(pl.Int64)


def cells(cores: Decomposition, stairs: pl.DataFrame, spans: Int64s) -> pl.DataFrame:
    """The heatmap's cells at the starts of `stairs` and at `spans`, where a span-core exists.

    Each has its `start`, its `span`, the highest `order` there and that span-core's `size`.
    """
    starts, column = np.unique(stairs["start"].to_numpy(), return_inverse=True)
    stair, row = np.nonzero(stairs["span"].to_numpy()[:, None] >= spans)
    orders = np.zeros((len(starts), len(spans)), dtype=np.int64)
    np.maximum.at(orders, (column[stair], row), stairs["order"].to_numpy()[stair])
    column, row = np.nonzero(orders)
    start, span, order = starts[column], spans[row], orders[column, row]
    slots = np.searchsorted(cores.graph.arrays.windows, start)
    sizes, counted_for = np.zeros(len(slots), np.int32), np.full(cores.graph.n_people, -1, np.int32)
    _fill_sizes(cores.rows, slots, order, start + span - 1, counted_for, sizes)
    return pl.DataFrame({"start": start, "span": span, "order": order, "size": sizes})


@kernel
def _fill_sizes(
    rows: Rows, slots: Int64s, orders: Int64s, ends: Int64s, counted_for: Int32s, sizes: Int32s
) -> None:
    """Count the members of each span-core, in time linear in the rows of its start.

    Invariant: `counted_for[person]` is the last span-core that counted them.
    """
    offsets, person, order, last_end = rows
    for core in range(len(slots)):
        for row in range(offsets[slots[core]], offsets[slots[core] + 1]):
            inside = order[row] >= orders[core] and last_end[row] >= ends[core]
            if inside and counted_for[person[row]] != core:
                counted_for[person[row]] = core
                sizes[core] += 1
