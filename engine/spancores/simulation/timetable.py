"""The school day, and the habits that bring people together in each part of it."""

from typing import NamedTuple

from spancores.record.periods import parse_periods

OPENING_HOURS = "Mon-Fri 08:30-17:30"
PERIODS = "Break 10:00-10:30, Lunch 12:00-14:00, Break 15:30-16:00"


class Habit(NamedTuple):
    """One way in which people gather.

    A gathering draws about `size` people from one `circle`, such as a table or a class, and each
    person joins about `per_hour` of them. Each stays for a heavy-tailed time with the given median.
    While two stay, their badges report each other every 20 s with a mean probability `facing`.
    """

    circle: str
    size: float
    per_hour: float
    median_minutes: float
    facing: float


class Activity(NamedTuple):
    """What goes on in a part of the day. Pupils who eat at home miss the activities `at_lunch`."""

    habits: tuple[Habit, ...]
    at_lunch: bool = False


ACTIVITIES = {
    "lesson": Activity(
        (
            Habit("desk", size=2, per_hour=0.7, median_minutes=25, facing=0.25),
            Habit("table", size=4, per_hour=0.9, median_minutes=8, facing=0.18),
            Habit("class", size=2, per_hour=13, median_minutes=0.7, facing=0.4),
            Habit("yard", size=2, per_hour=1.5, median_minutes=0.4, facing=0.5),
        )
    ),
    "corridor": Activity(
        (
            Habit("class", size=6, per_hour=9, median_minutes=1.2, facing=0.15),
            Habit("yard", size=3, per_hour=4, median_minutes=0.4, facing=0.3),
        )
    ),
    "break": Activity(
        (
            Habit("friends", size=5, per_hour=3, median_minutes=12, facing=0.26),
            Habit("class", size=4, per_hour=10, median_minutes=1.5, facing=0.2),
            Habit("playmates", size=3, per_hour=4, median_minutes=1.2, facing=0.2),
            Habit("yard", size=2, per_hour=7, median_minutes=0.5, facing=0.5),
        )
    ),
    "lunch": Activity(
        (Habit("friends", size=3, per_hour=0.4, median_minutes=60, facing=0.3),), at_lunch=True
    ),
    "canteen": Activity(
        (
            Habit("canteen table", size=6, per_hour=2.5, median_minutes=25, facing=0.32),
            Habit("yard", size=3, per_hour=12, median_minutes=0.7, facing=0.4),
        ),
        at_lunch=True,
    ),
    "playground": Activity(
        (
            Habit("playmates", size=5, per_hour=5, median_minutes=5, facing=0.18),
            Habit("yard", size=3, per_hour=12, median_minutes=0.7, facing=0.4),
        ),
        at_lunch=True,
    ),
}

# Entries may overlap: friends stay together through both halves of lunch.
TIMETABLE = parse_periods(
    """
    corridor 08:40-08:45
    lesson 08:45-10:00
    corridor 09:55-10:00
    break 10:00-10:30
    corridor 10:30-10:35
    lesson 10:30-12:00
    corridor 11:50-12:00
    lunch 12:00-14:00
    canteen 12:00-13:00
    playground 13:00-14:00
    corridor 14:00-14:05
    lesson 14:00-15:30
    corridor 15:25-15:30
    break 15:30-16:00
    corridor 16:00-16:05
    lesson 16:00-17:00
    """
)
