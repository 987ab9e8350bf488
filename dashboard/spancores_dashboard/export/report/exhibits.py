"""Which figures each kind of report has."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.export.notes import file_stem
from spancores_dashboard.export.sheet import finished
from spancores_dashboard.state.people.period import period_names
from spancores_dashboard.state.scene import Scene

_MOST_PERIODS = 4
_IN_BRIEF = 4


@dataclass(frozen=True)
class Exhibit:
    """A chart of a scene, as it stands in the report."""

    chart: Chart
    scene: Scene
    json: str

    @property
    def file_stem(self) -> str:
        """The name of its own file. The plain name of the mixing matrix means minutes."""
        unit = self.scene.view.mixing
        name = f"{self.chart.name}-{unit}" if unit else self.chart.name
        return file_stem(self.scene, name, self.chart.follows)


def in_full(whole: Scene, days: Sequence[Scene], with_spread: bool) -> dict[str, list[Exhibit]]:
    """The figures of each section of the full report. A day's section is named by its date."""
    expected = whole.changed(mixing="expected")
    spread = ("actions", "apart-ranking", "outbreak-sizes", "removals") if with_spread else ()
    cleaning = ("threshold", "cleaning", "precision-recall") if whole.view.clean else ()
    return {
        "data": _drawn(whole, "activity"),
        "cleaning": _drawn(whole, *cleaning),
        "record": _drawn(whole, "span-lengths", "characterization"),
        "mixing": [*_by_period(expected), *_drawn(whole, "homophily")],
        "spread": _drawn(whole, *spread),
        **{day.days_label: _drawn(day, "heatmap", "purity") for day in days},
    }


def only_as_files(whole: Scene) -> list[Exhibit]:
    """Mixing in minutes, which the full report itself gives as a table."""
    return [*_by_period(whole), *_drawn(whole, "mixing-shares")]


def in_brief(whole: Scene) -> list[Exhibit]:
    """When groups held, for how long, and who mixed. Without attributes, the activity instead."""
    several = _drawn(whole, "all-days") if whole.graph.days.height > 1 else []
    found = [
        *(several or _drawn(whole, "heatmap")),
        *_drawn(whole, "span-lengths"),
        *_drawn(whole.changed(mixing="expected"), "mixing"),
        *_drawn(whole, "homophily"),
    ]
    return found + (_drawn(whole, "activity") if len(found) < _IN_BRIEF else [])


def _by_period(whole: Scene) -> list[Exhibit]:
    """The mixing matrix of the record, and of its first few periods."""
    periods = [None, *period_names(whole)[:_MOST_PERIODS]]
    return [each for name in periods for each in _drawn(whole.changed(period=name), "mixing")]


def _drawn(scene: Scene, *names: str) -> list[Exhibit]:
    """The charts of these `names` that have something to draw."""
    found = []
    for chart in (CHARTS[name] for name in names):
        with suppress(NothingToDrawError):
            chart.finish(scene)
            found.append(Exhibit(chart, scene, finished(chart, scene, notes=False).to_json()))
    return found
