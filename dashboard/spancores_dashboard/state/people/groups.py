"""The maximal groups of the days shown, and what the timeline and the table list of them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import polars as pl

from spancores.analysis.purity import values_of
from spancores.analysis.steadiness import STEADY
from spancores.wording import counted
from spancores_dashboard.state import steadiness
from spancores_dashboard.state.people import pairs
from spancores_dashboard.state.running.later import Later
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
    best_first = ["span", "order", "size", -pl.col("start")]
    return groups.sort(best_first, descending=True, maintain_order=True).head(1)


def min_size(scene: Scene) -> int:
    """The size of the smallest listed group. Pairs are left out at first, if there are others."""
    view = scene.view
    if view.min_size is not None:
        return view.min_size
    with_pairs = day_groups(scene).is_empty() if view.pairs is None else view.pairs
    return 2 if with_pairs else LEAST_SIZE


def listed(scene: Scene) -> pl.DataFrame:
    """The maximal groups or span-cores that overlap the time axis and pass every filter.

    `group` is the member who names a group in a link, and blank for a span-core. Groups have their
    `steadiness`, which is null if that is unknown or is still being checked.
    """
    if scene.view.listed == "groups":
        found = with_p_values(scene, _with_steadiness(scene))
        found = found.with_columns(group=pl.col("members").list.first())
    else:
        found = day_cores(scene).with_columns(group=pl.lit(""))
    if only_steady(scene):
        found = found.filter(steadiness=STEADY)
    windows, people = scene.time.windows, scene.graph.people
    found = found.filter(pl.col("end") >= windows.start, pl.col("start") < windows.stop)
    for value, least in _both(scene).items():
        ids = people["id"].filter(people[scene.colour[0]] == value).implode()
        found = found.filter(
            pl.col("members").list.eval(pl.element().is_in(ids)).list.sum() >= least
        )
    return passing_filters(scene, found)


def steadiness_work(scene: Scene) -> Sequence[Later[Any]]:
    """The background work that tells the steadiness of what is listed. A span-core has none."""
    return steadiness.work(scene.study) if scene.view.listed == "groups" else ()


def work(scene: Scene) -> list[Later[Any]]:
    """All the background work that the table shows: steadiness, and the measured time of pairs."""
    measuring = pairs.measuring(scene.study) if has_pairs(scene) else []
    return [*steadiness_work(scene), *measuring]


def has_pairs(scene: Scene) -> bool:
    """Whether the list may have rows of only two people."""
    return scene.view.listed != "groups" or min_size(scene) == 2


def only_steady(scene: Scene) -> bool:
    """Whether the unsteady are left out. The switch does nothing where steadiness is unknown."""
    return scene.view.steady and bool(steadiness_work(scene))


def awaited(scene: Scene) -> str:
    """What to say if nothing can be listed until steadiness is known. Otherwise nothing."""
    pending = only_steady(scene) and steadiness.is_pending(scene.study)
    return f"{steadiness.CHECKING}…" if pending else ""


def _with_steadiness(scene: Scene) -> pl.DataFrame:
    least = min_size(scene)
    found = day_groups(scene, least)
    if steadiness.is_pending(scene.study):
        return found.with_columns(steadiness.unknown(found))
    settings = scene.view.min_span, scene.windows, least, scene.colour[0]
    return found.with_columns(_steadiness(scene.study, *settings))


@cached
def _steadiness(
    study: Study, min_span: int, starts: range, min_size: int, attribute: str
) -> pl.Series:
    return steadiness.steadiness(study, _groups(study, min_span, starts, min_size, attribute))


def is_selected(scene: Scene) -> pl.Expr:
    """Which row of `listed` the view selects."""
    order, start, end = scene.view.core or (0, 0, 0)
    same = (pl.col("order") == order) & (pl.col("start") == start) & (pl.col("end") == end)
    if scene.view.group is None:
        return same & (pl.col("group") == "")
    return same & (pl.col("group") != "") & pl.col("members").list.contains(scene.view.group)


def make_up(scene: Scene, groups: pl.DataFrame) -> pl.Series:
    """What each of `groups` is `made_of`, by the attribute that colours people."""
    ids, values = scene.graph.people["id"], values_of(scene.graph, scene.colour[0])
    value_of = pl.element().replace_strict(ids, values, return_dtype=pl.String)
    kinds = groups.select(pl.col("members").list.eval(value_of).list.sort())
    distinct = kinds.unique()  # Many groups are made up alike.
    words = pl.Series("make_up", map(made_of, distinct["members"].to_list()), pl.String)
    return kinds.join(distinct.with_columns(words), "members", maintain_order="left")["make_up"]


def made_of(values: Iterable[str | None]) -> str:
    """Some people's values of an attribute, in words, from the commonest.

    >>> made_of(["1A", "1A"]), made_of([None, "2B", "1A", "2B", None, None])
    ('1A', '2B (2), 1A (1), unknown (3)')
    """
    counts = Counter(values)
    unknown = counts.pop(None, 0)
    parts = sorted(counts.items(), key=lambda part: (-part[1], part[0]))
    if unknown:
        parts.append(("unknown", unknown))
    return ", ".join(f"{value} ({n:,})" if len(parts) > 1 else f"{value}" for value, n in parts)


def describe(scene: Scene, count: int) -> str:
    """What is listed, such as "12 maximal groups of 3 or more people, with class 1A and 1B"."""
    view, attribute = scene.view, scene.colour[0]
    kind = "steady maximal" if only_steady(scene) else "maximal"
    text = counted(count, f"{kind} {view.listed.removesuffix('s')}")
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
