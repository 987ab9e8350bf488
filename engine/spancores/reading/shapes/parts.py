"""An id, a date or a time of day in several columns, joined into the one that it stands for."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import polars as pl

from spancores.formats.cells import MISSING, time_text
from spancores.formats.dates import parse_clocks, parse_dates
from spancores.reading.columns.evidence import as_numbers
from spancores.reading.columns.roles import CLOCK_PARTS, DATE_PARTS, Roles
from spancores.reading.columns.vocabulary import HALVES
from spancores.record.durations import DAY, HOUR, MINUTE, SECOND

_LENGTHS = dict(zip(CLOCK_PARTS, (HOUR, MINUTE, SECOND), strict=True))


class Joined(NamedTuple):
    """A new column with a `role`, whose `cells` are made from a batch's columns `parts`."""

    role: str
    parts: list[str]
    cells: Callable[[pl.DataFrame], pl.Series]


def joined_columns(roles: Roles) -> Iterator[Joined]:
    """What to make of the parts in `roles`. A cell that cannot be joined stays, to be refused."""
    for role in ("i", "j", "person", "place"):
        if len(parts := roles.columns(role)) > 1:
            yield Joined(role, parts, _id)
    if parts := [roles.column(part) for part in DATE_PARTS if part in roles]:
        yield Joined("date", parts, partial(_date, [p for p in DATE_PARTS if p in roles]))
    halves = _halves(roles)
    for nth, role in enumerate(("time", "end")):
        clock = {p: found[nth] for p in CLOCK_PARTS if len(found := roles.columns(p)) > nth}
        if clock or role in halves:
            parts = [*(clock.values() or roles.columns(role)), *halves.get(role, [])]
            yield Joined(role, parts, partial(_clock, list(clock), role in halves))
    if not roles.columns("time", "window", "timeset", *CLOCK_PARTS):
        yield Joined("time", [roles.columns("date", *DATE_PARTS)[0]], _midnight)


def lone_half(roles: Roles) -> str | None:
    """Which of "time" and "end" has AM or PM, if only one has."""
    halves = list(_halves(roles))
    return halves[0] if len(halves) == 1 else None


def _halves(roles: Roles) -> dict[str, list[str]]:
    """The column of AM or PM for the time and for the end: each has the next one."""
    largest = next((roles.columns(part) for part in CLOCK_PARTS if part in roles), [])
    time, *end = map(int, [*(largest or roles.columns("time") or ["0"]), *roles.columns("end")])
    owners = ["time", "end"] if not end or time < end[0] else ["end", "time"]
    halves = roles.columns("ampm")
    if len(halves) == 1 and end and int(halves[0]) > max(time, *end):
        owners.reverse()
    return {owner: [half] for owner, half in zip(owners, halves, strict=False)}


def _whole(cells: pl.Expr) -> pl.Expr:
    return cells.str.normalize("NFKC").str.replace(r"^([0-9]+)\.0+$", "$1")


def _id(parts: pl.DataFrame) -> pl.Series:
    known = pl.when(~pl.all().str.to_lowercase().is_in(MISSING)).then(_whole(pl.all()))
    return parts.select(pl.concat_str(known, separator="-")).to_series()


def _date(names: list[str], parts: pl.DataFrame) -> pl.Series:
    """Dates. With no year they are the numbers of days, which for a day alone is the day itself."""
    if names == ["day"]:
        return parts.to_series()
    cells = {"year": pl.lit("1970"), "month": pl.lit("1"), "day": pl.lit("1")}
    cells |= {name: _whole(pl.nth(n)) for n, name in enumerate(names)}
    short = (cells["year"].cast(pl.Int64, strict=False) + 31) % 100 + 1969
    year = pl.when(cells["year"].str.len_bytes() <= 2).then(short.cast(pl.String))
    date = pl.format("{}-{}-{}", year.otherwise(cells["year"]), cells["month"], cells["day"])
    text = parts.select(date).to_series()
    if "year" in names:
        return text
    return (parse_dates(text, None)["time"] // DAY + 1).cast(pl.String).fill_null(_as_given(parts))


def _clock(names: list[str], has_half: bool, parts: pl.DataFrame) -> pl.Series:
    """Times of day, from the parts called `names` or else from the first, then AM or PM."""
    text = parts.to_series()
    if names:
        total = pl.zeros(parts.height, eager=True)
        for n, name in enumerate(names):
            number = as_numbers(parts.to_series(n))
            if name == "hour" and number.has_nulls():
                number = number.fill_null(parse_clocks(text)["time"] / HOUR)
            is_sound = number.is_between(0, 60 if n else 1e6, closed="left")
            total += number.set(~is_sound.fill_null(False), None) * _LENGTHS[name]
        length = total.round().cast(pl.Int64).cast(pl.Duration("us"))
        text = pl.select(time_text(pl.lit(length), length.dtype)).to_series()
        text = text.fill_null(_as_given(parts))
    if has_half:
        half = parts.to_series(-1)
        text = text + " " + half.str.to_lowercase().replace(HALVES)
    return text


def _as_given(parts: pl.DataFrame) -> pl.Series:
    return parts.select(pl.concat_str(pl.all(), separator=", ")).to_series()


def _midnight(parts: pl.DataFrame) -> pl.Series:
    return pl.repeat("0:00", parts.height, eager=True)
