"""The option `where`: comparisons such as `rssi >= -80`, which are parsed and never run."""

import operator
import re
from typing import NamedTuple

import polars as pl

from spancores.errors import InputError
from spancores.reading.columns.evidence import Column, as_numbers
from spancores.wording import listed, option, quoted

_SIGNS = {
    "<=": operator.le,
    ">=": operator.ge,
    "!=": operator.ne,
    "==": operator.eq,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_TERM = r"""("[^"]*"|'[^']*'|[^<>=!"'\s][^<>=!]*?)"""
_COMPARISON = re.compile(rf"{_TERM} ?({'|'.join(_SIGNS)}) ?{_TERM}(?: (?:and|AND) (?=.)|$)")


class Comparison(NamedTuple):
    """A column of a batch against a number, or against a text."""

    column: int
    sign: str
    value: float | str

    def holds(self, batch: pl.DataFrame) -> pl.Series:
        """Whether it holds in each row. Null is for a cell that is no number, where one must be."""
        cells = batch[str(self.column)].cast(pl.String)
        values = cells.fill_null("") if isinstance(self.value, str) else as_numbers(cells)
        return pl.Series(_SIGNS[self.sign](values, self.value))


def parse_where(text: str, columns: list[Column], name: str) -> list[Comparison]:
    """The comparisons that `text` joins with "and", on the `columns` of the table `name`."""
    rest, found = " ".join(text.split()), []
    while rest:
        if not (match := _COMPARISON.match(rest)):
            raise InputError(
                f"Set {option('where')} to a column, one of < <= = != >= >, and a value, such as "
                f"rssi >= -80, or to several joined by 'and', not {quoted(text)}."
            )
        rest = rest[match.end() :]
        column, sign = _find(_unquoted(match[1]), columns, name), match[2]
        number = as_numbers(pl.Series([match[3]]))[0]
        is_ordering = "<" in sign or ">" in sign
        if number is None and is_ordering:
            raise InputError(
                f"In {option('where')}, {sign} needs a number, not {quoted(match[3])}."
            )
        is_number = number is not None and (is_ordering or columns[column].kind == "number")
        found.append(Comparison(column, sign, number if is_number else _unquoted(match[3])))
    return found


def _unquoted(term: str) -> str:
    return term[1:-1] if term[0] in "\"'" else term


def _find(wanted: str, columns: list[Column], name: str) -> int:
    names = [" ".join(column.name.split()) for column in columns]
    places = [f"column {n + 1}" for n in range(len(columns))]
    for known in (names, [name.casefold() for name in names], places):
        for spelling in (wanted, wanted.casefold()):
            if spelling and spelling in known:
                return known.index(spelling)
    choices = f"name one of {listed([n for n in names if n][::-1])}, or " if any(names) else ""
    raise InputError(
        f"{name} has no column {quoted(wanted)}: in {option('where')}, {choices}give its place, "
        f"from column 1 to column {len(columns)}."
    )
