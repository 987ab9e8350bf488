"""What happened on the days shown, in a few sentences that are made by rule.

Each rule gives a sentence, or nothing where the numbers do not support one. A sentence gives no
cause and names no person. Like the headline, it ignores the filters and the zoom.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from spancores.analysis.findings.homophily import share_within
from spancores.analysis.findings.within import Dip, dip_within, share_of_pairs
from spancores.analysis.lasting import edges_during
from spancores.analysis.steadiness import STEADY
from spancores.record.durations import DAY, format_duration
from spancores.wording import counted, joined
from spancores_dashboard.state.people.circles import circles_of
from spancores_dashboard.state.people.groups import LEAST_SIZE, day_groups, longest_group
from spancores_dashboard.state.ranges import SHIFTING, figures, if_prompt
from spancores_dashboard.state.running.later import Later, wait_for
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import described
from spancores_dashboard.state.steadiness import steadiness
from spancores_dashboard.state.study import Study, cached
from spancores_dashboard.state.view import Core
from spancores_dashboard.state.words import verdicts
from spancores_dashboard.state.words.narrative import lasting

DEFINITION = "A span-core is a set of people who stay in contact."

_MOST_TIMES = 3
_NOT_STEADY = "It is not steady: shifted windows can miss it"
_NONE_STEADY = "None is steady: shifted windows can miss each"

# A link clears whatever could hide what it leads to.
_IN_FULL = dict.fromkeys(("zoom", "min_order", "only"))


class Finding(NamedTuple):
    """The `text` on one `topic`, and as its `link` the changes of the view that show it.

    `gist` is the part of the text to stress, if any.
    """

    topic: str
    text: str
    link: Mapping[str, Any]
    gist: str = ""


class _Steady(NamedTuple):
    """The steadiness of the `longest` group, and the highest among the `tightest`, if known."""

    longest: int | None = None
    tightest: int | None = None


def findings(scene: Scene) -> list[Finding]:
    """All the findings, for a caller that can wait for the long work behind them."""
    steadiness_later(scene).wait()
    circles_of(scene).wait()
    wait_for(scene.chance.work, lambda _: None)
    found = [*of_the_days(scene), circles(scene), verdict(scene, *verdicts.caveats(scene))]
    return [finding for finding in found if finding]


def of_the_days(scene: Scene) -> list[Finding]:
    """The findings on groups and on mixing. They speak of steadiness once that is computed."""
    steady = if_prompt(scene, steadiness_later(scene)) or _Steady()
    found = [_tightest(scene, steady.tightest), _longest(scene, steady.longest), _within(scene)]
    return [finding for finding in found if finding]


def how_counted(scene: Scene) -> str:
    """What staying in contact means. Without it, a span reads as time spent face to face."""
    width, _, min_contact, _ = scene.study.settings
    least = f"for {format_duration(min_contact)} or more" if min_contact else "at least once"
    return f"Staying in contact means meeting {least} in each window of {format_duration(width)}."


def steadiness_later(scene: Scene) -> Later[_Steady]:
    """The work that tells whether the groups that the findings speak of are steady."""
    return scene.study.later(SHIFTING, _steady, scene.windows, scene.view.min_span)


def _steady(study: Study, windows: range, min_span: int) -> _Steady:
    groups = described(study, study.cores.group_members(min_span, windows, LEAST_SIZE), "")
    if groups.is_empty():
        return _Steady()
    found = steadiness(study, pl.concat([longest_group(groups), _of_highest_order(groups)]))
    return _Steady(found[0], found[1:].sort()[-1])


def _of_highest_order(groups: pl.DataFrame) -> pl.DataFrame:
    return groups.filter(pl.col("order") == pl.col("order").max())


def _tightest(scene: Scene, steadiest: int | None) -> Finding | None:
    """When the groups of the highest order formed. Order 1 is not tight, and every group has it."""
    groups = _of_highest_order(day_groups(scene))
    order = figures(scene.study, scene.windows, scene.view.min_span).highest_order
    # A tighter group than any of these may carry on from the day before.
    if order < 2 or groups.is_empty() or groups["order"][0] < order:
        return None
    gist = "tightest group" if groups.height == 1 else "tightest groups"
    starts = sorted(set(groups["start"]))
    text = (
        f"The {gist} formed {_formed(scene, starts)}{_period(scene, starts)}: every member "
        f"stayed in contact with at least {order} others."
    )
    if steadiest is not None and steadiest < STEADY:
        text += f" {_NOT_STEADY if groups.height == 1 else _NONE_STEADY}."
    if groups.height == 1:
        return Finding("tightest", text, _selecting(groups), gist)
    listing = dict.fromkeys(("listed", "min_size", "steady", "both", "filter"))
    link = _IN_FULL | listing | {"tab": "groups", "min_order": order}
    return Finding("tightest", text, link, gist)


def _period(scene: Scene, starts: list[int]) -> str:
    """The name of the period in which all of these windows start, in brackets, if there is one."""
    times = scene.graph.timeline.times_of_day(np.array(starts))
    for name, start, end in scene.time.periods if not scene.coarse else ():
        if start <= times.min() and times.max() < end:
            return f" ({name})"
    return ""


def _formed(scene: Scene, starts: list[int]) -> str:
    """A few times in full. Of many, their number and how widely they are spread."""
    timeline = scene.graph.timeline
    days = len(set(timeline.days(np.array(starts))))
    few = len(starts) <= _MOST_TIMES
    if scene.view.width >= DAY:
        return f"on {joined(list(map(timeline.label, starts))) if few else f'{days:,} days'}"
    times, day = list(map(timeline.time_label, starts)), _on_day(scene, starts[0])
    if days == 1 and few:
        return f"at {joined(times)}{day}"
    if days == 1:
        return f"at {len(times):,} different times between {times[0]} and {times[-1]}{day}"
    if few:
        dated = zip(times, starts, strict=True)
        return f"at {joined([time + _on_day(scene, start) for time, start in dated])}"
    return f"at {len(times):,} different times, on {days:,} days"


def _longest(scene: Scene, steady: int | None) -> Finding | None:
    """The longest group of three or more, and whether it is steady."""
    if (groups := day_groups(scene)).is_empty():
        return _only_pairs(scene)
    group, gist = longest_group(groups), "longest group"
    start, end, span, size = group.select("start", "end", "span", "size").row(0)
    text = (
        f"The {gist} of three or more had {size:,} members and lasted {lasting(scene, span)}, "
        f"{_interval(scene, start, end)}"
    )
    if equals := int((groups["span"] == span).sum()) - 1:
        text += f" ({counted(equals, 'other')} lasted as long)"
    if steady == STEADY:
        text += ". It is steady: shifted windows find it too"
    elif steady is not None:
        text += f". {_NOT_STEADY}"
    if (of_pairs := day_groups(scene, 2)["span"].to_numpy().max(initial=0)) > span:
        text += f". Only pairs lasted longer, up to {lasting(scene, of_pairs)}"
    return Finding("longest", f"{text}.", _selecting(group), gist)


def _only_pairs(scene: Scene) -> Finding | None:
    if (pairs := day_groups(scene, 2)).is_empty():
        return None
    least = lasting(scene, scene.view.min_span)
    text = f"Only pairs formed and lasted {least} or more: no group of three did."
    return Finding("longest", text, _selecting(longest_group(pairs)), "Only pairs")


def _within(scene: Scene) -> Finding | None:
    """The share of edges within a value of the colouring attribute, and its dip if it has one."""
    attribute = scene.colour[0]
    if not attribute or (shares := _shares(scene.study, scene.windows, attribute)) is None:
        return None
    share, of_pairs, dip = shares
    unknown = scene.graph.people[attribute].null_count()
    among = f"Where {attribute} is known, " if unknown else ""
    text = (
        f"{among}{_percent(share)} of edges (pairs in contact in a window) joined people of the "
        f"same {attribute}, against {_percent(of_pairs)} of possible pairs."
    )
    text = text[0].upper() + text[1:]
    if dip:
        opening = "The share" if dip.lowest_of_all else "Quiet times aside, the share"
        when = _interval(scene, dip.start, dip.end)
        text += f" {opening} was lowest {when}, at {_percent(dip.share)}."
    whole = dict.fromkeys(("period", "among", "mixing"))
    return Finding("within", text, _IN_FULL | whole | {"tab": "mixing"}, f"same {attribute}")


@cached
def _shares(study: Study, windows: range, attribute: str) -> tuple[float, float, Dip | None] | None:
    """The share of edges within a value, that of possible pairs, and the dip.

    There are none if everyone has the same value, or nobody shares one: the shares could then not
    have been any different.
    """
    graph = edges_during(study.graph, windows)
    share, of_pairs = share_within(graph, attribute), share_of_pairs(graph, attribute)
    if share is None or of_pairs is None or of_pairs in (0, 1):
        return None
    return share, of_pairs, dip_within(graph, attribute)


def circles(scene: Scene) -> Finding | None:
    """How many circles the whole record has, and on how many days, once they are computed."""
    found = circles_of(scene).result
    if found is None or found.is_empty():
        return None
    most, gist = found["days"][0], counted(found.height, "circle")
    days = "both days" if scene.graph.days.height == 2 else "two or more days"
    if found.height == 1:
        text = f"{gist}, of {found['size'][0]:,} people, held together on {most:,} different days."
    else:
        text = f"{gist} of three or more people held together on {days}"
        if most > 2:
            text += f", {(found['days'] == most).sum():,} of them on {most:,} days"
        text += ". They may overlap."
    link = _IN_FULL | {"tab": "meetings", "together": None}
    return Finding("circles", f"In the whole record, {text}", link, gist)


def verdict(scene: Scene, *caveats: str) -> Finding | None:
    """The null model's verdict, if it is on and has one. Its `caveats` go in it or beside it."""
    text = " ".join([verdicts.verdict(scene), *caveats]).strip()
    return Finding("chance", text, {"tab": "chance"}) if text else None


def _selecting(group: pl.DataFrame) -> dict[str, Any]:
    *core, members = group.select(*Core._fields, "members").row(0)
    return _IN_FULL | {"core": Core(*core), "group": members[0]}


def _interval(scene: Scene, start: int, end: int) -> str:
    """From the start of one window to the end of another, such as "from 12:05 to 13:35"."""
    timeline = scene.graph.timeline
    label = timeline.interval_label(start, end)
    if " – " in label:  # Each end has its date.
        return f"from {label.replace(' – ', ' to ')}"
    if scene.view.width >= DAY:
        return f"on {label}"
    return f"from {label.replace('–', ' to ')}{_on_day(scene, start)}"


def _on_day(scene: Scene, window: int) -> str:
    return f" on {scene.date_label(window)}" if scene.shown.height > 1 else ""


def _percent(share: float) -> str:
    """A share in whole percent, which is 0% or 100% only if it is exactly that.

    >>> [_percent(share) for share in (0, 0.001, 0.686, 0.999, 1)]
    ['0%', 'under 1%', '69%', 'over 99%', '100%']
    """
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"
