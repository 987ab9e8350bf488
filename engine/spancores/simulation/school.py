"""Simulate the record of a school whose pupils and teachers wear contact badges."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import pairwise
from numbers import Integral
from os import PathLike
from pathlib import Path

import numpy as np
import polars as pl

from spancores.errors import InputError
from spancores.record.durations import DAY
from spancores.simulation.badges import TICK, Links, reports
from spancores.simulation.files import write_school
from spancores.simulation.gatherings import school_day
from spancores.simulation.piles import piles
from spancores.simulation.roster import Roster, enrol

_FIRST_MONDAY = datetime(2024, 9, 16)
_MOST_CLASSES = 200
_LARGEST_CLASS = 60
_MOST_PERSON_DAYS = 50_000


@dataclass(frozen=True, eq=False)
class School:
    """A simulated record: `contacts` (`time`, `i`, `j`) and `people` (`id`, `class`, `gender`)."""

    contacts: pl.DataFrame
    people: pl.DataFrame

    def write(self, folder: str | PathLike[str]) -> tuple[Path, Path]:
        """Write the contacts and the people into `folder`, as files that read with no options."""
        return write_school(self.contacts, self.people, Path(folder))


def simulate_school(
    *,
    seed: int = 0,
    classes: int = 10,
    class_size: float = 23,
    days: int = 3,
    stuck_badges: bool = False,
) -> School:
    """Simulate `days` days from a Monday, weekends counted. One seed always gives one record.

    Each class has a teacher, and `class_size` pupils on average. With `stuck_badges`, some classes
    leave their badges in a pile after lessons; the contacts in lessons and breaks stay the same.
    Anyone who is absent throughout is left out.

    >>> simulate_school(classes=2, class_size=10).people.height
    22
    """
    _check(seed, classes, class_size, days)
    worn, piled = np.random.default_rng(seed).spawn(2)
    roster = enrol(worn, classes, round(classes * class_size))
    heard = [
        reports(worn, links)
        for midnight in _school_days(days)
        for links in school_day(worn, roster, midnight)
    ]
    if stuck_badges:
        heard += [reports(piled, links) for links in _piles(piled, roster, days)]

    ids = roster.people["id"]
    shape = (days * DAY // TICK, len(ids), len(ids))
    keys = np.sort(np.concatenate([np.ravel_multi_index(part, shape) for part in heard]))
    # A pair that is in two gatherings at once is still reported once.
    tick, i, j = np.unravel_index(keys[np.diff(keys, prepend=-1) > 0], shape)
    time = np.datetime64(_FIRST_MONDAY, "us") + tick * np.timedelta64(TICK, "us")
    contacts = pl.DataFrame({"time": time, "i": ids.gather(i), "j": ids.gather(j)})
    seen = np.bincount(i, minlength=len(ids)) + np.bincount(j, minlength=len(ids)) > 0
    return School(contacts, roster.people.filter(seen))


def _school_days(days: int) -> list[int]:
    """The midnight that starts each weekday among the first `days` days."""
    return [day * DAY for day in range(days) if day % 7 < 5]


def _piles(random: np.random.Generator, roster: Roster, days: int) -> Iterator[Links]:
    stop = days * DAY
    for midnight, next_midnight in pairwise([*_school_days(days), stop]):
        yield from piles(random, roster.circles["class"], midnight, next_midnight, stop)


def _check(seed: int, classes: int, class_size: float, days: int) -> None:
    for name, value, least in (("seed", seed, 0), ("classes", classes, 1), ("days", days, 1)):
        if not isinstance(value, Integral) or value < least:
            raise InputError(f"Set {name} to a whole number of at least {least}, not {value!r}.")
    if classes > _MOST_CLASSES:
        raise InputError(f"A simulated school has at most {_MOST_CLASSES} classes, not {classes}.")
    if not 2 <= class_size <= _LARGEST_CLASS:
        raise InputError(f"A class has from 2 to {_LARGEST_CLASS} pupils, not {class_size}.")
    if (person_days := round(classes * (class_size + 1)) * days) > _MOST_PERSON_DAYS:
        raise InputError(
            f"That makes {person_days:,} person-days, above the limit of {_MOST_PERSON_DAYS:,}: "
            "simulate fewer classes or days."
        )
