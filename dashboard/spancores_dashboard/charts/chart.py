"""What pages, exports and the report need to know of a chart."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import plotly.graph_objects as go
import polars as pl

from spancores.errors import InputError
from spancores_dashboard.charts.numbers import in_unit
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Source
from spancores_dashboard.state.words import narrative

Setting = Literal[
    "days",
    "period",
    "null",
    "permuted",
    "filters",
    "order",
    "selection",
    "selected",
    "recorded",
    "anomaly",
    "listed",
    "outbreaks",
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

    `follows` lists what shapes it, so that an export can say so: the days shown, a named period,
    the null model, permuted attributes, both filters or only the minimum order, or the selection's
    mark. A chart of what is `selected` ignores the filters, and one of the `recorded` data the
    cleaning switch.
    One of `outbreaks` follows their settings, and is a thought experiment.
    One may also mark the chosen `anomaly`, or show groups or span-cores as they are `listed`.
    `subject` words what else it shows, and `sources` lists whom to credit.
    `waits` gives the long work that it shows: a page draws it meanwhile, and again at the end.
    """

    name: str
    title: str
    caption: str
    draw: Callable[[Scene, Style], go.Figure]
    numbers: Callable[[Scene], pl.DataFrame]
    height: int = 300
    follows: tuple[Setting, ...] = ()
    subject: Callable[[Scene], str] = lambda _: ""
    sources: Callable[[Scene], list[Source]] = lambda scene: [scene.source]
    waits: Callable[[Scene], Sequence[Later[Any]]] = lambda _: ()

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
            layout = self.draw(scene, Style(interactive=False)).to_plotly_json()["layout"]
            numbers = in_unit(scene, numbers, SpanUnit.on_axes(layout, scene.view.width))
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
    if scene.day_cores.height:
        raise NothingToDrawError("No span-core here passes the filters and the zoom.")
    if scene.unfiltered.longest:
        raise NothingToDrawError(
            "No maximal span-core starts here: all carry on from an earlier day."
        )
    raise NothingToDrawError(
        "No span-core here lasts the minimum span. Lower it, or choose a longer window."
    )
