"""Tables of networks that have no row for each contact, and what to save instead of each."""

from collections import Counter

import polars as pl

from spancores.errors import InputError
from spancores.formats.cells import kind_of
from spancores.reading.columns import vocabulary
from spancores.reading.columns.evidence import Column, as_numbers
from spancores.reading.columns.guess import Guess


def refuse_other_tables(guess: Guess) -> None:
    """Name the shape of such a table, on which advice about columns would be lost."""
    if shape := _shape(guess):
        raise InputError(
            f"{guess.name} {shape}. Save a row for each contact instead, as CSV with the columns "
            "time,i,j or i,j,time,end, or as dynamic GEXF."
        )


def _shape(guess: Guess) -> str | None:
    starts = {row.cell(0).lower().partition(" ")[0] for row in guess.tables[0].head[:2]}
    if starts & {"*vertices", "*network"}:
        return "is a network in Pajek's format"
    if any(vocabulary.time_rank(column.name) is not None for column in guess.columns):
        return None
    sets = [n for n, column in enumerate(guess.columns) if column.is_timeset]
    if sets and all(_has_values(guess.columns[n]) for n in sets):
        return f"has Gephi's lists of [time, value] in column {sets[0] + 1}, and no intervals"
    names = [column.name for column in guess.columns if column.kind == "number"]
    series = Counter(
        "" if kind_of(name) != "text" else vocabulary.stem(name)
        for name in names
        if any(map(str.isdigit, name))
    )
    are_times = (not s or s in "hd" or vocabulary.hints_at_time(s) for s in series if series[s] > 2)
    if any(are_times) and not all(map(str.isdigit, filter(None, (c.name for c in guess.columns)))):
        return "is a wide table with a column for each time, such as Gephi imports"
    return None


def _has_values(column: Column) -> bool:
    """Whether sets such as <[300, 7]; [600, 9]> cannot be intervals, which follow one another."""
    if vocabulary.is_measured(column.name) or vocabulary.says_otherwise(column.name):
        return True
    cells = column.glimpse.filter(column.glimpse.str.contains(";"))
    numbers = cells.str.extract_all(r"[^<>\[\]();, ]+")
    return any(not as_numbers(pl.Series(row)).drop_nulls().is_sorted() for row in numbers)
