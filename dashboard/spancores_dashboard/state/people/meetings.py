"""When the people whom a view names were together: their meetings, merged into occasions."""

from typing import NamedTuple

import polars as pl

from spancores.analysis.findings.occasions import (
    circle_occasions,
    direct_occasions,
    measured_during,
    occasions,
    overlap,
)
from spancores.analysis.person import joined_directly
from spancores_dashboard.state.measured import measured_time
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import described
from spancores_dashboard.state.study import Study, cached

PAIR = 2


class Together(NamedTuple):
    """The times at which some people were together, each as a frame with `start` and `end`.

    The `meetings` merge into the `occasions`. Within those, the people's own edges joined them
    through the `direct` stretches, and they held as a circle does through the `close_knit` ones.
    Meetings and occasions have `measured_minutes`, which are null unless the people are a pair
    whose measured time is known.
    """

    meetings: pl.DataFrame
    occasions: pl.DataFrame
    direct: pl.DataFrame
    close_knit: pl.DataFrame


def chosen(scene: Scene) -> list[str]:
    """The ids that the view names, each once."""
    return list(dict.fromkeys(scene.view.together))


def together(scene: Scene) -> Together:
    """When the `chosen` people, of whom there must be some, were together."""
    view, people = scene.view, tuple(sorted(map(scene.number, chosen(scene))))
    return _together(scene.study, people, view.min_span, view.min_order, scene.colour[0])


@cached
def _together(
    study: Study, people: tuple[int, ...], min_span: int, min_order: int, attribute: str
) -> Together:
    graph, timeline = study.graph, study.graph.timeline
    members = study.cores.meeting_members(people, min_span)
    meetings = described(study, members, attribute).with_columns(
        day=timeline.days(members[0].start), direct=joined_directly(graph, people, members[0])
    )
    meetings = meetings.filter(pl.col("order") >= min_order)
    merged = occasions(timeline, meetings["start"].to_numpy(), meetings["end"].to_numpy())
    meetings = meetings.with_columns(
        occasion=merged["start"].search_sorted(meetings["start"], side="right").cast(pl.Int64)
    )
    direct = direct_occasions(graph, people, min_span) if len(people) > 1 else merged
    return Together(
        _with_measured(study, people, meetings),
        _with_measured(
            study, people, merged.with_row_index("occasion", 1).cast({"occasion": pl.Int64})
        ),
        overlap(timeline, merged, direct),
        overlap(timeline, merged, circle_occasions(graph, people, min_span)),
    )


def _with_measured(study: Study, people: tuple[int, ...], times: pl.DataFrame) -> pl.DataFrame:
    if len(people) != PAIR or (measured := measured_time(study)) is None:
        return times.with_columns(measured_minutes=pl.lit(None, pl.Float64))
    return times.with_columns(
        measured_minutes=measured_during(measured, study.graph, people, times)
    )
