"""The tables of a record, with their data found and their columns' roles settled."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise

import polars as pl

from spancores.errors import InputError
from spancores.formats.notes import Notes
from spancores.formats.tables import Table
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.guessing import guess_roles
from spancores.reading.columns.headers import Body, body_below, find_body
from spancores.reading.columns.roles import IGNORED, Roles
from spancores.reading.columns.timesets import Timeset
from spancores.reading.columns.vocabulary import words
from spancores.reading.options import ReadOptions
from spancores.reading.rows.conditions import Comparison, parse_where
from spancores.wording import option


@dataclass(frozen=True)
class Layout:
    """`columns` is a sample of the first body, whose order of columns all batches are put in.

    A `timeset` is spread over rows in every batch, so `roles` has a time and an end in its place.
    """

    bodies: list[Body]
    roles: Roles
    columns: list[Column]
    opening: pl.DataFrame
    is_whole: bool
    where: list[Comparison]
    timeset: Timeset | None = None

    @property
    def name(self) -> str:
        """What messages call the record."""
        return self.bodies[0].table.name

    def sample(self, role: str) -> Column:
        """The sample of the first column that has `role`."""
        return self.columns[int(self.roles.column(role))]

    def constant(self, *names: str) -> str | None:
        """The one value of an ignored column with one of `names`, if there is such a column."""
        for column, role in zip(self.columns, self.roles.words, strict=True):
            if role == IGNORED and "".join(words(column.name)) in names:
                values = column.text.drop_nulls().unique()
                return str(values[0]) if len(values) == 1 else None
        return None

    def batches(self, numeric: Collection[str] = ()) -> Iterator[tuple[Body, pl.DataFrame]]:
        """Every batch of the record, with the body that it is from.

        The columns whose roles are `numeric` may come as integers, and so may the ignored ones.
        """
        integers = bool(numeric) and not self.timeset
        texts = [
            str(n) for n, role in enumerate(self.roles.words) if role not in (*numeric, IGNORED)
        ]
        for body, batch in self._batches(integers):
            yield body, batch.cast(dict.fromkeys(texts, pl.String)) if integers and texts else batch

    def _batches(self, integers: bool) -> Iterator[tuple[Body, pl.DataFrame]]:
        first, *others = self.bodies
        spread = self.timeset.spread if self.timeset else lambda batch: batch
        for batch in (
            [self.opening] if self.is_whole else map(spread, first.batches(integers=integers))
        ):
            yield first, batch
        roles = self.roles.words[: first.shape.width]
        used = {n for n, role in enumerate(roles) if role != IGNORED}
        for body in others:
            order = _order(body, first, sorted(used | {each.column for each in self.where}))
            for batch in body.batches(integers=integers):
                yield body, spread(batch.select("line", "flaw", **order))


def find_layout(tables: list[Table], options: ReadOptions, notes: Notes) -> Layout:
    """The layout that `options` give, with the rest guessed."""
    bodies = [find_contacts(table, options) for table in tables]
    empty = [body.table.name for body in bodies if not body.rows]
    if len(empty) == len(bodies):
        raise InputError(f"There are no contacts in {empty[0]}: check how it was exported.")
    for name in empty:
        notes.warn(f"There are no contacts in {name}.")
    bodies = [body for body in bodies if body.rows]
    first = bodies[0]
    opening, *more = islice((batch for batch in first.batches() if batch.height), 2)
    columns = sample_columns(first, opening)
    roles = find_roles(first, columns, options)
    if options.columns is None:
        notes.guesses["columns"] = str(roles)
        _check_headers(bodies)
    has_header = {body.header is not None for body in bodies if not body.table.named}
    if options.header is None and len(has_header) == 1:
        notes.guesses["header"] = "yes" if has_header.pop() else "no"
    sheets = {table.sheet for table in tables if table.sheet}
    if options.sheet is None and len(sheets) == 1:
        notes.guesses["sheet"] = sheets.pop()
    where = parse_where(options.where or "", columns, first.table.name)
    layout = Layout(bodies, roles, columns, opening, not more, where)
    return _with_timeset(layout) if "timeset" in roles else layout


def _with_timeset(layout: Layout) -> Layout:
    timeset = Timeset.of(layout.columns, int(layout.roles.column("timeset")))
    opening = timeset.spread(layout.opening)
    roles = ["time" if role == "timeset" else role for role in layout.roles.words]
    names = [column.name for column in layout.columns]
    if timeset.ends:
        roles, names = [*roles, "end"], [*names, ""]
    columns = [Column(opening[str(n)], name) for n, name in enumerate(names)]
    return replace(
        layout, roles=Roles(tuple(roles)), columns=columns, opening=opening, timeset=timeset
    )


def find_contacts(table: Table, options: ReadOptions) -> Body:
    """The data of a table, which in the format of the paper's authors lies below its counts."""
    may_count = options.columns is None or "window" in options.columns.lower()
    if may_count and options.header != "no" and _starts_with_counts(table):
        counts, *rows = table.head
        return body_below(table, counts, rows)
    return find_body(table, options.header)


def sample_columns(body: Body, batch: pl.DataFrame) -> list[Column]:
    """The columns of a batch's sound rows."""
    sound = batch.filter(pl.col("flaw").is_null())
    names = body.names or [""] * body.shape.width
    return [Column(sound[str(n)], name) for n, name in enumerate(names)]


def find_roles(body: Body, columns: list[Column], options: ReadOptions) -> Roles:
    """The roles that `options` give, or else a guess."""
    if options.columns is not None:
        return Roles.parse(options.columns, body.shape.width, body.table.name)
    if body.table.roles:
        return Roles.parse(body.table.roles, body.shape.width, body.table.name)
    if declared_counts(body):
        return Roles(("window", "i", "j"))
    marks = {row.cell(0).partition(" ")[0] for row in body.table.comments}
    is_konect, has_clock = bool(marks & {"sym", "asym"}), bool(options.unit or options.start)
    return guess_roles(columns, body.table.name, is_konect=is_konect, has_clock=has_clock)


def declared_counts(body: Body) -> tuple[int, int] | None:
    """The numbers of windows and of edges in a first line `windows people edges`."""
    if body.header is None or not _starts_with_counts(body.table):
        return None
    return int(body.header.cells[0]), int(body.header.cells[2])


def _starts_with_counts(table: Table) -> bool:
    """Whether the first row bounds the windows and the people of all the others."""
    rows = [
        [int(cell) for cell in row.cells]
        for row in table.head
        if len(row.cells) == 3 and all(re.fullmatch("[0-9]{1,9}", cell) for cell in row.cells)
    ]
    if len(rows) < max(2, 0.9 * len(table.head)) or list(map(str, rows[0])) != table.head[0].cells:
        return False
    (windows, people, edges), *rest = rows
    is_bounded = all(window < windows and max(i, j) <= people for window, i, j in rest)
    is_ordered = all(a[0] <= b[0] for a, b in pairwise(rest))
    return is_bounded and (edges == len(rest) or (is_ordered and edges > people and rest[0][0] < 2))


def _check_headers(bodies: list[Body]) -> None:
    headers = [(body, _keys(body)) for body in bodies if body.names]
    for body, keys in headers[1:]:
        if set(keys) - {""} != set(headers[0][1]) - {""}:
            raise InputError(
                f"{body.table.name} names other columns than {headers[0][0].table.name}: leave it "
                f"out, or set {option('columns')} if their order is the same."
            )


def _keys(body: Body) -> list[str]:
    return [" ".join(words(name)) for name in body.names or ()]


def _order(body: Body, first: Body, used: list[int]) -> dict[str, pl.Expr]:
    """For each column of `first` that is `used`, the same column of `body`."""
    ours, theirs = _keys(body), _keys(first)
    if theirs and all(ours.count(theirs[n]) == theirs.count(theirs[n]) == 1 for n in used):
        return {str(n): pl.col(str(ours.index(theirs[n]))) for n in used}
    if body.shape.least != first.shape.least or body.shape.width <= used[-1]:
        raise InputError(
            f"{body.table.name} has {body.shape.least} columns and {first.table.name} has "
            f"{first.shape.least}, so they are not one record: leave one out."
        )
    return {str(n): pl.col(str(n)) for n in used}
