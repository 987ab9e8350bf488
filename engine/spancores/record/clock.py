"""From times to windows, and from windows back to the time on the wall."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Literal

import numpy as np
import polars as pl

from spancores.arrays import Int64s, Integers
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
        """The inverse of `wall`. Of a time that a daylight-saving change repeats, the first."""
        if self.kind != "dated":
            return wall
        moment = (EPOCH + int(wall) * MICROSECOND).replace(tzinfo=rules(self.zone))
        return (moment - EPOCH) // MICROSECOND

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

    def label(self, time: int) -> str:
        """`time` in full, such as "Thu 1 Oct 2009 08:40:20"."""
        return f"{self.date_label(time, year=True)} {self.moment(time):%H:%M:%S}"


@dataclass(frozen=True)
class Timeline:
    """Equal half-open windows on a clock: window `w` starts at `origin + w * width`.

    Windows are equal in real time, so a daylight-saving change neither merges nor invents any.
    """

    clock: Clock
    origin: int
    width: int

    @classmethod
    def starting_at(cls, clock: Clock, first: int, width: int) -> "Timeline":
        """Windows counted from local midnight, numbered so that time `first` is in window 0."""
        return cls(clock, first - (first - clock.midnight(first)) % width, width)

    def time(self, window: int) -> int:
        """When `window` starts."""
        return self.origin + int(window) * self.width

    def times(self, windows: Integers) -> Int64s:
        """When each of `windows` starts."""
        return self.origin + np.asarray(windows, dtype=np.int64) * self.width

    def stamps(self, windows: Integers) -> pl.Series:
        """When each of `windows` starts, as datetimes or durations."""
        return self.clock.stamps(self.times(windows))

    def days(self, windows: Integers) -> Int64s:
        """The day on which each window starts, counted from `first_date` as 1. Empty days count."""
        return self.clock.wall(self.times(windows)) // DAY - self.first_date + 1

    @property
    def first_date(self) -> int:
        """Day 1, in days from the clock's zero. Undated, it is 0 unless times are negative."""
        date = int(self.clock.wall(np.array([self.origin]))[0]) // DAY
        return date if self.clock.kind == "dated" else min(date, 0)

    def time_label(self, window: int) -> str:
        """The time of day at which `window` starts, as precise as the windows need."""
        moment = self.clock.moment(self.time(window))
        if self.width % SECOND:
            return f"{moment:%H:%M:%S.%f}"[:-3]
        return f"{moment:%H:%M:%S}" if self.width % MINUTE else f"{moment:%H:%M}"

    def label(self, window: int) -> str:
        """The day and time at which `window` starts."""
        if self.width % DAY == 0:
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
            if self.width % DAY == 0:
                return f"{full(start)} – {full(end)}" if end > start else full(start)
            if date(start) == date(end):
                return f"{short(start)}–{short(end + 1)}"
            return f"{full(start)} – {full(end + 1)}"

        return list(map(label, starts, ends))
