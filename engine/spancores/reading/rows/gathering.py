"""One pass over a record's batches, keeping numbers and no text of any row."""

from collections import Counter
from dataclasses import dataclass, field
from functools import reduce
from operator import and_
from typing import Any, NamedTuple

import polars as pl

from spancores.errors import InputError
from spancores.formats.cells import MISSING
from spancores.formats.tables import check_rows
from spancores.reading.columns.headers import Body
from spancores.reading.columns.layout import Layout
from spancores.reading.columns.roles import CLOCK_PARTS, DATE_PARTS
from spancores.reading.ids import Coder
from spancores.reading.options import ReadOptions
from spancores.reading.rows import nobody
from spancores.reading.shapes import members
from spancores.reading.times.moments import TimeReader
from spancores.threads import ahead
from spancores.wording import option, quoted

_SIDES = ("i", "j", "person", "place")


class Extreme(NamedTuple):
    """The earliest time of a batch, its latest, or its greatest length, and the row that has it."""

    time: int
    place: str
    file: str


@dataclass
class Gathered:
    """The sound rows, with codes for people, and how often each code has each value.

    Beside `i`, the rows have `j`, or a `place`, or the `group` that lists its members.
    `n_rows` counts the rows that they come from, of which `n_alone` list nobody to meet.
    """

    coder: Coder = field(default_factory=Coder)
    place_coder: Coder = field(default_factory=Coder)
    n_rows: int = 0
    n_alone: int = 0
    largest: tuple[int, str] = (0, "")
    rows: list[pl.DataFrame] = field(default_factory=list)
    claims: dict[str, list[pl.DataFrame]] = field(default_factory=dict)
    extremes: list[Extreme] = field(default_factory=list)
    longest: list[Extreme] = field(default_factory=list)
    heights: Counter[str] = field(default_factory=Counter)
    filtered: int = 0
    uncompared: int = 0
    skipped: int = 0
    first_skipped: str | None = None


def gather(layout: Layout, times: TimeReader, options: ReadOptions) -> Gathered:
    """Parse every batch. A bad row stops the reading, unless it is to be skipped and counted."""
    gathered, roles = Gathered(), layout.roles
    sides = {role: roles.column(role) for role in _SIDES if role in roles}
    people = [role for role in sides if role != "place"]
    # Among numbers NA is a gap, but among names it may be someone's initials.
    are_numbered = all(layout.sample(role).kind == "number" for role in people)
    gaps = dict(zip(sides.values(), nobody.gaps(options), strict=False)) if are_numbered else {}
    gaps |= {column: list(MISSING) for column in roles.columns("place")}
    lists = roles.columns("members")
    pattern = members.id_pattern(
        [layout.columns[int(n)] for n in lists], [layout.sample(role) for role in people if lists]
    )
    for body, batch in ahead(layout.batches((*sides, *times.numeric_roles))):
        gathered.heights[body.table.name] += batch.height
        check_rows(body.table.name, gathered.heights.total())
        batch = _kept(batch, layout, gathered) if layout.where else batch
        parsed = times.parse(batch)
        batch = batch.hstack(parsed)
        is_bad = batch.select(_is_bad(parsed.columns, [*sides.values()], gaps, batch)).to_series()
        if is_bad.any():
            _refuse_or_count(batch.filter(is_bad), body, layout, gathered, options.skip_bad_lines)
            batch = batch.filter(~is_bad)
        gathered.n_rows += batch.height
        if lists:
            batch = _listed(batch, lists, pattern, body, gathered, is_group=not sides)
        if not batch.height:
            continue
        coded = _coded(batch, sides, gathered)
        gathered.rows.append(batch.select(*parsed.columns, **coded))
        for name, columns in roles.attributes.items():
            for codes, column in zip(coded.values(), columns, strict=True):
                claims = pl.DataFrame({"code": codes, "value": batch[column]})
                counts = claims.group_by("code", "value", maintain_order=True).len("count")
                gathered.claims.setdefault(name, []).append(counts)
        for row in (batch["time"].arg_min() or 0, batch["time"].arg_max() or 0):
            place = body.table.place(batch["line"][row])
            gathered.extremes.append(Extreme(batch["time"][row], place, body.table.name))
        if "end" in roles or "duration" in roles:
            lengths = batch["end"] - batch["time"] if "end" in roles else batch["duration"]
            row = lengths.arg_max() or 0
            place = body.table.place(batch["line"][row])
            gathered.longest.append(Extreme(lengths[row], place, body.table.name))
    return gathered


def _coded(batch: pl.DataFrame, sides: dict[str, str], gathered: Gathered) -> dict[str, pl.Series]:
    """The codes of each row's `i`, and of whom or what it is with."""
    one, *other = (batch[column] for column in (*sides.values(), "member") if column in batch)
    i = gathered.coder.codes(one)
    if "place" in sides:
        return {"i": i, "place": gathered.place_coder.codes(other[0])}
    return {"i": i} | (
        {"j": gathered.coder.codes(other[0])} if other else {"group": batch["group"]}
    )


def _listed(
    batch: pl.DataFrame, lists: list[str], pattern: str, body: Body, into: Gathered, is_group: bool
) -> pl.DataFrame:
    """A row for each member, but for those who are listed alone."""
    rows = members.one_in_each_row(batch.with_row_index("group"), lists, pattern)
    rows = rows.with_columns(size=pl.len().over("group")).filter(pl.col("size") > int(is_group))
    into.n_alone += batch.height - rows["group"].n_unique()
    for size, line in rows.top_k(1, by="size")["size", "line"].rows():
        into.largest = max(into.largest, (size, body.table.place(line)))
    return rows


def _kept(batch: pl.DataFrame, layout: Layout, gathered: Gathered) -> pl.DataFrame:
    """The rows that `where` keeps, and the flawed ones, whose cells may be out of place."""
    holds = reduce(and_, (comparison.holds(batch) for comparison in layout.where))
    holds |= batch["flaw"].is_not_null()
    kept = batch.filter(holds)
    gathered.filtered += batch.height - kept.height
    gathered.uncompared += holds.null_count()
    return kept


def _is_bad(
    times: list[str], sides: list[str], gaps: dict[str, list[str]], batch: pl.DataFrame
) -> pl.Expr:
    faults = [pl.col("flaw").is_not_null(), *(pl.col(name).is_null() for name in times + sides)]
    if "end" in times:
        faults.append(pl.col("end") < pl.col("time"))
    if "duration" in times:
        faults.append(pl.col("duration") < 0)
    for side, words in gaps.items():
        if (
            batch[side].dtype == pl.String
            and not "0" <= str(batch[side].min()) <= str(batch[side].max()) < ":"
        ):
            faults.append(pl.col(side).str.to_lowercase().is_in(words))
    return pl.any_horizontal(faults).fill_null(True)


def _refuse_or_count(
    bad: pl.DataFrame, body: Body, layout: Layout, gathered: Gathered, skip: bool
) -> None:
    bad = bad.with_columns(pl.col(r"^[0-9]+$").cast(pl.String))
    if body.header:
        # Files joined end to end repeat their header.
        names = pl.Series(body.header.cells, dtype=pl.String).implode()
        used = layout.stated.columns("time", *_SIDES, *DATE_PARTS, *CLOCK_PARTS)
        bad = bad.filter(~pl.all_horizontal(pl.col(used).is_in(names).fill_null(False)))
        if not bad.height:
            return
    row = bad.row(0, named=True)
    fault = f"{body.table.place(row['line'])} {row['flaw'] or _fault(row, layout)}"
    if not skip:
        raise InputError(
            f"{fault}: correct it, or set {option('skip_bad_lines')} to skip such "
            f"{body.table.noun}s."
        )
    gathered.skipped += bad.height
    gathered.first_skipped = gathered.first_skipped or fault


def _fault(row: dict[str, Any], layout: Layout) -> str:
    """What is wrong with the values of a row."""
    roles = layout.roles
    for role in ("window", "time", "end", "duration"):
        if role in roles and row["time" if role == "window" else role] is None:
            dates = roles.columns("date") if role != "duration" else []
            cells = [
                row[c] for c in (*(dates[-1:] if role == "end" else dates[:1]), roles.column(role))
            ]
            if None in cells:
                return f"has no {role if cells[-1] is None else 'date'}"
            return f"has the {role} {quoted(' '.join(cells))}, which cannot be read like the others"
    if row.get("opens", True) is None:
        return (
            f"has {quoted(row[roles.column('switch')] or '')}, which is neither a start nor a stop"
        )
    if row.get("duration", 0) < 0 or row.get("end", row["time"]) < row["time"]:
        return "ends before it starts"
    sides = {role: row[roles.column(role)] or "" for role in _SIDES if role in roles}
    role, cell = next(item for item in sides.items() if item[1].lower() in ("", *MISSING))
    if cell:
        return f"has {quoted(cell)} in place of a {'place' if role == 'place' else 'person'}"
    return "lacks one of its two people" if role in ("i", "j") else f"has no {role}"
