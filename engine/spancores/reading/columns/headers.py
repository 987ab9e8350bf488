"""Which rows of a table of contacts are titles, which is the header, and where the data starts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import takewhile

import polars as pl

from spancores.formats.cells import COMMENT_MARKS, Kind, commonest_kind, kind_of
from spancores.formats.tables import Row, Shape, Table, commonest
from spancores.reading.columns import vocabulary


@dataclass(frozen=True)
class Body:
    """The data of a table. `names` has one name for each column, if the table names them."""

    table: Table
    shape: Shape
    header: Row | None
    names: list[str] | None

    @property
    def rows(self) -> list[Row]:
        """The first rows of data."""
        return [row for row in self.table.head if row.line >= self.shape.first_line]

    def batches(self, *, integers: bool = False) -> Iterator[pl.DataFrame]:
        """All the data: as text, or with `integers` where the format has them sooner."""
        return self.table.batches(self.shape._replace(integers=integers))


def find_body(table: Table, header: str | None) -> Body:
    """The data of a table of contacts, where `header` is "yes", "no" or None to guess.

    A row is never dropped as a title if it could be a damaged contact.
    """
    if table.named:
        return body_below(table, table.head[0], table.head[1:])
    lower = _Lower(table.head[len(table.head) // 2 :])
    above = list(takewhile(lambda row: not lower.is_like(row), table.head))
    above = above if lower.timed else above[:1]
    candidates = [row for row in above if lower.could_be_named_by(row)] if header != "no" else []
    if candidates:
        # The best known names win, and of unknown ones, the last.
        found = max(
            candidates, key=lambda row: (_known(row), -row.line if _known(row) else row.line)
        )
        return body_below(table, found, [row for row in table.head if row.line > found.line])
    titles = list(takewhile(lower.has_title, above))
    rows = table.head[len(titles) :]
    if rows and (header == "yes" or (header is None and _is_numbering(rows[0]))):
        return body_below(table, rows[0], rows[1:])
    return body_below(table, None, rows)


def body_below(table: Table, header: Row | None, rows: list[Row]) -> Body:
    """The body that starts with `rows`, which are from the table's head."""
    least = commonest([row.reach for row in rows if row.cells])
    width = max(least, commonest([len(row.cells) for row in rows]))
    names = _names(header or _commented_header(table, least), rows, least, width)
    if names is not None:
        width = max(width, len(names))
        names = names + [""] * (width - len(names))
    last = table.head[-1].line if table.head else 0
    return Body(table, Shape(rows[0].line if rows else last + 1, least, width), header, names)


def with_lists(body: Body, roles: list[str]) -> Body:
    """The body for `roles` that end in members, whose rows may be of any length.

    If they are, the last column also takes the cells beyond it, unless a header names those.
    """
    lengths = {len(row.cells) for row in body.rows}
    least = min(body.shape.least, roles.index("members") + 1)
    is_named = body.names is not None and any(body.names[len(roles) :])
    if is_named or body.table.noun != "line" or (len(lengths) == 1 and len(roles) < max(lengths)):
        return replace(body, shape=body.shape._replace(least=least))
    shape = body.shape._replace(least=least, width=len(roles), is_ragged=True)
    names = body.header and [body.header.cell(n) for n in range(len(roles))]
    return replace(body, shape=shape, names=names)


def _names(header: Row | None, rows: list[Row], least: int, width: int) -> list[str] | None:
    """The header's names, if they can be matched with the columns."""
    if header is None:
        return None
    names = header.cells
    if len(names) >= width:
        return names
    if len(names) == least - 1:
        kinds = [commonest_kind(row.cell(n) for row in rows[:20]) for n in range(least)]
        for column in range(least - 1):
            # Spaces separate the cells, and also each date from its time.
            if kinds[column : column + 2] == ["date", "clock"]:
                return [*names[:column], "date", *names[column:]]
        # R writes no name above its row names.
        if len({row.cell(0) for row in rows}) == len(rows) and _are_rising(rows):
            return ["", *names]
    return names if len(names) >= least else None


def _are_rising(rows: list[Row]) -> bool:
    numbers = [int(row.cell(0)) for row in rows if re.fullmatch("[0-9]{1,9}", row.cell(0))]
    return len(numbers) == len(rows) and numbers[-1] - numbers[0] < 5 * len(rows)


def _commented_header(table: Table, width: int) -> Row | None:
    """The names in a comment such as `# source target time`."""
    fitting = (row for row in reversed(table.comments) if row.reach == width)
    return next((row for row in fitting if _known(row) >= 3), None)


def _known(row: Row) -> int:
    return sum(map(vocabulary.is_known, row.cells))


def _is_numbering(row: Row) -> bool:
    """Whether this is the header that pandas writes for columns with no names."""
    return len(row.cells) > 3 and row.cells == ["", *map(str, range(len(row.cells) - 1))]


class _Lower:
    """What data looks like, going by rows far enough down to be data."""

    def __init__(self, rows: list[Row]) -> None:
        self.reach = commonest([row.reach for row in rows])
        kinds = {n: commonest_kind(row.cell(n) for row in rows[:20]) for n in range(self.reach)}
        self.timed: dict[int, Kind] = {n: k for n, k in kinds.items() if k not in ("text", "blank")}
        texts = [n for n in kinds if n not in self.timed]
        self.texts = {row.cell(n) for row in rows for n in texts} - {""} if self.timed else set()

    def is_like(self, row: Row) -> bool:
        """Whether `row` is a full row, with numbers and dates mostly in the right columns."""
        # In a table with a column for each time, the header too is mostly numbers or dates.
        has_names = sum(len(cell) > 2 and vocabulary.is_side(cell) for cell in row.cells[:2]) == 2
        is_full = len(row.cells) >= self.reach and (not has_names or row.cell(0) in self.texts)
        return (
            is_full and 2 * self._matches(row) >= max(len(self.timed), 1) and self._is_filled(row)
        )

    def could_be_named_by(self, row: Row) -> bool:
        """Whether `row` could be the header."""
        if any(vocabulary.time_rank(cell) is not None for cell in row.cells) and _known(row) >= 2:
            return True
        if all(len(cell) > 2 and vocabulary.is_side(cell) for cell in (row.cell(0), row.cell(1))):
            return True
        is_text = all(kind_of(cell) in ("text", "blank") for cell in row.cells)
        is_long = sum(map(bool, row.cells)) >= max(2, self.reach - 1)
        return is_text and is_long and not self.texts.intersection(row.cells)

    def has_title(self, row: Row) -> bool:
        """Whether `row` has nothing in common with the data."""
        if row.cell(0).startswith(COMMENT_MARKS) and len(row.cells) != self.reach:
            return True
        is_foreign = not self._matches(row) and not self.texts.intersection(row.cells)
        return is_foreign and bool(row.cells) and sum(map(bool, row.cells)) != self.reach

    def _matches(self, row: Row) -> int:
        return sum(kind_of(row.cell(n)) == kind for n, kind in self.timed.items())

    def _is_filled(self, row: Row) -> bool:
        return sum(map(bool, row.cells)) >= 3
