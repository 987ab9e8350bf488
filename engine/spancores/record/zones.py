"""Time zones: their names, and the moments that times on the wall stand for."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import polars as pl

from spancores.arrays import Int64s
from spancores.errors import InputError
from spancores.record.clock import Clock
from spancores.record.durations import DAY, HOUR, MINUTE
from spancores.wording import option, quoted

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)

# Many zones share their offsets, and these names will surprise the fewest people.
_FAMILIAR = (
    *("Europe/Paris", "Europe/London", "Europe/Athens", "America/New_York", "America/Chicago"),
    *("America/Denver", "America/Los_Angeles", "Australia/Sydney", "Asia/Kolkata"),
)


def find_zone(text: str) -> str | None:
    """The name of the zone that `text` means, which is a name in any case or an offset.

    >>> find_zone("europe/paris"), find_zone("+02:00"), find_zone("UTC+5:30"), find_zone("Mars")
    ('Europe/Paris', 'Etc/GMT-2', 'Asia/Kolkata', None)
    """
    if text.upper() in ("UTC", "GMT", "Z"):
        return "UTC"
    if match := re.fullmatch(r"(?:UTC|GMT)?([-+])([0-9]{1,2})(?::?([0-5][0-9]))?", text.upper()):
        offset = int(match[1] + "1") * (int(match[2]) * HOUR + int(match[3] or 0) * MINUTE)
        seasons = range(40 * 365 * DAY, 55 * 365 * DAY, 182 * DAY)
        return zone_with_offsets((time, offset) for time in seasons)
    if re.fullmatch(r"[A-Za-z_]+(/[\w+-]+)+", text, re.ASCII) and _is_usable(text):
        return text
    name = _names().get(text.lower().replace(" ", "_"))
    return name if name and _is_usable(name) else None


def named_zone(text: str) -> str:
    """`find_zone` for the option, which must name one."""
    if zone := find_zone(text):
        return zone
    raise InputError(
        f"There is no time zone {quoted(text)}: set {option('zone')} to a name such as "
        "Europe/Paris, or an offset such as +02:00."
    )


def zone_with_offsets(offsets: Iterable[tuple[int, int]]) -> str | None:
    """A zone that has each `(time, offset)`, a fixed one if possible."""
    moments = [(EPOCH + timedelta(microseconds=time), offset) for time, offset in offsets]
    hours, rest = divmod(moments[0][1], HOUR)
    if not rest and -12 <= hours <= 14 and len({offset for _, offset in moments}) == 1:
        # These names have the opposite of the usual sign.
        return f"Etc/GMT{-hours:+d}" if hours else "UTC"

    def fits(name: str) -> bool:
        zone = ZoneInfo(name)
        return all(
            at.astimezone(zone).utcoffset() == timedelta(microseconds=o) for at, o in moments
        )

    names = (*_FAMILIAR, *sorted(_names().values()))
    return next((name for name in names if fits(name) and _is_usable(name)), None)


def zone_text(zone: str) -> str:
    """The zone as a person would give it."""
    match = re.fullmatch(r"Etc/GMT([-+][0-9]+)", zone)
    return f"{-int(match[1]):+03d}:00" if match else zone


@cache
def _names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones()}


def _is_usable(name: str) -> bool:
    """Python and Polars each have their own list of zones, and clocks use both."""
    try:
        ZoneInfo(name)
        return pl.Series([0]).cast(pl.Datetime("us", name)).dtype == pl.Datetime("us", name)
    except (KeyError, ValueError, OSError, pl.exceptions.PolarsError):
        return False


def from_wall(wall: Int64s, zone: str, name: str, not_before: Int64s | None = None) -> Int64s:
    """The moments at which clocks in `zone` showed `wall`.

    When clocks go back, an hour is shown twice. Rows in order of time then step back once, which
    tells the two hours apart. An end is the first moment that is `not_before` its start.
    """
    if zone == "UTC":
        return wall
    stamps = pl.Series(wall).cast(pl.Datetime("us")).dt
    earliest = stamps.replace_time_zone(zone, ambiguous="earliest", non_existent="null")
    if earliest.has_nulls():
        skipped = Clock("dated").label(int(wall[earliest.is_null().arg_true()[0]]))
        raise InputError(
            f"{name} has the time {skipped}, which clocks in {zone} skipped: set {option('zone')} "
            "to a fixed offset such as +01:00 if the sensors kept one."
        )
    first = earliest.cast(pl.Int64).to_numpy(writable=True)
    second = stamps.replace_time_zone(zone, ambiguous="latest").cast(pl.Int64).to_numpy()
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
