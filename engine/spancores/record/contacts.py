"""A record of contacts, and how it is cut into windows."""

import warnings
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from spancores import limits
from spancores.arrays import Int64s
from spancores.errors import InputError, InputWarning
from spancores.lazy import cached_property
from spancores.record.clock import Clock, Timeline
from spancores.record.durations import Duration, format_duration, parse_duration
from spancores.record.fitting import (
    DECOMPOSING,
    Overlong,
    Work,
    check_fit,
    check_overlong,
    find_overlong,
)
from spancores.record.graph import TemporalGraph, sort_edges
from spancores.wording import option


@dataclass(frozen=True)
class ReadReport:
    """What the reader met, and what it assumed.

    `rows` counts the data rows read. Among them are self-contacts and repeats, rows whose partner
    is `nobody`, and those `filtered` out by the option `where`. `guesses` maps the name of each
    option that was not given to the value assumed, in the form that the option takes.
    `period` is the sensors' period in microseconds, if the times show one.
    `ignored` names the columns that the reading left out.
    """

    rows: int
    self_contacts: int = 0
    repeats: int = 0
    skipped_lines: int = 0
    period: int | None = None
    guesses: dict[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    nobody: int = 0
    filtered: int = 0
    ignored: tuple[str, ...] = ()

    def __str__(self) -> str:
        guesses = "; ".join(f"{name} = {value}" for name, value in self.guesses.items())
        counts = {"Rows read": self.rows, "self-contacts": self.self_contacts}
        counts |= {"repeats": self.repeats, "skipped lines": self.skipped_lines}
        dropped = {"with nobody": self.nobody, "filtered out": self.filtered}
        counts |= {name: count for name, count in dropped.items() if count}
        text = "; ".join(f"{name}: {count:,}" for name, count in counts.items())
        sentences = [f"{text}."]
        if guesses:
            sentences.append(f"Guessed: {guesses}.")
        if self.ignored:
            sentences.append(f"Columns ignored: {', '.join(self.ignored)}.")
        return " ".join(sentences)


@dataclass(frozen=True, eq=False, repr=False)
class Contacts:
    """Who met whom, and when. Made by `read_contacts` and `load`.

    `people` has the text column `id`, then one text column for each attribute, null where the
    value is unknown. It lists exactly the people who have a contact.

    `rows` is internal. It has `time` (Int64, microseconds on `clock`) and `i` and `j` (Int32, two
    different row numbers of `people`). Contacts that last have `end` too, which is exclusive.
    If `given_windows` is set, the file came cut into that many windows, and `time` is a window.
    """

    rows: pl.DataFrame
    people: pl.DataFrame
    clock: Clock
    report: ReadReport
    given_windows: int | None = None

    def __repr__(self) -> str:
        return f"<Contacts: {self.rows.height:,} among {self.people.height:,} people>"

    @cached_property
    def extent(self) -> tuple[int, int]:
        """The first time, and the last time or end."""
        ends = self.rows["end" if "end" in self.rows else "time"]
        return int(self.rows["time"].to_numpy().min()), int(ends.to_numpy().max())

    @cached_property
    def _overlong(self) -> Overlong | None:
        """The contacts that far outlast the rest of the record, if there are any."""
        if "end" not in self.rows.columns or self.given_windows is not None:
            return None
        return find_overlong(self.rows, self.people["id"], self.clock)

    def to_graph(self, window: Duration = "5m") -> TemporalGraph:
        """Cut time into windows: an edge is a pair with at least one contact in a window.

        `window` is text such as "20s" or "5m", a `timedelta`, or a number of seconds. A record
        that came in windows keeps them, and `window` then only says how long each is.
        """
        width = parse_duration(window, "window length")
        if warning := self.window_warning(width):
            warnings.warn(warning, InputWarning, stacklevel=2)
        return self.cut(width)

    def window_warning(self, width: int) -> str | None:
        """Why windows of `width` microseconds would mislead, if they would."""
        period, (first, last) = self.report.period, self.extent
        if self.given_windows is None and first < last < self.timeline(width).time(1):
            return (
                f"The whole record lasts {format_duration(last - first)}, within one window of "
                f"{format_duration(width)}: choose a shorter window, or check {option('unit')}."
            )
        if period is None or width >= period:
            return None
        return (
            f"The window of {format_duration(width)} is shorter than the sensors' period of "
            f"{format_duration(period)}, so no span can last: choose a longer window."
        )

    def warnings(self, width: int) -> list[str]:
        """Every doubt about this record at windows of `width` microseconds."""
        return [*self.report.warnings, *filter(None, [self.window_warning(width)])]

    def cut(self, width: int, work: Work = DECOMPOSING) -> TemporalGraph:
        """The graph for windows of `width` microseconds, unless `work` on it would not fit."""
        if self._overlong:
            check_overlong(self._overlong, width, work)
        timeline = self.timeline(width)
        first, last = self.windows_of_rows(timeline)
        n_windows = self.given_windows or int(last.max()) + 1
        if n_windows > limits.WINDOWS:
            raise InputError(
                f"Windows of {format_duration(width)} cut this record into {n_windows:,}, above "
                f"the limit of {limits.WINDOWS:,}: choose a longer window."
            )
        i, j = self.rows["i"].to_numpy(), self.rows["j"].to_numpy()
        if "end" in self.rows.columns:
            covered = _covered(first, last)
            check_fit(covered, min(covered, n_windows), width, work)
            row, first = _expand(first, last)
            i, j = i[row], j[row]
        edges = sort_edges(first, i, j, self.people.height)
        check_fit(len(edges.u), len(edges.windows), width, work)
        return TemporalGraph(edges, self.people, timeline, n_windows)

    def timeline(self, width: int) -> Timeline:
        """The windows of `width` microseconds that this record is cut into."""
        if self.given_windows is not None:
            return Timeline(self.clock, 0, width)
        return Timeline.starting_at(self.clock, self.extent[0], width)

    def windows_of_rows(self, timeline: Timeline) -> tuple[Int64s, Int64s]:
        """The first and the last window of each row. They differ only for contacts that last."""
        time = self.rows["time"].to_numpy()
        if self.given_windows is not None:
            return time, time
        first = time - timeline.origin
        first //= timeline.width
        if "end" not in self.rows.columns:
            return first, first
        last = (self.rows["end"].to_numpy() - 1 - timeline.origin) // timeline.width
        return first, np.maximum(first, last)


def _covered(first: Int64s, last: Int64s) -> int:
    """How many edges the intervals `first..last` cover, repeats and all."""
    total = int((last - first + 1).sum())
    if total > limits.EDGES:
        raise InputError(
            f"The intervals cover {total:,} edges at this window length, above the limit of "
            f"{limits.EDGES:,}: choose a longer window, or check the end times."
        )
    return total


def _expand(first: Int64s, last: Int64s) -> tuple[Int64s, Int64s]:
    """The row and the window of every window that they cover."""
    counts = last - first + 1
    row = np.repeat(np.arange(len(counts)), counts)
    return row, np.arange(len(row)) + (first - (np.cumsum(counts) - counts))[row]
