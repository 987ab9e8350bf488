"""Measured time: how long the sensors saw two people in contact.

An edge counts for its whole window, even if it rests on a single signal. So minutes of edges are
several times the time in contact, and a sum of them should have its measured time beside it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from spancores.arrays import Floats, Int64s
from spancores.errors import InputError
from spancores.kernels import kernel
from spancores.record.contacts import Contacts
from spancores.record.durations import DAY, MINUTE, SECOND, format_duration
from spancores.record.events import events_of, time_on_edges
from spancores.record.graph import EdgeArrays, TemporalGraph, sort_edges


def contact_events(contacts: Contacts) -> pl.DataFrame:
    """Each unbroken run of contact between two people, in order of time.

    The columns are the ids `i` and `j`, `start_time`, `end_time`, and the length in `seconds`.
    A row with no end covers one period of the sensors, which is inferred from the times. Rows
    that repeat or overlap count once. If the record has neither ends nor a period, or came in
    windows, the lengths are unknown and `InputError` is raised.

    >>> import polars as pl, spancores as sc
    >>> rows = [(0, "a", "b"), (20, "a", "b"), (40, "b", "c"), (80, "a", "b")]
    >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
    >>> contact_events(contacts).select("i", "j", "seconds").rows()
    [('a', 'b', 40.0), ('b', 'c', 20.0), ('a', 'b', 20.0)]
    """
    _require_measured(contacts)
    events = events_of(contacts.rows, contacts.report.period).sort("time", "i", "j")
    ids, start, end = contacts.people["id"], events["time"].to_numpy(), events["end"].to_numpy()
    return pl.DataFrame(
        {
            "i": ids.gather(events["i"]),
            "j": ids.gather(events["j"]),
            "start_time": contacts.clock.stamps(start),
            "end_time": contacts.clock.stamps(end),
            "seconds": (end - start) / SECOND,
        }
    )


def basis_of_measured_time(contacts: Contacts) -> str:
    """A sentence that says what measured time rests on in this record, or why it is unknown."""
    if contacts.why_unmeasured:
        return contacts.why_unmeasured
    if "end" in contacts.rows.columns:
        return "Measured time runs from each contact's start to its end."
    return (
        f"Measured time assumes that each signal stands for "
        f"{format_duration(contacts.report.period or 0)}, the sensors' period as inferred from "
        "the times."
    )


@dataclass(frozen=True, eq=False)
class MeasuredTime:
    """The `lengths`, in microseconds, of all the `edges` of a record. Made by `measure`."""

    edges: EdgeArrays
    lengths: Int64s

    def minutes(self, graph: TemporalGraph) -> Floats:
        """The measured minutes of each edge of `graph`, in the order of its edges.

        `graph` may have any of the record's edges: those left by `min_contact` or by cleaning,
        or the lasting ones. Only the windows in which it has edges are read.
        """
        slots = np.searchsorted(self.edges.windows, graph.arrays.windows)
        places = _places(graph.arrays, self.edges, slots)
        if (places < 0).any():
            raise InputError(
                "This graph has edges that were never recorded, as a reshuffle does, "
                "so it has no measured time."
            )
        return self.lengths[places] / MINUTE


def measure(contacts: Contacts, graph: TemporalGraph) -> MeasuredTime:
    """The measured time of every edge that `contacts` give in the windows of `graph`.

    This sorts the contacts, so keep the result: it serves every graph with these windows.
    """
    _require_measured(contacts)
    contacts.check_source_of(graph)
    measured = time_on_edges(contacts.rows, contacts.report.period, graph.timeline)
    window, i, j, lengths = (measured[name].to_numpy() for name in ("window", "i", "j", "length"))
    return MeasuredTime(sort_edges(window, i, j, graph.n_people), lengths)


@kernel
def _places(some: EdgeArrays, whole: EdgeArrays, slots: Int64s) -> Int64s:
    """Where each edge of `some` is in `whole`, or -1. `slots` are where its windows would be.

    Each window's edges are sorted in both, so one merge finds them, in O(edges of those windows).
    """
    places = np.full(len(some.u), -1, np.int64)
    for own_slot, slot in enumerate(slots):
        if slot == len(whole.windows) or whole.windows[slot] != some.windows[own_slot]:
            continue
        place, stop = whole.offsets[slot], whole.offsets[slot + 1]
        for edge in range(some.offsets[own_slot], some.offsets[own_slot + 1]):
            pair = (some.u[edge], some.v[edge])
            while place < stop and (whole.u[place], whole.v[place]) < pair:
                place += 1
            if place < stop and (whole.u[place], whole.v[place]) == pair:
                places[edge] = place
    return places


class StudySummary(NamedTuple):
    """The figures that a contact study usually reports. One that is unknown is None.

    A person is *present* on each day on which they have any contact. The last two figures are
    means over all such days of all people.
    """

    people: int
    days: int | None = None
    events: int | None = None
    mean_event_seconds: float | None = None
    median_event_seconds: float | None = None
    partners_per_day: float | None = None
    measured_minutes_per_day: float | None = None


def study_summary(
    contacts: Contacts, graph: TemporalGraph, windows: range | None = None
) -> StudySummary:
    """The summary of the contacts that lie on the edges of `graph`, in `windows` or in all.

    So it follows cleaning and `min_contact`, and an event is cut where the chosen edges end.
    Without measured time the days are those of the windows, and unknown if a window is longer.
    """
    if windows is not None:
        window = graph.arrays.window_of_edges()
        graph = graph.keeping((window >= windows.start) & (window < windows.stop))
    arrays, period = graph.arrays, contacts.report.period
    if not graph.n_edges:
        return StudySummary(people=0, days=0, events=None if contacts.why_unmeasured else 0)
    summary = StudySummary(people=len(np.union1d(arrays.u, arrays.v)))
    if contacts.why_unmeasured:
        if graph.timeline.width > DAY:
            return summary
        days = np.repeat(graph.timeline.days(arrays.windows), np.diff(arrays.offsets))
        pairs = pl.DataFrame({"day": days, "i": arrays.u, "j": arrays.v}).unique()
        return _with_days(summary, pairs)
    rows = contacts.rows_on_edges(graph)
    events = events_of(rows, period)
    seconds = (events["end"] - events["time"]).to_numpy() / SECOND
    summary = summary._replace(
        events=len(seconds),
        mean_event_seconds=float(seconds.mean()),
        median_event_seconds=float(np.median(seconds)),
    )
    pairs = time_on_edges(rows, period, contacts.timeline(DAY)).rename({"window": "day"})
    return _with_days(summary, pairs)


def _with_days(summary: StudySummary, pairs: pl.DataFrame) -> StudySummary:
    """`summary` with its daily figures, from each `day`'s pairs and their `length`, if known."""
    present = pl.concat(pairs.select("day", person=side) for side in "ij").n_unique()
    # A pair's contact counts for both of its people.
    summary = summary._replace(
        days=pairs["day"].n_unique(), partners_per_day=2 * pairs.height / present
    )
    if "length" not in pairs.columns:
        return summary
    minutes = float((pairs["length"] / MINUTE).sum())
    return summary._replace(measured_minutes_per_day=2 * minutes / present)


def _require_measured(contacts: Contacts) -> None:
    if contacts.why_unmeasured:
        raise InputError(contacts.why_unmeasured)
