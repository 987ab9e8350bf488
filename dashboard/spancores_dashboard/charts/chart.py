"""What pages, exports and the report need to know of a figure."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import plotly.graph_objects as go
import polars as pl

from spancores.errors import InputError
from spancores.record.durations import MINUTE
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Source

Setting = Literal["days", "null", "permuted", "filters", "selection", "recorded"]


class NothingToDrawError(InputError):
    """The view leaves a chart empty. The message says why, and what would fill it."""


@dataclass(frozen=True, kw_only=True)
class Chart:
    """A figure with its `title`, its `caption` on how to read it, and its `height` in pixels.

    `follows` lists what shapes it, so that an export can say so: the days shown, the null model,
    permuted attributes, the filters or the selection. A chart of the `recorded` data ignores the
    cleaning switch. `subject` words what else it shows, and `sources` lists whom to credit.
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


def needs_cores(scene: Scene, cores: pl.DataFrame) -> pl.DataFrame:
    """`cores`, unless it has no rows."""
    if cores.height:
        return cores
    if scene.day_cores.height:
        raise NothingToDrawError("No span-core here passes the filters and the zoom.")
    if scene.stairs.height:
        raise NothingToDrawError(
            "No maximal span-core starts here: all carry on from an earlier day."
        )
    raise NothingToDrawError(
        "No span-core here lasts the minimum span. Lower it, or choose a longer window."
    )


def in_sight(scene: Scene, frame: pl.DataFrame, column: str = "window") -> pl.DataFrame:
    """The rows of `frame` whose `column` is a window on the time axis."""
    return frame.filter(pl.col(column).is_between(scene.time.windows[0], scene.time.windows[-1]))


def timed(scene: Scene, frame: pl.DataFrame, column: str = "window") -> pl.DataFrame:
    """`frame` with the clock time of its windows beside their numbers."""
    time = scene.recorded.graph.timeline.stamps(frame[column].to_numpy())
    name = "time" if column == "window" else f"{column}_time"
    return frame.clone().insert_column(frame.get_column_index(column) + 1, time.alias(name))


def with_minutes(scene: Scene, frame: pl.DataFrame, column: str = "span") -> pl.DataFrame:
    """`frame` with a number of windows also given in minutes."""
    minutes = (frame[column] * (scene.view.width / MINUTE)).alias(f"{column}_minutes")
    return frame.clone().insert_column(frame.get_column_index(column) + 1, minutes)


def labelled(frames: dict[str, pl.DataFrame], column: str = "series") -> pl.DataFrame:
    """`frames` one under another, with their names in a first column."""
    named = (frame.select(pl.lit(name).alias(column), pl.all()) for name, frame in frames.items())
    return pl.concat(named, how="diagonal_relaxed")
