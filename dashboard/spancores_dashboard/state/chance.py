"""What the null model of a view gives: its first reshuffle, and the ensemble once that has run."""

from collections.abc import Hashable
from dataclasses import dataclass

from spancores.cores.decomposition import Decomposition, decompose
from spancores.lazy import cached_property
from spancores.nulls.caveats import midnight_caveat, no_verdict
from spancores.nulls.ensemble import Ensemble, run_ensemble
from spancores.nulls.models import differ, reshuffle
from spancores.nulls.names import NULL_MODELS
from spancores.wording import counted
from spancores_dashboard.state.running.jobs import Progress
from spancores_dashboard.state.running.later import Later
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

        label = f"Running {counted(view.reshuffles, 'reshuffle')} ({view.model})"
        wanted = view.null and view.bands and not no_verdict(study.graph, view.model, changed=True)
        return [study.later(self.key, label, compute)] if wanted else []

    @property
    def ensemble(self) -> Ensemble | None:
        """The ensemble, if it is wanted, has run, and can give a verdict."""
        return next((ran for later in self.work if (ran := later.result) and ran.changed), None)

    @property
    def no_verdict(self) -> str:
        """Why the model gives no verdict on this record, once that is known. Otherwise nothing."""
        view, graph = self.study.view, self.study.graph
        if not view.null:
            return ""
        if view.bands:
            changed = all(later.result is None or later.result.changed for later in self.work)
        else:
            changed = differ(self.reshuffled.graph.arrays, graph.arrays)
        return no_verdict(graph, view.model, changed=changed)

    @property
    def caveat(self) -> str:
        """What must be said wherever the model's results are shown, if anything."""
        view = self.study.view
        return self.no_verdict or (midnight_caveat(self.study.graph, view.model) * view.null)

    @property
    def models(self) -> list[str]:
        """The models whose ensembles the view wants: none, its own, or all."""
        view = self.study.view
        if not (view.null and view.bands):
            return []
        return list(NULL_MODELS) if view.models == "all" else [view.model]

    @property
    def work_of_models(self) -> list[Later[Ensemble]]:
        """The work that makes the ensemble of each of them."""
        chances = (Chance(self.study.changed(model=name)) for name in self.models)
        return [later for chance in chances for later in chance.work]
