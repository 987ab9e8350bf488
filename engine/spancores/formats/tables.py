"""The one form that every source takes on: numbered rows of text cells."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from spancores import limits
from spancores.errors import InputError

HEAD_ROWS = 200
BATCH_ROWS = 250_000


class Row(NamedTuple):
    """The cells of a row without their padding, and its number as an editor shows it."""

    line: int
    cells: list[str]

    @property
    def reach(self) -> int:
        """The number of cells, up to the last that is not blank."""
        return next((n for n in range(len(self.cells), 0, -1) if self.cells[n - 1]), 0)

    def cell(self, column: int) -> str:
        """The text in `column`, which is blank beyond the row's end."""
        return self.cells[column] if column < len(self.cells) else ""


class Shape(NamedTuple):
    """Where a table's data starts, and the fewest and the most cells that a sound row has.

    With `integers`, a column of a batch whose cells are all plain whole numbers may come as Int64.
    If it `is_ragged`, a row may have more cells, which are listed in its last one.
    """

    first_line: int
    least: int
    width: int
    integers: bool = False
    is_ragged: bool = False

    def fitted(self, cells: list[str]) -> list[str]:
        """The cells of a row, as many as the table is wide."""
        if self.is_ragged:
            cells = [*cells[: self.width - 1], ";".join(cells[self.width - 1 :])]
        return cells[: self.width] + [""] * (self.width - len(cells))


@dataclass(frozen=True)
class Table:
    """Rows of text, of which it is not yet known which are titles, names and data.

    `head` holds the first rows that are neither empty nor comments. If the table is `named`, the
    first of them is surely its header. `comments` are those above the head, without their marks.
    A format that defines what its columns hold gives their `roles`, as the option `columns` would.
    `file` is its file's own name, and `unread` says what it is, if part of it is no table.

    `batches` gives the data as frames, as often as asked: `line`, `flaw` (what is wrong with the
    row's form, or null), and the cells in columns "0", "1" and so on, null where blank.
    """

    name: str
    head: list[Row]
    batches: Callable[[Shape], Iterator[pl.DataFrame]]
    noun: str = "line"
    named: bool = False
    comments: Sequence[Row] = ()
    zone: str | None = None
    sheet: str | None = None
    roles: str | None = None
    file: str = ""
    unread: str | None = None

    def place(self, line: int) -> str:
        """Where a row is, as the subject of a sentence."""
        return f"{self.noun.capitalize()} {line:,} of {self.name}"


def cell_names(width: int) -> list[str]:
    """The names of a batch's columns of cells."""
    return [str(column) for column in range(width)]


def numbered(cells: pl.DataFrame, first_line: int) -> pl.DataFrame:
    """The batch of consecutive, sound rows."""
    lines = pl.int_range(first_line, first_line + cells.height, dtype=pl.Int64, eager=True)
    return cells.select(lines.alias("line"), pl.lit(None, pl.String).alias("flaw"), pl.all())


def without_empty_rows(batch: pl.DataFrame) -> pl.DataFrame:
    """The rows of a batch that have any cell."""
    return batch.filter(pl.any_horizontal(pl.exclude("line", "flaw").is_not_null()))


def rows_of(batch: pl.DataFrame | None) -> list[Row]:
    """The first rows of a batch."""
    records = [] if batch is None else batch.head(HEAD_ROWS).rows()
    return [Row(line, [cell or "" for cell in cells]) for line, _, *cells in records]


def opening(batches: Iterator[pl.DataFrame]) -> tuple[pl.DataFrame, bool]:
    """The first batch that has rows, and whether it is the whole table."""
    filled = (batch for batch in batches if batch.height)
    first, second = next(filled, pl.DataFrame()), next(filled, None)
    # A last line with no line end comes in a batch of its own.
    if second is not None and second.height == 1 and next(filled, None) is None:
        return pl.concat([first, second]), True
    return first, second is None


def check_rows(name: str, rows: int) -> None:
    """Refuse more rows than the limit."""
    if rows > limits.ROWS:
        raise InputError(
            f"{name} has more than the limit of {limits.ROWS:,} rows: read a part of the record."
        )


def commonest(counts: Sequence[int]) -> int:
    """The commonest count, and the largest of those that tie."""
    tally = Counter(counts)
    return max(tally, key=lambda count: (tally[count], count), default=0)
