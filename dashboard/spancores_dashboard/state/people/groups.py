"""The maximal groups of the days shown, and what the timeline and the table list of them."""

from collections import Counter

import polars as pl

from spancores.wording import counted
from spancores_dashboard.state.scene import Scene

LEAST_SIZE = 3


def day_groups(scene: Scene) -> pl.DataFrame:
    """The maximal groups that start on the days shown, with the columns of `Study.maximal`."""

    def compute() -> pl.DataFrame:
        return scene.study.described(scene.cores.group_members(scene.view.min_span, scene.windows))

    return scene.stored(("groups", scene.windows, scene.study.colour[0]), compute)


def longest_group(groups: pl.DataFrame) -> pl.DataFrame:
    """The longest of `groups` that is more than a pair, if there is one."""
    larger = groups.filter(pl.col("size") >= LEAST_SIZE)
    return larger.top_k(1, by=["span", "order", "size", -pl.col("start")])


def with_pairs(scene: Scene) -> bool:
    """Whether pairs are listed. At first they are not, unless there is nothing else."""
    if scene.view.pairs is None:
        return not longest_group(day_groups(scene)).height
    return scene.view.pairs


def listed(scene: Scene) -> pl.DataFrame:
    """The maximal groups or span-cores that overlap the time axis and pass every filter.

    `group` is the member who names a group in a link, and blank for a span-core.
    """
    if scene.view.listed == "groups":
        found = day_groups(scene).filter(pl.col("size") >= (2 if with_pairs(scene) else LEAST_SIZE))
        found = scene.tested(found).with_columns(group=pl.col("members").list.first())
    else:
        found = scene.day_cores.with_columns(group=pl.lit(""))
    windows, people = scene.time.windows, scene.graph.people
    found = found.filter(pl.col("end") >= windows.start, pl.col("start") < windows.stop)
    for value, least in _both(scene).items():
        ids = people["id"].filter(people[scene.study.colour[0]] == value).implode()
        found = found.filter(
            pl.col("members").list.eval(pl.element().is_in(ids)).list.sum() >= least
        )
    return scene.filtered(found)


def is_selected(scene: Scene) -> pl.Expr:
    """Which row of `listed` the view selects."""
    order, start, end = scene.view.core or (0, 0, 0)
    same = (pl.col("order") == order) & (pl.col("start") == start) & (pl.col("end") == end)
    if scene.view.group is None:
        return same & (pl.col("group") == "")
    return same & (pl.col("group") != "") & pl.col("members").list.contains(scene.view.group)


def describe(scene: Scene, count: int) -> str:
    """What is listed, such as "12 maximal groups of 3 or more people, with class 1A and 1B"."""
    view, attribute = scene.view, scene.study.colour[0]
    text = counted(count, f"maximal {view.listed.removesuffix('s')}")
    if view.listed == "groups" and not with_pairs(scene):
        text += f" of {LEAST_SIZE} or more people"
    if both := _both(scene):
        values = (f"{value} at least twice" if n > 1 else value for value, n in both.items())
        text += f", with {attribute} {' and '.join(values)}"
    if (windows := scene.time.windows) != scene.windows:
        text += f", during {scene.graph.timeline.interval_label(windows[0], windows[-1])}"
    return text


def _both(scene: Scene) -> Counter[str]:
    """How many members of each value a cell of the mixing matrix asks for."""
    return Counter(scene.view.both[:2] if scene.study.colour[0] else ())
