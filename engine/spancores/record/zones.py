"""Time zones: their names, and the moments that times on the wall stand for."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import polars as pl

from spancores.arrays import Int64s
from spancores.errors import InputError
from spancores.record.clock import Clock
from spancores.record.durations import DAY, HOUR, MINUTE
from spancores.record.offsets import changes, offset_at, offsets_at
from spancores.wording import option, quoted

# Many zones share their offsets, and these names will surprise the fewest people.
_FAMILIAR = (
    *("Europe/Paris", "Europe/London", "Europe/Athens", "America/New_York", "America/Chicago"),
    *("America/Denver", "America/Los_Angeles", "Australia/Sydney", "Asia/Kolkata"),
)


def find_zone(text: str) -> str | None:
    """The name of the zone that `text` means, which is a name in any case or an offset.

    >>> [find_zone(text) for text in ("europe/paris", "+02:00", "UTC+5:30", "+0330", "Mars")]
    ['Europe/Paris', 'Etc/GMT-2', 'Asia/Kolkata', '+03:30', None]
    """
    if text.upper() in ("UTC", "GMT", "Z"):
        return "UTC"
    if match := re.fullmatch(r"(?:UTC|GMT)?([-+])([0-9]{1,2})(?::?([0-5][0-9]))?", text.upper()):
        offset = int(match[1] + "1") * (int(match[2]) * HOUR + int(match[3] or 0) * MINUTE)
        seasons = range(40 * 365 * DAY, 55 * 365 * DAY, 182 * DAY)
        return zone_with_offsets((time, offset) for time in seasons)
    if re.fullmatch(r"[A-Za-z_]+(/[\w+-]+)+", text, re.ASCII) and _is_well_known(text):
        return text
    return _names().get(text.lower().replace(" ", "_"))


def named_zone(text: str) -> str:
    """`find_zone` for the option, which must name one."""
    if zone := find_zone(text):
        return zone
    raise InputError(
        f"There is no time zone {quoted(text)}: set {option('zone')} to a name such as "
        "Europe/Paris, or an offset such as +02:00."
    )


def zone_with_offsets(offsets: Iterable[tuple[int, int]]) -> str | None:
    """A zone that has each `(time, offset)`: a fixed one in whole hours, a named one, or any."""
    pairs = list(offsets)
    fitting = (
        zone
        for zone in _candidates({offset for _, offset in pairs})
        if all(offset_at(zone, time) == offset for time, offset in pairs)
    )
    return next(fitting, None)


def dated_clock(zone: str, first: int, last: int) -> Clock:
    """The clock of a record in `zone`, with a stand-in if Polars would show its times wrongly.

    That is a zone in which Polars has the right offsets from `first` to `last`, or else UTC.
    """
    if zone == "UTC":
        return Clock("dated")
    days = np.linspace(first - DAY, last + DAY, min((last - first) // DAY + 3, 400), dtype=np.int64)
    starts, _ = changes(zone, days)
    starts = starts[(days[0] < starts) & (starts < days[-1])]
    times = np.concatenate([days, starts, starts - 1])
    offsets = offsets_at(zone, times)

    def is_shown_rightly(name: str) -> bool:
        try:
            stamps = Clock("dated", name).stamps(times).dt.replace_time_zone(None)
        except pl.exceptions.PolarsError:
            return False
        return np.array_equal(stamps.cast(pl.Int64).to_numpy(), times + offsets)

    if is_shown_rightly(zone):
        return Clock("dated", zone)
    names = (
        n for n in _candidates(set(offsets.tolist())) if offset_at(n, first - DAY) == offsets[0]
    )
    return Clock("dated", zone, next(filter(is_shown_rightly, names), "UTC"))


def _candidates(offsets: set[int]) -> Iterator[str]:
    """The zones that might have all of `offsets`, the least surprising first."""
    offset = min(offsets)
    hours, rest = divmod(offset, HOUR)
    if len(offsets) == 1 and not rest and -12 <= hours <= 14:
        # These names have the opposite of the usual sign.
        yield f"Etc/GMT{-hours:+d}" if hours else "UTC"
    yield from _FAMILIAR
    yield from sorted(_names().values())
    if len(offsets) == 1 and abs(offset) < DAY:
        hours, rest = divmod(abs(offset), HOUR)
        yield f"{'-' if offset < 0 else '+'}{hours:02}:{rest // MINUTE:02}"


def zone_text(zone: str) -> str:
    """The zone as a person would give it."""
    match = re.fullmatch(r"Etc/GMT([-+][0-9]+)", zone)
    return f"{-int(match[1]):+03d}:00" if match else zone


@cache
def _names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() - {"localtime", "Factory"}}


def _is_well_known(name: str) -> bool:
    """Quicker than listing all zones. Polars minds the case, which some file systems do not."""
    try:
        ZoneInfo(name)
        return Clock("dated", name).stamps(np.zeros(1, np.int64)).dtype == pl.Datetime("us", name)
    except (KeyError, ValueError, OSError, pl.exceptions.PolarsError):
        return False


def from_wall(wall: Int64s, zone: str, name: str, not_before: Int64s | None = None) -> Int64s:
    """The moments at which clocks in `zone` showed `wall`.

    When clocks go back, an hour is shown twice. Rows in order of time then step back once, which
    tells the two hours apart. An end is the first moment that is `not_before` its start.
    """
    if zone == "UTC":
        return wall
    # A time on the wall has the offset of the day before, or that of the day after.
    first, second = (wall - offsets_at(zone, wall + shift) for shift in (-DAY, DAY))
    near = np.flatnonzero(first != second)
    fits, fits_later = (
        times[near] + offsets_at(zone, times[near]) == wall[near] for times in (first, second)
    )
    if len(neither := near[~fits & ~fits_later]):
        skipped = Clock("dated").label(int(wall[neither[0]]))
        raise InputError(
            f"{name} has the time {skipped}, which clocks in {zone} skipped: set {option('zone')} "
            "to a fixed offset such as +01:00 if the sensors kept one."
        )
    first[near[~fits]] = second[near[~fits]]
    second[near[~fits_later]] = first[near[~fits_later]]
    if not_before is not None:
        return np.where(first < not_before, second, first)
    twice = np.flatnonzero(first != second)
    nights = (wall[twice] + DAY // 2) // DAY
    for night in np.unique(nights):
        rows = twice[nights == night]
        steps = np.flatnonzero(np.diff(wall[rows]) < 0)
        around = wall[max(rows[0] - 1, 0) : rows[-1] + 2]
        if len(steps) != 1 or (np.diff(around) < 0).sum() != 1:
            raise InputError(
                f"{name} has the time {Clock('dated').label(int(wall[rows[0]]))}, which clocks in "
                f"{zone} showed twice: write the times with offsets, or set {option('zone')} to a "
                "fixed offset such as +01:00."
            )
        first[rows[steps[0] + 1 :]] = second[rows[steps[0] + 1 :]]
    return first
