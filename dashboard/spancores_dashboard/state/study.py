"""The results for a whole record under the settings of a view, each computed once."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeVar

import polars as pl

from spancores.analysis.characterization import characterize
from spancores.analysis.extremes import MEASURES, extremes
from spancores.analysis.purity import commonest_values, purity
from spancores.cleaning.anomalies import Cleaning, clean
from spancores.cores.decomposition import Decomposition, decompose
from spancores.errors import InputError
from spancores.nulls.ensemble import Ensemble, run_ensemble
from spancores.nulls.models import reshuffle
from spancores.nulls.purity_bands import purity_bands
from spancores.reading.ids import in_natural_order
from spancores.record.contacts import Contacts
from spancores.record.durations import parse_duration
from spancores.record.graph import TemporalGraph
from spancores_dashboard.state.jobs import Progress, Task
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.store import Store
from spancores_dashboard.state.view import View

Result = TypeVar("Result")

WINDOWS = ("20s", "1m", "2m", "5m", "10m", "15m", "30m", "1h")

# A legend with more values than this is unreadable, so the rarest are shown as "Others".
_MOST_VALUES = 33


class Bands(NamedTuple):
    """What many reshuffles give."""

    ensemble: Ensemble
    extremes: dict[str, pl.DataFrame]
    purity: pl.DataFrame


class Study:
    """Lives for one request. What it computes goes to the store, under the settings it used."""

    def __init__(
        self, view: View, sources: Sources, store: Store, widths: Mapping[str, int] | None = None
    ) -> None:
        self.view, self.sources, self.store = view, sources, store
        self.widths = widths or {}  # Of the browser's charts, in pixels.
        self.source = sources.find(view.data)
        self._recorded_key = (self.source.key, view.width)
        self._cleaning_key = (*self._recorded_key, view.threshold, view.ratio)
        self._graph_key = self._cleaning_key if view.clean else self._recorded_key

    def changed(self, **changes: Any) -> Self:
        """The same, with some fields of the view changed."""
        return type(self)(replace(self.view, **changes), self.sources, self.store, self.widths)

    def stored(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """A result that depends on the graph, the minimum span, and what `key` names."""
        return self.store.get((key, self._graph_key, self.view.min_span), compute)

    @cached_property
    def contacts(self) -> Contacts:
        """The contacts as read."""
        return self.store.get(("contacts", self.source.key), self.source.read)

    @cached_property
    def recorded(self) -> Decomposition:
        """The span-cores before any cleaning."""
        key = ("cores", self._recorded_key)
        return self.store.get(key, lambda: decompose(self.contacts.cut(self.view.width)))

    @cached_property
    def cleaning(self) -> Cleaning:
        """What the view's thresholds remove, whether or not cleaning is on."""
        key, view = ("cleaning", self._cleaning_key), self.view
        return self.store.get(key, lambda: clean(self.recorded, view.longer_than, view.ratio))

    @cached_property
    def cores(self) -> Decomposition:
        """The span-cores that are shown."""
        if not self.view.clean:
            return self.recorded
        return self.store.get(("cores", self._graph_key), lambda: decompose(self.cleaning.graph))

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
    def reshuffled(self) -> Decomposition:
        """The span-cores of the first reshuffle."""
        model, seed = self.view.model, self.view.seed
        key = ("reshuffled", self._graph_key, model, seed)
        return self.store.get(key, lambda: decompose(reshuffle(self.graph, model, seed)))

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
        """The `most` commonest values of an attribute, with 2A before 10A."""

        def compute() -> list[str]:
            values = self.recorded.graph.people[attribute].drop_nulls().rename("value")
            counts = values.value_counts().sort("count", "value", descending=[True, False])
            return in_natural_order(counts["value"].head(most)).to_list()

        return self.store.get(("values", self.source.key, attribute, most), compute)

    @cached_property
    def maximal(self) -> pl.DataFrame:
        """The maximal span-cores, with `span`, and `commonest` and `purity` for the colour."""

        def compute() -> pl.DataFrame:
            frame = self.cores.maximal(self.view.min_span)
            frame = frame.with_columns(span=pl.col("end") - pl.col("start") + 1)
            if not self.colour[0]:
                return frame
            _, offsets, people = self.cores.maximal_members(self.view.min_span)
            return frame.hstack(
                commonest_values(self.graph.people[self.colour[0]], offsets, people)
            )

        return self.stored(("maximal", self.colour[0]), compute)

    def purity(self, *, permuted: bool = False) -> pl.DataFrame:
        """The purity curves."""
        seed = self.view.seed if permuted else None
        return self.stored(("purity", seed), lambda: purity(self.cores, self.view.min_span, seed))

    def extremes(self, *, reshuffled: bool = False) -> pl.DataFrame:
        """The longest span and highest order of each start."""
        return extremes(self.reshuffled if reshuffled else self.cores, self.view.min_span)

    @cached_property
    def characterization(self) -> pl.DataFrame:
        """The number and size of span-cores by order and by span."""
        return self.stored("characterization", lambda: characterize(self.cores, self.view.min_span))

    @cached_property
    def bands(self) -> Bands | None:
        """The bands, if the null model is on and `bands_task` has made them."""
        bands: Bands | None = self.store.peek(self._bands_key)
        return bands if self.view.null and self.view.bands else None

    def bands_task(self) -> Task | None:
        """The work that makes the bands, if they are wanted and missing."""
        view = self.view
        if not (view.null and view.bands) or self.bands:
            return None

        def work(progress: Progress) -> None:
            ensemble = run_ensemble(
                self.graph,
                view.model,
                view.reshuffles,
                view.seed,
                view.min_span,
                lambda done: progress(0.95 * done / view.reshuffles),
            )
            permuted = purity_bands(
                self.cores,
                view.min_span,
                view.reshuffles,
                view.seed,
                lambda share: progress(0.95 + 0.05 * share),
            )
            by_start = {measure: ensemble.extreme_bands(measure) for measure in MEASURES}
            self.bands = Bands(ensemble, by_start, permuted)
            self.store.put(self._bands_key, self.bands)

        return Task(self._bands_key, f"Running {view.reshuffles:,} reshuffles", work)

    @cached_property
    def sensitivity(self) -> pl.DataFrame | None:
        """The summary at each window `width`, once `sensitivity_task` has made it."""
        results: pl.DataFrame | None = self.store.peek(self._sensitivity_key)
        return results

    def sensitivity_task(self) -> Task | None:
        """The work that decomposes the record at each window length, if it is still to do."""
        if self.sensitivity is not None or self.contacts.given_windows:
            return None

        def work(progress: Progress) -> None:
            rows, refusals = [], []
            for done, window in enumerate(WINDOWS):
                progress(done / len(WINDOWS))
                try:
                    summary = self.changed(window=window).cores.summary(self.view.min_span)
                except InputError as refusal:  # Short windows may take a long record past a limit.
                    refusals.append(refusal)
                else:
                    rows.append({"width": parse_duration(window), **summary})
            if not rows:
                raise refusals[-1]
            self.sensitivity = pl.DataFrame(rows)
            self.store.put(self._sensitivity_key, self.sensitivity)

        return Task(self._sensitivity_key, "Trying each window length", work)

    @property
    def _bands_key(self) -> Hashable:
        view = self.view
        return "bands", self._graph_key, view.min_span, view.model, view.seed, view.reshuffles

    @property
    def _sensitivity_key(self) -> Hashable:
        view = self.view
        cleaning = (view.threshold, view.ratio) if view.clean else None
        return "sensitivity", self.source.key, view.min_span, cleaning
