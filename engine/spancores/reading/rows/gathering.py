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
from spancores.reading.ids import Coder
from spancores.reading.options import ReadOptions
from spancores.reading.rows import nobody
from spancores.reading.times.moments import TimeReader
from spancores.threads import ahead
from spancores.wording import option, quoted


class Extreme(NamedTuple):
    """The earliest time of a batch, its latest, or its greatest length, and the row that has it."""

    time: int
    place: str
    file: str


@dataclass
class Gathered:
    """The sound rows, with codes for people, and how often each code has each value."""

    coder: Coder = field(default_factory=Coder)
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
    sides = [roles.column(side) for side in "ij"]
    are_numbered = all(layout.sample(side).kind == "number" for side in "ij")
    # Among numbers NA is a gap, but among names it may be someone's initials.
    gaps = dict(zip(sides, nobody.gaps(options), strict=True)) if are_numbered else {}
    for body, batch in ahead(layout.batches(("i", "j", *times.numeric_roles))):
        gathered.heights[body.table.name] += batch.height
        check_rows(body.table.name, gathered.heights.total())
        batch = _kept(batch, layout, gathered) if layout.where else batch
        parsed = times.parse(batch)
        batch = batch.hstack(parsed)
        is_bad = batch.select(_is_bad(parsed.columns, sides, gaps, batch)).to_series()
        if is_bad.any():
            _refuse_or_count(batch.filter(is_bad), body, layout, gathered, options.skip_bad_lines)
            batch = batch.filter(~is_bad)
        if not batch.height:
            continue
        i, j = (gathered.coder.codes(batch[side]) for side in sides)
        gathered.rows.append(batch.select(*parsed.columns, i=i, j=j))
        for name in roles.attributes:
            for codes, column in zip((i, j), roles.columns(name), strict=True):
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
        used = [layout.roles.column(role) for role in ("time", "i", "j") if role in layout.roles]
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
    missing = next(
        cell for side in "ij" if (cell := row[roles.column(side)] or "").lower() in ("", *MISSING)
    )
    return (
        f"has {quoted(missing)} in place of a person" if missing else "lacks one of its two people"
    )
