"""A temporal graph: one simple graph for each window, on one set of people."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import polars as pl

from spancores.arrays import Flags, Int32s, Int64s, Integers
from spancores.errors import InputError, check_whole
from spancores.lazy import cached_property
from spancores.notebook import PublicObject
from spancores.record.clock import Timeline
from spancores.record.durations import format_duration
from spancores.threads import core_count, share
from spancores.wording import counted

if TYPE_CHECKING:
    import networkx as nx

_BLOCK_ROWS = 65_536


class EdgeArrays(NamedTuple):
    """The edges, as kernels take them.

    Only windows with edges are stored, each in a *slot*, so that memory follows the edges. Slot
    `s` is window `windows[s]` and holds the edges `offsets[s]:offsets[s + 1]`. Within a slot the
    edges are distinct and sorted by `(u, v)`, with `u < v`. Every array is writable and contiguous,
    because Numba would compile each kernel again for any other kind.
    """

    windows: Int32s
    offsets: Int64s
    u: Int32s
    v: Int32s

    def window_of_edges(self) -> Int32s:
        """The window of each edge."""
        return np.repeat(self.windows, np.diff(self.offsets))

    def slots(self, first: int, last: int) -> slice:
        """The slots of the windows `first..last`."""
        low, high = np.searchsorted(self.windows, [first, last + 1])
        return slice(int(low), int(high))

    def part(self, slots: slice) -> "EdgeArrays":
        """The edges of `slots`, which are not copied."""
        offsets = self.offsets[slots.start : slots.stop + 1]
        here = slice(offsets[0], offsets[-1])
        return EdgeArrays(self.windows[slots], offsets - offsets[0], self.u[here], self.v[here])


def sort_edges(window: Integers, i: Integers, j: Integers, n_people: int) -> EdgeArrays:
    """The distinct edges among rows `(window, i, j)` in any order, where `i != j`."""
    if len(window) <= _BLOCK_ROWS or (window[1:] < window[:-1]).any():
        return _sort_block(window, i, j, n_people)
    # Most files are in order of time. Their windows can be sorted a few at a time, in the cache.
    cuts = np.unique(np.searchsorted(window, window[::_BLOCK_ROWS])).tolist()
    blocks = share(
        lambda rows: _sort_block(window[rows], i[rows], j[rows], n_people),
        list(map(slice, cuts, [*cuts[1:], None])),
        core_count(),
    )
    windows, offsets, u, v = zip(*blocks, strict=True)
    counts = np.concatenate([[0], *map(np.diff, offsets)])
    return EdgeArrays(
        np.concatenate(windows), counts.cumsum(), np.concatenate(u), np.concatenate(v)
    )


def _sort_block(window: Integers, i: Integers, j: Integers, n_people: int) -> EdgeArrays:
    key = np.minimum(i, j).astype(np.int64)
    key *= n_people
    key += np.maximum(i, j)
    # One sort of one integer is several times faster than a sort by three columns. Where the
    # triple does not fit in 63 bits, the pair's rank stands in for the pair.
    pairs, stride = None, n_people**2
    if (int(window.max(initial=0)) + 1) * stride >= 2**63:
        pairs, key = np.unique(key, return_inverse=True)
        stride = len(pairs)
    key += np.multiply(window, stride, dtype=np.int64)
    key.sort()
    key = key[_differs_from_previous(key)]
    edge_window = (key // stride).astype(np.int32)
    key %= stride
    if pairs is not None:
        key = pairs[key]
    starts = np.flatnonzero(_differs_from_previous(edge_window))
    u, v = (key // n_people).astype(np.int32), (key % n_people).astype(np.int32)
    return EdgeArrays(edge_window[starts], np.append(starts, len(key)), u, v)


def _differs_from_previous(values: Integers) -> Flags:
    differs = np.ones(len(values), dtype=np.bool_)
    np.not_equal(values[1:], values[:-1], out=differs[1:])
    return differs


@dataclass(frozen=True, eq=False, repr=False)
class TemporalGraph(PublicObject):
    """Who is in contact in each window. `Contacts.to_graph` makes it, and `decompose` takes it.

    An *edge* is a pair of people in one window. Windows are numbered from 0, and `n_windows`
    counts the empty ones too. `people` is the same frame as `Contacts.people`.

    >>> import polars as pl, spancores as sc
    >>> rows = [(0, "a", "b"), (20, "a", "b"), (600, "b", "c")]
    >>> graph = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row")).to_graph()
    >>> graph
    <TemporalGraph: 3 people, 3 windows, 2 edges>
    >>> graph.edges.rows()
    [(0, 'a', 'b'), (2, 'b', 'c')]
    """

    arrays: EdgeArrays
    people: pl.DataFrame
    timeline: Timeline
    n_windows: int

    _documented = (
        "attributes",
        "edges",
        "n_edges",
        "n_people",
        "n_windows",
        "people",
        "to_networkx",
    )

    def _facts(self) -> dict[str, int | str]:
        return {
            "People": self.n_people,
            "Attributes": ", ".join(self.attributes),
            "Window length": format_duration(self.timeline.width),
            "Window 0 starts": self.timeline.label(0),
            "Windows": self.n_windows,
            "Edges": self.n_edges,
        }

    def __repr__(self) -> str:
        return (
            f"<TemporalGraph: {counted(self.n_people, 'person', 'people')}, "
            f"{counted(self.n_windows, 'window')}, {counted(self.n_edges, 'edge')}>"
        )

    @property
    def n_people(self) -> int:
        """The number of people."""
        return self.people.height

    @property
    def n_edges(self) -> int:
        """The number of edges, over all windows."""
        return len(self.arrays.u)

    @property
    def attributes(self) -> list[str]:
        """The names of the people's attributes, such as class and gender."""
        return self.people.columns[1:]

    @property
    def edges(self) -> pl.DataFrame:
        """A frame with a row for each edge: its `window`, and the ids `i` and `j`."""
        ids = self.people["id"]
        window = pl.Series(self.arrays.window_of_edges(), dtype=pl.Int64)
        return pl.DataFrame(
            {"window": window, "i": ids.gather(self.arrays.u), "j": ids.gather(self.arrays.v)}
        )

    def to_networkx(self, start: int, end: int) -> "nx.Graph[str]":
        """The edges that last through the windows `start` to `end`, both included, in NetworkX.

        The nodes are the ids of the people who have such an edge, each with the attributes that
        are known. The k-core of this graph is the span-core of order k on those windows.

        >>> import polars as pl, spancores as sc
        >>> rows = [(0, "a", "b"), (0, "b", "c"), (300, "a", "b")]
        >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
        >>> list(contacts.to_graph("5m").to_networkx(0, 1).edges)
        [('a', 'b')]
        """
        import networkx as nx

        check_whole("first window", start, 0)
        check_whole("last window", end, start)
        if end >= self.n_windows:
            raise InputError(
                f"There is no window {end}: this graph has the windows 0 to {self.n_windows - 1}."
            )
        _, _, u, v = self.arrays.part(self.arrays.slots(start, end))
        pairs, windows = np.unique(u.astype(np.int64) * self.n_people + v, return_counts=True)
        i, j = np.divmod(pairs[windows == end - start + 1], self.n_people)
        network: nx.Graph[str] = nx.Graph()
        for person, *values in self.people[np.union1d(i, j)].iter_rows():
            named = zip(self.attributes, values, strict=True)
            network.add_node(person)
            network.nodes[person].update(
                (name, value) for name, value in named if value is not None
            )
        ids = self.people["id"]
        network.add_edges_from(zip(ids.gather(i), ids.gather(j), strict=True))
        return network

    @cached_property
    def activity(self) -> pl.DataFrame:
        """Internal: each window with edges, in order: `window`, its `day` and its `edges`."""
        windows = self.arrays.windows.astype(np.int64)
        days, counts = self.timeline.days(windows), np.diff(self.arrays.offsets)
        return pl.DataFrame({"window": windows, "day": days, "edges": counts})

    @cached_property
    def days(self) -> pl.DataFrame:
        """Internal: each `day` with edges, its `first` and `last` such window, and its `edges`."""
        window = pl.col("window")
        return self.activity.group_by("day", maintain_order=True).agg(
            first=window.min(), last=window.max(), edges=pl.col("edges").sum()
        )

    def keeping(self, kept: Flags) -> "TemporalGraph":
        """Internal: only the edges flagged in `kept`, on the same people and windows."""
        windows, offsets, u, v = self.arrays
        counts = np.add.reduceat(kept, offsets[:-1], dtype=np.int64)
        offsets = np.append(0, np.cumsum(counts[counts > 0]))
        return replace(self, arrays=EdgeArrays(windows[counts > 0], offsets, u[kept], v[kept]))
