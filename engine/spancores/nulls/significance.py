"""P-values, from the longest span of each order in a record and in each of its reshuffles.

A span-core is *reached* by a reshuffle that holds, anywhere, one of at least its order and span.
Each order is a test of its own, so chance gets several tries. The adjusted p-value allows for that
by Westfall and Young's min-p: it asks how many reshuffles do as well at their own best order.
"""

import numpy as np

from spancores.arrays import Flags, Floats, Int64s, Integers
from spancores.cores.tables import Top
from spancores.lazy import cached_property

# A span-core is beyond chance if its adjusted p-value is at most this.
LEVEL = 0.05
# With fewer reshuffles than this, no p-value can be as low.
LEAST_RESHUFFLES = round(1 / LEVEL) - 1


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
        rivals = self._rivals(order, span) if adjusted else self.reached(order, span)
        return (1 + rivals) / len(self._spans)

    def too_close_to_call(self, order: Integers, span: Integers) -> Flags:
        """Whether more reshuffles could well turn each span-core's adjusted verdict."""
        return usual_at_the_level(len(self.longest))[self._rivals(order, span)]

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

    def _rivals(self, order: Integers, span: Integers) -> Int64s:
        """How many reshuffles do as well as each span-core, at their own best order."""
        return np.searchsorted(self._least_counts, 1 + self.reached(order, span), side="right")

    @cached_property
    def _ranked(self) -> Int64s:
        return np.sort(self.longest, axis=0)

    @cached_property
    def _least_counts(self) -> Int64s:
        """For each reshuffle, how many members reach it at its best order. Sorted."""
        counts = [_at_least(np.sort(spans), spans[1:]) for spans in self._spans.T]
        return np.sort(np.min(counts, axis=0))


def usual_at_the_level(reshuffles: int) -> Flags:
    """For each r up to `reshuffles`: does the 95% interval for r of them include `LEVEL`?

    The interval is Clopper and Pearson's. By its definition, it includes `LEVEL` when a binomial
    count with that probability has at least 2.5% of its mass on each side of r, counting r itself.

    >>> np.flatnonzero(usual_at_the_level(100)).tolist()
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
    """
    r = np.arange(reshuffles + 1)
    log_factorial = np.append(0, np.cumsum(np.log(r[1:])))
    log_ways = log_factorial[-1] - log_factorial - log_factorial[::-1]
    mass = np.exp(log_ways + r * np.log(LEVEL) + r[::-1] * np.log1p(-LEVEL))
    at_most, at_least = np.cumsum(mass), np.cumsum(mass[::-1])[::-1]
    return (at_most >= 0.025) & (at_least >= 0.025)


def _at_least(ranked: Int64s, spans: Integers) -> Int64s:
    return len(ranked) - np.searchsorted(ranked, spans)
