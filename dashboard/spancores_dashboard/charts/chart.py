"""What pages, exports and the report need to know of a chart."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import polars as pl

from spancores.errors import InputError
from spancores_dashboard.charts.numbers import in_unit
from spancores_dashboard.drawing.figure import Figure
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Source
from spancores_dashboard.state.span_cores import day_cores, longest_core, unfiltered
from spancores_dashboard.state.words import narrative

Setting = Literal[
    "days",  # The days shown.
    "period",  # The named period that the view picks.
    "null",  # The null model.
    "permuted",  # The permutation of attributes, which the null switch turns on.
    "filters",  # The minimum order and the attribute filter.
    "order",  # The minimum order alone.
    "selection",  # It marks the selected span-core on its time axis.
    "selected",  # It draws the selected span-core itself, and so no filter applies.
    "recorded",  # It shows the data before cleaning, with the cleaning's thresholds.
    "anomaly",  # It marks the chosen flagged interval.
    "listed",  # The choice between groups and span-cores.
    "outbreaks",  # The settings of the outbreaks. It is a thought experiment.
]

TOO_SHORT = "No span-core lasts the minimum span. Lower it, or choose a longer window."


class NothingToDrawError(InputError):
    """The view leaves a chart empty. The message says why, and what would fill it."""


@dataclass(frozen=True)
class Listing:
    """A table that can be saved, and has no figure. Its fields are as in `Chart`."""

    name: str
    numbers: Callable[[Scene], pl.DataFrame]
    follows: tuple[Setting, ...] = ()

    def table(self, scene: Scene) -> pl.DataFrame:
        """Its numbers as they are saved."""
        return self.numbers(scene)


@dataclass(frozen=True, kw_only=True)
class Chart:
    """A figure with its `title`, its `caption` on how to read it, and its `height` in pixels.

    `draw` makes the figure, and `numbers` the table that is saved with it. A caption that depends
    on what is drawn is a function. The rest is optional:

    - `title_for` gives a title in the record's own words. The plain `title` then stands in menus.
    - `follows` lists the settings that shape it, so that an export's notes can state them.
    - `unit` gives the unit of time on its axis, if it has one. The saved table then uses that too.
    - `subject` gives a line under the title that says what is drawn.
    - `sources` lists the data sets to credit.
    - `waits` gives the background work that it shows. A page draws the chart while that runs, and
      again at the end.
    """

    name: str
    title: str
    caption: str | Callable[[Scene], str]
    draw: Callable[[Scene, Style], Figure]
    numbers: Callable[[Scene], pl.DataFrame]
    title_for: Callable[[Scene], str] | None = None
    height: int = 300
    follows: tuple[Setting, ...] = ()
    unit: Callable[[Scene], SpanUnit | None] = lambda _: None
    subject: Callable[[Scene], str] = lambda _: ""
    sources: Callable[[Scene], list[Source]] = lambda scene: [scene.source]
    waits: Callable[[Scene], Sequence[Later[Any]]] = lambda _: ()

    def title_in(self, scene: Scene) -> str:
        """Its title above the figure of this scene."""
        return self.title_for(scene) if self.title_for else self.title

    def caption_in(self, scene: Scene) -> str:
        """Its caption under the figure of this scene."""
        return self.caption if isinstance(self.caption, str) else self.caption(scene)

    def describe(self, scene: Scene) -> str:
        """Its subject, and any filter of the day page that it does not follow."""
        parts = [self.subject(scene)]
        if "days" in self.follows and {"filters", "selected"}.isdisjoint(self.follows):
            parts.append(narrative.ignored(scene, order="order" not in self.follows))
        return ". ".join(filter(None, parts))

    def table(self, scene: Scene) -> pl.DataFrame:
        """Its numbers as they are saved: with spans in the unit of its axis too."""
        numbers = self.numbers(scene)
        with suppress(NothingToDrawError):
            numbers = in_unit(numbers, self.unit(scene))
        return numbers

    def finish(self, scene: Scene) -> None:
        """Do its long work now, where there is no page to wait for it."""
        for later in self.waits(scene):
            later.wait()


def the_reshuffles(scene: Scene) -> Sequence[Later[Any]]:
    """What a chart of the null model's bands or p-values `waits` for."""
    return scene.chance.work


def needs_cores(scene: Scene, cores: pl.DataFrame) -> pl.DataFrame:
    """`cores`, unless it has no rows."""
    if cores.height:
        return cores
    if day_cores(scene).height:
        raise NothingToDrawError("No span-core here passes the filters and the zoom.")
    if longest_core(unfiltered(scene)):
        raise NothingToDrawError(
            "No maximal span-core starts here: all carry on from an earlier day."
        )
    raise NothingToDrawError(
        "No span-core here lasts the minimum span. Lower it, or choose a longer window."
    )
