"""The minutes of lasting contact between attribute values, over the time that the view picks."""

import numpy as np
import polars as pl

from spancores.analysis.mixing import minutes_between
from spancores.arrays import Flags, Integers
from spancores.errors import InputError
from spancores.record.durations import DAY
from spancores.wording import listed, quoted
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.scene import Scene


def period_names(scene: Scene) -> list[str]:
    """The named periods in which a window of the days shown starts. A name may have several."""
    names = dict.fromkeys(period.name for period in scene.time.periods)
    return [name for name in names if len(_windows_within(scene, name))]


def period(scene: Scene) -> str | None:
    """The one that the view picks. On a day that lacks it, the time in sight stands in."""
    name, known = scene.view.period, [period.name for period in scene.time.periods]
    if name is not None and known and name not in known:
        raise InputError(f"There is no period {quoted(name)}: choose from {listed(known)}.")
    return name if name in period_names(scene) else None


def covered(scene: Scene) -> range:
    """From the first window that counts to the last."""
    if (name := period(scene)) is None:
        return scene.time.windows
    windows = _windows_within(scene, name)
    return range(windows[0], windows[-1] + 1)


def minutes(scene: Scene) -> pl.DataFrame:
    """The frame of `spancores.mixing` for the colour's attribute and that time."""
    name, attribute, windows = period(scene), scene.study.colour[0], covered(scene)

    def compute() -> pl.DataFrame:
        graph = lasting.edges_in(scene, windows)
        if name is not None:
            inside = _start_within(scene, name, graph.arrays.windows)
            graph = graph.keeping(np.repeat(inside, np.diff(graph.arrays.offsets)))
        return minutes_between(graph, attribute)

    key = "mixing", attribute, scene.view.min_order, windows, name, scene.periods
    return scene.stored(key, compute)


def describe(scene: Scene) -> str:
    """The attribute, the time, what counts as lasting, and who is left out."""
    (attribute, values), windows, name = scene.study.colour, covered(scene), period(scene)
    when = scene.graph.timeline.interval_label(windows[0], windows[-1])
    if name is not None:
        when = f"{name} only, within {when}" if _has_gaps(scene, name) else f"{name}, {when}"
    text = f"By {attribute}, {when}; contacts that held {lasting.terms(scene)}"
    every = scene.graph.people[attribute]
    if (distinct := every.drop_nulls().n_unique()) > len(values):
        text += f". The {len(values)} commonest of {distinct:,} values are drawn"
    if unknown := every.filter(scene.present).null_count():
        text += f". Leaves out {unknown:,} whose {attribute} is unknown"
    return text


def _has_gaps(scene: Scene, name: str) -> bool:
    return len(scene.days) > 1 or sum(period.name == name for period in scene.time.periods) > 1


def _windows_within(scene: Scene, name: str) -> Integers:
    arrays = scene.graph.arrays
    windows = arrays.windows[arrays.slots(scene.windows[0], scene.windows[-1])]
    return windows[_start_within(scene, name, windows)]


def _start_within(scene: Scene, name: str, windows: Integers) -> Flags:
    timeline = scene.graph.timeline
    time, inside = timeline.clock.wall(timeline.times(windows)) % DAY, np.zeros(len(windows), bool)
    for named, start, end in scene.time.periods if timeline.width < DAY else ():
        inside |= (named == name) & (start <= time) & (time < end)
    return inside
