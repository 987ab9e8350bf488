"""The time that a view picks within its days: a named period, or else the zoom."""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Integers
from spancores.errors import InputError
from spancores.record.durations import DAY
from spancores.record.graph import TemporalGraph
from spancores.record.periods import Period
from spancores.wording import listed, quoted
from spancores_dashboard.state.scene import Scene


class Times(NamedTuple):
    """A stretch of `windows`. With `periods`, only those that start within one of them count."""

    windows: range
    periods: tuple[Period, ...] | None = None

    def active(self, graph: TemporalGraph) -> Integers:
        """The numbers of those windows in which `graph` has edges."""
        timeline, arrays = graph.timeline, graph.arrays
        windows = arrays.windows[arrays.slots(self.windows[0], self.windows[-1])]
        if self.periods is None:
            return windows
        time, inside = timeline.times_of_day(windows) % DAY, np.zeros(len(windows), np.bool_)
        for _, start, end in self.periods if timeline.width < DAY else ():
            inside |= (start <= time) & (time < end)
        return windows[inside]


def period_names(scene: Scene) -> list[str]:
    """The names of the periods in which some window of the days shown starts."""
    names = dict.fromkeys(period.name for period in scene.time.periods)
    return [name for name in names if len(_windows_within(scene, name))]


def period(scene: Scene) -> str | None:
    """The name of the period that the view picks, or None if the days shown do not have it."""
    name, known = scene.view.period, [period.name for period in scene.time.periods]
    if name is not None and known and name not in known:
        raise InputError(f"There is no period {quoted(name)}: choose from {listed(known)}.")
    return name if name in period_names(scene) else None


def picked(scene: Scene) -> Times:
    """The view's period, from its first window on the days shown to its last, or else the zoom."""
    if (name := period(scene)) is None:
        return Times(scene.time.windows)
    windows = _windows_within(scene, name)
    return Times(range(windows[0], windows[-1] + 1), _named(scene, name))


def in_words(scene: Scene) -> str:
    """The `picked` time, such as "Lunch, 12:00–14:00"."""
    name, (windows, periods) = period(scene), picked(scene)
    when = scene.graph.timeline.interval_label(windows[0], windows[-1])
    if periods is None:
        return when
    has_gaps = len(scene.days) > 1 or len(periods) > 1
    return f"{name} only, within {when}" if has_gaps else f"{name}, {when}"


def _named(scene: Scene, name: str) -> tuple[Period, ...]:
    return tuple(period for period in scene.time.periods if period.name == name)


def _windows_within(scene: Scene, name: str) -> Integers:
    return Times(scene.windows, _named(scene, name)).active(scene.graph)
