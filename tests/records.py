"""Small records of contacts for tests, made without the reader."""

import polars as pl

from spancores.record.clock import Clock
from spancores.record.contacts import Contacts, ReadReport
from spancores.record.durations import SECOND


def contacts_of(rows, period=None, clock=None, given_windows=None):
    """The record of rows `(time, i, j)` or `(time, i, j, end)`. Times and `period` are seconds."""
    frame = pl.DataFrame(rows, ["time", "i", "j", "end"][: len(rows[0])], orient="row")
    ids = pl.concat([frame["i"], frame["j"]]).unique().sort()
    frame = frame.with_columns(
        pl.col("i", "j").cast(pl.Enum(ids)).to_physical().cast(pl.Int32),
        pl.exclude("i", "j") * (1 if given_windows else SECOND),
    )
    report = ReadReport(len(rows), period=period and period * SECOND)
    return Contacts(frame, pl.DataFrame({"id": ids}), clock or Clock(), report, given_windows)


def visits_of(rows, given_windows=None):
    """The record of rows `(time, person, place)` or `(time, person, place, end)`, in seconds."""
    frame = pl.DataFrame(rows, ["time", "i", "place", "end"][: len(rows[0])], orient="row")
    names = {column: frame[column].unique().sort() for column in ("i", "place")}
    frame = frame.with_columns(
        *(pl.col(each).cast(pl.Enum(names[each])).to_physical().cast(pl.Int32) for each in names),
        pl.exclude("i", "place") * (1 if given_windows else SECOND),
    )
    people, report = pl.DataFrame({"id": names["i"]}), ReadReport(len(rows))
    return Contacts(frame, people, Clock(), report, given_windows, places=names["place"])
