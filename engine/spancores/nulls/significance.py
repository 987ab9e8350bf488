"""P-values, from the longest span of each order in a record and in each of its reshuffles.

A span-core is *reached* by a reshuffle that holds, anywhere, one of at least its order and span.
Each order is a test of its own, so chance gets several tries. The adjusted p-value allows for that
by Westfall and Young's min-p: it asks how many reshuffles do as well at their own best order.
"""

import numpy as np

from spancores.arrays import Floats, Int64s, Integers
from spancores.cores.tables import Top
from spancores.lazy import cached_property


def longest_spans(top: Top) -> Int64s:
    """The longest span of each order in `top`, from order 1 to its highest."""
    longest = np.zeros(top.order.max(initial=0), dtype=np.int64)
    np.maximum.at(longest, top.order - 1, top.span)
    return longest


class Pool:
    """A record and its reshuffles, each as its `longest_spans`. The record comes first.

    `longest[r, k - 1]` is the longest span of order `k` in reshuffle `r`, or 0 if there is none.
    """

    def __init__(self, members: list[Int64s]) -> None:
        self._spans = np.zeros((len(members), max(1, *map(len, members))), dtype=np.int64)
        for row, spans in zip(self._spans, members, strict=True):
            row[: len(spans)] = spans
        self.longest = self._spans[1:]

    def reached(self, order: Integers, span: Integers) -> Int64s:
        """How many reshuffles reach each span-core."""
        counts = np.zeros(len(order), dtype=np.int64)
        for k, ranked in enumerate(self._ranked.T, start=1):
            counts[order == k] = _at_least(ranked, span[order == k])
        return counts

    def p_values(self, order: Integers, span: Integers, *, adjusted: bool) -> Floats:
        """The p-value of each span-core. The record counts as reaching it, so none is 0."""
        rivals = self.reached(order, span)
        if adjusted:
            rivals = np.searchsorted(self._least_counts, 1 + rivals, side="right")
        return (1 + rivals) / len(self._spans)

    def floors(self, orders: int, level: float) -> Floats:
        """For each order up to `orders`, the least span whose adjusted p-value is at most `level`.

        It is infinite if no span's is.
        """
        rivals = int(level * len(self._spans) + 1e-9) - 1
        # With one reshuffle more than are `allowed` to reach it, a span-core has too many rivals.
        allowed = self._least_counts[rivals] - 2 if rivals >= 0 else -1
        if allowed < 0:
            return np.full(orders, np.inf)
        return np.append(self._ranked[-1 - allowed] + 1.0, np.ones(orders))[:orders]

    @cached_property
    def _ranked(self) -> Int64s:
        return np.sort(self.longest, axis=0)

    @cached_property
    def _least_counts(self) -> Int64s:
        """For each reshuffle, how many members reach it at its best order. Sorted."""
        counts = [_at_least(np.sort(spans), spans[1:]) for spans in self._spans.T]
        return np.sort(np.min(counts, axis=0))


def _at_least(ranked: Int64s, spans: Integers) -> Int64s:
    return len(ranked) - np.searchsorted(ranked, spans)
