"""People wearing their badges: a school day as gatherings that form and break up."""

from collections.abc import Iterator

import numpy as np

from spancores.arrays import Floats, Int64s
from spancores.record.durations import HOUR, MINUTE
from spancores.simulation.badges import TICK, Links, unroll
from spancores.simulation.roster import Roster
from spancores.simulation.timetable import ACTIVITIES, TIMETABLE, Habit

_ABSENT = 0.02
_EATING_AT_HOME = 0.5
# Gatherings are drawn from this long before an activity, so that it starts in full swing.
_LEAD = HOUR // 2 // TICK


def school_day(random: np.random.Generator, roster: Roster, midnight: int) -> Iterator[Links]:
    """The links between worn badges on the day that starts at the time `midnight`."""
    n_people = len(roster.sociability)
    present = random.random(n_people) >= _ABSENT
    staying = present & (random.random(n_people) >= _EATING_AT_HOME)
    for name, start, end in TIMETABLE:
        activity = ACTIVITIES[name]
        ticks = range((midnight + start) // TICK, (midnight + end) // TICK)
        for habit in activity.habits:
            here = staying if activity.at_lunch else present
            circle = np.where(here, roster.circles[habit.circle], -1)
            yield _gatherings(random, habit, circle, roster.sociability, ticks)


def _gatherings(
    random: np.random.Generator, habit: Habit, circle: Int64s, sociability: Floats, ticks: range
) -> Links:
    """The links that `habit` makes during `ticks`. Gatherings start as a Poisson process."""
    people = np.flatnonzero(circle >= 0)
    people = people[np.argsort(circle[people], kind="stable")]
    sizes = np.bincount(circle[people])
    hours = (len(ticks) + _LEAD) * TICK / HOUR
    host, _ = unroll(random.poisson(habit.per_hour * hours * sizes / habit.size))
    start = random.integers(ticks.start - _LEAD, ticks.stop, len(host))

    gathering, place = unroll(sizes[host])
    person = people[(np.cumsum(sizes) - sizes)[host][gathering] + place]
    total = np.bincount(circle[people], sociability[people])[host][gathering]
    joins = random.random(len(person)) < habit.size * sociability[person] / total
    gathering, person = gathering[joins], person[joins]

    # Each member leaves alone, and the share who stay longer than t is median / (median + t).
    stay = habit.median_minutes * MINUTE / TICK * (1 / (1 - random.random(len(person))) - 1)
    leaves = np.minimum(start[gathering] + np.ceil(stay), ticks.stop).astype(np.int64)
    one, other = _pairs_within(gathering)
    first = np.maximum(start[gathering[one]], ticks.start)
    end = np.maximum(first, np.minimum(leaves[one], leaves[other]))
    return Links(person[one], person[other], first, end, habit.facing * 2 * random.random(len(one)))


def _pairs_within(label: Int64s) -> tuple[Int64s, Int64s]:
    """Every two positions, in rising order, at which the sorted `label` is the same."""
    one, step = unroll(np.searchsorted(label, label, side="right") - np.arange(len(label)) - 1)
    return one, one + 1 + step
