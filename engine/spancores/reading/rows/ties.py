"""Contacts that last, where a row does not give both their start and their end.

Rows are in their file's order here. `opens` says whether a row starts a tie or stops one, and
`is_open` marks a tie with no end, whose `end` is for now its `time`.
"""

import polars as pl

from spancores.errors import InputError
from spancores.formats.notes import Notes
from spancores.reading.columns import vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.options import ReadOptions
from spancores.wording import counted, option


def opens(cells: pl.Series, sample: Column) -> pl.Series:
    """Whether each cell starts a tie, or null. Of two unknown words, the first in the file does."""
    seen = sample.states.to_list()
    meanings = vocabulary.SWITCHES
    if {meanings.get(word) for word in seen} >= {True, False} or len(seen) < 2:
        meanings = dict.fromkeys(seen[:1], True) | meanings
    else:
        meanings = {seen[0]: True, seen[1]: False}
    words = cells.cast(pl.String).str.to_lowercase()
    return words.replace_strict(meanings, default=None, return_dtype=pl.Boolean).alias("opens")


def as_intervals(
    rows: pl.DataFrame, name: str, options: ReadOptions, notes: Notes, *, is_dynetx: bool
) -> pl.DataFrame:
    """The rows with a `time` and an `end` for each tie."""
    last = rows.select(pl.max("end" if "end" in rows.columns else "time")).item()
    ties = _paired(rows, name, notes) if "opens" in rows.columns else rows
    if is_dynetx and rows["opens"].sum() > (~ties["is_open"]).sum():
        doubt = (
            f"{name} has a + with no - after it, and DyNetx writes no - for a contact of one step, "
            "so its list does not say how long contacts last: save it with write_snapshots instead"
        )
        if options.columns is None and options.no_end is None:
            remedy = f"if every + does last until a - or the end, set {option('no_end')} to last"
            raise InputError(f"{doubt}, or {remedy}.")
        if options.no_end is None or rows["opens"].sum() > ties.height:
            notes.warn(f"{doubt}.")
    return _closed(ties, last, name, options, notes)


def _paired(rows: pl.DataFrame, name: str, notes: Notes) -> pl.DataFrame:
    """One row for each tie, from a start to the pair's next stop.

    A stop may name the two people in either order. Where each of them logs the tie, though, it
    starts and stops twice, and fewer rows are left over if the order is heeded.
    """
    rows = rows.sort("time", maintain_order=True)
    ties, spare = _ties(rows, pl.min_horizontal("i", "j"), pl.max_horizontal("i", "j"))
    if spare:
        directed = _ties(rows, pl.col("i"), pl.col("j"))
        ties, spare = directed if directed[1] < spare else (ties, spare)
    if not ties.height:
        raise InputError(f"No row of {name} starts a contact: check {option('columns')}.")
    if spare:
        notes.warn(
            f"{counted(spare, 'row')} of {name} would start a contact that is under way or stop "
            "one that is not, and had no effect."
        )
    return ties


def _ties(rows: pl.DataFrame, one: pl.Expr, other: pl.Expr) -> tuple[pl.DataFrame, int]:
    """The ties, and the number of rows that change nothing."""
    rows = rows.with_columns(pair=one.cast(pl.Int64) * 2**31 + other)
    turns = rows.filter(pl.col("opens") != pl.col("opens").shift(fill_value=False).over("pair"))
    ties = turns.with_columns(end=pl.col("time").shift(-1).over("pair")).filter("opens")
    end = pl.col("end")
    ties = ties.select("time", end.fill_null(pl.col("time")), "i", "j", is_open=end.is_null())
    return ties, rows.height - turns.height


def _closed(
    rows: pl.DataFrame, last: int, name: str, options: ReadOptions, notes: Notes
) -> pl.DataFrame:
    """The rows with each open tie dropped, or lasting to `last`, where the record ends."""
    is_open, rows = rows["is_open"], rows.drop("is_open")
    if not is_open.any():
        return rows
    found = f"In {name}, there is no end for {counted(int(is_open.sum()), 'contact')}"
    if options.no_end == "drop":
        if is_open.all():
            raise InputError(f"{found}, which is all of them: set {option('no_end')} to last.")
        notes.warn(f"{found}, left out as {option('no_end')} is drop.")
        return rows.filter(~is_open)
    if options.no_end is None:
        notes.guesses["no_end"] = "last"
    notes.warn(
        f"{found}, taken to last until the record ends: set {option('no_end')} to drop to leave "
        "such contacts out."
    )
    # An end is exclusive, so a record that closes with a start ends just after it.
    last += int(rows["time"].max() == last)
    return rows.with_columns(end=pl.when(is_open).then(last).otherwise("end"))
