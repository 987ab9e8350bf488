"""The report's tables. Each is a list of rows, and a row maps its headings to its texts."""

from collections.abc import Callable, Sequence

import polars as pl

from spancores.analysis.measured import study_summary
from spancores.analysis.mixing import both_ways
from spancores.analysis.steadiness import STEADY
from spancores.nulls.significance import LEAST_RESHUFFLES, LEVEL
from spancores.record.durations import MINUTE, format_duration
from spancores.wording import rounded
from spancores_dashboard.state.people import groups, mixing
from spancores_dashboard.state.people.circles import circles_of
from spancores_dashboard.state.ranges import ranges
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import day_cores
from spancores_dashboard.state.steadiness import steadiness
from spancores_dashboard.state.words import narrative

Rows = list[dict[str, str]]

_GROUPS, _CIRCLES = 15, 10
_MOST_MEMBERS = 40


def summary(scene: Scene) -> Rows:
    """The usual summary of a contact study, as one row."""
    found = study_summary(scene.study.contacts, scene.graph)

    def text(value: float | None, write: Callable[[float], str], unit: str = "") -> str:
        return "unknown" if value is None else f"{write(value)} {unit}".strip()

    whole = "{:,}".format
    row = {
        "People": text(found.people, whole),
        "Days": text(found.days, whole),
        "Contact events": text(found.events, whole),
        "Mean length": text(found.mean_event_seconds, _seconds),
        "Median length": text(found.median_event_seconds, _seconds),
        "Distinct partners per person per day": text(found.partners_per_day, rounded),
        "Measured time per person per day": text(found.measured_minutes_per_day, rounded, "min"),
    }
    return [row]


def _seconds(seconds: float) -> str:
    """A length in seconds, unless it is so long that minutes or hours are easier to picture."""
    if seconds < 600:
        return f"{rounded(seconds).removesuffix('.0')} s"
    return format_duration(round(seconds / 60) * MINUTE)


def by_day(whole: Scene, days: Sequence[Scene]) -> Rows:
    """The headline of the record and of each of its `days`, with any ranges over shifted grids."""
    named = {day.days_label: day for day in days if day.windows != whole.windows}
    rows = []
    for name, scene in ({"Whole record": whole} | named).items():
        row = {"Days": name} | narrative.headline(scene)
        for label, text in narrative.headline_ranges(scene, ranges(scene)).items():
            row[label] += f" ({text})"
        if scene.chance.ensemble and scene.view.reshuffles >= LEAST_RESHUFFLES:
            row["Beyond chance"] = f"{(day_cores(scene)['adjusted_p_value'] <= LEVEL).sum():,}"
        rows.append(row)
    return rows


def notable_groups(scene: Scene, with_ids: bool) -> Rows:
    """The longest maximal groups of each order, about as many for each."""
    longest = (
        groups.listed(scene)
        .sort("span", "order", descending=True, maintain_order=True)
        .with_columns(rank=pl.int_range(pl.len()).over("order"))
        .sort("rank", "order", descending=[False, True], maintain_order=True)
        .head(_GROUPS)
        .sort("order", "span", descending=True, maintain_order=True)
    )
    rows = []
    for group in longest.with_columns(steadiness(scene.study, longest)).iter_rows(named=True):
        row = {
            "Order": str(group["order"]),
            "Span": narrative.lasting(scene, group["span"]),
            "Starts": scene.graph.timeline.label(group["start"]),
            "People": f"{group['size']:,}",
        }
        if (found := group["steadiness"]) is not None:
            row["Steady"] = "Yes" if found == STEADY else f"No ({found} of {STEADY})"
        if scene.chance.ensemble:
            row["Adjusted p"] = narrative.p_text(group["adjusted_p_value"])
        rows.append(row)
    return _with_members(scene, rows, longest, with_ids)


def circles(scene: Scene, with_ids: bool) -> Rows:
    """The circles that held on the most days."""
    first = circles_of(scene).wait().head(_CIRCLES)
    rows = [
        {
            "People": f"{size:,}",
            "Days": f"{days:,}",
            "Time in all": format_duration(round(minutes * MINUTE)),
        }
        for size, days, minutes in first.select("size", "days", "minutes").rows()
    ]
    return _with_members(scene, rows, first, with_ids)


def _with_members(scene: Scene, rows: Rows, found: pl.DataFrame, with_ids: bool) -> Rows:
    """The `rows` of the groups `found`, with what each is made of, and perhaps who is in it."""
    if rows and (attribute := scene.colour[0]):
        for row, make_up in zip(rows, groups.make_up(scene, found), strict=True):
            row[f"Members by {attribute}"] = make_up
    if with_ids:
        for row, members in zip(rows, found["members"].to_list(), strict=True):
            more = ", …" if len(members) > _MOST_MEMBERS else ""
            row["Ids"] = ", ".join(members[:_MOST_MEMBERS]) + more
    return rows


def minutes_of_classes(scene: Scene) -> Rows:
    """For each class, the minutes of lasting contact within it and with others, and as measured."""
    if not (attribute := scene.colour[0]):
        return []
    cells, rows = both_ways(mixing.minutes(scene)).unique(), []
    for value in mixing.values(scene):
        row, own = {f"{attribute[:1].upper()}{attribute[1:]}": value}, cells.filter(a=value)
        for name, inside in (("Minutes among themselves", True), ("Minutes with others", False)):
            sums = own.filter((pl.col("b") == value) == inside).sum().row(0, named=True)
            row[f"{name}, in whole windows"] = _minutes(sums["minutes"])
            if not scene.study.contacts.why_unmeasured:
                row[f"{name}, measured"] = _minutes(sums["measured_minutes"])
        rows.append(row)
    return rows if cells["minutes"].sum() else []


def _minutes(minutes: float) -> str:
    return f"{minutes:,.0f}" if minutes >= 10 or not minutes % 1 else f"{minutes:.2g}"
