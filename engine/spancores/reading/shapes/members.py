"""Rows that list people: a group's members, or one person's partners."""

import polars as pl

from spancores import limits
from spancores.errors import InputError
from spancores.formats.cells import MISSING
from spancores.reading.columns.evidence import Column, list_among
from spancores.wording import option

_BRACKETS = "[](){}"
_WORD = r'"[^"]*"|[^,;|\s]+'
_NAME = r"[^,;|]+"


def id_pattern(members: list[Column], others: list[Column]) -> str:
    """What one id in a list looks like. Spaces part ids, unless they lie within names.

    They do if the ids of `others` have them too, or if something else parts the ids, and the
    words around the spaces neither stand alone nor change places.
    """
    cells = {cell for column in members for cell in column.ids}
    items = set(_ids(pl.Series(list(cells), dtype=pl.String), _NAME).explode().drop_nulls())
    words = {word for item in items if len(item.split()) > 1 for word in item.split()}
    is_parted = len(members) > 1 or any(mark in cell for cell in cells for mark in ",;|")
    are_names = is_parted and 2 * len(words & items) < len(words) and not list_among(items, items)
    has_spaces = any(len(id.split()) > 1 for column in others for id in column.ids)
    return _NAME if are_names or has_spaces else _WORD


def _ids(cells: pl.Series, pattern: str) -> pl.Series:
    lists = cells.str.strip_chars(_BRACKETS).str.extract_all(pattern)
    return lists.list.eval(pl.element().str.strip_chars("\"' \t\n"))


def one_in_each_row(batch: pl.DataFrame, columns: list[str], pattern: str) -> pl.DataFrame:
    """The batch with a row for each `member`, once."""
    cells = batch.select(pl.concat_str(columns, separator=";", ignore_nulls=True)).to_series()
    member = pl.col("member")
    rows = batch.with_columns(member=_ids(cells, pattern).list.unique(maintain_order=True))
    return rows.explode("member").filter(~member.str.to_lowercase().is_in(["", *MISSING]))


def pair_up(parts: list[pl.DataFrame], largest: tuple[int, str]) -> None:
    """Replace each part's rows, of a member `i` and their `group`, by every two in a group.

    `largest` is the size of the largest group, and where it is listed.
    """
    sizes = pl.concat([part.group_by("group").len()["len"] for part in parts]).cast(pl.Int64)
    total = int((sizes * (sizes - 1) // 2).sum())
    if total > limits.ROWS:
        raise InputError(
            f"{largest[1]} lists {largest[0]:,} people, and all the groups make {total:,} "
            f"contacts, above the limit of {limits.ROWS:,}: leave out the largest groups, as "
            f"with {option('where')}."
        )
    for n, part in enumerate(parts):
        numbered = part.with_row_index("row")
        later = pl.int_ranges(pl.col("row") + 1, pl.col("row").max().over("group") + 1)
        pairs = numbered.with_columns(j=later).filter(pl.col("j").list.len() > 0).explode("j")
        parts[n] = pairs.with_columns(j=part["i"].gather(pairs["j"])).drop("row", "group")
