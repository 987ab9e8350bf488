"""The part of a study that is in sight: its days, its zoom and its filters."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl

from spancores.analysis.heatmap import staircases
from spancores.arrays import Flags
from spancores.cores.decomposition import Decomposition
from spancores.errors import InputError
from spancores.lazy import cached_property
from spancores.record.durations import DAY, HOUR
from spancores.record.graph import TemporalGraph
from spancores.record.opening_hours import OpeningHours, parse_opening_hours
from spancores.record.periods import parse_periods
from spancores_dashboard.drawing.theme import OrderScale
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.state.chance import Chance
from spancores_dashboard.state.study import Study
from spancores_dashboard.state.view import Core

MOST_TABS = 16

# With windows this long, one day is too few of them to look at.
_COARSE = 4 * HOUR


class Scene:
    """Resolves what the view leaves open or gets wrong, such as a day without contacts.

    `widths` are those of the browser's charts, in pixels.
    """

    def __init__(self, study: Study, widths: Mapping[str, int] | None = None) -> None:
        self.study, self.chance, self.widths = study, Chance(study), widths or {}
        self.view, self.source, self.stored = study.view, study.source, study.stored

    def changed(self, **changes: Any) -> "Scene":
        """The same, with some fields of the view changed."""
        return Scene(self.study.changed(**changes), self.widths)

    @property
    def graph(self) -> TemporalGraph:
        """The graph that is shown."""
        return self.study.graph

    @property
    def cores(self) -> Decomposition:
        """Its span-cores."""
        return self.study.cores

    @property
    def coarse(self) -> bool:
        """Whether the whole record is shown at first, and not its first day."""
        return self.view.width >= _COARSE

    @property
    def ranged(self) -> bool:
        """Whether days are chosen by a range and not by tabs."""
        return self.coarse or self.graph.days.height > MOST_TABS

    @cached_property
    def shown(self) -> pl.DataFrame:
        """The rows of `graph.days` that are shown: at least one."""
        days, wanted = self.graph.days, self.view.day
        if wanted is None or (len(wanted) == 1 and self.view.width >= DAY):
            # A stray early row should not make an empty day the first thing that is seen.
            first = self.study.maximal["start"].first() or 0
            return days if self.coarse else days.filter(pl.col("last") >= first).head(1)
        chosen = days.filter(pl.col("day").is_between(wanted[0], wanted[-1]))
        return (
            chosen if chosen.height else days.filter(pl.col("day") > wanted[0]).vstack(days[-1])[0]
        )

    @cached_property
    def days(self) -> range:
        """The numbers of the days shown."""
        return range(self.shown["day"][0], self.shown["day"][-1] + 1)

    @cached_property
    def windows(self) -> range:
        """The windows of those days, from the first contact to the last."""
        return range(self.shown["first"][0], self.shown["last"][-1] + 1)

    def neighbour(self, direction: int) -> range | None:
        """As many days with contacts as are shown, just before (-1) or just after (1) them."""
        day, count = self.graph.days["day"], self.shown.height
        before, after = day.filter(day < self.days.start), day.filter(day >= self.days.stop)
        others = before.tail(count) if direction < 0 else after.head(count)
        return range(others[0], others[-1] + 1) if len(others) else None

    def date_label(self, window: int, *, year: bool = False) -> str:
        """The day on which `window` starts. A long record's days always have their year."""
        graph = self.study.recorded.graph
        year = year or graph.n_windows * self.view.width > 300 * DAY
        return graph.timeline.clock.date_label(graph.timeline.time(window), year=year)

    @property
    def days_label(self) -> str:
        """The days shown, in words."""
        first, last = (self.date_label(self.windows[end], year=True) for end in (0, -1))
        return first if first == last else f"{first} – {last}"

    @property
    def periods(self) -> str:
        """The named periods, as typed or as the catalogue has them."""
        return self.source.periods if self.view.periods is None else self.view.periods

    @property
    def hours(self) -> str:
        """The opening hours, as typed or as the catalogue has them."""
        return self.source.hours if self.view.hours is None else self.view.hours

    @cached_property
    def opening_hours(self) -> OpeningHours | None:
        """The same, parsed."""
        return parse_opening_hours(self.hours) if self.hours.strip() else None

    def zoomed(self, windows: range) -> range:
        """What the zoom leaves in sight of `windows`."""
        zoom = self.view.zoom or windows
        return range(max(zoom.start, windows.start), min(zoom.stop, windows.stop)) or windows

    @cached_property
    def time(self) -> TimeAxis:
        """The axis of the time charts."""
        selected = self.view.core.windows if self.view.core else None
        periods = parse_periods(self.periods)
        return TimeAxis(
            self.graph.timeline, self.zoomed(self.windows), periods, selected=selected, live=True
        )

    @cached_property
    def cursor(self) -> int:
        """The window of the time cursor. At first, where the selection starts, or early on."""
        windows, view = self.time.windows, self.view
        default = view.core.start if view.core else windows[len(windows) // 8]
        return min(max(default if view.cursor is None else view.cursor, windows[0]), windows[-1])

    @cached_property
    def orders(self) -> OrderScale:
        """The colours of orders. They are the same on every day."""
        highest = self.study.maximal["order"].to_numpy().max(initial=1)
        if self.view.null:
            highest = max(highest, self.chance.reshuffled.summary(self.view.min_span)["max_order"])
        return OrderScale(int(highest))

    @cached_property
    def only(self) -> tuple[str, str] | None:
        """The attribute and the value that span-cores must include."""
        if self.view.only is None:
            return None
        for name in self.graph.attributes:
            if self.view.only.startswith(f"{name}="):
                return name, self.view.only.removeprefix(f"{name}=")
        raise InputError(f"The filter {self.view.only!r} names no attribute of this data set.")

    @cached_property
    def among(self) -> Flags | None:
        """Who has that value."""
        if self.only is None:
            return None
        name, value = self.only
        return (self.graph.people[name] == value).fill_null(False).to_numpy()

    @cached_property
    def day_cores(self) -> pl.DataFrame:
        """The maximal span-cores that start on the days shown, with any `p_value`."""
        cores = self.study.maximal.filter(
            pl.col("start").is_between(self.windows[0], self.windows[-1])
        )
        return self.tested(cores)

    def tested(self, cores: pl.DataFrame) -> pl.DataFrame:
        """Span-cores or groups with `p_value` and `adjusted_p_value`, once those are known."""
        if (ensemble := self.chance.ensemble) is None:
            return cores
        adjusted = ensemble.p_values(cores, adjusted=True)
        return cores.with_columns(ensemble.p_values(cores), adjusted_p_value=adjusted)

    def filtered(self, cores: pl.DataFrame) -> pl.DataFrame:
        """Those of the maximal `cores` that pass the filters."""
        cores = cores.filter(pl.col("order") >= self.view.min_order)
        if self.among is None:
            return cores
        wanted = self.graph.people["id"].filter(self.among).implode()
        return cores.filter(pl.col("members").list.eval(pl.element().is_in(wanted)).list.any())

    def stairs(self, cores: Decomposition) -> pl.DataFrame:
        """The longest `span` of each `order` from each `start` in sight that passes the filters."""
        return staircases(cores, self.time.windows, self.among).filter(
            pl.col("span") >= self.view.min_span, pl.col("order") >= self.view.min_order
        )

    @cached_property
    def unfiltered(self) -> "Scene":
        """The same days with no zoom and no filter."""
        return self.changed(zoom=None, min_order=1, only=None)

    @cached_property
    def longest(self) -> Core | None:
        """The longest span-core of `stairs`. It is maximal, unless it carries on from before."""
        if not (stairs := self.stairs(self.cores)).height:
            return None
        start, order, span = stairs.sort("span", "order", descending=True, maintain_order=True).row(
            0
        )
        return Core(order, start, start + span - 1)

    @cached_property
    def present(self) -> Flags:
        """Who has a contact on the days shown."""
        return self.stored(("people", self.windows), lambda: _people_in(self.graph, self.windows))

    @property
    def people_present(self) -> int:
        """How many they are."""
        return int(self.present.sum())

    @cached_property
    def person(self) -> int | None:
        """The row number of the chosen person."""
        return None if self.view.person is None else self.number(self.view.person)

    def number(self, person: str) -> int:
        """The row number of the person with this id."""
        number = self.graph.people["id"].index_of(person)
        if number is None:
            raise InputError(f"There is no person {person!r} in {self.source.title}.")
        return number


def _people_in(graph: TemporalGraph, windows: range) -> Flags:
    _, _, u, v = graph.arrays.part(graph.arrays.slots(windows[0], windows[-1]))
    present = np.zeros(graph.n_people, dtype=np.bool_)
    present[u] = present[v] = True
    return present
