"""Decompose a temporal graph, and query its span-cores."""

from collections.abc import Iterable, Iterator

import numpy as np
import polars as pl

from spancores import limits
from spancores.arrays import Flags, Int32s
from spancores.cores.listing import Members, every_span_core, frame_of, in_listing_order, members_of
from spancores.cores.names import MAXIMAL_ONLY, METHODS
from spancores.cores.sweep import sweep
from spancores.cores.tables import Found, Rows, Top, maximal_flags
from spancores.cores.together.groups import maximal_groups
from spancores.cores.together.meetings import meetings_of
from spancores.errors import InputError, check_whole
from spancores.lazy import cached_property
from spancores.notebook import PublicObject
from spancores.record.durations import format_duration
from spancores.record.graph import TemporalGraph
from spancores.wording import counted, listed


def decompose(graph: TemporalGraph, method: str = "sweep") -> "Decomposition":
    """Find the span-cores of `graph`: the sets of people who stayed in close contact for a time.

    Take an interval of windows, and keep the edges that are present in every one of them. Then
    remove, again and again, anyone who has fewer than k partners left. Those who remain are the
    span-core of *order* k on that interval, whose length in windows is its *span*. It is *maximal*
    if no other span-core has an order at least as high on an interval that contains its own
    (Galimberti et al., CIKM 2018).

    The result is a `Decomposition`, which you can ask about them. The default `method` is the
    fastest. The paper's "naive", "bottom-up", "filter" and "top-down" give the same answers more
    slowly, and the last two keep only the maximal span-cores.

    Here three people meet in the first window, and two of them stay for the second:

    >>> import polars as pl, spancores as sc
    >>> rows = [(0, "a", "b"), (0, "b", "c"), (0, "a", "c"), (300, "a", "b")]
    >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
    >>> cores = sc.decompose(contacts.to_graph("5m"))
    >>> cores.maximal(min_span=1).select("start", "end", "order", "members").rows()
    [(0, 0, 2, ['a', 'b', 'c']), (0, 1, 1, ['a', 'b'])]
    """
    if method not in METHODS:
        raise InputError(f"There is no method {method!r}: choose from {', '.join(METHODS)}.")
    if method == "sweep":
        return Decomposition(graph, method, sweep(graph.arrays, graph.n_people))
    # Imported here, so that only those who ask for these methods load them.
    from spancores.cores.paper import run_method

    return Decomposition(graph, method, run_method(method, graph.arrays, graph.n_people))


class Decomposition(PublicObject):
    """All the span-cores of `graph`, as `decompose` returns them.

    Ask `maximal` for the paper's maximal span-cores, `groups` for who was together, and `meetings`
    for when some chosen people were. `count` and `members` cover every span-core, maximal or not.
    No query changes the object, so threads can share it.

    Most queries take a `min_span`, and leave out what lasts fewer windows than that. This happens
    after maximality is decided, so it never makes anything else maximal.

    >>> import spancores as sc
    >>> cores = sc.decompose(sc.load("demo-school").to_graph("5m"))
    >>> cores.maximal().columns
    ['start', 'end', 'start_time', 'end_time', 'order', 'size', 'members']
    """

    _documented = ("count", "graph", "groups", "maximal", "meetings", "members", "vertices_peeled")

    def __init__(self, graph: TemporalGraph, method: str, found: Found) -> None:
        self.graph = graph
        self.method = method
        self._found = found

    def __repr__(self) -> str:
        maximal = counted(len(self._maximal.start), "maximal span-core")
        return f"<Decomposition: {maximal} of any span>"

    def _facts(self) -> dict[str, int | str]:
        summary, width = self.summary(min_span=2), self.graph.timeline.width
        longest = summary["longest_span"] * width
        return {
            "Window length": format_duration(width),
            "Minimum span, by default": "2 windows",
            "Maximal span-cores": summary["maximal_span_cores"],
            "Highest order": summary["max_order"] or "",
            "Longest span": format_duration(longest) if longest else "",
        }

    @property
    def vertices_peeled(self) -> int:
        """How much work the method did, in the measure by which the paper compares its methods.

        A person counts once each time that their core number is computed.
        """
        return self._found.vertices_peeled

    def count(self, min_span: int = 2) -> int:
        """Count the span-cores, maximal or not, that last at least `min_span` windows.

        They are not listed, so this is quick even if there are billions. A pair that stays for two
        windows is a span-core on the first, on the second, and on both:

        >>> import polars as pl, spancores as sc
        >>> rows = [(0, "a", "b"), (300, "a", "b")]
        >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
        >>> cores = sc.decompose(contacts.to_graph("5m"))
        >>> cores.count(min_span=1), cores.count(min_span=2)
        (3, 1)
        """
        self._require_all_span_cores()
        return self._count(min_span)

    def maximal(self, min_span: int = 2) -> pl.DataFrame:
        """List the maximal span-cores that last at least `min_span` windows, by start and then end.

        `start` and `end` are the numbers of the first and the last window. `start_time` is when the
        first begins, and `end_time` when the last ends. `members` lists the ids of the `size`
        people, in the order of `graph.people`. Each has at least `order` partners among the others.

        The members need not all be connected: a span-core can be several separate `groups`.

        >>> import polars as pl, spancores as sc
        >>> rows = [(time, i, j) for time in (0, 300) for i, j in ["ab", "cd"]]
        >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
        >>> cores = sc.decompose(contacts.to_graph("5m"))
        >>> cores.maximal().select("start", "end", "order", "members").rows()
        [(0, 1, 1, ['a', 'b', 'c', 'd'])]
        """
        return frame_of(self.graph, *self.maximal_members(min_span))

    def groups(self, min_span: int = 2, min_size: int = 2) -> pl.DataFrame:
        """List who was together: the maximal groups, with the columns and the order of `maximal`.

        A *group* is a connected part of a span-core. Only groups of at least `min_size` people
        count. One is maximal if none of its members is in another of a higher order on its
        interval, or of its order on a longer one. So a group is never hidden by strangers elsewhere
        who stay longer, as a span-core is.

        Use `min_size` to leave out pairs. Filtering the result by `size` would miss a trio of whom
        two stay for longer, as here:

        >>> import polars as pl, spancores as sc
        >>> rows = [(0, "a", "b"), (0, "b", "c"), (300, "a", "b")]
        >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
        >>> cores = sc.decompose(contacts.to_graph("5m"))
        >>> cores.groups(min_span=1).select("start", "end", "members").rows()
        [(0, 1, ['a', 'b'])]
        >>> cores.groups(min_span=1, min_size=3).select("start", "end", "members").rows()
        [(0, 0, ['a', 'b', 'c'])]
        """
        return frame_of(self.graph, *self.group_members(min_span, min_size=min_size))

    def meetings(self, people: Iterable[str], min_span: int = 2) -> pl.DataFrame:
        """List the times at which all of `people`, given by id, were in one group.

        A *meeting* is an order and an interval at which a group holds them all, while none does at
        a higher order or on a longer interval. The columns are those of `maximal`, and `members` is
        that whole group. Meetings can overlap: a short, tight one often lies within a longer,
        looser one. The people need not be in direct contact; here b joins a to c:

        >>> import polars as pl, spancores as sc
        >>> rows = [(0, "a", "b"), (0, "b", "c"), (300, "a", "b"), (300, "c", "d")]
        >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
        >>> cores = sc.decompose(contacts.to_graph("5m"))
        >>> cores.meetings(["a", "c"], min_span=1).select("start", "end", "members").rows()
        [(0, 0, ['a', 'b', 'c'])]
        """
        return frame_of(self.graph, *self.meeting_members(self._numbers_of(people), min_span))

    def members(self, order: int, start: int, end: int) -> list[str]:
        """List the ids in the span-core of `order` on the windows `start` to `end`, both included.

        The span-core need not be maximal. The list is empty if there is none.

        >>> import polars as pl, spancores as sc
        >>> rows = [(0, "a", "b"), (0, "b", "c"), (0, "a", "c"), (300, "a", "b")]
        >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
        >>> cores = sc.decompose(contacts.to_graph("5m"))
        >>> cores.members(order=2, start=0, end=0), cores.members(order=2, start=0, end=1)
        (['a', 'b', 'c'], [])
        """
        return self.graph.people["id"].gather(self.member_numbers(order, start, end)).to_list()

    @property
    def top(self) -> Top:
        """Internal: how long each order lasts from each start."""
        return self._found.top

    @property
    def rows(self) -> Rows:
        """Internal: where each person's core number falls, for each start."""
        self._require_all_span_cores()
        return self._found.rows

    def member_numbers(self, order: int, start: int, end: int) -> Int32s:
        """Internal: the members of a span-core, as rising row numbers of `graph.people`."""
        order, start = capped("order", order, 1), capped("start", start, 0)
        end = capped("end", end, start)
        entry = _entry_of(self.top, start, order)
        if entry is None or self.top.end[entry] < end:
            return np.empty(0, np.int32)
        if not (self._is_maximal[entry] and self.top.end[entry] == end):
            self._require_all_span_cores()
        core = Top(*np.array([[start], [order], [end]], np.int64))
        return members_of(self.graph, self._found.rows, core)[1]

    def maximal_members(self, min_span: int = 2) -> Members:
        """Internal: the span-cores of `maximal`, `offsets` and `people`.

        The members of span-core `n` are `people[offsets[n]:offsets[n + 1]]`, rising.
        """
        cores = self._maximal_lasting(min_span)
        return cores, *members_of(self.graph, self._found.rows, cores)

    def group_members(
        self, min_span: int = 2, starts: range | None = None, min_size: int = 2
    ) -> Members:
        """Internal: `groups` in the form of `maximal_members`, or those that begin in `starts`."""
        starts = range(self.graph.n_windows) if starts is None else starts
        min_span = capped("minimum span", min_span, 1)
        check_whole("minimum size", min_size, 2)
        min_size = min(int(min_size), max(self.graph.n_people + 1, 2))
        return maximal_groups(self.graph, self.rows, min_span, min_size, starts)

    def meeting_members(self, people: Iterable[int], min_span: int = 2) -> Members:
        """Internal: `meetings` in the form of `maximal_members`. `people` are row numbers."""
        chosen, min_span = np.fromiter(set(people), np.int32), capped("minimum span", min_span, 1)
        if not len(chosen):
            raise InputError("Meetings need at least one person: give a list of ids.")
        return meetings_of(self.graph, self.rows, self.top, chosen, min_span)

    def summary(self, min_span: int = 2) -> dict[str, int]:
        """Internal: both counts, the highest order and the longest span, or 0 if there is none."""
        cores = self._maximal_lasting(min_span)
        return {
            "span_cores": self._count(min_span),
            "maximal_span_cores": len(cores.order),
            "max_order": int(cores.order.max(initial=0)),
            "longest_span": int(cores.span.max(initial=0)),
        }

    def batches(self, min_span: int = 2) -> Iterator[pl.DataFrame]:
        """Internal: every span-core, in one or more frames like `maximal`'s, of bounded size.

        A listing that would be too long is refused here, before the first frame is asked for.
        """
        if (count := self.count(min_span)) > limits.LISTED_SPAN_CORES:
            raise InputError(
                f"There are {count:,} span-cores, above the limit of "
                f"{limits.LISTED_SPAN_CORES:,} for a listing: raise --min-span, choose a longer "
                "--window, or list only the maximal ones."
            )
        return every_span_core(self.graph, self.rows, self.top, capped("minimum span", min_span, 1))

    @cached_property
    def _is_maximal(self) -> Flags:
        return maximal_flags(self.top)

    @cached_property
    def _maximal(self) -> Top:
        return in_listing_order(self.top.take(np.flatnonzero(self._is_maximal)))

    def _maximal_lasting(self, min_span: int) -> Top:
        return self._maximal.take(self._maximal.span >= capped("minimum span", min_span, 1))

    def _count(self, min_span: int) -> int:
        return int(np.maximum(self.top.span - capped("minimum span", min_span, 1) + 1, 0).sum())

    def _numbers_of(self, people: Iterable[str]) -> list[int]:
        if isinstance(people, str) or not isinstance(people, Iterable):
            raise InputError(f"Meetings take a list of ids, such as [{str(people)!r}].")
        ids = self.graph.people["id"]
        numbers = {str(person): ids.index_of(str(person)) for person in people}
        if unknown := [person for person, number in numbers.items() if number is None]:
            raise InputError(f"Nobody in this record has the id {listed(unknown)}.")
        return [number for number in numbers.values() if number is not None]

    def _require_all_span_cores(self) -> None:
        if self.method in MAXIMAL_ONLY:
            raise InputError(
                f"The method {self.method} finds only the maximal span-cores: "
                "for all of them, choose the method sweep, naive or bottom-up."
            )


def _entry_of(top: Top, start: int, order: int) -> int | None:
    entry = int(np.searchsorted(top.start, start)) + order - 1
    return entry if entry < len(top.start) and top.start[entry] == start else None


def capped(name: str, value: int, least: int) -> int:
    """`value`, checked. Beyond any window or order all values act alike, so it is capped there."""
    check_whole(name, value, least)
    return min(int(value), limits.WINDOWS + 1)
