"""The tables of a record, with their data found and their columns' roles settled."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import polars as pl

from spancores.errors import InputError
from spancores.formats.notes import Notes
from spancores.formats.tables import Table, opening
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.guess import Guess
from spancores.reading.columns.guessing import guess_roles
from spancores.reading.columns.headers import Body, body_below, find_body, with_lists
from spancores.reading.columns.roles import IGNORED, Roles
from spancores.reading.columns.signs.sign import Sign
from spancores.reading.columns.vocabulary import words
from spancores.reading.options import ReadOptions
from spancores.reading.rows.conditions import Comparison, parse_where
from spancores.reading.shapes.owners import owner
from spancores.reading.shapes.parts import Joined, joined_columns
from spancores.reading.shapes.timesets import Timeset
from spancores.wording import option

# A constant column with one of these names says how to read the others.
_SETTINGS = ("timezone", "tz", "windows", "nobody")


@dataclass(frozen=True)
class Layout:
    """`columns` is a sample of the first body, whose order of columns all batches are put in.

    `stated` are the roles as the option spells them. Each batch has further columns after its own:
    the ends of a `timeset`, what is `joined` from parts, and the `owners` of the files. `roles`
    gives those the roles of what they are made from, so that it has only the plain ones.
    `signs` are what may speak against roles that were guessed.
    """

    bodies: list[Body]
    stated: Roles
    roles: Roles
    columns: list[Column]
    opening: pl.DataFrame
    is_whole: bool
    where: list[Comparison]
    signs: list[Sign]
    timeset: Timeset | None = None
    joined: tuple[Joined, ...] = ()
    owners: dict[str, str] | None = None

    @property
    def name(self) -> str:
        """What messages call the record."""
        return self.bodies[0].table.name

    @property
    def ignored(self) -> tuple[str, ...]:
        """The names or places of the columns that hold something, and play no part."""
        compared = {comparison.column for comparison in self.where}
        return tuple(
            " ".join(column.name.split()) or f"column {n + 1}"
            for n, (column, role) in enumerate(zip(self.columns, self.stated.words, strict=False))
            if role == IGNORED and n not in compared
            if column.name or column.text.null_count() < len(column.text)
            if "".join(words(column.name)) not in _SETTINGS or not column.is_constant
        )

    def sample(self, role: str) -> Column:
        """The sample of the first column that has `role`."""
        return self.columns[int(self.roles.column(role))]

    def constant(self, *names: str) -> str | None:
        """The one value of an ignored column with one of `names`, if there is such a column."""
        for column, role in zip(self.columns, self.stated.words, strict=False):
            if role == IGNORED and "".join(words(column.name)) in names:
                return str(column.text.drop_nulls()[0]) if column.is_constant else None
        return None

    def batches(self, numeric: Collection[str] = ()) -> Iterator[tuple[Body, pl.DataFrame]]:
        """Every batch of the record, with the body that it is from.

        The columns whose roles are `numeric` may come as integers, and so may the ignored ones.
        """
        integers = bool(numeric) and not (self.timeset or self.joined)
        texts = [
            str(n) for n, role in enumerate(self.roles.words) if role not in (*numeric, IGNORED)
        ]
        for body, batch in self._batches(integers):
            yield body, batch.cast(dict.fromkeys(texts, pl.String)) if integers and texts else batch

    def _batches(self, integers: bool) -> Iterator[tuple[Body, pl.DataFrame]]:
        first, *others = self.bodies
        if self.is_whole:
            yield first, self.opening
        else:
            yield from ((first, self.widened(b, first)) for b in first.batches(integers=integers))
        used = {n for n, role in enumerate(self.stated.words) if role != IGNORED}
        for body in others:
            order = _order(body, first, sorted(used | {each.column for each in self.where}))
            for batch in body.batches(integers=integers):
                yield body, self.widened(batch.select("line", "flaw", **order), body)

    def widened(self, batch: pl.DataFrame, body: Body) -> pl.DataFrame:
        """A batch of `body`, with the further columns."""
        batch = self.timeset.spread(batch) if self.timeset else batch
        added = [joined.cells(batch[joined.parts]) for joined in self.joined]
        if self.owners:
            added.append(pl.repeat(self.owners[body.table.file], batch.height, eager=True))
        first = len(self.roles.words) - len(added)
        return batch.hstack([cells.alias(str(n)) for n, cells in enumerate(added, first)])


def find_layout(tables: list[Table], options: ReadOptions, notes: Notes) -> Layout:
    """The layout that `options` give, with the rest guessed."""
    bodies = [find_contacts(table, options) for table in tables]
    empty = [body.table.name for body in bodies if not body.rows]
    if len(empty) == len(bodies):
        raise InputError(f"There are no contacts in {empty[0]}: check how it was exported.")
    for name in empty:
        notes.warn(f"There are no contacts in {name}.")
    bodies = [body for body in bodies if body.rows]
    batch, guess = sampled(bodies)
    roles, signs = find_roles(bodies[0], guess, options)
    if options.columns is None:
        notes.guesses["columns"] = str(roles)
        _check_headers(bodies)
    has_header = {body.header is not None for body in bodies if not body.table.named}
    if options.header is None and len(has_header) == 1:
        notes.guesses["header"] = "yes" if has_header.pop() else "no"
    sheets = {table.sheet for table in tables if table.sheet}
    if options.sheet is None and len(sheets) == 1:
        notes.guesses["sheet"] = sheets.pop()
    where = parse_where(options.where or "", guess.columns, guess.name)
    return _in_plain_roles(
        Layout(bodies, roles, roles, guess.columns, batch, guess.is_whole, where, signs)
    )


def _in_plain_roles(layout: Layout) -> Layout:
    """The layout with the steps that its shape needs, and their columns in its sample."""
    stated, first = layout.stated, layout.bodies[0]
    roles, joined = list(stated.words), tuple(joined_columns(stated))
    if "timeset" in stated:
        timeset = Timeset.of(layout.columns, int(stated.column("timeset")))
        layout, roles[int(timeset.column)] = replace(layout, timeset=timeset), "time"
        roles += ["end"] if timeset.ends else []
    for each in joined:
        # A date is a part only of the midnight that is added to it, and stays the date.
        for n in each.parts:
            roles[int(n)] = "date" if roles[int(n)] == "date" else IGNORED
        roles.append(each.role)
    if "j" in stated and "i" not in stated:
        parts = [layout.columns[int(n)] for n in stated.columns("j")]
        partners = parts[0] if len(parts) == 1 else Column(pl.Series(["a-1"]))
        owners = {body.table.file: owner(body.table, partners) for body in layout.bodies}
        layout, roles = replace(layout, owners=owners), [*roles, "i"]
    if tuple(roles) == stated.words:
        return layout
    layout = replace(layout, roles=Roles(tuple(roles)), joined=joined)
    batch = layout.widened(layout.opening, first)
    return replace(layout, opening=batch, columns=_sample_columns(first, batch))


def find_contacts(table: Table, options: ReadOptions) -> Body:
    """The data of a table, which in the format of the paper's authors lies below its counts."""
    may_count = options.columns is None or "window" in options.columns.lower()
    if may_count and options.header != "no" and _starts_with_counts(table):
        counts, *rows = table.head
        return body_below(table, counts, rows)
    body = find_body(table, options.header)
    roles = [role.strip().lower() for role in (options.columns or "").split(",")]
    return with_lists(body, roles) if roles[-1] == "members" and "j" not in roles else body


def sampled(bodies: list[Body]) -> tuple[pl.DataFrame, Guess]:
    """The first batch of a record, and a guess with its columns that has no roles yet."""
    batch, is_whole = opening(bodies[0].batches())
    tables = [body.table for body in bodies]
    return batch, Guess(_sample_columns(bodies[0], batch), tables, is_whole=is_whole)


def _sample_columns(body: Body, batch: pl.DataFrame) -> list[Column]:
    """The columns of a batch's sound rows."""
    sound = batch.filter(pl.col("flaw").is_null()).drop("line", "flaw")
    names = (body.names or []) + [""] * sound.width
    return [Column(sound[str(n)], names[n]) for n in range(sound.width)]


def find_roles(body: Body, guess: Guess, options: ReadOptions) -> tuple[Roles, list[Sign]]:
    """The roles that `options` give, or else a guess, with any signs against it."""
    if given := options.columns or body.table.roles:
        return Roles.parse(given, body.shape.width, body.table.name), []
    if declared_counts(body):
        return Roles(("window", "i", "j")), []
    return guess_roles(guess, has_clock=bool(options.unit or options.start))


def declared_counts(body: Body) -> tuple[int, int] | None:
    """The numbers of windows and of edges in a first line `windows people edges`."""
    if body.header is None or not _starts_with_counts(body.table):
        return None
    return int(body.header.cells[0]), int(body.header.cells[2])


def _starts_with_counts(table: Table) -> bool:
    """Whether the first row bounds the windows and the people of all the others."""
    first, second = [*(row.cell(0) for row in table.head[:2]), "", ""][:2]
    if first.isdecimal() and second.isdecimal() and (len(first), first) <= (len(second), second):
        return False  # Most tables are settled by this, which is much quicker.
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
