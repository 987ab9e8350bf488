"""The figures by which records, or their days, are compared.

Counts grow with the number of people and days, so they are given per person per day. A person is
*present* on each day on which they have an edge.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from spancores.analysis.findings.homophily import share_within
from spancores.analysis.heatmap import staircases
from spancores.analysis.lasting import edges_during
from spancores.analysis.measured import study_summary
from spancores.analysis.steadiness import STEADY, times_found_again
from spancores.cores.decomposition import Decomposition
from spancores.record.contacts import Contacts
from spancores.record.durations import DAY, MINUTE
from spancores.record.graph import TemporalGraph

GROUP_SIZE = 3


class Profile(NamedTuple):
    """A record, or some of its days, on one grid of windows. A figure that is unknown is None.

    The groups are the maximal ones of at least `GROUP_SIZE` people.
    """

    people: int
    measured_minutes_per_person_day: float | None = None
    groups_per_person_day: float | None = None
    percent_of_groups_steady: float | None = None
    longest_span_minutes: float | None = None
    highest_order: int | None = None
    percent_of_edges_within: float | None = None


def profile(
    contacts: Contacts,
    cores: Decomposition,
    shifted: Sequence[TemporalGraph],
    *,
    min_span: int,
    days: range | None = None,
    attribute: str | None = None,
) -> Profile:
    """The figures of `cores` on these `days`, or on all.

    `shifted` are the graphs of the four other grids, or none if steadiness is unknown. The share of
    edges within is that between people with the same known value of `attribute`.
    """
    graph, timeline = cores.graph, cores.graph.timeline
    windows = graph.arrays.windows
    if days is not None:
        day = timeline.days(windows)
        windows = windows[(day >= days.start) & (day < days.stop)]
    if not len(windows):
        return Profile(people=0)
    chosen = range(windows[0], windows[-1] + 1)
    part = edges_during(graph, chosen)
    summary = study_summary(contacts, part)
    groups = cores.group_members(min_span, chosen, GROUP_SIZE)
    count, steady = len(groups[0].start), None
    if count and shifted:
        steady = float(np.mean(times_found_again(groups, timeline, shifted) == STEADY))
    stairs = staircases(cores, chosen)
    spans, orders = stairs.filter(stairs["span"] >= min_span).select("span", "order").to_numpy().T
    within = share_within(part, attribute) if attribute else None
    return Profile(
        people=summary.people,
        measured_minutes_per_person_day=summary.measured_minutes_per_day,
        groups_per_person_day=count / _person_days(part) if timeline.width <= DAY else None,
        percent_of_groups_steady=None if steady is None else 100 * steady,
        longest_span_minutes=int(spans.max(initial=0)) * timeline.width / MINUTE,
        highest_order=int(orders.max(initial=0)),
        percent_of_edges_within=None if within is None else 100 * within,
    )


def _person_days(graph: TemporalGraph) -> int:
    """The number of people who are present, summed over the days."""
    arrays = graph.arrays
    day = np.repeat(graph.timeline.days(arrays.windows), np.diff(arrays.offsets)).astype(np.int64)
    first = day * graph.n_people
    return len(np.union1d(first + arrays.u, first + arrays.v))
