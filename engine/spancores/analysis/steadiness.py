"""Steadiness: whether a group is found again when the windows fall elsewhere.

The windows are shifted by one to four fifths of their length. A group of span n overlaps n + 1
windows of each shifted grid. It is *found again* there if its members hold at its order through
some run of `max(min(n, 2), ceil(n / 2))` of those windows. People *hold* at order k through a run
if the edges among them that last the whole run connect them all, and give each at least k. Only
their own edges count, so the shifted graphs are never decomposed.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import polars as pl

from spancores.arrays import Flags, Int32s, Int64s
from spancores.cores.listing import Members
from spancores.cores.runs import run_ends
from spancores.cores.tables import Top
from spancores.cores.together.forest import join, root
from spancores.errors import InputError
from spancores.kernels import kernel, step
from spancores.record.clock import Timeline
from spancores.record.contacts import Contacts, parse_cut
from spancores.record.durations import Duration, format_duration
from spancores.record.fitting import DECOMPOSING, Work
from spancores.record.graph import EdgeArrays, TemporalGraph
from spancores.wording import listed, quoted

# The number of shifted grids. A group that is found again on all of them is steady.
STEADY = 4

_NO_MEMBER = -1


def steadiness(
    contacts: Contacts,
    frame: pl.DataFrame,
    window: Duration = "5m",
    shift: Duration | None = None,
    min_contact: Duration | None = None,
) -> pl.Series:
    """For each group in `frame`, on how many of four shifted grids of windows it is found again.

    `frame` comes from `cores.groups()`, and the other arguments are those that `to_graph` was
    given. A group with 4 is *steady*: it does not depend on where the windows happen to fall.
    That says how well it was observed, and not whether it will meet again.

    The values are null if the record came in windows, or if a window is no longer than the
    sensors' period.

    Here a and b are in contact for ten minutes. c and d have just two signals, which happen to
    fall on either side of the start of a window:

    >>> import polars as pl, spancores as sc
    >>> rows = [(time, "a", "b") for time in range(0, 600, 20)] + [(280, "c", "d"), (300, "c", "d")]
    >>> contacts = sc.read_contacts(pl.DataFrame(sorted(rows), ["time", "i", "j"], orient="row"))
    >>> groups = sc.decompose(contacts.to_graph("5m")).groups()
    >>> groups.select("members", steadiness(contacts, groups, "5m")).rows()
    [(['a', 'b'], 4), (['c', 'd'], 0)]
    """
    width, later, least = parse_cut(window, shift, min_contact)
    contacts.check_cut(width, later, least)
    timeline = contacts.timeline(width, later)
    groups = members_in(frame, contacts.people["id"], timeline)
    if why_no_steadiness(contacts, width):
        return pl.repeat(None, frame.height, dtype=pl.Int64, eager=True).alias("steadiness")
    shifted = shifted_graphs(contacts, width, shift=later, min_contact=least)
    return pl.Series("steadiness", times_found_again(groups, timeline, shifted))


def why_no_steadiness(contacts: Contacts, width: int) -> str | None:
    """A sentence that says why steadiness is unknown at this `width`, or None if it is known."""
    if contacts.given_windows is not None:
        return (
            "Steadiness is unknown, because this record came in windows, which cannot be shifted."
        )
    if (period := contacts.report.period) and width <= period:
        return (
            f"Steadiness is unknown, because windows of {format_duration(width)} are no longer "
            f"than the sensors' period of {format_duration(period)}, so a shift tests nothing."
        )
    return None


def other_shifts(width: int, shift: int = 0) -> list[int]:
    """The shifts of the four grids that windows of `width`, laid at `shift`, are compared with."""
    return [(shift + fifths * width // (STEADY + 1)) % width for fifths in range(1, STEADY + 1)]


def shifted_graphs(
    contacts: Contacts,
    width: int,
    work: Work = DECOMPOSING,
    *,
    shift: int = 0,
    min_contact: int = 0,
) -> Iterator[TemporalGraph]:
    """The graphs on the four other grids, made one at a time. The arguments are those of `cut`."""
    for other in other_shifts(width, shift):
        yield contacts.cut(width, work, shift=other, min_contact=min_contact)


def times_found_again(
    groups: Members, timeline: Timeline, shifted: Iterable[TemporalGraph]
) -> Int64s:
    """In how many of the `shifted` graphs each of `groups`, found on `timeline`, is found again."""
    top, offsets, people = groups
    starts, ends = timeline.times(top.start), timeline.times(top.end + 1)
    run = np.maximum(np.minimum(top.span, 2), -(-top.span // 2))
    count = np.zeros(len(run), np.int64)
    if not len(run):
        return count
    for graph in shifted:
        first, last = graph.timeline.windows_at(starts), graph.timeline.windows_at(ends - 1)
        sought = _Sought(first, last, run, np.array(top.order, np.int64), offsets, people)
        # Only the groups' own stretch is read, so one group of a long record costs little.
        near = graph.arrays.part(graph.arrays.slots(int(first.min()), int(last.max())))
        count += _found_again(near, run_ends(near, graph.n_people, 1), sought, graph.n_people)
    return count


def members_in(frame: pl.DataFrame, ids: pl.Series, timeline: Timeline) -> Members:
    """The groups of a frame like that of `cores.groups()`, if they fit these people and windows."""
    needed = ("start", "end", "order", "members")
    if missing := [name for name in needed if name not in frame.columns]:
        raise InputError(
            f"The frame of groups lacks {listed(missing)}: give the result of cores.groups()."
        )
    top = Top(*(np.array(frame[name], np.int64) for name in ("start", "order", "end")))
    for name, windows in (("start_time", top.start), ("end_time", top.end + 1)):
        if name in frame.columns and not frame[name].equals(timeline.stamps(windows)):
            raise InputError(
                "The times of these groups do not fit this record's windows of "
                f"{format_duration(timeline.width)}: give the same contacts, window and shift "
                "that the groups were found with."
            )
    members = frame["members"].cast(pl.List(pl.String))
    named = members.explode(empty_as_null=False)
    people = named.cast(pl.Enum(ids), strict=False).to_physical()
    if people.has_nulls():
        stranger = str(named.filter(people.is_null())[0])
        raise InputError(f"There is nobody with the id {quoted(stranger)} in these contacts.")
    offsets = np.append(0, np.cumsum(members.list.len().to_numpy(), dtype=np.int64))
    return top, offsets, np.array(people, np.int32)


class _Sought(NamedTuple):
    """Group `n` is sought at `order[n]`, in a run of `run[n]` of the windows `first[n]..last[n]`.

    Its members are `people[offsets[n]:offsets[n + 1]]`.
    """

    first: Int64s
    last: Int64s
    run: Int64s
    order: Int64s
    offsets: Int64s
    people: Int32s


class _Scratch(NamedTuple):
    """Each person's `place` among the members, and each member's `degree` and `parent` in a set."""

    place: Int32s
    degree: Int32s
    parent: Int32s


@kernel
def _found_again(arrays: EdgeArrays, run_end: Int32s, sought: _Sought, n_people: int) -> Flags:
    """Whether each group holds through one of its runs.

    A run is judged in its first window alone, by how long each edge there lasts. So a group costs
    at most the edges of its members in the windows in which a run can start.
    """
    room = max(n_people, len(sought.people))
    place = np.full(n_people, _NO_MEMBER, np.int32)
    scratch = _Scratch(place, np.empty(room, np.int32), np.empty(room, np.int32))
    found = np.zeros(len(sought.run), np.bool_)
    for n, run in enumerate(sought.run):
        members = sought.people[sought.offsets[n] : sought.offsets[n + 1]]
        for number, person in enumerate(members):
            place[person] = number
        first_slot = np.searchsorted(arrays.windows, sought.first[n])
        for slot in range(first_slot, len(arrays.windows)):
            end = arrays.windows[slot] + run - 1
            if end > sought.last[n] or found[n]:
                break
            found[n] = _holds(arrays, run_end, slot, end, members, sought.order[n], scratch)
        for person in members:
            place[person] = _NO_MEMBER
    return found


@step
def _holds(
    arrays: EdgeArrays,
    run_end: Int32s,
    slot: int,
    end: int,
    members: Int32s,
    order: int,
    scratch: _Scratch,
) -> bool:
    """Whether `members` hold at `order` from the window of `slot` through the window `end`."""
    place, degree, parent = scratch
    for number in range(len(members)):
        degree[number], parent[number] = 0, number
    first, stop = arrays.offsets[slot], arrays.offsets[slot + 1]
    for number, person in enumerate(members):
        edge = first + np.searchsorted(arrays.u[first:stop], person)
        while edge < stop and arrays.u[edge] == person:
            other = np.int64(place[arrays.v[edge]])
            if other != _NO_MEMBER and run_end[edge] >= end:
                degree[number] += 1
                degree[other] += 1
                join(parent, number, other)
            edge += 1
    for number in range(len(members)):
        if degree[number] < order or root(parent, number) != root(parent, 0):
            return False
    return True
