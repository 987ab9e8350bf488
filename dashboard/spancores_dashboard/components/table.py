"""Sortable, filterable tables whose rows select a span-core."""

from collections.abc import Sequence
from typing import Any

import dash_ag_grid as dag
import polars as pl
from dash.development.base_component import Component

from spancores_dashboard.components.controls import small_button
from spancores_dashboard.components.props import downloads, labelled

# Keeps a reply small. The downloads have every row.
MOST_ROWS = 2000

# The text that selects the span-core of a row, as `view.Core` writes it.
CORE = pl.format("{}-{}-{}", "order", "start", "end").alias("core")


def table(id: str, height: int, empty: str, key: str = "core") -> Component:
    """A grid whose rows are told apart by the column `key`. It says `empty` when it has none."""
    grid: Component = dag.AgGrid(
        id=id,
        getRowId=f"params.data.{key}",
        defaultColDef={"flex": 1, "minWidth": 96, "cellDataType": False},
        style={"height": height},
        dashGridOptions={
            "rowSelection": {
                "mode": "singleRow",
                "checkboxes": False,
                "enableClickSelection": True,
            },
            "rowHeight": 30,
            "headerHeight": 34,
            # Tab leaves the grid, and the arrow keys move within it.
            "tabToNextCell": {"function": "false"},
            "tabToNextHeader": {"function": "false"},
            "animateRows": False,
            "suppressContentVisibilityAuto": True,  # Or it is blank in print and in screenshots.
            "suppressMovableColumns": True,
            "localeText": {"noRowsToShow": empty},
        },
    )
    return grid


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


def table_downloads(name: str, title: str) -> Sequence[Component]:
    """Buttons that save the table `name` in full."""
    return [
        small_button(text, **downloads(f"{name}.{kind}"), **labelled(f"Save {title} as {text}"))
        for kind, text in (("csv", "CSV"), ("xlsx", "Excel"))
    ]


def rows_note(total: int) -> str:
    """Says that a table is cut short, if it is."""
    return (
        f"The {MOST_ROWS:,} longest of {total:,}. Save it to get all." if total > MOST_ROWS else ""
    )
