"""A view, resolved against its record: which days, windows and people it means."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import polars as pl

from spancores.arrays import Flags
from spancores.cores.decomposition import Decomposition
from spancores.errors import InputError
from spancores.lazy import cached_property
from spancores.record.contacts import parse_cut
from spancores.record.durations import DAY, HOUR
from spancores.record.graph import TemporalGraph
from spancores.record.periods import parse_periods
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.state.chance import Chance
from spancores_dashboard.state.running.results import Results
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.study import Settings, Study, Thresholds, cached
from spancores_dashboard.state.view import View

# With windows this long, one day is too few of them to look at.
_COARSE = 4 * HOUR

# A legend with more values than this is unreadable, so the rarest are shown as "Others".
_MOST_VALUES = 33


class Scene:
    """What every chart and page is given. It lives for one request.

    It decides what the view leaves open, such as the first day to show, and corrects what the
    record does not have, such as a day without contacts. It computes no results: those are plain
    functions of a scene, beside the charts that need them.

    `widths` are those of the browser's charts, in pixels.
    """

    # A scene knows the whole view, so a cached function that took one could depend on anything.
    __hash__ = None  # type: ignore[assignment]

    # On a sheet, the scenes of all the panels that show the same chart. A scale that a chart works
    # out from its data, such as the colours of orders, covers all of them.
    peers: Sequence["Scene"] = ()

    def __init__(
        self,
        view: View,
        sources: Sources,
        results: Results,
        widths: Mapping[str, int] | None = None,
    ) -> None:
        self.view, self.sources, self.widths = view, sources, widths or {}
        self.source = sources.find(view.data)
        self.thresholds = Thresholds(view.longer_than, view.ratio, view.rule)
        cut = parse_cut(view.window, view.shift, view.min_contact)
        settings = Settings(*cut, self.thresholds if view.clean else None)
        self.study = Study(self.source, settings, results)

    def changed(self, **changes: Any) -> "Scene":
        """The scene of this view with some of its fields changed."""
        other = Scene(replace(self.view, **changes), self.sources, self.study.results, self.widths)
        if other.study.cache_key == self.study.cache_key:
            other.study = self.study  # It holds its graph even if the cache has no room for it.
        return other

    @property
    def graph(self) -> TemporalGraph:
        """The graph that is shown."""
        return self.study.graph

    @property
    def cores(self) -> Decomposition:
        """The span-cores of that graph."""
        return self.study.cores

    @cached_property
    def chance(self) -> Chance:
        """The view's null model, and its results on that graph."""
        return Chance(self.study, self.view)

    @property
    def coarse(self) -> bool:
        """Whether windows are so long that the whole record is shown at first, and not one day."""
        return self.view.width >= _COARSE

    @cached_property
    def shown(self) -> pl.DataFrame:
        """The rows of `graph.days` that are shown. There is always at least one."""
        wanted = self.view.day
        if wanted is None or (len(wanted) == 1 and self.view.width >= DAY):
            return self.graph.days if self.coarse else _first_day(self.study, self.view.min_span)
        return _days_within(self.study, wanted)

    @cached_property
    def days(self) -> range:
        """The numbers of the days shown."""
        return range(self.shown["day"][0], self.shown["day"][-1] + 1)

    @cached_property
    def windows(self) -> range:
        """The windows of those days, from the first contact to the last."""
        return range(self.shown["first"][0], self.shown["last"][-1] + 1)

    def date_label(self, window: int, *, year: bool = False) -> str:
        """The day on which `window` starts. A long record's days always have their year."""
        graph = self.study.recorded.graph
        year = year or graph.n_windows * self.view.width > 300 * DAY
        return graph.timeline.day_label(window, year=year)

    @property
    def days_label(self) -> str:
        """The days shown, in words."""
        first, last = (self.date_label(self.windows[end], year=True) for end in (0, -1))
        return first if first == last else f"{first} – {last}"

    @property
    def hours_label(self) -> str:
        """The same, with the hours of a single day: a record often covers only part of one."""
        if self.shown.height > 1 or self.coarse:
            return self.days_label
        hours = self.graph.timeline.interval_label(self.windows[0], self.windows[-1])
        return f"{self.days_label}, {hours}"

    @property
    def periods(self) -> str:
        """The named periods, as the user typed them or else as the catalogue has them."""
        return self.source.periods if self.view.periods is None else self.view.periods

    def zoomed(self, windows: range) -> range:
        """The part of `windows` inside the zoom, or all of them if the zoom lies elsewhere."""
        zoom = self.view.zoom or windows
        return range(max(zoom.start, windows.start), min(zoom.stop, windows.stop)) or windows

    @cached_property
    def time(self) -> TimeAxis:
        """The axis of the time charts. Its `windows` are the ones *in sight*."""
        selected = self.view.core.windows if self.view.core else None
        periods = parse_periods(self.periods)
        return TimeAxis(
            self.graph.timeline, self.zoomed(self.windows), periods, selected=selected, live=True
        )

    @cached_property
    def colour(self) -> tuple[str, list[str]]:
        """The attribute that colours people, and its values. Blank if there are no attributes."""
        names = self.study.recorded.graph.attributes
        if not names:
            return "", []
        name = self.view.colour if self.view.colour in names else names[0]
        return name, self.study.values(name, _MOST_VALUES)

    @cached_property
    def only(self) -> tuple[str, str] | None:
        """The attribute filter, as the attribute and the value that span-cores must include."""
        if self.view.only is None:
            return None
        for name in self.graph.attributes:
            if self.view.only.startswith(f"{name}="):
                return name, self.view.only.removeprefix(f"{name}=")
        raise InputError(f"The filter {self.view.only!r} names no attribute of this data set.")

    @cached_property
    def among(self) -> Flags | None:
        """For each person, whether they have the value of the attribute filter, if that is on."""
        return None if self.only is None else people_with(self.graph, *self.only)

    def number(self, person: str) -> int:
        """The row number of the person with this id."""
        number = self.graph.people["id"].index_of(person)
        if number is None:
            raise InputError(f"There is no person {person!r} in {self.source.title}.")
        return number


def people_with(graph: TemporalGraph, attribute: str, value: str) -> Flags:
    """For each person, whether their `attribute` has this `value`."""
    return (graph.people[attribute] == value).fill_null(False).to_numpy()


@cached
def _first_day(study: Study, min_span: int) -> pl.DataFrame:
    """The day of the first maximal span-core. A stray early row should not open an empty day."""
    starts = study.cores.maximal_members(min_span)[0].start
    return study.graph.days.filter(pl.col("last") >= (starts.min() if len(starts) else 0)).head(1)


@cached
def _days_within(study: Study, wanted: range) -> pl.DataFrame:
    """The `wanted` days that have contacts. If none has, the next that does, or else the last."""
    days = study.graph.days
    chosen = days.filter(pl.col("day").is_between(wanted[0], wanted[-1]))
    return chosen if chosen.height else days.filter(pl.col("day") > wanted[0]).vstack(days[-1])[0]
