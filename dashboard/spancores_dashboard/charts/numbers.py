"""What the charts' saved numbers share: the rows in sight, clock times, minutes and ids."""

from collections.abc import Sequence

import polars as pl

from spancores.record.clock import Timeline
from spancores.record.durations import MINUTE
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.scene import Scene


def in_sight(scene: Scene, frame: pl.DataFrame, column: str = "window") -> pl.DataFrame:
    """The rows of `frame` whose `column` is a window on the time axis."""
    return frame.filter(pl.col(column).is_between(scene.time.windows[0], scene.time.windows[-1]))


def timed(scene: Scene, frame: pl.DataFrame, column: str = "window") -> pl.DataFrame:
    """`frame` with the clock time of its windows beside their numbers."""
    time = scene.study.recorded.graph.timeline.stamps(frame[column].to_numpy())
    name = "time" if column == "window" else f"{column}_time"
    return frame.clone().insert_column(frame.get_column_index(column) + 1, time.alias(name))


def with_minutes(scene: Scene, frame: pl.DataFrame, column: str = "span") -> pl.DataFrame:
    """`frame` with a number of windows also given in minutes."""
    minutes = (frame[column] * (scene.view.width / MINUTE)).alias(f"{column}_minutes")
    return frame.clone().insert_column(frame.get_column_index(column) + 1, minutes)


def in_unit(frame: pl.DataFrame, unit: SpanUnit | None) -> pl.DataFrame:
    """`frame` with each column of minutes given again at its end, in the `unit` that is shown."""
    if unit is None or unit.word == "minutes":
        return frame
    shown = (pl.col("^.*_minutes$") * MINUTE / unit.length).round(9)
    return frame.with_columns(shown.name.map(lambda name: name.removesuffix("minutes") + unit.word))


def dated_intervals(timeline: Timeline, starts: Sequence[int], ends: Sequence[int]) -> list[str]:
    """Intervals in words, with the day even on those that lie within one."""
    days = [timeline.day_label(start) for start in starts]
    labels = zip(days, timeline.interval_labels(starts, ends), strict=True)
    return [label if label.startswith(day) else f"{day} {label}" for day, label in labels]


def labelled(frames: dict[str, pl.DataFrame], column: str = "series") -> pl.DataFrame:
    """`frames` one under another, with their names in a first column."""
    named = (frame.select(pl.lit(name).alias(column), pl.all()) for name, frame in frames.items())
    return pl.concat(named, how="diagonal_relaxed")


def saved_groups(scene: Scene, groups: pl.DataFrame) -> pl.DataFrame:
    """Listed groups or span-cores, under column names that need no page around them."""
    if name := scene.colour[0]:
        groups = groups.rename({"commonest": f"commonest_{name}", "purity": f"{name}_purity"})
    return with_minutes(scene, groups.select(pl.exclude("group", "members"), "members"))


def edge_list(scene: Scene, edges: pl.DataFrame) -> pl.DataFrame:
    """`edges` by the people's ids."""
    ids = scene.study.recorded.graph.people["id"]
    return pl.DataFrame({"i": ids.gather(edges["u"]), "j": ids.gather(edges["v"])})
