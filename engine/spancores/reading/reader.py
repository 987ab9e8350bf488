"""Files and frames, read into `Contacts`."""

import gzip
from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta
from os import PathLike
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import polars as pl

from spancores.clock import Clock
from spancores.contacts import Contacts, ReadReport
from spancores.durations import SECOND
from spancores.errors import InputError
from spancores.reading.options import ReadOptions

File = str | PathLike[str]


def read_contacts(
    source: File | Sequence[File] | pl.DataFrame,
    people: File | pl.DataFrame | None = None,
    **options: Any,
) -> Contacts:
    """Read a record of contacts."""
    return read(source, people, ReadOptions(**options))


def _table(source: Any) -> pl.DataFrame:
    if isinstance(source, pl.DataFrame):
        return source.cast(pl.String)
    if isinstance(source, list | tuple):
        return pl.concat([_table(path) for path in source])
    try:
        data = Path(source).read_bytes()
    except OSError as error:
        raise InputError(f"{source} cannot be opened: {error.strerror}.") from error
    data = gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data
    separator = next(mark for mark in "\t, " if mark.encode() in data[:200])
    return pl.read_csv(data, has_header=False, separator=separator, infer_schema=False)


def read(
    source: File | Sequence[File] | pl.DataFrame,
    people: File | pl.DataFrame | None,
    options: ReadOptions,
) -> Contacts:
    """Read a record of contacts, leaving the warnings in its report."""
    table = _table(source)
    first = table.row(0)
    guess = "-,time,-,i,j" if "contact_time" in first else "time,i,j"
    if table.width == 5 and guess == "time,i,j":
        guess += ",class,class"
    roles = (options.columns or guess).split(",")
    table = table[0 if (first[roles.index("time")] or "").isdigit() else 1 :]
    times, i, j = (table[:, roles.index(role)] for role in ("time", "i", "j"))
    times = times.cast(pl.Int64) * SECOND
    zone, start = options.zone or "UTC", options.start
    clock = Clock("dated", zone) if start or times[0] > 10**14 else Clock()
    if start and len(start) <= 5:
        clock, at = Clock("daily"), time.fromisoformat(start)
        times += (at.hour * 60 + at.minute) * 60 * SECOND
    elif start:
        moment = datetime.fromisoformat(start).replace(tzinfo=ZoneInfo(zone))
        times += (moment - datetime(1970, 1, 1, tzinfo=UTC)) // timedelta(microseconds=1)
    found = pl.DataFrame({"id": pl.concat([i, j])})
    for name in dict.fromkeys(role for role in roles if role != "-" and roles.count(role) == 2):
        pair = [table[:, n] for n, role in enumerate(roles) if role == name]
        found = found.with_columns(pl.concat(pair).alias(name))
    found = found.unique("id").sort(pl.col("id").cast(pl.Int64, strict=False), "id")
    if people is not None:
        listed = _table(people)
        if not isinstance(people, pl.DataFrame):
            names = (options.people_columns or "id,class,gender").split(",")
            listed.columns = names[: listed.width]
        found = found.select("id").join(listed, on="id", how="left", maintain_order="left")
        found = found.with_columns(pl.exclude("id").replace("Unknown", None))
    ids = pl.Enum(found["id"])
    i, j = (side.cast(ids).to_physical().cast(pl.Int32) for side in (i, j))
    rows = pl.DataFrame({"time": times, "i": i, "j": j}).filter(pl.col("i") != pl.col("j"))
    return Contacts(rows, found, clock, ReadReport(table.height, period=20 * SECOND))
