"""When a place is open. A contact recorded outside these hours is known to be false."""

import re
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spancores.arrays import Flags, Integers
from spancores.errors import InputError
from spancores.record.clock import Timeline
from spancores.record.durations import DAY
from spancores.record.periods import DASH, clauses, read_period
from spancores.wording import option

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_EVERY_DAY = frozenset(range(7))
_WEEKDAY_OF_EPOCH = _WEEKDAYS.index("thursday")


class Opening(NamedTuple):
    """Open on `weekdays` (Monday is 0) from `start` until `end`, in microseconds from midnight.

    An opening that runs overnight belongs to the day on which it starts, and ends after `DAY`.
    """

    weekdays: frozenset[int]
    start: int
    end: int


@dataclass(frozen=True)
class OpeningHours:
    """A weekly pattern of openings. Made by `parse_opening_hours`."""

    openings: tuple[Opening, ...]

    def is_open(self, timeline: Timeline, windows: Integers) -> Flags:
        """Whether each of `windows` starts within the hours, by the clock on the wall."""
        by_weekday = any(opening.weekdays != _EVERY_DAY for opening in self.openings)
        if by_weekday and timeline.clock.kind != "dated":
            raise InputError(
                "The opening hours name weekdays, but this record has no dates: "
                f"give its first date as {option('start')}, or leave the weekdays out."
            )
        wall = timeline.clock.wall(timeline.times(windows))
        is_open = np.zeros(len(wall), dtype=np.bool_)
        for weekdays, start, end in self.openings:
            date, since_opening = np.divmod(wall - start, DAY)
            opens_that_day = np.isin((date + _WEEKDAY_OF_EPOCH) % 7, list(weekdays))
            is_open |= opens_that_day & (since_opening < end - start)
        return is_open


def parse_opening_hours(text: str) -> OpeningHours:
    """The hours in text such as "08:30-17:30" or "Mon-Fri 08:30-17:30, Sat 09:00-12:00".

    Times with no weekdays take those of the clause before, or every day if there is none.

    >>> hours = parse_opening_hours("Mon, Wed-Thu 08:30-12:00, 13:00-17:30")
    >>> [sorted(opening.weekdays) for opening in hours.openings]
    [[0, 2, 3], [0, 2, 3]]
    """
    openings: list[Opening] = []
    named: set[int] = set()
    for clause in clauses(text):
        period = read_period(clause)
        weekdays = _read_weekdays(period.name if period else clause)
        if weekdays is None:
            raise _unreadable(clause)
        named |= weekdays
        if period is None:
            continue
        if period.start == period.end:
            raise InputError(
                f"The opening hours {clause!r} end when they start: "
                "write 00:00-24:00 for a whole day."
            )
        days = frozenset(named) or (openings[-1].weekdays if openings else _EVERY_DAY)
        overnight = DAY if period.end < period.start else 0
        openings.append(Opening(days, period.start, period.end + overnight))
        named = set()
    if named or not openings:
        raise _unreadable(text)
    return OpeningHours(tuple(openings))


def unnamed_hours(text: str) -> str:
    """`text` as `parse_opening_hours` reads it: as it is, or a named period without its name.

    >>> unnamed_hours("Lunch 12:00-14:00"), unnamed_hours("Mon 9-10, 13-14")
    ('12:00-14:00', 'Mon 9-10, 13-14')
    """
    with suppress(InputError):
        parse_opening_hours(text)
        return text
    period = read_period(text.strip())
    if period is None or period.start == period.end or len(clauses(text)) > 1:
        raise InputError(
            f"{text!r} is not a period: write two times of day, such as 12:00-14:00 or "
            "Lunch 12:00-14:00."
        )
    return text.strip().removeprefix(period.name).lstrip(" :=")


def _read_weekdays(text: str) -> set[int] | None:
    """The weekdays in words such as "Mon-Wed Fri", or None if a word is anything else."""
    weekdays: set[int] = set()
    for word in re.sub(DASH, "-", text.lower().replace(".", "")).split():
        first, dash, last = word.partition("-")
        start, end = _weekday(first), _weekday(last if dash else first)
        if start is None or end is None:
            return None
        weekdays.update((start + step) % 7 for step in range((end - start) % 7 + 1))
    return weekdays


def _weekday(word: str) -> int | None:
    matches = [number for number, name in enumerate(_WEEKDAYS) if name.startswith(word)]
    return matches[0] if len(matches) == 1 else None


def _unreadable(text: str) -> InputError:
    return InputError(
        f"Cannot read the opening hours {text!r}: write 08:30-17:30 or Mon-Fri 08:30-17:30."
    )
