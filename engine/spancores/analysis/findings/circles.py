"""Circles: sets of people who held together on more than one day.

Every maximal group of order 2 or more is a candidate. Its members can only hold from a start at
which all of them are in the span-core of order 2. So each candidate is filed under its *anchor*,
the member who is least often there, and is tried only at the anchor's starts.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl

from spancores.arrays import Int32s, Int64s
from spancores.cores.decomposition import Decomposition, capped
from spancores.cores.runs import run_ends
from spancores.cores.sweep import threads_for
from spancores.cores.tables import Rows
from spancores.cores.together.forest import join, root
from spancores.kernels import kernel, step
from spancores.record.durations import MINUTE
from spancores.record.graph import EdgeArrays

ORDER = 2
LEAST_DAYS = 2

_SCHEMA = pl.Schema(
    {"members": pl.List(pl.String), "size": pl.Int64(), "days": pl.Int64(), "minutes": pl.Float64()}
)

People = tuple[int, ...]


def circles(cores: Decomposition, min_span: int = 2) -> pl.DataFrame:
    """List the sets of people who held together on two or more days.

    Some people *hold* through a run of windows if the edges among them that last the whole run
    connect them all, and give each at least two partners. A circle is the members of a maximal
    group of order 2 or more, who held for `min_span` windows on at least two days. A circle that
    lies within a larger one of at least as many days is left out. Circles may overlap.

    The columns are `members`, `size`, `days`, and the `minutes` for which they held in all. Those
    with most days come first, and then those with most minutes.

    >>> import polars as pl, spancores as sc
    >>> times = [0, 300, 86_400, 86_700]  # Ten minutes on each of two days.
    >>> rows = [(time, i, j) for time in times for i, j in ["ab", "bc", "ac"]]
    >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
    >>> sc.circles(sc.decompose(contacts.to_graph("5m"))).rows()
    [(['a', 'b', 'c'], 3, 2, 20.0)]
    """
    min_span = capped("minimum span", min_span, 1)
    candidates = _candidates(cores, min_span) if cores.graph.days.height >= LEAST_DAYS else []
    days, windows = _times_held(cores, candidates, min_span)
    found = {
        candidates[n]: (int(days[n]), int(windows[n])) for n in np.flatnonzero(days >= LEAST_DAYS)
    }
    kept = _outermost({people: n_days for people, (n_days, _) in found.items()})
    kept.sort(key=lambda people: (-found[people][0], -found[people][1], people))
    ids, width = cores.graph.people["id"].to_list(), cores.graph.timeline.width
    rows = [
        ([ids[p] for p in people], len(people), found[people][0], found[people][1] * width / MINUTE)
        for people in kept
    ]
    return pl.DataFrame(rows, _SCHEMA, orient="row")


def _candidates(cores: Decomposition, min_span: int) -> list[People]:
    """The distinct sets of members among the maximal groups of a high enough order."""
    groups, offsets, people = cores.group_members(min_span)
    tight = np.flatnonzero(groups.order >= ORDER)
    return list({tuple(people[offsets[n] : offsets[n + 1]].tolist()) for n in tight})


def _outermost(days: dict[People, int]) -> list[People]:
    """The sets that lie within no larger one of at least as many `days`."""
    sets_with: defaultdict[int, list[tuple[frozenset[int], int]]] = defaultdict(list)
    for people, count in days.items():
        entry = frozenset(people), count
        for person in people:
            sets_with[person].append(entry)

    def is_inner(people: People) -> bool:
        own, rivals = frozenset(people), min((sets_with[person] for person in people), key=len)
        return any(count >= days[people] and own < other for other, count in rivals)

    return [people for people in days if not is_inner(people)]


class _Candidates(NamedTuple):
    """Candidate `n` has `people[offsets[n]:offsets[n + 1]]`.

    Those whose anchor is the person `p` are `filed[first_filed[p]:first_filed[p + 1]]`.
    """

    offsets: Int64s
    people: Int32s
    first_filed: Int64s
    filed: Int64s


class _Tally(NamedTuple):
    """For each candidate: the `days` and `windows` so far, and the last of each that counted."""

    days: Int64s
    windows: Int64s
    last_day: Int64s
    last_window: Int64s


class _Scratch(NamedTuple):
    """For each person: the latest slot at which they were `in_core`, and their `first_edge` there.

    `parent` and `degree` describe the candidate that is being tried; others' `degree` is -1.
    """

    in_core: Int32s
    first_edge: Int64s
    parent: Int32s
    degree: Int32s


def _times_held(
    cores: Decomposition, candidates: list[People], min_span: int
) -> tuple[Int64s, Int64s]:
    """On how many days, and in how many windows, each of `candidates` held."""
    graph, rows, n_people = cores.graph, cores.rows, cores.graph.n_people
    offsets = np.cumsum([0, *map(len, candidates)])
    people = np.array([person for members in candidates for person in members], np.int32)
    how_often = np.bincount(rows.person[rows.order >= ORDER], minlength=n_people)[people]
    anchors = people[[first + how_often[first:stop].argmin() for first, stop in pairwise(offsets)]]
    filed = np.argsort(anchors)
    first_filed = np.searchsorted(anchors[filed], np.arange(n_people + 1))
    tally = _Tally(*(np.full(len(candidates), value, np.int64) for value in (0, 0, -1, -2)))
    in_core, parent, degree = np.full((3, n_people), -1, np.int32)
    _try_every_start(
        graph.arrays,
        run_ends(graph.arrays, n_people, threads_for(graph.arrays)),
        rows,
        graph.activity["day"].to_numpy(writable=True),
        min_span,
        _Candidates(offsets, people, first_filed, filed),
        _Scratch(in_core, np.zeros(n_people, np.int64), parent, degree),
        tally,
    )
    return tally.days, tally.windows


@kernel
def _try_every_start(
    arrays: EdgeArrays,
    run_end: Int32s,
    rows: Rows,
    day: Int64s,
    span: int,
    candidates: _Candidates,
    scratch: _Scratch,
    tally: _Tally,
) -> None:
    """Add each run of `span` windows through which a candidate holds to the `tally`.

    A start costs its rows and edges, a glance at each candidate whose anchor is in the span-core,
    and the members' edges for each candidate that is there in full.
    """
    present = np.empty_like(scratch.in_core)
    for slot in range(len(arrays.windows)):
        start, count = np.int64(arrays.windows[slot]), 0
        end = start + span - 1
        for row in range(rows.offsets[slot], rows.offsets[slot + 1]):
            person = rows.person[row]
            lasts = rows.order[row] >= ORDER and rows.last_end[row] >= end
            if lasts and scratch.in_core[person] != slot:
                scratch.in_core[person], present[count] = slot, person
                count += 1
        for e in range(arrays.offsets[slot + 1] - 1, arrays.offsets[slot] - 1, -1):
            scratch.first_edge[arrays.u[e]] = e
        for anchor in present[:count]:
            for at in range(candidates.first_filed[anchor], candidates.first_filed[anchor + 1]):
                n = candidates.filed[at]
                members = candidates.people[candidates.offsets[n] : candidates.offsets[n + 1]]
                if not _hold(arrays, run_end, slot, end, members, scratch):
                    continue
                if start > tally.last_window[n] + 1 and day[slot] != tally.last_day[n]:
                    tally.days[n] += 1
                    tally.last_day[n] = day[slot]
                tally.windows[n] += min(span, end - tally.last_window[n])
                tally.last_window[n] = end


@step
def _hold(
    arrays: EdgeArrays,
    run_end: Int32s,
    slot: int,
    end: np.int64,
    members: Int32s,
    scratch: _Scratch,
) -> bool:
    """Whether `members` hold from the window of `slot` to the window `end`."""
    for person in members:
        if scratch.in_core[person] != slot:
            return False
    parent, degree = scratch.parent, scratch.degree
    for person in members:
        parent[person], degree[person] = person, 0
    for person in members:
        e = max(scratch.first_edge[person], arrays.offsets[slot])
        while e < arrays.offsets[slot + 1] and arrays.u[e] == person:
            if run_end[e] >= end and degree[arrays.v[e]] >= 0:
                degree[person] += 1
                degree[arrays.v[e]] += 1
                join(parent, np.int64(person), np.int64(arrays.v[e]))
            e += 1
    theirs, hold = root(parent, np.int64(members[0])), True
    for person in members:
        hold &= degree[person] >= ORDER and root(parent, np.int64(person)) == theirs
        degree[person] = -1
    return hold
