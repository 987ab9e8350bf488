"""The maximal groups of the days shown, and what the timeline and the table list of them."""

from collections import Counter

import polars as pl

from spancores.analysis.purity import values_of
from spancores.wording import counted
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import (
    day_cores,
    described,
    passing_filters,
    with_p_values,
)
from spancores_dashboard.state.study import Study, cached

LEAST_SIZE = 3


def day_groups(scene: Scene, min_size: int = LEAST_SIZE) -> pl.DataFrame:
    """The maximal groups of at least `min_size` people that start on the days shown."""
    return _groups(scene.study, scene.view.min_span, scene.windows, min_size, scene.colour[0])


@cached
def _groups(
    study: Study, min_span: int, starts: range, min_size: int, attribute: str
) -> pl.DataFrame:
    return described(study, study.cores.group_members(min_span, starts, min_size), attribute)


def longest_group(groups: pl.DataFrame) -> pl.DataFrame:
    """The row of the longest of `groups`, or no row if there are none."""
    return groups.top_k(1, by=["span", "order", "size", -pl.col("start")])


def min_size(scene: Scene) -> int:
    """The size of the smallest listed group. Pairs are left out at first, if there are others."""
    view = scene.view
    if view.min_size is not None:
        return view.min_size
    with_pairs = day_groups(scene).is_empty() if view.pairs is None else view.pairs
    return 2 if with_pairs else LEAST_SIZE


def listed(scene: Scene) -> pl.DataFrame:
    """The maximal groups or span-cores that overlap the time axis and pass every filter.

    `group` is the member who names a group in a link, and blank for a span-core.
    """
    if scene.view.listed == "groups":
        found = day_groups(scene, min_size(scene))
        found = with_p_values(scene, found).with_columns(group=pl.col("members").list.first())
    else:
        found = day_cores(scene).with_columns(group=pl.lit(""))
    windows, people = scene.time.windows, scene.graph.people
    found = found.filter(pl.col("end") >= windows.start, pl.col("start") < windows.stop)
    for value, least in _both(scene).items():
        ids = people["id"].filter(people[scene.colour[0]] == value).implode()
        found = found.filter(
            pl.col("members").list.eval(pl.element().is_in(ids)).list.sum() >= least
        )
    return passing_filters(scene, found)


def is_selected(scene: Scene) -> pl.Expr:
    """Which row of `listed` the view selects."""
    order, start, end = scene.view.core or (0, 0, 0)
    same = (pl.col("order") == order) & (pl.col("start") == start) & (pl.col("end") == end)
    if scene.view.group is None:
        return same & (pl.col("group") == "")
    return same & (pl.col("group") != "") & pl.col("members").list.contains(scene.view.group)


def make_up(scene: Scene, groups: pl.DataFrame, attribute: str | None = None) -> pl.Series:
    """What each of `groups` is made of: "1A" if all are of it, or else "1A (3), 2B (2)".

    It goes by `attribute`, or else by the one that colours people.
    """
    people, value, count = scene.graph.people, pl.col("value"), pl.col("len")
    values = (
        people["id"].to_frame().with_columns(values_of(scene.graph, attribute or scene.colour[0]))
    )
    name = value.fill_null("unknown")
    part = pl.when(pl.len().over("row") > 1).then(pl.format("{} ({})", name, count)).otherwise(name)
    return (
        groups.lazy()
        .select(id="members")
        .with_row_index("row")
        .explode("id", empty_as_null=False)
        .join(values.lazy(), "id")
        .group_by("row", "value")
        .len()
        .sort("row", value.is_null(), count, value, descending=[False, False, True, False])
        .select("row", make_up=part)
        .group_by("row", maintain_order=True)
        .agg("make_up")
        .select(pl.col("make_up").list.join(", "))
        .collect()
        .to_series()
    )


def describe(scene: Scene, count: int) -> str:
    """What is listed, such as "12 maximal groups of 3 or more people, with class 1A and 1B"."""
    view, attribute = scene.view, scene.colour[0]
    text = counted(count, f"maximal {view.listed.removesuffix('s')}")
    if view.listed == "groups" and (least := min_size(scene)) > 2:
        text += f" of {least} or more people"
    if both := _both(scene):
        values = (f"{value} at least twice" if n > 1 else value for value, n in both.items())
        text += f", with {attribute} {' and '.join(values)}"
    if (windows := scene.time.windows) != scene.windows:
        text += f", during {scene.graph.timeline.interval_label(windows[0], windows[-1])}"
    return text


def _both(scene: Scene) -> Counter[str]:
    """How many members of each value a group needs, after a click on the mixing matrix."""
    return Counter(scene.view.both[:2] if scene.colour[0] else ())
