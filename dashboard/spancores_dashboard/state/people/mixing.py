"""The minutes of lasting contact between attribute values, over the time that the view picks."""

import numpy as np
import polars as pl

from spancores.analysis.mixing import minutes_between
from spancores.arrays import Flags, Integers
from spancores.errors import InputError
from spancores.record.clock import Timeline
from spancores.record.durations import DAY
from spancores.record.periods import Period
from spancores.wording import listed, quoted
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.people.presence import present
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached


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


def covered(scene: Scene) -> range:
    """The windows from the first to the last of the picked period, or else those in sight."""
    if (name := period(scene)) is None:
        return scene.time.windows
    windows = _windows_within(scene, name)
    return range(windows[0], windows[-1] + 1)


def minutes(scene: Scene) -> pl.DataFrame:
    """The frame of `spancores.mixing` for the colouring attribute, over the `covered` time."""
    name, rule = period(scene), lasting.unfiltered_rule(scene)
    periods = None if name is None else _named(scene, name)
    return _minutes(scene.study, rule, covered(scene), periods, scene.colour[0])


@cached
def _minutes(
    study: Study,
    rule: lasting.Lasting,
    windows: range,
    periods: tuple[Period, ...] | None,
    attribute: str,
) -> pl.DataFrame:
    graph = lasting.edges(study, rule, windows)
    if periods is not None:
        inside = _start_within(graph.timeline, periods, graph.arrays.windows)
        graph = graph.keeping(np.repeat(inside, np.diff(graph.arrays.offsets)))
    return minutes_between(graph, attribute)


def describe(scene: Scene) -> str:
    """The attribute, the time, what counts as lasting, and who is left out."""
    (attribute, values), windows, name = scene.colour, covered(scene), period(scene)
    when = scene.graph.timeline.interval_label(windows[0], windows[-1])
    if name is not None:
        when = f"{name} only, within {when}" if _has_gaps(scene, name) else f"{name}, {when}"
    text = f"By {attribute}, {when}; contacts that held {lasting.terms(scene)}"
    every = scene.graph.people[attribute]
    if (distinct := every.drop_nulls().n_unique()) > len(values):
        text += f". The {len(values)} commonest of {distinct:,} values are drawn"
    if unknown := every.filter(present(scene)).null_count():
        text += f". Leaves out {unknown:,} whose {attribute} is unknown"
    return text


def _named(scene: Scene, name: str) -> tuple[Period, ...]:
    return tuple(period for period in scene.time.periods if period.name == name)


def _has_gaps(scene: Scene, name: str) -> bool:
    return len(scene.days) > 1 or len(_named(scene, name)) > 1


def _windows_within(scene: Scene, name: str) -> Integers:
    arrays = scene.graph.arrays
    windows = arrays.windows[arrays.slots(scene.windows[0], scene.windows[-1])]
    return windows[_start_within(scene.graph.timeline, _named(scene, name), windows)]


def _start_within(timeline: Timeline, periods: tuple[Period, ...], windows: Integers) -> Flags:
    time, inside = timeline.clock.wall(timeline.times(windows)) % DAY, np.zeros(len(windows), bool)
    for _, start, end in periods if timeline.width < DAY else ():
        inside |= (start <= time) & (time < end)
    return inside
