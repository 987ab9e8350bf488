"""The outbreaks of a view: the epidemic threshold, the comparison of actions and the ranking."""

from typing import Any, NamedTuple

from spancores.errors import InputError
from spancores.lazy import cached_property
from spancores.spreading.comparison import Apart, Comparison, compare, usual_attribute
from spancores.spreading.cycle import cycle_of
from spancores.spreading.ranking import Ranking, rank
from spancores.spreading.threshold import threshold_of
from spancores.spreading.trials import Infection, transmission_at
from spancores.spreading.verdicts import the_infection
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study

# Up to this many edges the threshold is found at once, so that the controls can show it.
_QUICK_EDGES = 100_000


class Start(NamedTuple):
    """A record's threshold, the view's transmission, and the time after which the record repeats.

    If no outbreak can be simulated, `obstacle` says why, and the numbers mean nothing.
    """

    threshold: float = 0
    transmission: float = 0
    period: int = 0
    obstacle: str = ""


class _Outbreaks(NamedTuple):
    """The fields of the view that say what spreads and how often it is tried."""

    infectious: str
    contagious: float
    runs: int
    seed: int


class Spread:
    """The simulated outbreaks of a scene. Each result is computed in the background."""

    def __init__(self, scene: Scene) -> None:
        self.study, self.view = scene.study, scene.view
        self._outbreaks = _Outbreaks(*(getattr(scene.view, name) for name in _Outbreaks._fields))

    @cached_property
    def apart(self) -> Apart | None:
        """Who is kept apart and when, if people have attributes."""
        graph, view = self.study.recorded.graph, self.view
        attribute = view.apart if view.apart in graph.attributes else usual_attribute(graph)
        return Apart(attribute, view.during) if attribute else None

    @cached_property
    def start(self) -> Later[Start]:
        """The threshold and the transmission, which every outbreak needs first."""
        later = _start_of(self.study, self._outbreaks)
        return later.quick_if(self.study.graph.n_edges <= _QUICK_EDGES)

    @property
    def obstacle(self) -> str:
        """Why no outbreak can be simulated, if that is known."""
        return self.start.result.obstacle if self.start.result else ""

    @property
    def settings(self) -> str:
        """What spreads and how often it is tried, in words."""
        infection = _infection(self.study, self._outbreaks)
        return the_infection(infection, self.start.wait().threshold)

    @property
    def comparison(self) -> Later[Comparison]:
        """The outbreaks under each action, and under removing as many edges at random."""
        settings = self._outbreaks, self.view.share, self.apart
        return self.study.later("Comparing the actions", _comparison, *settings)

    @property
    def ranking(self) -> Later[Ranking] | None:
        """The outbreaks when only one value of the attribute, such as one class, is kept apart."""
        if self.apart is None:
            return None
        return self.study.later("Keeping each apart", _ranking, self._outbreaks, self.apart)

    def work(self, *, comparison: bool = True, ranking: bool = True) -> list[Later[Any]]:
        """The work that leads to these results, unless it is cancelled or cannot be done."""
        if not self.view.simulate or self.obstacle:
            return []
        wanted = [self.comparison if comparison else None, self.ranking if ranking else None]
        return [self.start, *filter(None, wanted)]


def _start_of(study: Study, outbreaks: _Outbreaks) -> Later[Start]:
    return study.later("Finding the threshold", _start, outbreaks.infectious, outbreaks.contagious)


def _start(study: Study, infectious: str, contagious: float) -> Start:
    graph = study.graph
    try:
        cycle = cycle_of(graph, infectious)
        threshold = threshold_of(graph, cycle, pulse=lambda: study.progress(0))
        transmission = transmission_at(threshold, contagious)
    except InputError as obstacle:  # The controls that can lift it must still be shown.
        return Start(obstacle=str(obstacle))
    return Start(threshold or 0, transmission, cycle.period * study.settings.width)


def _infection(study: Study, outbreaks: _Outbreaks) -> Infection:
    start = _start_of(study, outbreaks).wait(study.progress)
    if start.obstacle:
        raise InputError(start.obstacle)
    return Infection(start.transmission, outbreaks.infectious, outbreaks.runs, outbreaks.seed)


def _comparison(
    study: Study, outbreaks: _Outbreaks, share: float, apart: Apart | None
) -> Comparison:
    return compare(study.cores, _infection(study, outbreaks), share, apart, study.progress)


def _ranking(study: Study, outbreaks: _Outbreaks, apart: Apart) -> Ranking:
    return rank(study.graph, _infection(study, outbreaks), apart, study.progress)
