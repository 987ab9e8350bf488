"""Times written as plain numbers: what they count, and their exact value."""

from typing import cast

import numpy as np
import polars as pl

from spancores.errors import InputError
from spancores.formats.notes import Notes
from spancores.reading.columns.evidence import Column, as_numbers, plain_numbers, unix_unit
from spancores.reading.columns.vocabulary import unit_in
from spancores.reading.doubts import Doubt
from spancores.reading.options import unit_length
from spancores.record.durations import DAY, MILLISECOND, SECOND
from spancores.wording import option, quoted

# In microseconds: about the years 400 and 8300, so that Python's datetime holds every time.
EARLIEST, LATEST = -5 * 10**16, 2 * 10**17


def parse_numbers(text: pl.Series, unit: str) -> pl.Series:
    """Microseconds, or null where the text is no number or too large a one.

    Whole numbers are exact. Nanoseconds are rounded down, so no time moves to a later window.

    >>> parse_numbers(pl.Series(["20", "1,5", "2e+01", "inf"]), "s").to_list()
    [20000000, 1500000, 20000000, None]
    """
    whole = pl.col("whole")
    scale = unit_length(unit)
    frame = pl.DataFrame({"whole": text.cast(pl.Int64, strict=False)})
    if scale is None:
        time = whole // 1000
    elif are_between(frame["whole"], EARLIEST // scale, LATEST // scale):
        time = whole * scale
    else:
        time = pl.when(whole.is_between(EARLIEST // scale, LATEST // scale)).then(whole * scale)
    if frame["whole"].null_count() > text.null_count():
        fractions = text.cast(pl.Float64, strict=False)
        if fractions.null_count() > text.null_count():
            fractions = plain_numbers(text).cast(pl.Float64, strict=False)
        frame = frame.with_columns(real=fractions * (scale or 0.001))
        # A fraction of a day cannot hold a second exactly, and 07:59:59.999997 means 08:00.
        grain = MILLISECOND if (scale or 0) > SECOND else 1
        real = pl.when(pl.col("real").is_between(EARLIEST, LATEST)).then(pl.col("real"))
        time = time.fill_null((real / grain).round().cast(pl.Int64) * grain)
    return frame.select(time=time).to_series()


def are_between(numbers: pl.Series, least: int, most: int) -> bool:
    """Whether no number lies outside the bounds, which is quicker to learn than which ones do."""
    low, high = cast("tuple[int | None, int | None]", (numbers.min(), numbers.max()))
    return low is None or high is None or least <= low <= high <= most


def is_unix(column: Column, unit: str) -> bool:
    """Whether times in `unit` are too late to count from the start of a study."""
    return column.median * (unit_length(unit) or 0.001) > 3650 * DAY


def guess_unit(column: Column, name: str, notes: Notes, *, has_dates: bool) -> str:
    """The unit of a column of times, from its name or from the size of its numbers."""
    text, numbers = column.glimpse, column.numbers
    example = quoted(text[len(text) // 2])
    if unix_unit(column.median) and text.str.contains(r"^[0-9][.,][0-9]{1,5}E\+[0-9]+$").all():
        raise InputError(
            f"A spreadsheet has rounded the times in {name} to values such as {example}: export "
            "them again with all their digits."
        )
    grouped = text.str.contains(r"^[1-9][0-9]{0,2}([.,][0-9]{3})+$")
    if grouped.any() and (grouped | text.str.contains("^[0-9]{1,3}$")).all():
        reason = f"The time {quoted(text.filter(grouped)[0])} in {name} may have decimals or a "
        raise Doubt(f"{reason}thousands separator", "unit", ["s"], "remove the separators")
    subject = f"The time {example} in {name}"
    if unit := unit_in(column.name) or unix_unit(column.median):
        return unit
    is_serial = 30_000 < column.median < 60_000 and np.ptp(numbers) < 400
    if not column.is_whole and (is_serial or 0 <= numbers.min() <= numbers.max() < 1):
        raise Doubt(f"{subject} may count seconds or a spreadsheet's days", "unit", ["d", "s"])
    if _is_digits_of_a_clock(column) or _is_hours_and_minutes(column, has_dates):
        reason = f"{subject} may be seconds or the digits of a time of day"
        raise Doubt(reason, "unit", ["s"], "write such times as 08:00:20")
    if column.median >= 1e8:
        reason = f"{subject} is neither a recent Unix time nor a likely number of seconds"
        units = ["ms", "us", "s"] if np.ptp(numbers) > 1e6 else ["s", "ms"]
        raise Doubt(f"{reason} from a start", "unit", units)
    if column.step == 1 and not has_dates and _are_like_steps(column):
        notes.warn(
            f"The times in {name} move in steps of 1, and were read as seconds: if they count a "
            f"sensor's steps, set {option('unit')} to the length of one, such as 20s."
        )
    if column.step >= 1000 and column.step % 1000 == 0 and column.step % 3600:
        notes.warn(
            f"The times in {name} were read as seconds, but all are whole thousands: set "
            f"{option('unit')} to ms if they are milliseconds."
        )
    return "s"


def _are_like_steps(column: Column) -> bool:
    """Steps start near 0, and either most are taken, or as seconds they would be over at once."""
    numbers = np.unique(as_numbers(column.text.head(20_000)).drop_nulls().to_numpy())
    are_ones = np.diff(numbers) == 1
    if not are_ones.any() or numbers[0] >= 5 * 3600:
        return False
    return bool(are_ones.mean() >= 0.5 or np.ptp(column.numbers) < 300)


def _is_hours_and_minutes(column: Column, has_dates: bool) -> bool:
    """Whether the numbers are like 0930 or 9.30: with leading zeros, or small and beside dates."""
    is_clock = column.glimpse.str.contains(
        "^([01]?[0-9]|2[0-4])[.,]?[0-5][0-9]([0-5][0-9])?$"
    ).all()
    is_padded = column.glimpse.str.contains("^0[0-9]").any()
    return (is_clock and is_padded) or (has_dates and bool(column.numbers.max() <= 2400))


def _is_digits_of_a_clock(column: Column) -> bool:
    """Whether the numbers are like 143020, whose minutes and seconds are never 60 or more."""
    numbers = np.unique(column.numbers)
    if (
        not column.is_whole
        or len(numbers) < 30
        or numbers[-1] >= 240_000
        or np.ptp(numbers) < 10_000
    ):
        return False
    return bool((numbers % 100 < 60).all() and (numbers // 100 % 100 < 60).all())
