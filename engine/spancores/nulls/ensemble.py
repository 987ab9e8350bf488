"""Many reshuffles of one graph, kept as summaries."""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import polars as pl

from spancores import limits
from spancores.analysis.extremes import MEASURES, extremes_of_starts
from spancores.arguments import checking_objects
from spancores.arrays import Floats, Int32s, Int64s
from spancores.cores.sweep import sweep_top
from spancores.cores.tables import maximal_flags
from spancores.errors import InputError, check_whole
from spancores.notebook import PublicObject
from spancores.nulls.bands import Tally, bands_of_columns
from spancores.nulls.caveats import unchanged_caveat
from spancores.nulls.models import shuffler
from spancores.nulls.overlap import common_edges
from spancores.nulls.significance import Pool, longest_spans
from spancores.nulls.surrogates import checked_surrogates
from spancores.record.graph import TemporalGraph
from spancores.seeds import stream
from spancores.threads import core_count
from spancores.wording import counted, option

Progress = Callable[[int], None]

# Each reshuffle under way holds a copy of the graph and its sweep. So a large graph gets fewer
# threads than a machine may have cores, or its memory would grow with them.
_EDGES_AT_ONCE = 12_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble(PublicObject):
    """What chance alone gave in many reshuffles of a graph. `run_ensemble` makes it.

    Ask `p_values` whether the graph's own span-cores are beyond chance.

    `table` has a row per reshuffle: `max_order`, `longest_span` and `maximal_span_cores`.
    `unchanged` is the mean share of the record's edges that a reshuffle has too. Where it is high,
    the model could move little, and a span-core that is not beyond chance may well be real.
    """

    table: pl.DataFrame
    unchanged: float
    # The rest is internal. `pool` has the longest span of each order, in record and reshuffles.
    # `lengths` counts maximal span-cores by reshuffle, day and span. `extremes` has the bands of
    # each measure. `changed` is whether any reshuffle differs from the record.
    pool: Pool
    lengths: pl.DataFrame
    extremes: dict[str, pl.DataFrame]
    changed: bool

    _documented = ("p_values", "table", "too_close_to_call", "unchanged")

    def _facts(self) -> dict[str, int | str]:
        def extremes(column: str) -> str:
            values = self.table[column].to_numpy()
            low, high = values.min(), values.max()
            return f"{low:,}" if low == high else f"{low:,} to {high:,}"

        return {
            "Reshuffles": self.table.height,
            "Their highest order": extremes("max_order"),
            "Their longest span, in windows": extremes("longest_span"),
            "Edges left unchanged": f"{self.unchanged:.0%}",
            "Warning": unchanged_caveat(self.unchanged),
        }

    def __repr__(self) -> str:
        return f"<Ensemble: {counted(self.table.height, 'reshuffle')}>"

    @property
    def longest(self) -> Int64s:
        """Internal: `longest[r, k - 1]` is the longest span of order `k` in reshuffle `r`."""
        return self.pool.longest

    @checking_objects
    def p_values(self, cores: pl.DataFrame, *, adjusted: bool = False) -> pl.Series:
        """Give the p-value of each row of `cores`, a frame such as `maximal()` or `groups()` gives.

        A reshuffle *reaches* a span-core if it holds, anywhere in the record, one of at least that
        order and span. The p-value is (1 + the reshuffles that reach it) / (1 + all reshuffles).

        Each order is a test of its own, so chance gets several tries. The `adjusted` p-value allows
        for that (Westfall and Young's min-p), and is the one to report: on data from the null
        model, at most 5% of records have any span-core with an adjusted p-value of 0.05 or less.

        >>> import spancores as sc
        >>> graph = sc.load("demo-school").to_graph("5m")
        >>> groups = sc.decompose(graph).groups(min_span=12)
        >>> sc.run_ensemble(graph, reshuffles=19).p_values(groups, adjusted=True).max()
        0.05
        """
        return pl.Series(
            "p_value", self.pool.p_values(*_orders_and_spans(cores), adjusted=adjusted)
        )

    @checking_objects
    def too_close_to_call(self, cores: pl.DataFrame) -> pl.Series:
        """For each span-core or group in `cores`, whether another seed could turn its verdict.

        Its adjusted p-value is (1 + r) / (1 + R), for R reshuffles. The verdict is too close to
        call if the 95% Clopper-Pearson interval for r of R includes 0.05. More reshuffles help.

        >>> import spancores as sc
        >>> graph = sc.load("demo-school").to_graph("5m")
        >>> groups = sc.decompose(graph).groups(min_span=12)
        >>> sc.run_ensemble(graph, reshuffles=19).too_close_to_call(groups).all()
        True
        """
        return pl.Series(
            "too_close_to_call", self.pool.too_close_to_call(*_orders_and_spans(cores))
        )

    def significant_spans(self, orders: int, level: float) -> Floats:
        """Internal: for each order up to `orders`, the least span with an adjusted p ≤ `level`."""
        return self.pool.floors(orders, level)

    def length_bands(self, days: range | None = None, *, at_least: bool = False) -> pl.DataFrame:
        """The span-length distribution on `days`: `span`, `low`, `median` and `high`, in %.

        With `at_least`, it is the share that last that span or longer.
        """
        lengths = self.lengths
        if days is not None:
            lengths = lengths.filter(pl.col("day").is_between(days.start, days.stop - 1))
        spans, column = np.unique(lengths["span"].to_numpy(), return_inverse=True)
        counts = np.zeros((self.table.height, len(spans)))
        np.add.at(counts, (lengths["reshuffle"].to_numpy(), column), lengths["count"].to_numpy())
        totals = np.maximum(counts.sum(axis=1, keepdims=True), 1)
        percent = 100 * (counts[:, ::-1].cumsum(axis=1)[:, ::-1] if at_least else counts) / totals
        return bands_of_columns(percent).insert_column(0, pl.Series("span", spans))

    def extreme_bands(self, measure: str) -> pl.DataFrame:
        """`longest_span` or `highest_order` by start: `window`, `low`, `median` and `high`."""
        return self.extremes[measure]


class _Summary(NamedTuple):
    """What is kept of one reshuffle. `common` is the number of the record's edges that it has."""

    row: tuple[int, int, int]
    longest: Int64s
    lengths: Int32s
    extremes: Int64s
    common: int
    changed: bool


def run_ensemble(
    graph: TemporalGraph,
    model: str = "degree",
    reshuffles: int = 100,
    seed: int = 0,
    min_span: int = 2,
    progress: Progress | None = None,
    *,
    attribute: str | None = None,
    surrogates: Iterable[TemporalGraph] | None = None,
) -> Ensemble:
    """Find out what chance alone gives: reshuffle `graph` many times, and decompose each result.

    `model` and `attribute` are as in `reshuffle`. The work is spread over all cores, but the result
    depends only on `seed`. `progress` is called with the number of reshuffles done, and may raise
    an exception to stop the run.

    To test a model of your own, give its graphs as `surrogates`, with the same window length as
    `graph`. They are taken one at a time in place of reshuffles, so `reshuffles` and `seed` have
    no effect.

    >>> import spancores as sc
    >>> graph = sc.load("demo-school").to_graph("5m")
    >>> ensemble = sc.run_ensemble(graph, "degree", reshuffles=19)
    >>> ensemble.p_values(sc.decompose(graph).maximal(), adjusted=True).min()
    0.05
    """
    check_whole("minimum span", min_span, 1)
    if surrogates is None:
        check_whole("number of reshuffles", reshuffles, 1, limits.RESHUFFLES)
        draw = shuffler(graph, model, attribute)

        def summarise(reshuffle: int) -> _Summary:
            return _summarise(graph, replace(graph, arrays=draw(stream(seed, reshuffle))), min_span)

        threads = min(core_count(), max(2, _EDGES_AT_ONCE // (graph.n_edges + 1)))
        with closing(_in_order(summarise, reshuffles, threads)) as summaries:
            return _gather(graph, summaries, progress)
    if model != "degree" or attribute is not None:
        raise InputError(
            "Surrogates take the place of a null model: "
            f"leave out {option('model')} and {option('attribute')}."
        )
    others = checked_surrogates(graph, surrogates)
    return _gather(graph, (_summarise(graph, other, min_span) for other in others), progress)


def _summarise(graph: TemporalGraph, other: TemporalGraph, min_span: int) -> _Summary:
    """Decompose `other`, which is a reshuffle of `graph` or a surrogate for it."""
    top = sweep_top(other.arrays, other.n_people)
    cores = top.take(maximal_flags(top) & (top.span >= min_span))
    row = int(cores.order.max(initial=0)), int(cores.span.max(initial=0)), len(cores.order)
    lengths = _count_lengths(other.timeline.days(cores.start), cores.span)
    extremes, ours, theirs = extremes_of_starts(top, min_span), graph.arrays, other.arrays
    if not np.array_equal(ours.windows, theirs.windows):  # The bands are for the record's windows.
        found, extremes = extremes, np.zeros((len(MEASURES), len(ours.windows)), np.int64)
        _, our_slots, their_slots = np.intersect1d(ours.windows, theirs.windows, True, True)
        extremes[:, our_slots] = found[:, their_slots]
    common = common_edges(graph, other)
    changed = common < max(graph.n_edges, other.n_edges)
    return _Summary(row, longest_spans(top), lengths, extremes, common, changed)


def _gather(
    graph: TemporalGraph, summaries: Iterable[_Summary], progress: Progress | None
) -> Ensemble:
    """Add up `summaries` as they come, without keeping what they hold for each window."""
    windows = graph.activity["window"]
    longest = [longest_spans(sweep_top(graph.arrays, graph.n_people))]
    rows, lengths, tallies = [], [], [Tally(len(windows)) for _ in MEASURES]
    common, changed = 0, False
    for summary in summaries:
        rows.append(summary.row)
        longest.append(summary.longest)
        lengths.append(summary.lengths)
        common += summary.common
        changed |= summary.changed
        for tally, values in zip(tallies, summary.extremes, strict=True):
            tally.add(values)
        if progress:
            progress(len(rows))
    table = pl.DataFrame(rows, ["max_order", "longest_span", "maximal_span_cores"], orient="row")
    unchanged = common / (len(rows) * graph.n_edges) if graph.n_edges else 1.0
    bands = [tally.bands().insert_column(0, windows) for tally in tallies]
    reshuffle = np.repeat(np.arange(len(rows), dtype=np.int32), [n.shape[1] for n in lengths])
    day, span, count = np.hstack(lengths)
    counts = pl.DataFrame({"reshuffle": reshuffle, "day": day, "span": span, "count": count})
    extremes = dict(zip(MEASURES, bands, strict=True))
    return Ensemble(table, unchanged, Pool(longest), counts, extremes, changed)


def _in_order(
    work: Callable[[int], _Summary], count: int, threads: int
) -> Generator[_Summary, None, None]:
    """`work(0)`, `work(1)`, ... from `threads`, never far ahead, so that a stop is prompt."""
    running: deque[Future[_Summary]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for done in range(count):
            for ahead in range(done + len(running), min(done + 2 * threads, count)):
                running.append(pool.submit(work, ahead))
            yield running.popleft().result()


def _orders_and_spans(cores: pl.DataFrame) -> tuple[Int64s, Int64s]:
    if missing := [name for name in ("order", "start", "end") if name not in cores.columns]:
        raise InputError(
            f"The table has no column {missing[0]!r}: give one with order, start and end, "
            "such as cores.maximal() or cores.groups()."
        )
    return cores["order"].to_numpy(), (cores["end"] - cores["start"] + 1).to_numpy()


def _count_lengths(day: Int64s, span: Int64s) -> Int32s:
    """Three rows: each distinct day and span, and how often it occurs."""
    stride = span.max(initial=0) + 1
    keys, counts = np.unique(day * stride + span, return_counts=True)
    return np.array([*np.divmod(keys, stride), counts], dtype=np.int32)
