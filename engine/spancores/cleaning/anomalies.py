"""Find and remove the contacts of stuck sensors, which look like groups that last for days.

The procedure is that of Galimberti et al. (2018). On the interval of each maximal span-core longer
than a threshold, the members of that interval's order-1 span-core are anomalous. The *person
filter* removes the edges with an anomalous end. The *window filter* then empties each window that
had more than `ratio` times the edges it has left.

That rule, `maximal`, misses a pile whose interval lies inside a longer pile's. The rule `all` takes
every span-core longer than the threshold, so no longer span survives it.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import polars as pl

from spancores import limits
from spancores.arguments import checking_objects
from spancores.arrays import Flags, Int64s, Integers
from spancores.cleaning.kept_contacts import kept_contacts
from spancores.cleaning.names import RULES
from spancores.cleaning.spells import Spells, find_spells, long_intervals, longest_spells
from spancores.cores.decomposition import Decomposition
from spancores.cores.runs import run_ends
from spancores.errors import InputError
from spancores.notebook import PublicObject
from spancores.record.contacts import Contacts
from spancores.record.durations import Duration, format_duration, parse_duration
from spancores.record.graph import TemporalGraph
from spancores.record.opening_hours import OpeningHours, parse_opening_hours
from spancores.wording import counted

STEPS = ("person", "window")


@dataclass(frozen=True, eq=False, repr=False)
class Cleaning(PublicObject):
    """The result of `clean`: the cleaned `graph`, and an account of what was removed.

    - `windows` has a row for each `window` that had edges. It counts the edges as `recorded`,
      after the person filter (`after_person`), and after the window filter too (`after_window`).
    - `intervals` lists the intervals that lasted too long: their `start`, `end` and highest
      `order`, and the `size` of their span-core of order 1. With the rule "all", it lists only
      those that are somebody's longest.
    - `people` lists the people who were flagged, the most often first: their `id`, the number of
      `windows` in which they were flagged, and the `start` and `end` of their longest interval.
    - `longest_span` is the longest span that is left, in windows.

    Here the badges of a and b lie together for four hours:

    >>> import polars as pl, spancores as sc
    >>> rows = [(0, 14_400, "a", "b"), (18_000, 18_600, "c", "d")]
    >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "end", "i", "j"], orient="row"))
    >>> cleaning = sc.clean(sc.decompose(contacts.to_graph("5m")))
    >>> cleaning.people.rows()
    [('a', 48, 0, 47), ('b', 48, 0, 47)]
    >>> cleaning.graph.edges.rows()
    [(60, 'c', 'd'), (61, 'c', 'd')]
    """

    graph: TemporalGraph
    windows: pl.DataFrame
    intervals: pl.DataFrame
    people: pl.DataFrame
    longest_span: int

    _documented = ("contacts", "graph", "intervals", "longest_span", "people", "summary")

    def _facts(self) -> dict[str, int | str]:
        edges = int(self.windows["recorded"].sum())
        return {
            "Edges recorded": edges,
            "Edges removed": edges - self.graph.n_edges,
            "People flagged": self.people.height,
            "Intervals flagged": self.intervals.height,
            "Longest span left": format_duration(self.longest_span * self.graph.timeline.width),
        }

    def __repr__(self) -> str:
        edges = int(self.windows["recorded"].sum())
        return f"<Cleaning: {edges - self.graph.n_edges:,} of {counted(edges, 'edge')} removed>"

    def summary(self, open: str | None = None) -> dict[str, int | float | None]:
        """Count the recorded `edges`, and those `removed_by_person` and `removed_by_window`.

        `open` gives the opening hours of the place, such as "08:30-17:30". An edge outside them
        is known to be false, and the result then also has the `precision` (the share of removed
        edges that were false) and the `recall` (the share of false edges that were removed).

        >>> import spancores as sc
        >>> sc.clean(sc.decompose(sc.load("demo-school").to_graph()), longer_than="3h").summary()
        {'edges': 73455, 'removed_by_person': 0, 'removed_by_window': 0}
        """
        edges, left = int(self.windows["recorded"].sum()), int(self.windows["after_person"].sum())
        summary: dict[str, int | float | None] = {
            "edges": edges,
            "removed_by_person": edges - left,
            "removed_by_window": left - self.graph.n_edges,
        }
        if open is not None:
            scores = self.scores(parse_opening_hours(open))
            summary |= scores.select("precision", "recall").row(-1, named=True)
        return summary

    def scores(self, hours: OpeningHours) -> pl.DataFrame:
        """Internal: the edges `removed` and `removed_open`, `precision` and `recall`, by `step`.

        An edge outside `hours` is a true anomaly. Precision is null if nothing is removed, and
        recall if nothing was recorded outside the hours.
        """
        is_open = hours.is_open(self.graph.timeline, self.windows["window"].to_numpy())
        recorded = self.windows["recorded"].to_numpy()
        removed = recorded - np.stack([self.windows[f"after_{step}"] for step in STEPS])
        scores = _scores(removed.sum(1), removed[:, ~is_open].sum(1), recorded[~is_open].sum())
        return scores.insert_column(0, pl.Series("step", STEPS))

    @checking_objects
    def contacts(self, contacts: Contacts) -> Contacts:
        """The part of the original `contacts` that makes the edges of the cleaned graph.

        They keep their times and ids, and so their measured time. If the graph was made with
        `min_contact`, the contacts that fell short of it are left out too.

        With the same window and shift, they give the cleaned graph's edges at the same clock
        times, although the windows are numbered from the first contact that is left. There is one
        exception, which their `report.warnings` states: if the whole first day is removed, windows
        that do not divide a day may start at other times.

        >>> import polars as pl, spancores as sc
        >>> rows = [(0, 14_400, "a", "b"), (18_000, 18_600, "c", "d")]
        >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "end", "i", "j"], orient="row"))
        >>> sc.clean(sc.decompose(contacts.to_graph("5m"))).contacts(contacts)
        <Contacts: 1 among 2 people>
        """
        return kept_contacts(contacts, self.graph)


def clean(
    cores: Decomposition, longer_than: Duration = "110m", ratio: float = 1.5, rule: str = "maximal"
) -> Cleaning:
    """Remove the edges of stuck sensors, such as badges that lay together in a box overnight.

    The people in a span-core that lasts `longer_than` the threshold are flagged, and lose their
    edges for as long as it lasts. Then each window that had more than `ratio` times the edges
    that it has left is emptied. The defaults are those of Galimberti et al. (2018).

    The `rule` "maximal" acts on the maximal span-cores above the threshold, and can leave others
    that are as long. The rule "all" acts on every one, and leaves no span above the threshold.

    >>> import spancores as sc
    >>> clean(sc.decompose(sc.load("demo-school").to_graph()), longer_than="3h")
    <Cleaning: 0 of 73,455 edges removed>
    """
    if rule not in RULES:
        raise InputError(f"There is no rule {rule!r}: choose from {', '.join(RULES)}.")
    graph = cores.graph
    recorded = np.diff(graph.arrays.offsets)
    needed = _edges_needed(recorded, ratio)
    threshold = parse_duration(longer_than, "threshold") // graph.timeline.width
    intervals = long_intervals(cores, threshold, rule)
    spells, sizes = find_spells(cores, intervals)

    kept = longest_spells(graph.arrays, spells, graph.n_people) == 0
    left = np.add.reduceat(kept, graph.arrays.offsets[:-1], dtype=np.int64)
    survives = left >= needed
    cleaned = graph.keeping(kept & np.repeat(survives, recorded))
    return Cleaning(
        cleaned,
        graph.activity.select(
            "window", recorded="edges", after_person=left, after_window=left * survives
        ),
        pl.DataFrame(
            {
                "start": intervals.start,
                "end": intervals.end,
                "order": intervals.order,
                "size": sizes,
            }
        ),
        _accused(graph, spells),
        _longest_span(cleaned),
    )


def threshold_curve(
    cores: Decomposition, hours: OpeningHours, ratio: float = 1.5, rule: str = "maximal"
) -> pl.DataFrame:
    """The `precision` and `recall` after each `step`, for every threshold at the cost of one.

    `longer_than` runs from 1 window to the longest span, at which nothing is removed.
    """
    graph = cores.graph
    recorded = np.diff(graph.arrays.offsets)
    needed = _edges_needed(recorded, ratio)
    closed = np.repeat(~hours.is_open(graph.timeline, graph.arrays.windows), recorded)
    spells, _ = find_spells(cores, long_intervals(cores, 1, rule))
    # An edge's *level* is the lowest threshold at which it is kept. A window is kept from the
    # lowest threshold that leaves it the edges it needs.
    by_person = longest_spells(graph.arrays, spells, graph.n_people)
    stride = int(cores.top.span.max(initial=1)) + 1
    ranked = np.sort(np.repeat(np.arange(len(recorded)) * stride, recorded) + by_person)
    window_level = ranked[graph.arrays.offsets[:-1] + needed - 1] % stride
    by_window = np.maximum(by_person, np.repeat(window_level, recorded))
    return pl.concat(
        _curve(levels, closed, stride).select(
            "longer_than", pl.lit(step).alias("step"), "precision", "recall"
        )
        for step, levels in zip(STEPS, (by_person, by_window), strict=True)
    )


def _longest_span(graph: TemporalGraph) -> int:
    """The longest run of an edge, which is the longest span: found without decomposing again."""
    if not graph.n_edges:
        return 0
    ends = np.maximum.reduceat(run_ends(graph.arrays, graph.n_people, 1), graph.arrays.offsets[:-1])
    return int((ends - graph.arrays.windows).max()) + 1


def _accused(graph: TemporalGraph, spells: Spells) -> pl.DataFrame:
    person, longest = pl.col("person"), (pl.col("end") - pl.col("start")).arg_max()
    return (
        pl.DataFrame(spells._asdict())
        .group_by(person, maintain_order=True)
        .agg(pl.col("start", "end").get(longest).cast(pl.Int64))
        .select(
            pl.lit(graph.people["id"]).gather(person),
            pl.lit(spells.windows_of_people(graph.n_people)).gather(person).alias("windows"),
            "start",
            "end",
        )
        .sort("windows", descending=True, maintain_order=True)
    )


def _edges_needed(recorded: Int64s, ratio: float) -> Int64s:
    """The fewest edges that each window must have left, to pass the window filter."""
    if not ratio >= 1:
        raise InputError(f"The ratio must be at least 1, such as 1.5, not {ratio}.")
    # In whole numbers, because in floating point 23 > 1.15 * 20.
    exact = Fraction(min(float(ratio), limits.EDGES)).limit_denominator()
    return -(-recorded * exact.denominator // exact.numerator)


def _curve(levels: Integers, closed: Flags, stop: int) -> pl.DataFrame:
    """The scores at each threshold from 1 to below `stop`, given each edge's level."""

    def above_thresholds(levels: Integers) -> Int64s:
        return len(levels) - np.cumsum(np.bincount(levels, minlength=stop))[1:]

    scores = _scores(above_thresholds(levels), above_thresholds(levels[closed]), int(closed.sum()))
    return scores.with_columns(longer_than=np.arange(1, stop))


def _scores(removed: Int64s, removed_closed: Int64s, recorded_closed: int) -> pl.DataFrame:
    found = pl.Series(removed_closed)
    return pl.DataFrame(
        {
            "removed": removed,
            "removed_open": removed - removed_closed,
            "precision": found / pl.Series(removed),
            "recall": found / recorded_closed,
        }
    ).fill_nan(None)
