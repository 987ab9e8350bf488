"""The outbreaks of a view: the threshold, the comparison of actions and the ranking."""

from typing import Any, NamedTuple

from spancores.errors import InputError
from spancores.lazy import cached_property
from spancores.spreading.comparison import Apart, Comparison, compare, usual_attribute
from spancores.spreading.cycle import cycle_of
from spancores.spreading.ranking import Ranking, rank
from spancores.spreading.threshold import threshold_of
from spancores.spreading.trials import Infection, transmission_at
from spancores.spreading.verdicts import the_infection
from spancores_dashboard.state.running.jobs import Progress
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.study import Study

# Up to this many edges the threshold is found at once, so that the controls can show it.
_QUICK_EDGES = 100_000


class Start(NamedTuple):
    """A record's threshold, the view's transmission and the period's length, or an `obstacle`."""

    threshold: float = 0
    transmission: float = 0
    period: int = 0
    obstacle: str = ""


class Spread:
    """Each result is long work, and none depends on the minimum span."""

    def __init__(self, study: Study) -> None:
        self.study, self.view = study.changed(min_span=1), study.view

    @cached_property
    def apart(self) -> Apart | None:
        """Who is kept apart and when, if people have attributes."""
        graph, view = self.study.recorded.graph, self.view
        attribute = view.apart if view.apart in graph.attributes else usual_attribute(graph)
        return Apart(attribute, view.during) if attribute else None

    @cached_property
    def start(self) -> Later[Start]:
        """What the outbreaks need first."""
        graph, view = self.study.graph, self.view

        def compute(progress: Progress) -> Start:
            try:
                cycle = cycle_of(graph, view.infectious)
                threshold = threshold_of(graph, cycle, pulse=lambda: progress(0))
                transmission = transmission_at(threshold, view.contagious)
                return Start(threshold or 0, transmission, cycle.period * view.width)
            except InputError as obstacle:  # The controls that can lift it must still be shown.
                return Start(obstacle=str(obstacle))

        key = "threshold", view.infectious_time, view.contagious
        later = self.study.later(key, "Finding the threshold", compute)
        if graph.n_edges <= _QUICK_EDGES:
            later.wait()
        return later

    @property
    def obstacle(self) -> str:
        """Why no outbreak can be simulated, if that is known."""
        return self.start.result.obstacle if self.start.result else ""

    @property
    def settings(self) -> str:
        """What spreads and how often it is tried, in words."""
        return the_infection(self._infection(lambda _: None), self.start.wait().threshold)

    @property
    def comparison(self) -> Later[Comparison]:
        """The actions, each beside its control."""

        def compute(progress: Progress) -> Comparison:
            infection = self._infection(progress)
            return compare(self.study.cores, infection, self.view.share, self.apart, progress)

        key = "actions", self._key, self.view.share
        return self.study.later(key, "Comparing the actions", compute)

    @property
    def ranking(self) -> Later[Ranking] | None:
        """The values of the attribute, each kept apart alone."""
        if (apart := self.apart) is None:
            return None

        def compute(progress: Progress) -> Ranking:
            return rank(self.study.graph, self._infection(progress), apart, progress)

        return self.study.later(("ranking", self._key), "Keeping each apart", compute)

    def work(self, *wanted: Later[Any] | None) -> list[Later[Any]]:
        """The work that leads to the `wanted` results, unless it is cancelled or cannot be done."""
        if not self.view.simulate or self.obstacle:
            return []
        return [self.start, *filter(None, wanted)]

    @property
    def _key(self) -> object:
        view = self.view
        return view.infectious_time, view.contagious, view.runs, view.seed, self.apart

    def _infection(self, progress: Progress) -> Infection:
        start, view = self.start.wait(progress), self.view
        if start.obstacle:
            raise InputError(start.obstacle)
        return Infection(start.transmission, view.infectious, view.runs, view.seed)
