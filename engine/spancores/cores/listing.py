"""From the rows to the members of chosen span-cores, and on to frames."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import polars as pl

from spancores.arrays import Int32s, Int64s, Integers
from spancores.cores.tables import Rows, Top
from spancores.kernels import kernel
from spancores.record.graph import TemporalGraph

# A batch passes neither of these by more than one start's span-cores or one span-core's members.
CORES_PER_BATCH = 50_000
MEMBERS_PER_BATCH = 1_000_000

# Span-cores or groups, `offsets` and `people`: number `n` has `people[offsets[n]:offsets[n + 1]]`.
Members = tuple[Top, Int64s, Int32s]


def members_of(graph: TemporalGraph, rows: Rows, cores: Top) -> tuple[Int64s, Int32s]:
    """The members of span-cores that exist: `people[offsets[n]:offsets[n + 1]]`, rising."""
    slots = np.searchsorted(graph.arrays.windows, cores.start)
    counts = _matching_rows(rows, slots, cores)
    keys = np.empty(counts.sum(), np.int64)
    _collect(rows, slots, cores, counts, keys)
    keys.sort()
    # A person whose core number falls in stages has a row for each.
    is_first = np.ones(len(keys), np.bool_)
    np.not_equal(keys[1:], keys[:-1], out=is_first[1:])
    keys = keys[is_first]
    return np.searchsorted(keys, np.arange(len(slots) + 1) << 32), keys.astype(np.int32)


def listed_groups(groups: Top, group: Integers, person: Int32s) -> Members:
    """`groups` by start, end, order and first member, where each `person` is in its `group`."""
    first = np.full(len(groups.start), np.iinfo(np.int32).max, np.int32)
    np.minimum.at(first, group, person)
    listing = np.lexsort([groups.order << 32 | first, groups.start << 32 | groups.end])
    place = np.empty_like(listing)
    place[listing] = np.arange(len(listing))
    keys = np.sort(place[group] << 32 | person)
    sizes = np.bincount(group, minlength=len(listing))[listing]
    return groups.take(listing), np.append(0, np.cumsum(sizes)), keys.astype(np.int32)


def chained(parts: Sequence[Members]) -> Members:
    """One or more listings, one after another."""
    tops, offsets, people = zip(*parts, strict=True)
    sizes = np.concatenate([[0], *map(np.diff, offsets)])
    return (
        Top(*map(np.concatenate, zip(*tops, strict=True))),
        sizes.cumsum(),
        np.concatenate(people),
    )


def frame_of(graph: TemporalGraph, cores: Top, offsets: Int64s, people: Int32s) -> pl.DataFrame:
    """The frame that users get, from the result of `members_of`."""
    sizes = np.diff(offsets)
    core = pl.Series("core", np.repeat(np.arange(len(sizes), dtype=np.uint32), sizes)).set_sorted()
    ids = graph.people["id"][people.view(np.uint32)]
    members = pl.DataFrame([core, ids]).group_by("core", maintain_order=True).agg("id")["id"]
    return pl.DataFrame(
        [
            pl.Series("start", cores.start),
            pl.Series("end", cores.end),
            graph.timeline.stamps(cores.start).alias("start_time"),
            graph.timeline.stamps(cores.end + 1).alias("end_time"),
            pl.Series("order", cores.order),
            pl.Series("size", sizes),
            members.alias("members"),
        ]
    )


def in_listing_order(cores: Top) -> Top:
    """Span-cores that are sorted by start and order, sorted by start, end and order."""
    return cores.take(np.argsort(cores.start << 32 | cores.end, kind="stable"))


def every_span_core(
    graph: TemporalGraph, rows: Rows, top: Top, min_span: int
) -> Iterator[pl.DataFrame]:
    """Frames of bounded size that list every span-core in order. There is always at least one."""
    top = top.take(top.span >= min_span)
    counts = top.span - min_span + 1
    firsts = np.searchsorted(top.start, top.start)
    for entries in _batches((np.cumsum(counts) - counts)[firsts], CORES_PER_BATCH):
        cores = _with_every_end(top.take(entries), counts[entries])
        sizes = _matching_rows(rows, np.searchsorted(graph.arrays.windows, cores.start), cores)
        for chosen in _batches(np.cumsum(sizes) - sizes, MEMBERS_PER_BATCH):
            batch = cores.take(chosen)
            yield frame_of(graph, batch, *members_of(graph, rows, batch))


def _batches(total_before: Int64s, size: int) -> Iterator[slice]:
    """Slices that begin wherever a running total has reached another multiple of `size`."""
    cuts = np.flatnonzero(np.diff(total_before // size)) + 1
    return (slice(*bounds) for bounds in pairwise([0, *cuts, len(total_before)]))


def _with_every_end(top: Top, counts: Int64s) -> Top:
    """For each entry, the `counts` longest span-cores of its start and order, in listing order."""
    cores = top.take(np.repeat(np.arange(len(counts)), counts))
    shorter_by = np.repeat(np.cumsum(counts), counts) - 1 - np.arange(len(cores.end))
    return in_listing_order(cores._replace(end=cores.end - shorter_by))


@kernel
def _matching_rows(rows: Rows, slots: Int64s, cores: Top) -> Int64s:
    """How many rows name a member of each span-core. Each costs a scan of its start's rows."""
    counts = np.empty_like(slots)
    for core, slot in enumerate(slots):
        order, end, count = np.int32(cores.order[core]), np.int32(cores.end[core]), 0
        for row in range(np.uint32(rows.offsets[slot]), np.uint32(rows.offsets[slot + 1])):
            count += (rows.order[row] >= order) & (rows.last_end[row] >= end)
        counts[core] = count
    return counts


@kernel
def _collect(rows: Rows, slots: Int64s, cores: Top, counts: Int64s, keys: Int64s) -> None:
    """Write `core << 32 | person` for each of those rows. A scan stops at its last match."""
    written = 0
    for core, slot in enumerate(slots):
        order, end = cores.order[core], cores.end[core]
        row, stop = np.uint64(rows.offsets[slot]), written + counts[core]
        while written < stop:
            if (rows.order[row] >= order) & (rows.last_end[row] >= end):
                keys[written] = np.int64(core) << 32 | rows.person[row]
                written += 1
            row += np.uint64(1)
