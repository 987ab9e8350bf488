"""What a view's null model gives: its first reshuffle, and the ensemble once that has run."""

from dataclasses import dataclass, replace

from spancores.cores.decomposition import Decomposition, decompose
from spancores.lazy import cached_property
from spancores.nulls.caveats import midnight_caveat, no_verdict
from spancores.nulls.ensemble import Ensemble, run_ensemble
from spancores.nulls.models import differ, reshuffle
from spancores.nulls.names import NullModel, chosen_model, models_for
from spancores.wording import counted
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.study import Study, cached
from spancores_dashboard.state.view import View


@dataclass(frozen=True, eq=False)
class Chance:
    """The null model that a `view` asks for, on the graph of a `study`."""

    study: Study
    view: View

    @cached_property
    def allowed(self) -> dict[str, NullModel]:
        """The models that the record allows, by name."""
        return models_for(self.study.recorded.graph.attributes, self.view.attribute)

    @property
    def model(self) -> NullModel:
        """The view's model. It is refused if the record does not allow it."""
        name = self.view.model
        return self.allowed.get(name) or chosen_model(name, self.study.recorded.graph.attributes)

    @cached_property
    def reshuffled(self) -> Decomposition:
        """The span-cores of the first reshuffle."""
        return _reshuffled(self.study, self.view.model, self.model.attribute, self.view.seed)

    @cached_property
    def work(self) -> list[Later[Ensemble]]:
        """The background work that makes the ensemble. It is empty if the view wants none."""
        study, view = self.study, self.view
        if not (view.null and view.bands) or self._no_verdict(changed=True):
            return []
        label = f"Running {counted(view.reshuffles, 'reshuffle')} ({view.model})"
        settings = view.model, self.model.attribute, view.reshuffles, view.seed, view.min_span
        return [study.later(label, _ensemble, *settings)]

    @property
    def ensemble(self) -> Ensemble | None:
        """The ensemble, if it is wanted, has run, and can give a verdict."""
        return next((ran for later in self.work if (ran := later.result) and ran.changed), None)

    @property
    def no_verdict(self) -> str:
        """Why the model gives no verdict on this record, once that is known. Otherwise nothing."""
        view, graph = self.view, self.study.graph
        if not view.null:
            return ""
        if view.bands:
            changed = all(later.result is None or later.result.changed for later in self.work)
        else:
            changed = differ(self.reshuffled.graph.arrays, graph.arrays)
        return self._no_verdict(changed=changed)

    def _no_verdict(self, *, changed: bool) -> str:
        graph, attribute = self.study.graph, self.model.attribute
        return no_verdict(graph, self.view.model, changed=changed, attribute=attribute)

    @property
    def caveat(self) -> str:
        """What must be said wherever the model's results are shown, if anything."""
        if not self.view.null:
            return ""
        return self.no_verdict or midnight_caveat(self.study.graph, self.view.model)

    @property
    def models(self) -> list[str]:
        """The models whose ensembles the view wants: none, its own, or all."""
        if not (self.view.null and self.view.bands):
            return []
        return list(self.allowed) if self.view.models == "all" else [self.view.model]

    @property
    def work_of_models(self) -> list[Later[Ensemble]]:
        """The background work that makes the ensemble of each of those `models`."""
        chances = (Chance(self.study, replace(self.view, model=name)) for name in self.models)
        return [later for chance in chances for later in chance.work]


@cached
def _reshuffled(study: Study, model: str, attribute: str | None, seed: int) -> Decomposition:
    return decompose(reshuffle(study.graph, model, seed, attribute=attribute))


def _ensemble(
    study: Study, model: str, attribute: str | None, count: int, seed: int, min_span: int
) -> Ensemble:
    settings = study.graph, model, count, seed, min_span
    return run_ensemble(*settings, lambda done: study.progress(done / count), attribute=attribute)
