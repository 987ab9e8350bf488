"""Draw the panels of one chart to what they have in common."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from spancores.record.durations import DAY
from spancores_dashboard.drawing.figure import Figure
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.units import UNIT_LENGTHS
from spancores_dashboard.export.fitting.panels import keyed
from spancores_dashboard.export.panel import Panel
from spancores_dashboard.export.sharing.axes import common_extents, set_extents
from spancores_dashboard.export.sharing.keys import common_keys, renumbered, series_of, set_keys
from spancores_dashboard.state.scene import Scene

Draw = Callable[[Style], Figure]


def alone(panel: Panel) -> Draw:
    """How to draw `panel` to its own scales."""

    def draw(style: Style) -> Figure:
        drawn = panel.chart.draw(panel.scene, style).copy()
        drawn.layout["width"] = style.width
        return drawn

    return draw


def together(panels: Sequence[Panel], style: Style) -> list[Draw]:
    """How to draw each of `panels`, which show one chart, to the scales of them all.

    The first has the legend for all. `style` is that of one panel.
    """
    scenes = [panel.scene.changed() for panel in panels]
    for scene in scenes:
        scene.peers = scenes
    own = [alone(panel._replace(scene=scene)) for panel, scene in zip(panels, scenes, strict=True)]
    numbers, hours = renumbered([series_of(draw, style) for draw in own]), _same_hours(scenes)
    units = [unit.name for unit in map(panels[0].chart.unit, scenes) if unit]
    unit = max(units, key=UNIT_LENGTHS.__getitem__, default=None)

    def restyled(n: int, style: Style) -> Figure:
        return own[n](replace(style, renumbered=numbers[n], windows=hours[n], unit=unit))

    figures = [restyled(n, style) for n in range(len(panels))]
    extents, keys = common_extents(figures), common_keys(figures)
    title = next((f.layout["legend"]["title"]["text"] for f in figures if keyed(f.data)), "")

    def shared(n: int, style: Style) -> Figure:
        drawn = restyled(n, style)
        set_extents(drawn, extents)
        if keys is not None:
            set_keys(drawn, [] if n else keys, title)
        return drawn

    return [partial(shared, n) for n in range(len(panels))]


def _same_hours(scenes: Sequence[Scene]) -> list[range | None]:
    """For each scene, the windows that cover the times of day of all the others.

    Scenes are matched if they show equally many days, by the same kind of clock. A zoomed one is
    left as it is, since a wider axis would look empty where there were contacts.
    """
    groups: dict[object, dict[int, tuple[int, int, int]]] = {}
    for n, scene in enumerate(scenes):
        timeline, windows = scene.graph.timeline, scene.windows
        if scene.time.windows == windows and timeline.width < DAY:
            ends = timeline.times(np.array([windows.start, windows.stop]))
            start, end = timeline.clock.wall(ends).tolist()
            midnight = (timeline.first_date + scene.days[0] - 1) * DAY
            kind = len(scene.days), timeline.clock.kind == "elapsed"
            groups.setdefault(kind, {})[n] = midnight, start - midnight, end - midnight
    ranges: list[range | None] = [None] * len(scenes)
    for group in groups.values():
        _, starts, stops = zip(*group.values(), strict=True)
        for n, (midnight, *_) in group.items():
            timeline = scenes[n].graph.timeline
            times = (timeline.clock.from_wall(midnight + at) for at in (min(starts), max(stops)))
            low, high = map(timeline.position, times)
            own = scenes[n].windows  # Rounding outwards could carry the axis past a midnight.
            ranges[n] = range(min(math.ceil(low), own.start), max(math.floor(high), own.stop))
    return ranges
