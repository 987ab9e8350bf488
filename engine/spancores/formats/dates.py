"""Dates and times of day, as people and programs write them."""

import polars as pl

from spancores.record.durations import DAY, HOUR, MINUTE, SECOND

# English, French, German, Spanish, Italian, Portuguese and Dutch, by their shortest sure prefixes.
_MONTHS = (
    "jan ene gen",
    "feb fév fev",
    "mar mär mrz maa mrt",
    "apr avr abr",
    "may mai mag mei",
    "jun juin giu",
    "jul juil lug",
    "aug aoû aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec déc dez dic",
)
_MONTH_OF = {name: n + 1 for n, names in enumerate(_MONTHS) for name in names.split()}
_MONTH = f"(?:{'|'.join(_MONTH_OF)})[a-zäçéû]*"

_TIME = (
    r"(?P<hour>[0-9]{1,7})[:h](?P<minute>[0-5][0-9])"
    r"(?::(?P<second>[0-5][0-9])(?:[.,](?P<fraction>[0-9]{1,9}))?)?"
    r"(?:\s*(?P<half>[ap])\.?m\.?)?"
    r"\s*(?P<utc>z|utc|gmt)?"
    r"(?:(?P<sign>[-+])(?P<offset_hour>[01]?[0-9])(?::?(?P<offset_minute>[0-5][0-9]))?)?"
)
_DATE = (
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
    rf"(?P<a>[0-9]{{1,4}}|{_MONTH})(?:st|nd|rd|th)?(?:[-/年]|\.? +|\.)"
    rf"(?P<b>[0-9]{{1,2}}|{_MONTH})(?:st|nd|rd|th)?(?:[-/月]|[.,]? +|\.)"
    r"(?P<c>[0-9]{1,4})日?"
)

# These match lower-case text, in Python and in Polars alike.
CLOCK_PATTERN = rf"(?:(?P<days>[0-9]{{1,5}}) days?,? )?(?P<minus>-)?{_TIME}"
DATE_PATTERN = rf"{_DATE}(?:(?:t|_|,? +(?:at |- )?){_TIME})?"
ASCTIME_PATTERN = r"^([a-z]{3} [a-z]{3} +[0-9]{1,2}) ([0-9:]+) ([0-9]{4})$"
COMPACT_PATTERN = (
    r"^((?:19|20)[0-9]{2})(0[1-9]|1[0-2])([0-2][0-9]|3[01])"
    r"(?:[tT_ ]?([01][0-9]|2[0-3])([0-5][0-9])([0-5][0-9])?([zZ]?))?$"
)


def parse_clocks(text: pl.Series) -> pl.DataFrame:
    """Times with no date: `time` in microseconds, whose hours may pass 24, and `offset` from UTC.

    `time` is null where the text cannot be read, and `offset` where the text has none.
    """
    distinct = text.unique().alias("text")
    parts = _parts(distinct, distinct.str.to_lowercase(), CLOCK_PATTERN)
    sign = pl.when(pl.col("minus").is_null()).then(1).otherwise(-1)
    time = _number("days").fill_null(0) * DAY + sign * _time_of_day()
    return _spread(text, parts.select("text", time=time, offset=_offset()))


def parse_dates(text: pl.Series, order: str | None) -> pl.DataFrame:
    """Dates with or without a time: `time` on the wall, in microseconds from 1970, and `offset`.

    Without an `order`, a date that depends on it cannot be read.

    >>> text = pl.Series(["2 Jan 1970 0:00:01", "02/01/70", "soon"])
    >>> parse_dates(text, "day-first")["time"].to_list()
    [86401000000, 86400000000, None]
    """
    parts = _date_parts(text.unique().alias("text"))
    a, b, c = _number("a"), _number("b"), _number("c")
    month_first = _month("a").is_not_null() | (_depends_on_order() & (order == "month-first"))
    year = pl.when(_year_first()).then(a).when(pl.col("c").str.len_bytes() == 4).then(c)
    year = year.when(pl.col("c").str.len_bytes() == 2).then((c + 31) % 100 + 1969)
    month = pl.when(month_first).then(_month("a").fill_null(a)).otherwise(_month("b").fill_null(b))
    day = pl.when(_year_first()).then(c).when(month_first).then(b).otherwise(a)
    date = pl.format("{}-{}-{}", year, month, day).str.to_date("%Y-%m-%d", strict=False)
    time = pl.when(pl.col("hour").is_null()).then(0).otherwise(_time_of_day())
    readable = (time <= DAY) & (~_depends_on_order() | (order is not None))
    wall = pl.when(readable).then(date.cast(pl.Int64) * DAY + time)
    return _spread(text, parts.select("text", time=wall, offset=_offset()))


def order_clues(text: pl.Series) -> pl.DataFrame:
    """Each `text` whose meaning depends on the order of day and month, and the `order` it shows.

    `order` is null where both are possible.
    """
    parts = _date_parts(text.unique(maintain_order=True).alias("text"))
    day_first = pl.when(_number("a") > 12).then(pl.lit("day-first"))
    order = day_first.when(_number("b") > 12).then(pl.lit("month-first"))
    return parts.filter(_depends_on_order()).select("text", order=order)


def _date_parts(distinct: pl.Series) -> pl.DataFrame:
    spelled = (
        distinct.str.replace(COMPACT_PATTERN, "$1-$2-$3 $4:$5:$6$7")
        .str.replace(r" ::$|:([zZ]?)$", "$1")
        .str.to_lowercase()
        .str.replace(ASCTIME_PATTERN, "$1 $3 $2")
    )
    return _parts(distinct, spelled, DATE_PATTERN)


def _parts(distinct: pl.Series, spelled: pl.Series, pattern: str) -> pl.DataFrame:
    return spelled.str.extract_groups(f"^{pattern}$").struct.unnest().with_columns(distinct)


def _spread(text: pl.Series, parsed: pl.DataFrame) -> pl.DataFrame:
    """Contacts share their times, so each distinct text is parsed once and then looked up."""
    rows = text.alias("text").to_frame()
    return rows.join(parsed, on="text", how="left", maintain_order="left").drop("text")


def _number(part: str) -> pl.Expr:
    return pl.col(part).cast(pl.Int64, strict=False)


def _month(part: str) -> pl.Expr:
    prefix = pl.col(part).str.extract(f"^({'|'.join(_MONTH_OF)})")
    return prefix.replace_strict(_MONTH_OF, default=None, return_dtype=pl.Int64)


def _year_first() -> pl.Expr:
    return (pl.col("a").str.len_bytes() == 4) & _number("a").is_not_null()


def _depends_on_order() -> pl.Expr:
    return ~_year_first() & (_number("a") != _number("b")).fill_null(False)


def _time_of_day() -> pl.Expr:
    hour, half = _number("hour"), pl.col("half")
    is_sound = (hour <= 12) | ((hour < 24) & (half == "p"))
    hour = pl.when(half.is_null()).then(hour).when(is_sound).then(hour % 12 + 12 * (half == "p"))
    fraction = pl.col("fraction").str.pad_end(6, "0").str.head(6).cast(pl.Int64)
    seconds = _number("second").fill_null(0) * SECOND + fraction.fill_null(0)
    return hour * HOUR + _number("minute") * MINUTE + seconds


def _offset() -> pl.Expr:
    size = _number("offset_hour") * HOUR + _number("offset_minute").fill_null(0) * MINUTE
    offset = pl.when(pl.col("sign") == "-").then(-size).when(pl.col("sign") == "+").then(size)
    return offset.when(pl.col("utc").is_not_null()).then(0)
