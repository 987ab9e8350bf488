"""Decompose a temporal graph, and query its span-cores."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from numbers import Integral

import numpy as np
import polars as pl

from spancores import limits
from spancores.arrays import Int32s, Int64s
from spancores.cores.names import METHODS
from spancores.cores.sweep import sweep
from spancores.cores.tables import Rows, Top, maximal_flags
from spancores.errors import InputError
from spancores.graph import TemporalGraph


def decompose(graph: TemporalGraph, method: str = "sweep") -> "Decomposition":
    """Find the span-cores of `graph`."""
    if method not in METHODS:
        raise InputError(f"There is no method {method!r}: choose from {', '.join(METHODS)}.")
    return Decomposition(graph, method, *sweep(graph.arrays, graph.n_people))


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition:
    """The span-cores of a graph. Made by `decompose`."""

    graph: TemporalGraph
    method: str
    rows: Rows
    top: Top
    vertices_peeled: int

    def count(self, min_span: int = 2) -> int:
        """The number of span-cores that last at least `min_span` windows."""
        _check("minimum span", min_span, 1)
        return int(np.maximum(self.top.span - min_span + 1, 0).sum())

    def maximal(self, min_span: int = 2) -> pl.DataFrame:
        """The maximal span-cores that last at least `min_span` windows."""
        return self._frame(*self.maximal_members(min_span))

    def members(self, order: int, start: int, end: int) -> list[str]:
        """The ids of the members of a span-core, or none if there is no such span-core."""
        return self.graph.people["id"].gather(self.member_numbers(order, start, end)).to_list()

    def member_numbers(self, order: int, start: int, end: int) -> Int32s:
        """The members of a span-core as rising row numbers of `graph.people`."""
        _check("order", order, 1)
        _check("start", start, 0)
        _check("end", end, start)
        slots = self.graph.arrays.slots(start, start)
        here = slice(self.rows.offsets[slots.start], self.rows.offsets[slots.stop])
        inside = (self.rows.order[here] >= order) & (self.rows.last_end[here] >= end)
        return np.unique(self.rows.person[here][inside])

    def maximal_members(self, min_span: int = 2) -> tuple[Top, Int64s, Int32s]:
        """The maximal span-cores, and the offsets of each one's members in a list of people."""
        _check("minimum span", min_span, 1)
        return self._listed(self._maximal.take(self._maximal.span >= min_span))

    def summary(self, min_span: int = 2) -> dict[str, int]:
        """The counts, the highest order and the longest span."""
        count = self.count(min_span)
        cores = self._maximal.take(self._maximal.span >= min_span)
        return {
            "span_cores": count,
            "maximal_span_cores": len(cores.order),
            "max_order": int(cores.order.max(initial=0)),
            "longest_span": int(cores.span.max(initial=0)),
        }

    def batches(self, min_span: int = 2) -> Iterator[pl.DataFrame]:
        """Every span-core, in frames like that of `maximal`."""
        if (count := self.count(min_span)) > limits.LISTED_SPAN_CORES:
            raise InputError(
                f"There are {count:,} span-cores, above the limit of "
                f"{limits.LISTED_SPAN_CORES:,} for a listing: raise --min-span, choose a longer "
                "--window, or list only the maximal ones."
            )
        cores = sorted(
            (start, end, order)
            for start, order, last in zip(*self.top, strict=True)
            for end in range(start + min_span - 1, last + 1)
        )
        start, end, order = np.array(cores, dtype=np.int64).reshape(-1, 3).T
        return iter([self._frame(*self._listed(Top(start, order, end)))])

    @cached_property
    def _maximal(self) -> Top:
        cores = self.top.take(maximal_flags(self.top))
        return cores.take(np.lexsort((cores.end, cores.start)))

    def _listed(self, cores: Top) -> tuple[Top, Int64s, Int32s]:
        lists = [self.member_numbers(k, s, e) for s, k, e in zip(*cores, strict=True)]
        offsets = np.cumsum([0, *map(len, lists)])
        return cores, offsets, np.concatenate([np.empty(0, np.int32), *lists])

    def _frame(self, cores: Top, offsets: Int64s, people: Int32s) -> pl.DataFrame:
        ids, stamps = self.graph.people["id"].gather(people), self.graph.timeline.stamps
        lists = [ids[a:b] for a, b in pairwise(offsets)]
        return pl.DataFrame(
            {
                "start": cores.start,
                "end": cores.end,
                "start_time": stamps(cores.start),
                "end_time": stamps(cores.end + 1),
                "order": cores.order,
                "size": np.diff(offsets),
                "members": pl.Series(lists, dtype=pl.List(pl.String)),
            }
        )


def _check(name: str, value: object, least: int) -> None:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"The {name} must be a whole number of at least {least}, not {value!r}.")
