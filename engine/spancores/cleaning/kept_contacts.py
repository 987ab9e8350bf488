"""From a graph that has lost edges back to the contacts that make the edges left."""

from dataclasses import replace

import numpy as np
import polars as pl

from spancores.errors import InputError
from spancores.record.contacts import Contacts, ReadReport
from spancores.record.durations import format_duration
from spancores.record.graph import TemporalGraph


def kept_contacts(contacts: Contacts, graph: TemporalGraph) -> Contacts:
    """The part of `contacts` that lies on the edges of `graph`, in the same order.

    A contact that lasts is cut down to the windows kept, and may become several.
    """
    timeline = graph.timeline
    rows = contacts.rows_on_edges(graph)
    if graph.n_edges == 0:
        raise InputError(
            "Cleaning leaves no contacts: choose a longer threshold or a higher ratio."
        )
    rows, people = _without_absent_people(rows, contacts.people)
    report = ReadReport(rows.height, period=contacts.report.period)
    kept = replace(contacts, rows=rows, people=people, report=report)
    if timeline.position(kept.timeline(timeline.width, timeline.shift).origin).is_integer():
        return kept
    warning = (
        f"Cleaning removed the whole first day, and windows of {format_duration(timeline.width)} "
        "counted from the new first midnight start at other times, so these contacts give other "
        "edges than the cleaned graph: choose a window that divides an hour."
    )
    return replace(kept, report=replace(report, warnings=(warning,)))


def _without_absent_people(
    rows: pl.DataFrame, people: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows and the people, renumbered so that everyone listed has a contact."""
    i, j = rows["i"].to_numpy(), rows["j"].to_numpy()
    present = np.zeros(people.height, dtype=np.bool_)
    present[i] = present[j] = True
    number = np.cumsum(present, dtype=np.int32) - 1
    return rows.with_columns(i=number[i], j=number[j]), people.filter(present)
