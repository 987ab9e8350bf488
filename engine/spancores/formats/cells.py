"""What the text of one cell means, and how typed values are spelled as text."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import Literal

import polars as pl

from spancores.formats.dates import ASCTIME_PATTERN, CLOCK_PATTERN, COMPACT_PATTERN, DATE_PATTERN
from spancores.record.durations import HOUR, MINUTE, SECOND

Kind = Literal["blank", "number", "clock", "date", "text"]

PADDING = " \t\n\xa0\u2007\u202f\u3000\u200b\ufeff"
COMMENT_MARKS = ("#", "%", "//", "```")
SPREADSHEET_ERRORS = ("#n/a", "#value!", "#ref!", "#div/0!", "#name?", "#num!", "#null!")
MISSING = ("na", "n/a", "nan", "<na>", "null", *SPREADSHEET_ERRORS)

# Text that already starts with apostrophes gets one more, so that escaping can be undone exactly.
_FORMULA = r"'*(?:[\t\r]|\s*[=+\-@])"
_KINDS: dict[Kind, re.Pattern[str]] = {
    "number": re.compile(r"[-+]?(?:\d+(?:[ \xa0\u202f.,]\d{3})*(?:[.,]\d*)?|\.\d+)(?:e[-+]\d+)?"),
    "clock": re.compile(CLOCK_PATTERN),
    "date": re.compile("|".join((DATE_PATTERN, ASCTIME_PATTERN, COMPACT_PATTERN))),
}


def kind_of(cell: str | None) -> Kind:
    """What `cell` looks like. A `date` may have a time of day too, and a `clock` has no date.

    >>> [kind_of(cell) for cell in ("20.5", "8:00:20", "18 Mar 2024 08:00", "3B", "")]
    ['number', 'clock', 'date', 'text', 'blank']
    """
    if not cell:
        return "blank"
    text = cell[:80].lower()
    return next((kind for kind, pattern in _KINDS.items() if pattern.fullmatch(text)), "text")


def commonest_kind(cells: Iterable[str | None]) -> Kind:
    """The kind of most of the cells that are not blank."""
    kinds = Counter(kind_of(cell) for cell in cells if cell)
    return kinds.most_common(1)[0][0] if kinds else "blank"


def trimmed(text: pl.Expr) -> pl.Expr:
    """Text without its padding, and null if nothing is left."""
    text = text.str.strip_chars(PADDING)
    return pl.when(text != "").then(text)


def escaped(text: pl.Expr) -> pl.Expr:
    """Text with an apostrophe before it, wherever a spreadsheet would run it as a formula."""
    return text.str.replace(f"^({_FORMULA})", "'$1")


def unescaped(text: pl.Expr) -> pl.Expr:
    """The inverse of `escaped`."""
    return text.str.replace(f"^'({_FORMULA})", "$1")


def unescaped_cell(cell: str) -> str:
    """`unescaped`, for one cell."""
    return cell[1:] if cell.startswith("'") and re.match(_FORMULA, cell[1:]) else cell


def time_text(value: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    """Datetimes as ISO 8601, durations as H:MM:SS, dates and times of day as ISO has them."""
    if isinstance(dtype, pl.Datetime):
        return value.dt.to_string("%Y-%m-%dT%H:%M:%S%.f" + ("%:z" if dtype.time_zone else ""))
    if isinstance(dtype, pl.Time):
        return value.dt.to_string("%H:%M:%S%.f")
    if not isinstance(dtype, pl.Duration):
        return value.cast(pl.String)
    signed = value.dt.total_microseconds()
    length = signed.abs()
    fraction = (length % SECOND).cast(pl.String).str.zfill(6).str.strip_chars_end("0")
    return pl.concat_str(
        pl.when(signed < 0).then(pl.lit("-")).otherwise(pl.lit("")),
        (length // HOUR).cast(pl.String),
        pl.lit(":") + (length // MINUTE % 60).cast(pl.String).str.zfill(2),
        pl.lit(":") + (length // SECOND % 60).cast(pl.String).str.zfill(2),
        (pl.lit(".") + fraction).str.strip_suffix("."),
    )
