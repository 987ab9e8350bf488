"""From times to windows, and from windows back to the time on the wall."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from math import gcd
from typing import Literal

import numpy as np
import polars as pl

from spancores.arrays import Int64s, Integers
from spancores.lazy import cached_property
from spancores.record.durations import DAY, MINUTE, SECOND
from spancores.record.offsets import EPOCH, MICROSECOND, offsets_at, rules


@dataclass(frozen=True)
class Clock:
    """What a record's times, in microseconds, count from.

    - `dated`: the Unix epoch. They are shown in `zone`.
    - `daily`: midnight of a first day whose date is unknown.
    - `elapsed`: an unknown moment. A day is then 24 hours from that moment.

    Where Polars would show the record's times wrongly in `zone`, frames have the zone `stand_in`.
    """

    kind: Literal["dated", "daily", "elapsed"] = "elapsed"
    zone: str = "UTC"
    stand_in: str | None = None

    def stamps(self, times: Integers) -> pl.Series:
        """Times as users get them in frames: datetimes if dated, and durations if not."""
        zone = self.stand_in or self.zone
        dtype = pl.Datetime("us", zone) if self.kind == "dated" else pl.Duration("us")
        return pl.Series(times, dtype=pl.Int64).cast(dtype)

    def wall(self, times: Integers) -> Int64s:
        """Times shifted so that every local midnight is a multiple of `DAY`."""
        instants = np.asarray(times, dtype=np.int64)
        if self.zone == "UTC" or self.kind != "dated":
            return instants
        return instants + offsets_at(self.zone, instants)

    def from_wall(self, wall: int) -> int:
        """The inverse of `wall`. Of a time that the clocks repeat, it gives the first pass.

        A time that they skip is read as if they had not changed yet. So a skipped midnight gives
        the start of that day.
        """
        if self.kind != "dated":
            return wall
        moment = (EPOCH + int(wall) * MICROSECOND).replace(tzinfo=rules(self.zone))
        return (moment - EPOCH) // MICROSECOND

    def from_walls(self, walls: Int64s) -> Int64s:
        """`from_wall` for many times."""
        if self.zone == "UTC" or self.kind != "dated":
            return walls
        # A time on the wall has the offset of the day before, or that of the day after.
        before, after = (walls - offsets_at(self.zone, walls + days * DAY) for days in (-1, 1))
        return np.where((self.wall(before) != walls) & (self.wall(after) == walls), after, before)

    def midnight(self, time: int) -> int:
        """The start of the local day that holds `time`."""
        if self.kind != "dated":
            return time - time % DAY
        midnight = self.moment(time).replace(hour=0, minute=0, second=0, microsecond=0, fold=0)
        return (midnight - EPOCH) // MICROSECOND

    def moment(self, time: int) -> datetime:
        """`time` as a local datetime. Its date means nothing unless the clock is dated."""
        return (EPOCH + int(time) * MICROSECOND).astimezone(rules(self.zone))

    def date_label(self, time: int, *, year: bool = False) -> str:
        """The day that holds `time`, such as "Thu 1 Oct" or "Day 2"."""
        if self.kind != "dated":
            return f"Day {time // DAY + 1}"
        moment = self.moment(time)
        return f"{moment:%a} {moment.day} {moment:%b}" + (f" {moment.year}" if year else "")

    def time_label(self, time: int, step: int = SECOND) -> str:
        """The time of day, as precise as multiples of `step` need, such as "08:40".

        In the hour that the clocks repeat, it says which pass: "02:30 CEST", then "02:30 CET".
        """
        moment = self.moment(time)
        if step % SECOND:
            text = f"{moment:%H:%M:%S.%f}"[:-3]
        else:
            text = f"{moment:%H:%M:%S}" if step % MINUTE else f"{moment:%H:%M}"
        other_pass = moment.replace(fold=1 - moment.fold)
        if other_pass.utcoffset() == moment.utcoffset():
            return text
        name = moment.tzname() or ""
        if not name.isalpha() or name == other_pass.tzname():
            name = f"UTC{moment:%z}".removesuffix("00")
        return f"{text} {name}"

    def label(self, time: int) -> str:
        """`time` in full, such as "Thu 1 Oct 2009 08:40:20"."""
        return f"{self.date_label(time, year=True)} {self.time_label(time)}"


@dataclass(frozen=True)
class Timeline:
    """Half-open windows on a clock, one after another. Window 0 starts at `origin`.

    Windows are `width` long in real time, so a change of the clocks neither merges nor invents
    any. The exception is a window of whole days, which follows the local calendar and is an hour
    shorter or longer when the clocks change. So never compute `origin + window * width`: go from
    windows to times with `time` and `times`, and back with `windows_at` and `position`.

    `shift` says how long after local midnight the windows were laid, and is less than `width`.
    It can move the start of window 0 back to the evening before the first contact. That window
    then `starts_early`, and counts to the first contact's day, so that no day is invented.
    """

    clock: Clock
    origin: int
    width: int
    shift: int = 0
    starts_early: bool = False

    @classmethod
    def starting_at(cls, clock: Clock, first: int, width: int, shift: int = 0) -> "Timeline":
        """Windows laid from `shift` after local midnight, with the time `first` in window 0."""
        midnight, shift = clock.midnight(first), shift % width
        if width % DAY:
            origin = first - (first - midnight - shift) % width
            return cls(clock, origin, width, shift, origin < midnight and width < DAY)
        wall = int(clock.wall(np.array([first]))[0]) // DAY * DAY + shift
        if clock.from_wall(wall) > first:
            wall -= width
        return cls(clock, clock.from_wall(wall), width, shift)

    @cached_property
    def _wall_origin(self) -> int | None:
        """Where window 0 starts on the wall, if the windows follow a calendar that can change."""
        if self.width % DAY or self.clock.kind != "dated" or self.clock.zone == "UTC":
            return None
        # If the clocks skipped that time, `origin` shows a later one.
        wall = int(self.clock.wall(np.array([self.origin]))[0])
        return wall - (wall - self.shift) % DAY

    def time(self, window: int) -> int:
        """When `window` starts."""
        if self._wall_origin is None:
            return self.origin + int(window) * self.width
        return self.clock.from_wall(self._wall_origin + int(window) * self.width)

    def times(self, windows: Integers) -> Int64s:
        """When each of `windows` starts."""
        since = np.asarray(windows, dtype=np.int64) * self.width
        if self._wall_origin is None:
            return self.origin + since
        return self.clock.from_walls(self._wall_origin + since)

    def windows_at(self, times: Integers) -> Int64s:
        """The window that holds each of `times`."""
        windows = np.subtract(times, self.origin, dtype=np.int64)
        windows //= self.width
        if self._wall_origin is None:
            return windows
        # The calendar strays from equal windows by hours, so the right one is among the nearest.
        near = np.unique(np.add.outer(np.unique(windows), np.arange(-2, 3)))
        return near[np.searchsorted(self.times(near), times, side="right") - 1]

    def position(self, time: int) -> float:
        """Where `time` lies, in windows: 2.5 is halfway through window 2."""
        if self._wall_origin is None:
            return (time - self.origin) / self.width
        window = int(self.windows_at(np.array([time]))[0])
        start, end = self.time(window), self.time(window + 1)
        return window + (time - start) / (end - start)

    def stamps(self, windows: Integers) -> pl.Series:
        """When each of `windows` starts, as datetimes or durations."""
        return self.clock.stamps(self.times(windows))

    def days(self, windows: Integers) -> Int64s:
        """The day on which each window starts, counted from `first_date` as 1. Empty days count."""
        days = self.clock.wall(self.times(windows)) // DAY - self.first_date + 1
        return np.maximum(days, 1) if self.starts_early else days

    def times_of_day(self, windows: Integers) -> Int64s:
        """The time on the wall at which each window starts, from the midnight of its day.

        It is negative for a window 0 that starts early.
        """
        midnights = (self.days(windows) + self.first_date - 1) * DAY
        return self.clock.wall(self.times(windows)) - midnights

    @property
    def first_date(self) -> int:
        """Day 1, in days from the clock's zero. Undated, it is 0 unless times are negative."""
        date = int(self.clock.wall(np.array([self.origin]))[0]) // DAY + int(self.starts_early)
        return date if self.clock.kind == "dated" else min(date, 0)

    def day_label(self, window: int, *, year: bool = False) -> str:
        """The day that `window` counts to, such as "Thu 1 Oct" or "Day 2"."""
        return self.clock.date_label(self.time(max(window, int(self.starts_early))), year=year)

    def time_label(self, window: int) -> str:
        """The time of day at which `window` starts, as precise as the windows need."""
        return self.clock.time_label(self.time(window), gcd(self.width, self.shift))

    def label(self, window: int) -> str:
        """The day and time at which `window` starts."""
        if self._is_whole_dates:
            return self.clock.date_label(self.time(window), year=True)
        return f"{self.clock.date_label(self.time(window))} {self.time_label(window)}"

    def interval_label(self, start: int, end: int) -> str:
        """From the start of window `start` to the end of window `end`, such as "08:40–09:05"."""
        return self.interval_labels([start], [end])[0]

    def interval_labels(self, starts: Iterable[int], ends: Iterable[int]) -> list[str]:
        """The same for many intervals, writing out each window only once."""
        full, short = cache(self.label), cache(self.time_label)
        date = cache(lambda window: self.clock.moment(self.time(window)).date())

        def label(start: int, end: int) -> str:
            if self._is_whole_dates:
                return f"{full(start)} – {full(end)}" if end > start else full(start)
            if self.width < DAY and date(start) == date(end):
                return f"{short(start)}–{short(end + 1)}"
            return f"{full(start)} – {full(end + 1)}"

        return list(map(label, starts, ends))

    @property
    def _is_whole_dates(self) -> bool:
        """Whether every window runs from midnight to midnight, so that dates alone name it."""
        return self.width % DAY == 0 and self.shift % DAY == 0
