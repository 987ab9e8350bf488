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
    if contacts.timeline(timeline.width) != timeline or not contacts.people.equals(graph.people):
        raise InputError("These are not the contacts that the cleaned graph was made from.")
    if graph.n_edges == 0:
        raise InputError(
            "Cleaning leaves no contacts: choose a longer threshold or a higher ratio."
        )
    rows, people = _without_absent_people(_kept_rows(contacts, graph), contacts.people)
    report = ReadReport(rows.height, period=contacts.report.period)
    kept = replace(contacts, rows=rows, people=people, report=report)
    if (kept.timeline(timeline.width).origin - timeline.origin) % timeline.width == 0:
        return kept
    warning = (
        f"Cleaning removed the whole first day, and windows of {format_duration(timeline.width)} "
        "counted from the new first midnight start at other times, so these contacts give other "
        "edges than the cleaned graph: choose a window that divides an hour."
    )
    return replace(kept, report=replace(report, warnings=(warning,)))


def _kept_rows(contacts: Contacts, graph: TemporalGraph) -> pl.DataFrame:
    arrays, (origin, width) = graph.arrays, (graph.timeline.origin, graph.timeline.width)
    window = arrays.window_of_edges().astype(np.int64)
    edges = pl.DataFrame({"window": window, "u": arrays.u, "v": arrays.v})
    first, last = contacts.windows_of_rows(graph.timeline)
    rows = contacts.rows.with_columns(
        window=first, u=pl.min_horizontal("i", "j"), v=pl.max_horizontal("i", "j")
    )

    def on_edges(rows: pl.DataFrame) -> pl.DataFrame:
        return rows.join(edges, on=edges.columns, how="semi", maintain_order="left")

    if np.array_equal(first, last):
        return on_edges(rows).select(contacts.rows.columns)
    pieces = on_edges(
        rows.with_row_index("row")
        .with_columns(window=pl.int_ranges("window", pl.Series(last + 1)))
        .explode("window")
    )
    # A row's consecutive windows keep one distance from their position, until one is missing.
    return (
        pieces.group_by("row", run=pl.col("window") - pl.int_range(pl.len()), maintain_order=True)
        .agg(pl.col("time", "end", "i", "j").first(), first=pl.min("window"), last=pl.max("window"))
        .with_columns(
            time=pl.max_horizontal("time", origin + pl.col("first") * width),
            end=pl.min_horizontal("end", origin + (pl.col("last") + 1) * width),
        )
        .select(contacts.rows.columns)
    )


def _without_absent_people(
    rows: pl.DataFrame, people: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows and the people, renumbered so that everyone listed has a contact."""
    i, j = rows["i"].to_numpy(), rows["j"].to_numpy()
    present = np.zeros(people.height, dtype=np.bool_)
    present[i] = present[j] = True
    number = np.cumsum(present, dtype=np.int32) - 1
    return rows.with_columns(i=number[i], j=number[j]), people.filter(present)
