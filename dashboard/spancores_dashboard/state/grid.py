"""A grid's sort and column filters, as the URL holds them, applied to a frame.

The browser's grid has only the first rows of a long table, and only the first ids of a long list
of members. So the server sorts and filters, on the whole values, by the same rules as AG Grid.
"""

import json
import operator
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import polars as pl

from spancores_dashboard.state.view import View

Model = dict[str, Any]

_OF_NUMBERS = {
    "equals": operator.eq,
    "notEqual": operator.ne,
    "lessThan": operator.lt,
    "lessThanOrEqual": operator.le,
    "greaterThan": operator.gt,
    "greaterThanOrEqual": operator.ge,
}
_OF_TEXTS: dict[str, Callable[[pl.Expr, str], pl.Expr]] = {
    "equals": operator.eq,
    "notEqual": operator.ne,
    "contains": lambda cell, text: cell.str.contains(text, literal=True),
    "notContains": lambda cell, text: ~cell.str.contains(text, literal=True),
    "startsWith": lambda cell, text: cell.str.starts_with(text),
    "endsWith": lambda cell, text: cell.str.ends_with(text),
}


class Arrangement(NamedTuple):
    """A grid's `filters` by column, and the direction of the one column that it `sorts` by."""

    filters: Model
    sorts: dict[str, str]

    def applied_to(self, rows: pl.DataFrame) -> pl.DataFrame:
        """The `rows` that pass the filters, in the grid's order."""
        for column, test in self.filters.items():
            rows = rows.filter(_passes(_value(rows, column), test))
        for column, direction in self.sorts.items():
            by, falling = column if column == "start" else _value(rows, column), direction == "desc"
            rows = rows.sort(by, descending=falling, nulls_last=falling, maintain_order=True)
        return rows


def arrangement(rows: pl.DataFrame, view: View, prefix: str = "") -> Arrangement:
    """What the view's fields with this `prefix` ask of `rows`. Damaged parts are dropped."""
    filters: Model = {}
    with suppress(ValueError, AttributeError):
        for column, test in json.loads(getattr(view, f"{prefix}filter") or "{}").items():
            with suppress(KeyError, TypeError, ValueError, pl.exceptions.PolarsError):
                rows.clear().filter(_passes(_value(rows, column), test))
                filters[column] = test
    column, _, direction = (getattr(view, f"{prefix}sort") or "").partition(":")
    can_sort = column in rows and direction in ("asc", "desc")
    return Arrangement(filters, {column: direction} if can_sort else {})


def arranged(rows: pl.DataFrame, view: View, prefix: str = "") -> pl.DataFrame:
    """The `rows` that pass the filters of that `arrangement`, in its order."""
    return arrangement(rows, view, prefix).applied_to(rows)


def _value(rows: pl.DataFrame, column: str) -> pl.Expr:
    """The whole value that a column shows: a list as text, and `start` as its `interval`."""
    if rows.schema[column] == pl.List(pl.String):
        return pl.col(column).list.join(", ")
    return pl.col("interval" if column == "start" else column)


def _passes(cell: pl.Expr, test: Model) -> pl.Expr:
    if "conditions" in test:
        combine = pl.any_horizontal if test["operator"] == "OR" else pl.all_horizontal
        return combine([_passes(cell, part) for part in test["conditions"]])
    kind = test["type"]
    if kind in ("blank", "notBlank"):
        return cell.is_null() if kind == "blank" else cell.is_not_null()
    if test["filterType"] == "text":
        return _OF_TEXTS[kind](cell.str.to_lowercase().fill_null(""), str(test["filter"]).lower())
    if kind == "inRange":
        return cell.is_between(float(test["filter"]), float(test["filterTo"]), closed="none")
    passes: pl.Expr = _OF_NUMBERS[kind](cell, float(test["filter"]))
    return passes
