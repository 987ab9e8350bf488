"""Participation: how much contact each person had, and how much of it lasted."""

import numpy as np
import polars as pl

from spancores.analysis.lasting import Windows, edges_during, lasting_graph, windows_per_pair
from spancores.arrays import Int32s, Int64s
from spancores.cores.decomposition import Decomposition, capped
from spancores.kernels import kernel
from spancores.record.graph import EdgeArrays, TemporalGraph


def participation(cores: Decomposition, min_span: int = 2) -> pl.DataFrame:
    """Count how much each person took part. There is one row for each `id`.

    `heard` is the number of windows in which they have any edge, and `lasting` the number in which
    they have an edge that lasts at least `min_span` windows. `companions` is the number of people
    with whom they have such an edge. `highest_order` is that of their tightest span-core of at
    least `min_span`, or 0 if they are in none.

    A person with no contact at all may have been absent, alone, or without a working badge.

    >>> import polars as pl, spancores as sc
    >>> rows = [(0, "a", "b"), (300, "a", "b"), (600, "b", "c")]
    >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
    >>> sc.participation(sc.decompose(contacts.to_graph("5m"))).rows()
    [('a', 2, 2, 1, 1), ('b', 3, 2, 1, 1), ('c', 1, 0, 0, 0)]
    """
    return participation_during(cores, min_span, range(cores.graph.n_windows))


def participation_during(
    cores: Decomposition, min_span: int, windows: Windows, min_order: int = 1
) -> pl.DataFrame:
    """The frame of `participation`, counting only `windows`.

    An edge in one of them is lasting even if the rest of its span lies outside them.
    """
    min_span, n_people = capped("minimum span", min_span, 1), cores.graph.n_people
    heard = edges_during(cores.graph, windows)
    lasting = lasting_graph(cores, min_span, min_order, windows)
    u, v, _ = windows_per_pair(lasting)
    return pl.DataFrame(
        {
            "id": cores.graph.people["id"],
            "heard": _windows_with_an_edge(heard),
            "lasting": _windows_with_an_edge(lasting),
            "companions": np.bincount(np.append(u, v), minlength=n_people),
            "highest_order": _highest_orders(cores, min_span, heard.arrays.windows),
        }
    )


def participation_by_day(
    cores: Decomposition, min_span: int, windows: Windows, min_order: int = 1
) -> pl.DataFrame:
    """`participation_during` each `day`'s part of `windows`, for the days on which it has edges."""
    active = edges_during(cores.graph, windows).activity

    def of_day(day: int, its_windows: Windows) -> pl.DataFrame:
        counts = participation_during(cores, min_span, its_windows, min_order)
        return counts.select(pl.lit(day, pl.Int64).alias("day"), pl.all())

    days = (
        of_day(part["day"][0], part["window"].to_numpy()) for part in active.partition_by("day")
    )
    return pl.concat([of_day(0, range(0)).clear(), *days])


def _highest_orders(cores: Decomposition, min_span: int, windows: Int32s) -> Int64s:
    """Each person's highest order in a span-core of `min_span` that covers one of `windows`.

    Shortening a span never lowers its order, so only spans of exactly `min_span` need be tried.
    """
    highest, arrays = np.zeros(cores.graph.n_people, np.int32), cores.graph.arrays
    if len(windows):
        slots = arrays.slots(int(windows[0]) - min_span + 1, int(windows[-1]))
        starts, rows = arrays.windows[slots].astype(np.int64), cores.rows.part(slots)
        ends, counts = starts + min_span - 1, np.diff(rows.offsets)
        covers = windows[np.searchsorted(windows, starts)] <= ends
        counted = np.repeat(covers, counts) & (rows.last_end >= np.repeat(ends, counts))
        np.maximum.at(highest, rows.person[counted], rows.order[counted])
    return highest.astype(np.int64)


def _windows_with_an_edge(graph: TemporalGraph) -> Int64s:
    counts = np.zeros(graph.n_people, np.int64)
    _count_windows(graph.arrays, np.full(graph.n_people, -1, np.int32), counts)
    return counts


@kernel
def _count_windows(arrays: EdgeArrays, counted_at: Int32s, counts: Int64s) -> None:
    """Count each person's slots in O(edges). `counted_at` is the last slot that counted them."""
    for slot in range(len(arrays.windows)):
        for e in range(arrays.offsets[slot], arrays.offsets[slot + 1]):
            for person in (arrays.u[e], arrays.v[e]):
                counts[person] += counted_at[person] != slot
                counted_at[person] = slot
