"""A record of contacts, and how it is cut into windows."""

import warnings
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from spancores import limits
from spancores.arrays import Int64s, Integers
from spancores.errors import InputError, InputWarning
from spancores.lazy import cached_property
from spancores.notebook import PublicObject
from spancores.record.clock import Clock, Timeline
from spancores.record.covering import covered_windows, cut_down, each_window
from spancores.record.durations import (
    Duration,
    format_duration,
    parse_duration,
    parse_optional_duration,
)
from spancores.record.events import time_on_edges
from spancores.record.fitting import (
    DECOMPOSING,
    Overlong,
    Work,
    check_fit,
    check_overlong,
    find_overlong,
)
from spancores.record.graph import TemporalGraph, sort_edges
from spancores.wording import counted, option


@dataclass(frozen=True)
class ReadReport:
    """What the reader met, and what it assumed.

    `rows` counts the data rows read. Among them are self-contacts and repeats, rows whose partner
    is `nobody`, and those `filtered` out by the option `where`. `guesses` maps the name of each
    option that was not given to the value assumed, in the form that the option takes.
    `period` is the sensors' period in microseconds, if the times show one.
    `ignored` names the columns that the reading left out. `from_groups` says that each row listed
    a group, whose members were all paired. `people_file` names the people file, if the reader
    found it among the contacts.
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
    from_groups: bool = False
    people_file: str | None = None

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
        if self.people_file:
            sentences.append(f"People: {self.people_file}.")
        if self.ignored:
            sentences.append(f"Columns ignored: {', '.join(self.ignored)}.")
        return " ".join(sentences)


@dataclass(frozen=True, eq=False, repr=False)
class Contacts(PublicObject):
    """Who met whom, and when. `read_contacts` and `load` make it, and `to_graph` is the next step.

    `people` is a frame with a row for everyone in the record. It has the text column `id`, then
    a text column for each attribute, which is null where the value is unknown. `report` says what
    the reader found and assumed.

    >>> import spancores as sc
    >>> contacts = sc.load("demo-school")
    >>> contacts.people.columns
    ['id', 'class', 'gender']
    """

    # All but `people` and `report` is internal.
    # `rows` has `time` (Int64, microseconds on `clock`), and `i` and `j` (Int32, two different row
    # numbers of `people`). Contacts that last have an `end` too, which is exclusive.
    rows: pl.DataFrame
    people: pl.DataFrame
    clock: Clock
    report: ReadReport
    # If the file came cut into windows, their number. A row's `time` is then its window.
    given_windows: int | None = None
    # The name in the catalogue that the record was loaded from, if any.
    data_set: str | None = None
    # If the rows are visits, the names of the places. Instead of `j`, a row then has a `place`
    # (Int32, a position among these names), and `people` has those who were always alone too.
    places: pl.Series | None = None

    _documented = ("people", "report", "to_graph")

    def _facts(self) -> dict[str, int | str]:
        first, last = self.extent
        period, has_times = self.report.period, self.given_windows is None
        return {
            "Contacts" if self.places is None else "Visits": self.rows.height,
            "People": self.people.height,
            "Attributes": ", ".join(self.people.columns[1:]),
            "Windows": self.given_windows or "",
            "First": self.clock.label(first) if has_times else "",
            "Last": self.clock.label(last) if has_times else "",
            "Sensors' period": format_duration(period) if period and has_times else "",
            "Warnings": " ".join(self.report.warnings),
        }

    def __repr__(self) -> str:
        people = counted(self.people.height, "person", "people")
        if self.places is None:
            return f"<Contacts: {self.rows.height:,} among {people}>"
        visits, places = counted(self.rows.height, "visit"), counted(len(self.places), "place")
        return f"<Contacts: {visits} by {people} to {places}>"

    @cached_property
    def extent(self) -> tuple[int, int]:
        """Internal: the first time, and the last time or end."""
        ends = self.rows["end" if "end" in self.rows else "time"]
        return int(self.rows["time"].to_numpy().min()), int(ends.to_numpy().max())

    @cached_property
    def _overlong(self) -> Overlong | None:
        """The contacts that far outlast the rest of the record, if there are any."""
        if "end" not in self.rows.columns or self.given_windows is not None:
            return None
        return find_overlong(self.rows, self.people["id"], self.places, self.clock)

    @property
    def why_unmeasured(self) -> str | None:
        """Internal: a sentence that says why measured time is unknown, or None if it is known."""
        if self.places is not None:
            cause = "this record says who was at a place, and not who was in contact there"
        elif self.given_windows is not None:
            cause = "this record came in windows, with no times of contacts"
        elif "end" not in self.rows.columns and self.report.period is None:
            cause = "the contacts have no ends, and their times show no regular period of sensors"
        else:
            return None
        return f"Measured time is unknown, because {cause}."

    @property
    def caveat(self) -> str | None:
        """Internal: a sentence on what the edges mean, if nobody observed them pair by pair."""
        if self.places is not None:
            return (
                "Everyone at the same place in a window counts as in contact, so orders measure "
                "how many people a place held, and measured time is unknown."
            )
        if self.report.from_groups:
            return (
                "All the members of a listed group count as in contact with each other, so orders "
                "measure the size of the groups."
            )
        return None

    def to_graph(
        self,
        window: Duration = "5m",
        shift: Duration | None = None,
        min_contact: Duration | None = None,
    ) -> TemporalGraph:
        """Cut time into windows, and join two people in each window in which they had contact.

        Each length is text such as "20s" or "5m", a `timedelta`, or a number of seconds.

        - `window` is the length of a window. A record that came in windows keeps them, and
          `window` then only says how long each is.
        - `shift` lays the windows that much after local midnight, and not from midnight itself.
          They are still numbered from the first contact.
        - `min_contact` keeps an edge only if the pair has at least that much measured time in
          the window. The people and the windows stay as they are without it.

        >>> import polars as pl, spancores as sc
        >>> rows = [(0, "a", "b"), (20, "a", "b"), (40, "b", "c"), (80, "a", "b")]
        >>> contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"))
        >>> contacts.to_graph("1m").edges.rows()
        [(0, 'a', 'b'), (0, 'b', 'c'), (1, 'a', 'b')]
        >>> contacts.to_graph("1m", shift="30s").edges.rows()
        [(0, 'a', 'b'), (1, 'a', 'b'), (1, 'b', 'c')]
        >>> contacts.to_graph("1m", min_contact="40s").edges.rows()
        [(0, 'a', 'b')]
        """
        width, later, least = parse_cut(window, shift, min_contact)
        for warning in filter(None, [self.caveat, self.window_warning(width, later)]):
            warnings.warn(warning, InputWarning, stacklevel=2)
        graph = self.cut(width, shift=later, min_contact=least)
        if not graph.n_edges:
            warnings.warn(self.why_no_edges(), InputWarning, stacklevel=2)
        return graph

    def why_no_edges(self) -> str:
        """Internal: a sentence for when `cut` gave a graph with no edges, which has two causes."""
        if self.places is not None:
            return "No two people are at the same place in any window: choose a longer window."
        return (
            "No pair has the minimum contact in any window: choose a shorter "
            f"{option('min_contact')}, or a longer window."
        )

    def window_warning(self, width: int, shift: int = 0) -> str | None:
        """Internal: why windows of `width` microseconds would mislead, if they would."""
        period, (first, last) = self.report.period, self.extent
        if self.given_windows is None and first < last < self.timeline(width, shift).time(1):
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

    def warnings(self, width: int, shift: int = 0) -> list[str]:
        """Internal: every doubt about this record at windows of `width` microseconds."""
        own = [self.caveat, self.window_warning(width, shift)]
        return [*self.report.warnings, *filter(None, own)]

    def check_cut(self, width: int, shift: int = 0, min_contact: int = 0) -> None:
        """Internal: refuse a `shift` or a `min_contact` that makes no sense for this record."""
        if shift and self.given_windows is not None:
            raise InputError(
                "This record came in windows, with no times of contacts, so its windows cannot "
                f"be shifted: leave out {option('shift')}."
            )
        if min_contact and self.why_unmeasured:
            raise InputError(
                f"{self.why_unmeasured} So no minimum contact can be applied: leave out "
                f"{option('min_contact')}."
            )
        if min_contact > width:
            raise InputError(
                f"The minimum contact of {format_duration(min_contact)} is longer than a window "
                f"of {format_duration(width)}, so no pair could reach it: choose a shorter "
                f"{option('min_contact')}, or a longer window."
            )

    def cut(
        self, width: int, work: Work = DECOMPOSING, *, shift: int = 0, min_contact: int = 0
    ) -> TemporalGraph:
        """Internal: `to_graph` in microseconds. It refuses if `work` on the graph would not fit."""
        self.check_cut(width, shift, min_contact)
        if self._overlong:
            check_overlong(self._overlong, width, work)
        timeline = self.timeline(width, shift)
        first, last = self.windows_of_rows(timeline)
        n_windows = self.given_windows or int(last.max()) + 1
        if n_windows > limits.WINDOWS:
            raise InputError(
                f"Windows of {format_duration(width)} cut this record into {n_windows:,}, above "
                f"the limit of {limits.WINDOWS:,}: choose a longer window."
            )
        if "end" in self.rows.columns:
            covered = _covered(first, last, "edges" if self.places is None else "windows in all")
            check_fit(covered, min(covered, n_windows), width, work)
        if self.places is not None:
            # Imported here, so that reading any other record does not wait for Numba.
            from spancores.record.visits import pairs_of, presences

            present = presences(*self._in_each_window(first, last, "place"))
            window, i, j = pairs_of(present, self.places, timeline, work)
        elif min_contact:
            measured = time_on_edges(self.rows, self.report.period, timeline)
            enough = measured.filter(pl.col("length") >= min_contact)
            window, i, j = (enough[name].to_numpy() for name in ("window", "i", "j"))
        else:
            window, i, j = self._in_each_window(first, last, "j")
        edges = sort_edges(window, i, j, self.people.height)
        check_fit(len(edges.u), len(edges.windows), width, work)
        return TemporalGraph(edges, self.people, timeline, n_windows)

    def _in_each_window(
        self, first: Int64s, last: Int64s, other: str
    ) -> tuple[Integers, Integers, Integers]:
        """The window, `i` and the column `other` of each row, in every window that it covers."""
        i, others = self.rows["i"].to_numpy(), self.rows[other].to_numpy()
        if "end" not in self.rows.columns:
            return first, i, others
        row, window = each_window(first, last)
        return window, i[row], others[row]

    def timeline(self, width: int, shift: int = 0) -> Timeline:
        """Internal: the windows of `width` microseconds that this record is cut into."""
        if self.given_windows is not None:
            return Timeline(self.clock, 0, width)
        return Timeline.starting_at(self.clock, self.extent[0], width, shift)

    def windows_of_rows(self, timeline: Timeline) -> tuple[Int64s, Int64s]:
        """Internal: the first and the last window of each row. They differ if the row lasts."""
        if self.given_windows is not None:
            return self.rows["time"].to_numpy(), self.rows["time"].to_numpy()
        return covered_windows(self.rows, timeline)

    def rows_on_edges(self, graph: TemporalGraph) -> pl.DataFrame:
        """Internal: the part of `rows` that lies on the edges of `graph`, in the same order."""
        self.check_source_of(graph)
        arrays = graph.arrays
        window = arrays.window_of_edges().astype(np.int64)
        edges = pl.DataFrame({"window": window, "u": arrays.u, "v": arrays.v})
        rows = self.rows.with_columns(u=pl.min_horizontal("i", "j"), v=pl.max_horizontal("i", "j"))
        first, last = self.windows_of_rows(graph.timeline)
        return cut_down(rows, first, last, edges, graph.timeline).select(self.rows.columns)

    def check_source_of(self, graph: TemporalGraph) -> None:
        """Internal: refuse a `graph` that has other people or windows than these contacts give."""
        timeline = self.timeline(graph.timeline.width, graph.timeline.shift)
        if timeline != graph.timeline or not self.people["id"].equals(graph.people["id"]):
            raise InputError("These are not the contacts that the graph was made from.")


def parse_cut(
    window: Duration, shift: Duration | None, min_contact: Duration | None
) -> tuple[int, int, int]:
    """The arguments of `to_graph` in microseconds, with 0 for one that is left out."""
    return (
        parse_duration(window, "window length"),
        parse_optional_duration(shift, "shift"),
        parse_optional_duration(min_contact, "minimum contact"),
    )


def _covered(first: Int64s, last: Int64s, what: str) -> int:
    """How many windows the intervals `first..last` cover in all. A refusal calls them `what`."""
    total = int((last - first + 1).sum())
    if total > limits.EDGES:
        raise InputError(
            f"The intervals cover {total:,} {what} at this window length, above the limit of "
            f"{limits.EDGES:,}: choose a longer window, or check the end times."
        )
    return total
