"""How far a zone's clocks are from UTC. Every such rule comes from here, and so from `zoneinfo`.

Polars has its own copy of the rules, which ages with its release and knows no offset such as
+03:30. It is only ever asked to show times, and in a zone that it is known to show rightly.
"""

import re
from bisect import bisect_left
from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

import numpy as np

from spancores.arrays import Int64s, Integers
from spancores.record.durations import DAY, SECOND

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)

_BLOCK = 128 * DAY
_CALENDAR = (-700_000 * DAY, 2_900_000 * DAY)  # within the years that Python's datetime holds


def rules(zone: str) -> tzinfo:
    """The rules of a zone, which is a name or an offset such as +03:30."""
    if re.fullmatch("[-+][0-9:]+", zone):
        return datetime.strptime(zone, "%z").tzinfo or UTC
    return ZoneInfo(zone)


def offset_at(zone: str, time: int) -> int:
    """The microseconds by which clocks in `zone` are ahead of UTC at `time`."""
    moment = EPOCH + min(max(time, _CALENDAR[0]), _CALENDAR[1]) * MICROSECOND
    return (moment.astimezone(rules(zone)).utcoffset() or timedelta()) // MICROSECOND


def offsets_at(zone: str, times: Integers) -> Int64s:
    """`offset_at` for many times."""
    starts, offsets = changes(zone, times)
    if (offsets == offsets[0]).all():
        return np.full(len(times), offsets[0])
    return offsets[np.searchsorted(starts, times, "right") - 1]


def changes(zone: str, times: Integers) -> tuple[Int64s, Int64s]:
    """Moments in order, and the offset from each one on, for the months around all of `times`."""
    first, last = (int(times.min()), int(times.max())) if len(times) else (0, 0)
    blocks = range(first // _BLOCK, last // _BLOCK + 1)
    needed = blocks if len(blocks) < 30 else np.unique(times // _BLOCK).tolist()
    table = np.array([change for block in needed for change in _changes_in(zone, block)], np.int64)
    return table[:, 0], table[:, 1]


@lru_cache(maxsize=4096)
def _changes_in(zone: str, block: int) -> list[tuple[int, int]]:
    """No zone changes twice in a day, so a change is found between two days, and then bisected."""
    found = [(block * _BLOCK, offset_at(zone, block * _BLOCK))]
    for day in range(block * _BLOCK, (block + 1) * _BLOCK, DAY):
        if (after := offset_at(zone, day + DAY)) != found[-1][1]:
            seconds = range(day, day + DAY + 1, SECOND)
            at = bisect_left(seconds, True, key=lambda time: offset_at(zone, time) == after)
            found.append((seconds[at], after))
    return found
