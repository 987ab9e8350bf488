"""Sortable, filterable tables whose rows can be chosen."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import dash_ag_grid as dag
import polars as pl
from dash.development.base_component import Component

from spancores_dashboard.components.controls import small_button
from spancores_dashboard.components.props import Props, downloads, labelled
from spancores_dashboard.state import grid
from spancores_dashboard.state.view import View

# Keeps a reply small. The downloads have every row.
MOST_ROWS = 2000

# About as many ids as a reply has room for. Each row gets its share of them.
_MOST_IDS = 40_000

_SELECTS = "Click a row or press Enter to select it. Saving keeps the sort and the filters."

_OPTIONS = {
    "rowSelection": {"mode": "singleRow", "checkboxes": False, "enableClickSelection": True},
    "rowHeight": 30,
    "headerHeight": 34,
    # Tab leaves the grid, and the arrow keys move within it.
    "tabToNextCell": {"function": "false"},
    "tabToNextHeader": {"function": "false"},
    "animateRows": False,
    "suppressContentVisibilityAuto": True,  # Or it is blank in print and in screenshots.
    "suppressMovableColumns": True,
}


class Table(NamedTuple):
    """A grid whose sort and filters are kept in the view's fields with this `prefix`.

    A click on a row follows the row's `link`. The column `key` tells the rows apart.
    """

    id: str
    prefix: str = ""
    key: str = "link"

    def layout(self, height: int | str, empty: str) -> Component:
        """The grid with no rows. It says `empty` whenever it has none."""
        own = {"localeText": {"noRowsToShow": empty}, "context": {"prefix": self.prefix}}
        empty_grid: Component = dag.AgGrid(
            id=self.id,
            getRowId=f"params.data.{self.key}",
            defaultColDef={"flex": 1, "minWidth": 96, "cellDataType": False},
            style={"height": height},
            dashGridOptions=_OPTIONS | own,
        )
        return empty_grid

    def filled(
        self, view: View, cells: pl.DataFrame, columns: list[dict[str, Any]]
    ) -> tuple[Props, int]:
        """The properties that show `cells`, and how many of those pass the filters.

        The grid gets only the rows that pass, and of a long table only the first of those.
        Any row that is `selected` is brought into sight.
        """
        arrangement = grid.arrangement(cells, view, self.prefix)
        passing = arrangement.applied_to(cells)
        rows = passing.head(MOST_ROWS).sort("row")
        if "members" in rows:
            ids, most = pl.col("members").list, max(_MOST_IDS // max(rows.height, 1), 30)
            more = pl.when(ids.len() > most).then(pl.lit(", …")).otherwise(pl.lit(""))
            rows = rows.with_columns(ids.head(most).list.join(", ") + more)
        fields = (each["field"] for column in columns for each in column.get("children", [column]))
        sent = {"link", "interval", *fields}
        props: dict[str, Any] = {
            "columnDefs": _sorted(columns, arrangement.sorts),
            "rowData": rows.select(name for name in rows.columns if name in sent).to_dicts(),
            "filterModel": arrangement.filters,
        }
        if "selected" in rows:
            chosen = rows.filter("selected")[self.key].to_list()
            props["selectedRows"] = {"ids": chosen}
            props |= {"scrollTo": {"rowId": chosen[0], "rowPosition": "middle"}} if chosen else {}
        return {self.id: props}, passing.height


def text_column(field: str, title: str, **more: Any) -> dict[str, Any]:
    """A column of text."""
    return {"field": field, "headerName": title, "filter": "agTextColumnFilter", **more}


def number_column(field: str, title: str, format: str = ",~f", **more: Any) -> dict[str, Any]:
    """A column of numbers, written by a d3 `format`."""
    formatter = {"function": f"params.value == null ? '' : d3.format('{format}')(params.value)"}
    look = {"filter": "agNumberColumnFilter", "valueFormatter": formatter}
    return text_column(field, title) | look | more


def interval_column(**more: Any) -> dict[str, Any]:
    """A column that shows the text `interval`, and sorts by the number `start`."""
    words = {"function": "params.data.interval"}
    return text_column("start", "Interval", valueFormatter=words, filterValueGetter=words, **more)


def members_column() -> dict[str, Any]:
    """A column of lists of ids. Its cells may be cut short, so only the server filters by it."""
    look = {"flex": 4, "sortable": False, "tooltipField": "members"}
    every_row = {"textMatcher": {"function": "true"}}
    return text_column("members", "Members", filterParams=every_row, **look)


def table_downloads(name: str, title: str) -> Sequence[Component]:
    """Buttons that save the table `name` in full."""
    return [
        small_button(text, **downloads(f"{name}.{kind}"), **labelled(f"Save {title} as {text}"))
        for kind, text in (("csv", "CSV"), ("xlsx", "Excel"))
    ]


def _sorted(columns: list[dict[str, Any]], sorts: dict[str, str]) -> list[dict[str, Any]]:
    """`columns` with their sort. One with `children` is a heading over those."""
    return [
        column | {"children": _sorted(column["children"], sorts)}
        if "children" in column
        else column | {"sort": sorts.get(column["field"])}
        for column in columns
    ]


def rows_note(passing: int, use: str = _SELECTS) -> str:
    """Says how a grid is used, or that it is cut short."""
    if passing > MOST_ROWS:
        return f"The first {MOST_ROWS:,} of {passing:,} rows. Saving gives them all."
    return use
