"""From a graph that has lost edges back to the contacts that make the edges left."""

from dataclasses import replace

import numpy as np
import polars as pl

from spancores.errors import InputError
from spancores.record.contacts import Contacts, ReadReport
from spancores.record.covering import cut_down
from spancores.record.durations import format_duration
from spancores.record.graph import TemporalGraph


def kept_contacts(contacts: Contacts, graph: TemporalGraph) -> Contacts:
    """The part of `contacts` that lies on the edges of `graph`, in the same order.

    A contact that lasts is cut down to the windows kept, and may become several.
    """
    timeline = graph.timeline
    contacts.check_source_of(graph)
    if graph.n_edges == 0:
        raise InputError(
            "Cleaning leaves no contacts: choose a longer threshold or a higher ratio."
        )
    is_visits = contacts.places is not None
    rows = _kept_visits(contacts, graph) if is_visits else contacts.rows_on_edges(graph)
    rows, people = _without_absent_people(rows, contacts.people)
    read = contacts.report
    report = ReadReport(rows.height, period=read.period, from_groups=read.from_groups)
    kept = replace(contacts, rows=rows, people=people, report=report)
    if timeline.position(kept.timeline(timeline.width, timeline.shift).origin).is_integer():
        return kept
    warning = (
        f"Cleaning removed the whole first day, and windows of {format_duration(timeline.width)} "
        "counted from the new first midnight start at other times, so these contacts give other "
        "edges than the cleaned graph: choose a window that divides an hour."
    )
    return replace(kept, report=replace(report, warnings=(warning,)))


def _kept_visits(contacts: Contacts, graph: TemporalGraph) -> pl.DataFrame:
    """The visits, less each person's in the windows in which they have lost all their edges.

    Cleaning only ever removes all of a person's edges in a window, or all of a window's. So the
    visits that are left pair up to exactly the edges that are left.
    """
    timeline = graph.timeline
    recorded = contacts.cut(timeline.width, shift=timeline.shift)
    lost = _people_with_edges(recorded).join(_people_with_edges(graph), ["window", "i"], "anti")
    first, last = contacts.windows_of_rows(timeline)
    return cut_down(contacts.rows, first, last, lost, timeline, keep="anti")


def _people_with_edges(graph: TemporalGraph) -> pl.DataFrame:
    """Each `window` and person `i` who has an edge in it."""
    window = graph.arrays.window_of_edges().astype(np.int64)
    ends = (pl.DataFrame({"window": window, "i": end}) for end in (graph.arrays.u, graph.arrays.v))
    return pl.concat(end.unique() for end in ends).unique()


def _without_absent_people(
    rows: pl.DataFrame, people: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows and the people, renumbered so that everyone listed has a row."""
    sides = {side: rows[side].to_numpy() for side in "ij" if side in rows.columns}
    present = np.zeros(people.height, dtype=np.bool_)
    for side in sides.values():
        present[side] = True
    number = np.cumsum(present, dtype=np.int32) - 1
    return rows.with_columns(**{name: number[side] for name, side in sides.items()}), people.filter(
        present
    )
