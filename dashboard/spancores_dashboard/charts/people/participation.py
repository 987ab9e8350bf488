"""The table of participation: how much contact each person had, with the days side by side."""

from urllib.parse import urlencode

import polars as pl

from spancores.analysis.findings.participation import participation_during
from spancores.record.durations import MINUTE
from spancores.record.periods import Period
from spancores.wording import counted
from spancores_dashboard.charts.chart import Listing
from spancores_dashboard.state import grid
from spancores_dashboard.state.people import lasting, period
from spancores_dashboard.state.people.period import Times
from spancores_dashboard.state.people.presence import present
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached

_MOST_DAYS = 7


@cached
def _participation(study: Study, rule: lasting.Lasting, times: Times) -> pl.DataFrame:
    windows = times.active(study.graph)
    return participation_during(study.cores, rule.min_span, windows, rule.min_order)


def compared_days(scene: Scene) -> pl.DataFrame:
    """The rows of `graph.days` that stand side by side: all, or a week's worth from those shown."""
    days = scene.graph.days
    earlier = days.filter(pl.col("day") < scene.days[0]).height
    return days.slice(max(min(earlier, days.height - _MOST_DAYS), 0), _MOST_DAYS)


def compared_hours(scene: Scene) -> tuple[Period, ...] | None:
    """The hours that count on each of those days: the period's, or those of a zoom within a day."""
    (windows, periods), timeline = period.picked(scene), scene.graph.timeline
    ends = pl.Series([windows[0], windows[-1]]).to_numpy()
    if periods or windows == scene.windows or len(set(timeline.days(ends))) > 1:
        return periods
    first, last = timeline.times_of_day(ends).tolist()
    return (Period(timeline.interval_label(*ends.tolist()), first, last + 1),)


def _numbers(scene: Scene) -> pl.DataFrame:
    """Everyone's participation at the picked time, and then each compared day's minutes."""
    rule, hours = lasting.unfiltered_rule(scene), compared_hours(scene)
    minutes = pl.col("heard", "lasting") * (scene.view.width / MINUTE)
    found = _participation(scene.study, rule, period.picked(scene))
    found = found.with_columns(minutes.name.suffix("_minutes"))
    if attribute := scene.colour[0]:
        found = found.with_columns(value=scene.graph.people[attribute])
    for day, first, last in compared_days(scene).select("day", "first", "last").rows():
        daily = _participation(scene.study, rule, Times(range(first, last + 1), hours))
        found = found.hstack(daily.select(minutes.name.suffix(f"_minutes_day{day}")))
    return found if scene.among is None else found.filter(scene.among)


def cells(scene: Scene) -> pl.DataFrame:
    """Each `row` as the grid shows it. With no contact at all, lasting minutes are null."""
    found = _numbers(scene)
    links = [urlencode({"person": person}) for person in found["id"]]
    return found.with_row_index("row").with_columns(
        *(
            pl.when(pl.col(name.replace("lasting", "heard")) > 0).then(name)
            for name in found.columns
            if name.startswith("lasting_minutes")
        ),
        link=pl.Series(links, dtype=pl.String),
        selected=False,
    )


def summary(scene: Scene) -> str:
    """How many people had no contact at all, and how many had none that lasted."""
    found, here = _numbers(scene), present(scene)
    people = counted(found.height, "person", "people")
    if period.picked(scene) != Times(scene.windows):
        # Those who are missing all day say nothing about a part of it.
        found = found.filter(here if scene.among is None else here[scene.among])
        days = "that day" if len(scene.days) == 1 else "on those days"
        people = f"the {counted(found.height, 'person', 'people')} seen {days}"
    if scene.only:
        people += " in {} {}".format(*scene.only)
    silent, without_lasting = (int((found[name] == 0).sum()) for name in ("heard", "lasting"))
    counts = {
        "had no contact at all and may have been away": silent,
        f"had contact but none that held {lasting.terms(scene)}": without_lasting - silent,
    }
    said = ", and ".join(f"{count:,} {words}" for words, count in counts.items() if count)
    said = said or f"all had contact that held {lasting.terms(scene)}"
    when = period.in_words(scene)
    if not found.height:
        return "Nobody passes the filter here"
    if period.picked(scene) == Times(scene.windows):
        when = scene.hours_label
    elif len(scene.days) == 1 and not scene.coarse:
        when = f"{scene.date_label(scene.windows[0])}, {when}"
    return f"{when}: of {people}, {said}"


def _saved(scene: Scene) -> pl.DataFrame:
    return _numbers(scene)[grid.arranged(cells(scene), scene.view, "participation_")["row"]]


PARTICIPATION = Listing("participation", _saved, ("days", "period"))
