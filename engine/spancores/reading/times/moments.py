"""From the cells that give a contact's time to microseconds on a clock."""

import re
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple

import numpy as np
import polars as pl

from spancores import limits
from spancores.arrays import Int64s
from spancores.errors import InputError
from spancores.formats.cells import MISSING, SPREADSHEET_ERRORS
from spancores.formats.dates import order_clues, parse_clocks, parse_dates
from spancores.formats.notes import Notes
from spancores.reading.columns.evidence import Column, as_numbers
from spancores.reading.columns.layout import Layout
from spancores.reading.columns.vocabulary import unit_in
from spancores.reading.doubts import Doubt
from spancores.reading.options import ReadOptions
from spancores.reading.rows import ties
from spancores.reading.shapes.parts import lone_half
from spancores.reading.times.units import EARLIEST, LATEST, guess_unit, is_unix, parse_numbers
from spancores.record import zones
from spancores.record.clock import Clock
from spancores.record.durations import DAY
from spancores.record.offsets import EPOCH, MICROSECOND
from spancores.wording import option, quoted

_SPREADSHEET_START = "1899-12-30 00:00"
_SPREADSHEET_DAYS_TO_1970 = 25_569
_NO_END = [*{*MISSING} - {*SPREADSHEET_ERRORS}, "", "none", "nat", "inf", "+inf", "infinity"]


class Start(NamedTuple):
    """What time 0 stands for. A dated `wall` counts from 1970, and may have an `offset`."""

    clock: Clock
    wall: int = 0
    offset: int | None = None
    is_unix: bool = False


def parse_start(text: str) -> Start:
    """The meaning of the `start` option."""
    if text.lower() == "unknown":
        return Start(Clock("elapsed"))
    if text.lower() == "unix":
        return Start(Clock("dated"), offset=0, is_unix=True)
    if re.fullmatch(r"([01]?[0-9]|2[0-3])(:[0-5][0-9]){1,2}", text):
        return Start(Clock("daily"), parse_clocks(pl.Series([text]))["time"][0])
    with suppress(ValueError):
        moment = datetime.fromisoformat(text)
        wall = (moment.replace(tzinfo=UTC) - EPOCH) // MICROSECOND
        offset = moment.utcoffset()
        if EARLIEST < wall < LATEST:
            return Start(Clock("dated"), wall, None if offset is None else offset // MICROSECOND)
    raise InputError(
        f"Set {option('start')} to a date and time such as 2010-12-06 13:00, a time of day such "
        f"as 00:00, unix or unknown, not {quoted(text)}."
    )


class TimeReader:
    """Settles how a record writes its times, parses each batch, and puts them on a clock."""

    def __init__(self, layout: Layout, options: ReadOptions, notes: Notes) -> None:
        self._layout, self._roles, self._options, self._notes = layout, layout.roles, options, notes
        self._offsets: set[tuple[int, int]] = set()
        self._zone = zones.named_zone(options.zone) if options.zone else None
        self._start = Start(Clock())
        if "window" in self._roles:
            self._ignore("it comes cut into windows", "unit", "start", "zone")
            return
        if "month" in layout.stated and "year" not in layout.stated:
            notes.warn(
                f"The dates in {layout.name} have no year, and were read as days of one year that "
                "is not a leap year: if that is wrong, add a column of years."
            )
        time = layout.sample("time")
        self._form = self._form_of(time)
        self._date_form = self._form_of(layout.sample("date")) if "date" in self._roles else None
        self._unit, self._duration_unit = self._units(time)
        self._order = self._date_order()
        self._start = self._find_start(time)
        offsets = self._moments(layout.opening.head(200), "time")["offset"]
        self._has_offsets = 2 * offsets.null_count() < len(offsets)

    def _form_of(self, column: Column) -> str:
        if column.kind in ("date", "clock"):
            return column.kind
        is_time = column is self._layout.sample("time")
        has_unit = is_time and (self._options.unit or unit_in(column.name))
        return "date" if column.is_compact_dates and not has_unit else "number"

    def _ignore(self, reason: str, *names: str) -> None:
        for name in names:
            if getattr(self._options, name):
                self._notes.warn(f"{option(name)} has no effect on {self._layout.name}: {reason}.")

    def _units(self, time: Column) -> tuple[str, str]:
        """The units of times and of durations. A duration's name may state its own."""
        unit = self._options.unit
        lasting = self._layout.sample("duration") if "duration" in self._roles else None
        stated = unit_in(lasting.name) if lasting else None
        if time.kind == self._form == "number":
            if unit is None:
                unit = self._notes.guesses["unit"] = guess_unit(
                    time, self._layout.name, self._notes, has_dates="date" in self._roles
                )
            if lasting and lasting.kind == "number" and not stated and unit[0] not in "s0123456789":
                self._notes.warn(
                    f"The durations in {self._layout.name} were read in {unit}, like its times: if "
                    "they are seconds, name their column duration_s."
                )
            return unit, stated or unit
        if unit is None and lasting and lasting.kind == "number":
            unit = self._notes.guesses["unit"] = stated or "s"
        return unit or "s", unit or "s"

    def _date_order(self) -> str | None:
        """The order of day and month, from the first date anywhere that shows it."""
        columns = self._roles.columns("date") if self._date_form == "date" else []
        if self._form == "date":
            columns += self._roles.columns("time") + self._roles.columns("end")
        if self._options.date_order or not columns:
            return self._options.date_order
        if self._layout.columns[int(columns[0])].glimpse.str.contains("^[0-9]{4}").all():
            return None
        unclear = []
        for _, batch in self._layout.batches():
            clues = order_clues(pl.concat([batch[column].alias("") for column in columns]))
            unclear += [clues["text"].head(1), clues["text"].tail(1)]
            if order := clues["order"].drop_nulls().first():
                self._notes.guesses["date_order"] = str(order)
                return str(order)
        if any(map(len, unclear)):
            dates = pl.concat(unclear)
            spans = {
                order: np.ptp(parse_dates(dates, order)["time"].fill_null(0).to_numpy())
                for order in ("day-first", "month-first")
            }
            reason = f"Dates such as {quoted(dates[0])} in {self._layout.name} may have the day or"
            raise Doubt(
                f"{reason} the month first", "date_order", sorted(spans, key=spans.__getitem__)
            )
        return None

    def _find_start(self, time: Column) -> Start:
        if "date" in (self._form, self._date_form) or self._has_serial_dates():
            self._ignore("its times have dates", "start")
            return Start(Clock("dated"))
        if self._options.start:
            return parse_start(self._options.start)
        if self._form == "clock" or self._date_form:
            start = "00:00"
        elif self._unit == "d" and 30_000 < time.median < 60_000:
            start = _SPREADSHEET_START
        else:
            start = "unix" if is_unix(time, self._unit) else "unknown"
        self._notes.guesses["start"] = start
        return parse_start(start)

    def _has_serial_dates(self) -> bool:
        is_number = self._date_form == "number"
        return is_number and self._layout.sample("date").median > _SPREADSHEET_DAYS_TO_1970

    @property
    def numeric_roles(self) -> list[str]:
        """The roles whose cells are read as plain numbers, so that `parse` takes integers too."""
        if "window" in self._roles:
            return ["window"]
        return ["time", "end"] if self._form == "number" else []

    def parse(self, batch: pl.DataFrame) -> pl.DataFrame:
        """`time`, with `opens`, or `is_open` and `end` or `duration`. Null cannot be read."""
        if "window" in self._roles:
            window = batch[self._roles.column("window")]
            number = pl.lit(as_numbers(window) if window.dtype == pl.String else window)
            is_sound = number.is_between(0, limits.WINDOWS - 1) & (number % 1 == 0)
            return pl.select(time=pl.when(is_sound).then(number).cast(pl.Int64))
        times = pl.DataFrame({"time": self._instants(batch, "time")})
        if "end" in self._roles:
            end = self._instants(batch, "end")
            if half := lone_half(self._layout.stated):
                # The one with no AM or PM lies within 12 hours of the other.
                length = (end - times["time"]) % (DAY // 2)
                if half == "end":
                    times = times.with_columns(
                        (end - length).fill_null(times["time"]).alias("time")
                    )
                end = times["time"] + length
            if self._form == "clock" and len(self._roles.columns("date")) == 1:
                # With one date for both, a late start and an early end span midnight.
                end += (times["time"] - end > DAY // 2).cast(pl.Int64) * DAY
            is_open = self._is_open(end, batch[self._roles.column("end")])
            return times.with_columns(end=times["time"].zip_with(is_open, end), is_open=is_open)
        if "switch" in self._roles:
            cells = batch[self._roles.column("switch")]
            return times.with_columns(ties.opens(cells, self._layout.sample("switch")))
        if "duration" in self._roles:
            text = batch[self._roles.column("duration")]
            if self._layout.sample("duration").kind != "clock":
                length = parse_numbers(text, self._duration_unit)
            else:
                # 1:30 could be hours or minutes.
                length = parse_clocks(text.set(~text.str.contains(":.*:").fill_null(False), None))[
                    "time"
                ]
            is_open = self._is_open(length, text)
            return times.with_columns(duration=length.set(is_open, 0), is_open=is_open)
        return times

    def _is_open(self, parsed: pl.Series, cells: pl.Series) -> pl.Series:
        """Which ends or durations are not there, as opposed to unreadable."""
        # Whoever asks to skip what is incomplete does not want it stretched over the record.
        if not parsed.has_nulls() or (self._options.skip_bad_lines and not self._options.no_end):
            return pl.repeat(False, len(parsed), eager=True)
        return cells.cast(pl.String).fill_null("").str.to_lowercase().is_in(_NO_END)

    def _moments(self, batch: pl.DataFrame, role: str) -> pl.DataFrame:
        """The `time` and the `offset` as written, with the date added."""
        text = batch[self._roles.column(role)]
        if self._form == "number":
            time = parse_numbers(text, self._unit)
            moments = time.to_frame().with_columns(offset=pl.lit(None, pl.Int64))
        else:
            moments = (
                parse_clocks(text) if self._form == "clock" else parse_dates(text, self._order)
            )
        if self._date_form is None or self._form == "date":
            return moments
        dates = batch[self._roles.columns("date")[-1 if role == "end" else 0]]
        if self._date_form == "date":
            days = parse_dates(dates, self._order)["time"]
        else:
            first_day = _SPREADSHEET_DAYS_TO_1970 if self._has_serial_dates() else 1
            days = parse_numbers(dates, "d") - first_day * DAY
        return moments.with_columns(pl.col("time") + days // DAY * DAY)

    def _instants(self, batch: pl.DataFrame, role: str) -> pl.Series:
        moments = self._moments(batch, role)
        time, offset = pl.col("time"), pl.col("offset")
        if self._form == "number" and not self._date_form and not self._start.wall:
            return moments["time"]
        is_sound = (time + self._start.wall).is_between(EARLIEST, LATEST)
        moments = moments.with_columns(
            time=pl.when(is_sound & (offset.is_not_null() == self._has_offsets)).then(time)
        )
        if not self._has_offsets or self._start.clock.kind != "dated":
            return moments["time"]
        moments = moments.with_columns(time - offset)
        ranges = moments.drop_nulls().group_by("offset").agg(time.min(), last=time.max())
        for shift, *ends in ranges.rows():
            self._offsets.update((end + self._start.wall, shift) for end in ends)
        return moments["time"]

    def finish(self, rows: pl.DataFrame) -> tuple[pl.DataFrame, Clock]:
        """The rows with `time` and `end` on the record's clock, and that clock."""
        start, clock = self._start, self._start.clock
        times = pl.col([name for name in ("time", "end") if name in rows.columns])
        if clock.kind == "dated":
            clock = Clock("dated", self._find_zone())
        elif "window" not in self._roles:
            self._ignore(f"its times have no dates until {option('start')} is set", "zone")
        if start.wall:
            rows = rows.with_columns(times + start.wall)
        if clock.kind == "dated" and not self._has_offsets and not start.is_unix:
            rows = self._from_wall(rows, times, clock.zone)
        if "duration" in rows.columns:
            end = (pl.col("time") + pl.col("duration")).clip(upper_bound=LATEST)
            rows = rows.with_columns(end=end).drop("duration")
        return rows, self._shown(clock, rows) if clock.kind == "dated" else clock

    def _shown(self, clock: Clock, rows: pl.DataFrame) -> Clock:
        first, last = rows.select(
            pl.min("time"), last=pl.max("end" if "end" in rows else "time")
        ).row(0)
        clock = zones.dated_clock(clock.zone, first, last)
        if clock.stand_in == "UTC":
            self._notes.warn(
                f"Tables give the times of {self._layout.name} in UTC, because Polars knows no "
                f"zone that has the offsets of {clock.zone} on its dates."
            )
        return clock

    def _from_wall(self, rows: pl.DataFrame, times: pl.Expr, zone: str) -> pl.DataFrame:
        start, name = self._start, self._layout.name
        if start.offset is not None:
            return rows.with_columns(times - start.offset)
        if self._form == "number" and self._unit != "d" and not self._date_form:
            # A count of seconds runs evenly through a change of the clocks.
            offset = start.wall - Clock("dated", zone).from_wall(start.wall)
            return rows.with_columns(times - offset)

        def moments(wall: Int64s, not_before: Int64s | None = None) -> Int64s:
            if zone == "UTC" or (wall % DAY).any():
                return zones.from_wall(wall, zone, name, not_before)
            # A plain date is the start of its day, even where clocks skip or repeat midnight.
            return Clock("dated", zone).from_walls(wall)

        time = moments(rows["time"].to_numpy())
        if "end" in rows.columns:
            rows = rows.with_columns(end=moments(rows["end"].to_numpy(), time))
        return rows.with_columns(time=time)

    def _find_zone(self) -> str:
        """The zone that is given, or that the record names, or that its offsets suggest."""
        if self._zone:
            return self._zone
        named = (self._layout.constant("timezone", "tz"), self._layout.bodies[0].table.zone)
        zone = next(filter(None, (zones.find_zone(name) for name in named if name)), None)
        offsets = sorted(self._offsets)
        if not offsets and self._start.offset:
            offsets = [(self._start.wall, self._start.offset)]
        if offsets and not zone:
            zone = zones.zone_with_offsets(offsets) or zones.zone_with_offsets(offsets[:1])
        self._notes.guesses["zone"] = zones.zone_text(zone or "UTC")
        return zone or "UTC"
