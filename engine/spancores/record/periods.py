"""Named stretches of the day, such as a lunch break, read as people type them."""

import re
from typing import NamedTuple

from spancores.errors import InputError
from spancores.record.durations import DAY, HOUR, MINUTE

DASH = r"\s*[-\u2010-\u2015\u2212]+\s*|\s+to\s+"

_TIME = r"(\d{1,2})(?:[:.h](\d\d)|h)?"
# The first time never starts inside a longer one, so "11:00:05-14:00" is not read from its "05".
_TIMES = re.compile(rf"(?<!\d)(?<!\d[:.h]){_TIME}(?:{DASH}){_TIME}", re.IGNORECASE)


class Period(NamedTuple):
    """A half-open stretch of the day, in microseconds from local midnight."""

    name: str
    start: int
    end: int


def parse_periods(text: str) -> list[Period]:
    """The periods in `text`, in the order written. Blank text has none.

    >>> lunch, = parse_periods("Lunch 12:00-14:00")
    >>> lunch.name, lunch.start // HOUR, lunch.end // HOUR
    ('Lunch', 12, 14)
    """
    periods = []
    for clause in clauses(text):
        period = read_period(clause)
        if period is None or not period.name:
            raise InputError(
                f"{clause!r} is not a period: write a name and two times of day, "
                "such as Lunch 12:00-14:00."
            )
        if period.end <= period.start:
            raise InputError(
                f"The period {clause!r} must end after it starts: "
                "write one that crosses midnight as two."
            )
        periods.append(period)
    return periods


def clauses(text: str) -> list[str]:
    """The parts of `text` between commas, semicolons and line ends."""
    return [" ".join(part.split()) for part in re.split(r"[,;\r\n]", text) if part.strip()]


def read_period(clause: str) -> Period | None:
    """`clause` as a name, perhaps blank, and two times of day; the end may be the earlier."""
    match = _TIMES.search(clause)
    if match is None or match.end() < len(clause):
        return None
    start_hour, start_minute, end_hour, end_minute = (int(part or 0) for part in match.groups())
    start, end = start_hour * HOUR + start_minute * MINUTE, end_hour * HOUR + end_minute * MINUTE
    if max(start_minute, end_minute) >= 60 or start >= DAY or end > DAY:
        return None
    return Period(clause[: match.start()].rstrip(" :="), start, end)
