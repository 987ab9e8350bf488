"""Lengths of time, read and written as people do. Internally all time is in microseconds."""

import re
from datetime import timedelta
from fractions import Fraction
from numbers import Real

from spancores.arguments import described
from spancores.errors import InputError
from spancores.wording import counted

MILLISECOND = 1_000
SECOND = 1_000 * MILLISECOND
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = 24 * HOUR

Duration = str | int | float | timedelta

_LONGEST = 36_500 * DAY
_UNITS = {
    name: unit
    for unit, names in {
        MILLISECOND: "ms",
        SECOND: "s sec secs second seconds",
        MINUTE: "m min mins minute minutes",
        HOUR: "h hr hrs hour hours",
        DAY: "d day days",
        7 * DAY: "w week weeks",
    }.items()
    for name in names.split()
}
_PART = re.compile(r"(\d{1,15}(?:\.\d{1,9})?)\s*([a-z]+)\s*")


def parse_duration(value: Duration, what: str = "duration") -> int:
    """The microseconds in `value`: text with units, a `timedelta`, or a number of seconds.

    `what` names the value in errors. Text needs its unit, because "5" could be seconds or minutes.

    >>> parse_duration("1h 30m") == parse_duration(5400) == 90 * MINUTE
    True
    """
    length: float | Fraction
    if isinstance(value, timedelta):
        length = value // timedelta(microseconds=1)
    elif isinstance(value, str):
        text = value.strip().lower()
        parts = _PART.findall(text)
        if not parts or _PART.sub("", text) or any(unit not in _UNITS for _, unit in parts):
            raise InputError(
                f"The {what} {value!r} is not a length of time: "
                "write a number and a unit, such as 20s, 5m, 1h or 1d."
            )
        length = sum(Fraction(number) * _UNITS[unit] for number, unit in parts)
    elif isinstance(value, Real):
        length = value * SECOND
    else:
        raise InputError(
            f"The {what} must be a length of time, such as '5m', but is {described(value)}."
        )
    if not MILLISECOND <= length <= _LONGEST:
        raise InputError(f"The {what} must lie between 1 ms and 100 years, not {value}.")
    return round(length)


def parse_optional_duration(value: Duration | None, what: str) -> int:
    """As `parse_duration`, for a length that may be left out. None, blank text and zero give 0.

    >>> [parse_optional_duration(value, "shift") // SECOND for value in (None, "0", "0 min", "2m")]
    [0, 0, 0, 120]
    """
    if isinstance(value, str):
        text = value.strip().lower()
        is_zero = not text or (text[0] == "0" and text.lstrip("0. ") in ("", *_UNITS))
        is_negative = text.startswith(("-", "\N{MINUS SIGN}"))
    else:
        seconds = value.total_seconds() if isinstance(value, timedelta) else value
        is_zero = isinstance(seconds, Real) and seconds == 0
        is_negative = isinstance(seconds, Real) and seconds < 0
    if value is None or is_zero:
        return 0
    if is_negative:
        raise InputError(
            f"The {what} cannot be negative, but is {value}: give a length such as 1m, "
            "or leave it out."
        )
    return parse_duration(value, what)


def format_duration(length: int) -> str:
    """A length in the unit a reader expects, and in a form that `parse_duration` reads back.

    >>> [format_duration(n * SECOND) for n in (20, 100, 8100, 83 * 3600, 2 * 86400)]
    ['20 s', '1 min 40 s', '135 min', '83 h', '2 d']
    """
    if length and length % DAY == 0:
        return f"{length // DAY} d"
    hours, rest = divmod(length, HOUR) if length >= 5 * HOUR or length == HOUR else (0, length)
    minutes, rest = divmod(rest, MINUTE)
    parts = [(hours, "h"), (minutes, "min"), (rest / SECOND, "s")]
    return " ".join(f"{number:.9g} {unit}" for number, unit in parts if number) or "0 min"


def roughly(length: int) -> str:
    """A length in one unit, for a sentence.

    >>> [roughly(n * SECOND) for n in (90, 1190, 83 * 3600, 365 * 86400 - 600)]
    ['90 seconds', '20 minutes', '3 days', '1 year']
    """
    if length >= 364.5 * DAY:
        return counted(round(length / DAY) // 365, "year")
    for unit, name in ((DAY, "day"), (HOUR, "hour"), (MINUTE, "minute")):
        if length >= 2 * unit or length == unit:
            return counted(round(length / unit), name)
    return counted(round(length / SECOND), "second") if length >= SECOND else "under a second"
