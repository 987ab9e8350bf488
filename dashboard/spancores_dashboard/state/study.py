"""The results for a whole record that several charts share, each computed once."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, Self, TypeVar

import polars as pl

from spancores.analysis.purity import commonest_values
from spancores.analysis.ranges import with_ranges
from spancores.cleaning.anomalies import Cleaning, clean
from spancores.cleaning.suggestion import Suggestion, suggest_threshold
from spancores.cores.decomposition import Decomposition, decompose, decompose_soon
from spancores.cores.listing import Members, frame_of
from spancores.errors import InputError
from spancores.lazy import cached_property
from spancores.reading.ids import in_natural_order
from spancores.record.contacts import Contacts
from spancores.record.fitting import EXPLORING
from spancores.record.graph import TemporalGraph
from spancores_dashboard.state.running.jobs import Progress
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.running.store import Store
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.view import View

Result = TypeVar("Result")

WINDOWS = ("20s", "1m", "2m", "5m", "10m", "15m", "30m", "1h")

# A legend with more values than this is unreadable, so the rarest are shown as "Others".
_MOST_VALUES = 33


class Study:
    """Lives for one request. What it computes goes to the store, under the settings it used."""

    def __init__(
        self, view: View, sources: Sources, store: Store, seen: dict[Hashable, Any] | None = None
    ) -> None:
        self.view, self.sources, self.store = view, sources, store
        self._seen = {} if seen is None else seen
        self.source = sources.find(view.data)
        self._recorded_key = (self.source.key, view.width)
        self._cleaning_key = (*self._recorded_key, view.threshold, view.ratio, view.rule)
        self.graph_key = self._cleaning_key if view.clean else self._recorded_key

    def changed(self, **changes: Any) -> Self:
        """The same, with some fields of the view changed."""
        return type(self)(replace(self.view, **changes), self.sources, self.store, self._seen)

    def stored(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """A result that depends on the graph, the minimum span, and what `key` names."""
        return self.store.get((key, self.graph_key, self.view.min_span), compute)

    def later(
        self, key: Hashable, label: str, compute: Callable[[Progress], Result]
    ) -> Later[Result]:
        """The same for long work, which a page describes by its `label` while it waits."""
        key = key, self.graph_key, self.view.min_span
        return Later(key, label, compute, self.store, self._seen)

    @cached_property
    def contacts(self) -> Contacts:
        """The contacts as read. Every view gets ranges for an attribute such as age from here."""

        def ranged() -> Contacts:
            contacts = self.store.get(("contacts", self.source.key), self.source.read)
            return replace(contacts, people=with_ranges(contacts.people))

        return self.store.get(("ranged", self.source.key), ranged)

    @cached_property
    def recorded(self) -> Decomposition:
        """The span-cores before any cleaning."""
        key, width = ("cores", self._recorded_key), self.view.width
        return self.store.get(key, lambda: decompose_soon(self.contacts.cut(width, EXPLORING)))

    @cached_property
    def cleaning(self) -> Cleaning:
        """What the view's thresholds remove, whether or not cleaning is on."""
        key, view = ("cleaning", self._cleaning_key), self.view
        return self.store.get(
            key, lambda: clean(self.recorded, view.longer_than, view.ratio, view.rule)
        )

    @property
    def suggestion(self) -> Suggestion:
        """The threshold that the record itself suggests."""
        key = ("suggestion", self._recorded_key)
        return self.store.get(key, lambda: suggest_threshold(self.recorded))

    @cached_property
    def cores(self) -> Decomposition:
        """The span-cores that are shown."""
        if not self.view.clean:
            return self.recorded
        return self.store.get(("cores", self.graph_key), lambda: decompose(self.cleaning.graph))

    @cached_property
    def graph(self) -> TemporalGraph:
        """The graph that is shown. It has edges."""
        if not self.cores.graph.n_edges:
            raise InputError(
                "Cleaning with these thresholds removes every edge: "
                "raise the threshold, or switch cleaning off."
            )
        return self.cores.graph

    @cached_property
    def colour(self) -> tuple[str, list[str]]:
        """The attribute that colours people, and its values. Blank if there are no attributes."""
        people = self.recorded.graph.people
        names = people.columns[1:]
        if not names:
            return "", []
        name = self.view.colour if self.view.colour in names else names[0]
        return name, self.values(name, _MOST_VALUES)

    def values(self, attribute: str, most: int) -> list[str]:
        """The `most` commonest values of an attribute, with -5 before -1, and 2A before 10A."""

        def compute() -> list[str]:
            values = self.recorded.graph.people[attribute].drop_nulls().rename("value")
            counts = values.value_counts().sort("count", "value", descending=[True, False])
            ordered = in_natural_order(counts["value"].head(most))
            below_zero = ordered.str.extract(r"^(-[0-9]+(\.[0-9]+)?)").cast(pl.Float64).fill_null(0)
            return ordered.to_frame().sort(below_zero, maintain_order=True).to_series().to_list()

        return self.store.get(("values", self.source.key, attribute, most), compute)

    @cached_property
    def maximal(self) -> pl.DataFrame:
        """The maximal span-cores, `described`."""
        return self.stored(
            ("maximal", self.colour[0]),
            lambda: self.described(self.cores.maximal_members(self.view.min_span)),
        )

    def described(self, found: Members) -> pl.DataFrame:
        """Span-cores or groups with `span`, and with `commonest` and `purity` for the colour."""
        frame = frame_of(self.graph, *found).with_columns(span=pl.col("end") - pl.col("start") + 1)
        if not self.colour[0]:
            return frame
        return frame.hstack(commonest_values(self.graph.people[self.colour[0]], *found[1:]))
