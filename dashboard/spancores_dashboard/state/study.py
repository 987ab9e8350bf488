"""One record, cut into windows and perhaps cleaned, and the caching of what is computed from it.

A `Study` holds only the settings that decide the graph. It does not know the view, so a function
that is `cached` must take every other setting as an argument, which puts that in the cache key.
"""

from collections.abc import Callable, Hashable
from copy import copy
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Concatenate, NamedTuple, ParamSpec, TypeVar

import polars as pl

from spancores.analysis.ranges import with_ranges
from spancores.cleaning.anomalies import Cleaning, clean
from spancores.cores.decomposition import Decomposition, decompose
from spancores.errors import InputError
from spancores.lazy import cached_property
from spancores.reading.ids import in_natural_order
from spancores.record.contacts import Contacts
from spancores.record.fitting import EXPLORING
from spancores.record.graph import TemporalGraph
from spancores_dashboard.state.running.jobs import Progress
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.running.results import Results, key_of
from spancores_dashboard.state.running.store import Store
from spancores_dashboard.state.sources import Source

Result = TypeVar("Result")
Arguments = ParamSpec("Arguments")

WINDOWS = ("20s", "1m", "2m", "5m", "10m", "15m", "30m", "1h")


class Thresholds(NamedTuple):
    """The arguments of `spancores.clean`."""

    longer_than: str
    ratio: float
    rule: str


class Settings(NamedTuple):
    """All that turns a record into a graph. Lengths are in microseconds."""

    width: int
    shift: int = 0
    min_contact: int = 0
    cleaned_by: Thresholds | None = None


@dataclass(eq=False)
class Study:
    """The contacts, the graph and the span-cores of a `source`. It lives for one request.

    Long work calls `progress` with the share that it has done. That moves the page's bar, and
    raises an error if the work has been cancelled.
    """

    source: Source
    settings: Settings
    results: Results = field(repr=False)
    progress: Progress = lambda _: None

    @property
    def cache_key(self) -> Hashable:
        """What stands for this study in the key of a cached result."""
        return self.source.cache_key, self.settings

    def under(self, settings: Settings) -> "Study":
        """The same record under other `settings`."""
        return self if settings == self.settings else replace(self, settings=settings)

    def later(
        self,
        label: str,
        function: Callable[Concatenate["Study", Arguments], Result],
        /,
        *args: Arguments.args,
        **named: Arguments.kwargs,
    ) -> Later[Result]:
        """Long work: `function(study, ...)`, cached by its arguments like any other."""

        def compute(progress: Progress) -> Result:
            working = copy(self)  # Unlike `replace`, this keeps the graph that it holds.
            working.progress = progress
            return function(working, *args, **named)

        return Later(key_of(function, (self, *args), named), label, compute, self.results)

    @cached_property
    def contacts(self) -> Contacts:
        """The contacts as read, with ranges added for an attribute such as age."""
        return self.results.get(_read, self.source)

    @property
    def uncleaned(self) -> "Study":
        """The same study with cleaning switched off."""
        return self.under(self.settings._replace(cleaned_by=None))

    @property
    def warnings(self) -> list[str]:
        """Every doubt about the record, and about cutting it in this way."""
        return self.contacts.warnings(self.settings.width, self.settings.shift)

    @cached_property
    def recorded(self) -> Decomposition:
        """The span-cores before any cleaning."""
        return self.uncleaned.cores

    def cleaning(self, thresholds: Thresholds) -> Cleaning:
        """What these `thresholds` remove from the recorded graph."""
        return self.results.get(_clean, self.uncleaned, thresholds)

    @cached_property
    def cores(self) -> Decomposition:
        """The span-cores, after any cleaning."""
        return self.results.get(_decompose, self)

    @cached_property
    def graph(self) -> TemporalGraph:
        """The graph, after any cleaning. It is refused if it has no edges."""
        if not self.cores.graph.n_edges:
            if not self.recorded.graph.n_edges:
                raise InputError(self.contacts.why_no_edges())
            raise InputError(
                "Cleaning with these thresholds removes every edge: "
                "raise the threshold, or switch cleaning off."
            )
        return self.cores.graph

    def values(self, attribute: str, most: int) -> list[str]:
        """The `most` commonest values of an attribute, with -5 before -1, and 2A before 10A."""
        return self.results.get(_values, self.uncleaned, attribute, most)


def cached(
    function: Callable[Concatenate[Study, Arguments], Result],
) -> Callable[Concatenate[Study, Arguments], Result]:
    """Keep the results of a function whose first argument is a study. The rest must be hashable."""

    @wraps(function)
    def lookup(study: Study, /, *args: Arguments.args, **named: Arguments.kwargs) -> Result:
        return study.results.get(function, study, *args, **named)

    return lookup


def keep_contacts(store: Store, source: Source, contacts: Contacts) -> None:
    """Cache the `contacts` of a `source` that has just been read, so that it is not read again."""
    Results(store).get(_read, replace(source, read=lambda: contacts))


def _read(source: Source) -> Contacts:
    contacts = source.read()
    return replace(contacts, people=with_ranges(contacts.people))


def _clean(study: Study, thresholds: Thresholds) -> Cleaning:
    return clean(study.cores, *thresholds)


def _decompose(study: Study) -> Decomposition:
    if thresholds := study.settings.cleaned_by:
        return decompose(study.cleaning(thresholds).graph)
    width, shift, min_contact, _ = study.settings
    return decompose(study.contacts.cut(width, EXPLORING, shift=shift, min_contact=min_contact))


def _values(study: Study, attribute: str, most: int) -> list[str]:
    values = study.cores.graph.people[attribute].drop_nulls().rename("value")
    counts = values.value_counts().sort("count", "value", descending=[True, False])
    ordered = in_natural_order(counts["value"].head(most))
    below_zero = ordered.str.extract(r"^(-[0-9]+(\.[0-9]+)?)").cast(pl.Float64).fill_null(0)
    return ordered.to_frame().sort(below_zero, maintain_order=True).to_series().to_list()
