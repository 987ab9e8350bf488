"""What the null model of a view gives: its first reshuffle, and the ensemble once that has run."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

from spancores.cores.decomposition import Decomposition, decompose
from spancores.nulls.ensemble import Ensemble, run_ensemble
from spancores.nulls.models import reshuffle
from spancores_dashboard.state.jobs import Progress
from spancores_dashboard.state.later import Later
from spancores_dashboard.state.study import Study

LEVEL = 0.05


@dataclass(frozen=True)
class Chance:
    """The null model of a `study`."""

    study: Study

    @property
    def key(self) -> Hashable:
        """Names the ensemble, for results that are made from it."""
        view = self.study.view
        return "ensemble", view.model, view.seed, view.reshuffles

    @cached_property
    def reshuffled(self) -> Decomposition:
        """The span-cores of the first reshuffle."""
        study, model, seed = self.study, self.study.view.model, self.study.view.seed
        key = ("reshuffled", study.graph_key, model, seed)
        return study.store.get(key, lambda: decompose(reshuffle(study.graph, model, seed)))

    @property
    def work(self) -> list[Later[Ensemble]]:
        """The work that makes the ensemble, if the view wants it."""
        study, view = self.study, self.study.view

        def compute(progress: Progress) -> Ensemble:
            settings = view.model, view.reshuffles, view.seed, view.min_span
            return run_ensemble(study.graph, *settings, lambda n: progress(n / view.reshuffles))

        label = f"Running {view.reshuffles:,} reshuffles"
        return [study.later(self.key, label, compute)] if view.null and view.bands else []

    @property
    def ensemble(self) -> Ensemble | None:
        """The ensemble, if it is wanted and has run."""
        return next((later.result for later in self.work), None)
