"""The gathered rows as one frame, with each person's place among the ids instead of their code."""

from collections.abc import Callable

import numpy as np
import polars as pl

from spancores.arrays import Int32s
from spancores.errors import InputError
from spancores.formats.notes import Notes
from spancores.reading.rows.gathering import Gathered
from spancores.threads import core_count, share
from spancores.wording import option


def numbered_rows(
    gathered: Gathered, name: str, notes: Notes
) -> tuple[pl.DataFrame, pl.Series, Int32s]:
    """The rows without self-contacts, their people's ids, and each code's place among those."""
    parts = gathered.rows
    while True:
        _change_each(parts, lambda part: part.filter(pl.col("i") != pl.col("j")))
        if not any(part.height for part in parts):
            raise InputError(
                f"Every contact in {name} is of a person with themselves: "
                f"check {option('columns')}."
            )
        ids, places = gathered.coder.number(pl.concat(parts, rechunk=False)["i", "j"], notes)
        if np.count_nonzero(places >= 0) == len(ids):
            break
        # Two spellings of one id, such as 7 and 7.0, can hide a self-contact.
        apart = [places[part["i"].to_numpy()] != places[part["j"].to_numpy()] for part in parts]
        if all(flags.all() for flags in apart):
            break
        parts[:] = [part.filter(flags) for part, flags in zip(parts, apart, strict=True)]
    _change_each(
        parts, lambda part: part.with_columns(**{s: places.take(part[s].to_numpy()) for s in "ij"})
    )
    rows = pl.concat(parts, rechunk=True)
    parts.clear()
    return rows, ids, places


def numbered_visits(
    gathered: Gathered, notes: Notes
) -> tuple[pl.DataFrame, pl.Series, Int32s, pl.Series]:
    """The same three for visits, and the names of the places.

    A place is numbered after the people, in `j`, so that a visit is checked as a contact is.
    """
    rows = pl.concat(gathered.rows, rechunk=True)
    gathered.rows.clear()
    ids, numbers = gathered.coder.number(rows[["i"]], notes)
    names, of_places = gathered.place_coder.number(rows[["place"]], Notes())
    i, j = numbers[rows["i"].to_numpy()], of_places[rows["place"].to_numpy()] + len(ids)
    return rows.drop("place").with_columns(i=i, j=j), ids, numbers, names.alias("place")


def still_met(
    rows: pl.DataFrame, ids: pl.Series, places: Int32s
) -> tuple[pl.DataFrame, pl.Series, Int32s]:
    """The same three, without the people whose rows have all gone."""
    is_met = np.zeros(len(ids), dtype=np.bool_)
    for side in "ij":
        is_met[rows[side].to_numpy()] = True
    if is_met.all():
        return rows, ids, places
    moved = np.append(np.where(is_met, is_met.cumsum() - 1, -1), -1).astype(np.int32)
    rows = rows.with_columns(**{side: moved[rows[side].to_numpy()] for side in "ij"})
    return rows, ids.filter(is_met), moved[places]


def _change_each(parts: list[pl.DataFrame], change: Callable[[pl.DataFrame], pl.DataFrame]) -> None:
    """In place, so that the record is never held twice."""

    def replace(n: int) -> None:
        parts[n] = change(parts[n])

    share(replace, range(len(parts)), core_count())
