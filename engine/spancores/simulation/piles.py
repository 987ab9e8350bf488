"""Badges that nobody wears: left in a pile after lessons, they go on reporting each other."""

from collections.abc import Iterator

import numpy as np

from spancores.arrays import Int64s
from spancores.record.durations import HOUR, MINUTE
from spancores.simulation.badges import TICK, Links
from spancores.simulation.timetable import TIMETABLE

# The share of classes that, on an evening, leave their badges out of the shielded box.
_FORGETFUL = 1 / 3
_HANDING_IN = 15 * MINUTE
_HANDING_OUT = 10 * MINUTE
# The cleaners come by during the evening, and box up this share of the piles.
_TIDIED = 0.5
_CLEANERS_SHIFT = 4 * HOUR
# Two badges within this share of the pile's width always hear each other. Further apart the chance
# falls with the fourth power of the distance, as the power of a signal does among obstacles.
_REACH = 0.07
_FAINTEST = 0.01


def piles(
    random: np.random.Generator, class_of: Int64s, midnight: int, next_midnight: int, stop: int
) -> Iterator[Links]:
    """The links within the piles left between two school days, which start at these midnights.

    Nothing is recorded from the time `stop` on.
    """
    evening, morning = midnight + TIMETABLE[-1].end, next_midnight + TIMETABLE[0].start
    for number in np.flatnonzero(random.random(class_of.max() + 1) < _FORGETFUL):
        start = evening + random.integers(_HANDING_IN)
        if random.random() < _TIDIED:
            end = start + random.integers(_CLEANERS_SHIFT)
        else:
            end = morning - random.integers(_HANDING_OUT)
        badges = np.flatnonzero(class_of == number)
        yield _pile(random, badges, int(start) // TICK, min(int(end), stop) // TICK)


def _pile(random: np.random.Generator, badges: Int64s, start: int, end: int) -> Links:
    """The links among `badges` dropped at random on a square."""
    x, y = random.random((2, len(badges)))
    i, j = np.triu_indices(len(badges), 1)
    strength = (_REACH / np.maximum(np.hypot(x[i] - x[j], y[i] - y[j]), _REACH)) ** 4
    i, j, strength = (column[strength >= _FAINTEST] for column in (i, j, strength))
    return Links(badges[i], badges[j], np.full(len(i), start), np.full(len(i), end), strength)
