"""Many reshuffles of one graph, kept as summaries."""

from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl

from spancores import limits
from spancores.analysis.extremes import MEASURES, extremes_of_starts
from spancores.arrays import Floats, Int32s, Int64s
from spancores.cores.sweep import sweep_top
from spancores.cores.tables import maximal_flags
from spancores.errors import check_whole
from spancores.nulls.bands import Tally, bands_of_columns
from spancores.nulls.models import differ, shuffler
from spancores.nulls.significance import Pool, longest_spans
from spancores.record.graph import TemporalGraph
from spancores.seeds import stream
from spancores.threads import core_count

Progress = Callable[[int], None]

# Each reshuffle under way holds a copy of the graph and its sweep. So a large graph gets fewer
# threads than a machine may have cores, or its memory would grow with them.
_EDGES_AT_ONCE = 12_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble:
    """What the reshuffles of a null model held. Made by `run_ensemble`.

    `table` has a row per reshuffle: `max_order`, `longest_span` and `maximal_span_cores`. The other
    fields are internal. `pool` has the longest span of each order, in record and reshuffles.
    `lengths` counts maximal span-cores by reshuffle, day and span. `extremes` has the bands of
    each measure. `changed` is whether any reshuffle differs from the record.
    """

    table: pl.DataFrame
    pool: Pool
    lengths: pl.DataFrame
    extremes: dict[str, pl.DataFrame]
    changed: bool

    def __repr__(self) -> str:
        return f"<Ensemble: {self.table.height:,} reshuffles>"

    @property
    def longest(self) -> Int64s:
        """Internal: `longest[r, k - 1]` is the longest span of order `k` in reshuffle `r`."""
        return self.pool.longest

    def p_values(self, cores: pl.DataFrame, *, adjusted: bool = False) -> pl.Series:
        """The p-value of each span-core or group in `cores`: a frame with `order`, `start`, `end`.

        It is (1 + the reshuffles that hold, anywhere in the record, a span-core of at least that
        order and span) / (1 + the reshuffles). That allows for the search over time and people.
        The `adjusted` one also allows for trying every order (Westfall and Young's min-p): on data
        from the null model, at most 5% of records have any span-core with one of 0.05 or less.
        """
        order, span = cores["order"].to_numpy(), (cores["end"] - cores["start"] + 1).to_numpy()
        return pl.Series("p_value", self.pool.p_values(order, span, adjusted=adjusted))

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
    row: tuple[int, int, int]
    longest: Int64s
    lengths: Int32s
    extremes: Int64s
    changed: bool


def run_ensemble(
    graph: TemporalGraph,
    model: str = "degree",
    reshuffles: int = 100,
    seed: int = 0,
    min_span: int = 2,
    progress: Progress | None = None,
) -> Ensemble:
    """Reshuffle `graph` many times by the null `model`, and decompose each, on all cores.

    The result depends on `seed` and not on the number of cores. `progress` is called with the
    number of reshuffles done, and may raise to stop the run.
    """
    check_whole("number of reshuffles", reshuffles, 1, limits.RESHUFFLES)
    check_whole("minimum span", min_span, 1)
    draw = shuffler(graph, model)
    windows, days = graph.activity["window"], graph.activity["day"].to_numpy()

    def summarise(reshuffle: int) -> _Summary:
        edges = draw(stream(seed, reshuffle))
        top = sweep_top(edges, graph.n_people)
        cores = top.take(maximal_flags(top) & (top.span >= min_span))
        day = days[np.searchsorted(graph.arrays.windows, cores.start.astype(np.int32))]
        row = int(cores.order.max(initial=0)), int(cores.span.max(initial=0)), len(cores.order)
        lengths, extremes = _count_lengths(day, cores.span), extremes_of_starts(top, min_span)
        return _Summary(row, longest_spans(top), lengths, extremes, differ(edges, graph.arrays))

    longest = [longest_spans(sweep_top(graph.arrays, graph.n_people))]
    rows, lengths, tallies, changed = [], [], [Tally(len(windows)) for _ in MEASURES], False
    threads = min(core_count(), max(2, _EDGES_AT_ONCE // (graph.n_edges + 1)))
    for summary in _in_order(summarise, reshuffles, threads, progress):
        rows.append(summary.row)
        longest.append(summary.longest)
        lengths.append(summary.lengths)
        changed |= summary.changed
        for tally, values in zip(tallies, summary.extremes, strict=True):
            tally.add(values)
    table = pl.DataFrame(rows, ["max_order", "longest_span", "maximal_span_cores"], orient="row")
    bands = [tally.bands().insert_column(0, windows) for tally in tallies]
    reshuffle = np.repeat(np.arange(reshuffles, dtype=np.int32), [n.shape[1] for n in lengths])
    day, span, count = np.hstack(lengths)
    counts = pl.DataFrame({"reshuffle": reshuffle, "day": day, "span": span, "count": count})
    return Ensemble(table, Pool(longest), counts, dict(zip(MEASURES, bands, strict=True)), changed)


def _in_order(
    work: Callable[[int], _Summary], count: int, threads: int, progress: Progress | None
) -> Generator[_Summary, None, None]:
    """`work(0)`, `work(1)`, ... from `threads`, never far ahead, so that a stop is prompt."""
    running: deque[Future[_Summary]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for done in range(count):
            for ahead in range(done + len(running), min(done + 2 * threads, count)):
                running.append(pool.submit(work, ahead))
            summary = running.popleft().result()
            if progress:
                progress(done + 1)
            yield summary


def _count_lengths(day: Int64s, span: Int64s) -> Int32s:
    """Three rows: each distinct day and span, and how often it occurs."""
    stride = span.max(initial=0) + 1
    keys, counts = np.unique(day * stride + span, return_counts=True)
    return np.array([*np.divmod(keys, stride), counts], dtype=np.int32)
