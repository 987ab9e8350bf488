"""The two tables of what cleaning flags: the intervals, and the people."""

from typing import Any

import polars as pl
from dash import html
from dash.development.base_component import Component

from spancores.wording import counted
from spancores_dashboard.charts.cleaning.anomaly import chosen_anomaly
from spancores_dashboard.charts.cleaning.flagged import (
    INTERVALS,
    SUSPECTS,
    interval_cells,
    people_cells,
    span_unit,
)
from spancores_dashboard.components.card import card
from spancores_dashboard.components.controls import Binding
from spancores_dashboard.components.props import Props
from spancores_dashboard.components.table import (
    CORE,
    MOST_ROWS,
    arrangement,
    filled,
    interval_column,
    number_column,
    table,
    table_downloads,
    text_column,
)
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import as_text

BINDINGS = [
    binding
    for id in ("intervals", "suspects")
    for binding in (
        Binding(id, "anomaly", "selectedRows", "row"),
        *arrangement(id, f"{id}_"),
    )
]


def layout() -> Component:
    """The card."""

    def head(id: str, name: str, what: str) -> Component:
        note = html.P(id=f"{id}-note", className="subject", style={"flex": 1})
        return html.Div([note, *table_downloads(name, what)], className="actions")

    return card(
        "Flagged intervals and people",
        head("intervals", INTERVALS.name, "the intervals"),
        table("intervals", 186, "No span is above the threshold."),
        head("suspects", SUSPECTS.name, "the people"),
        table("suspects", 156, "Nobody is flagged.", key="id"),
        html.P(
            "A flag says only that a badge reported a long contact. Two friends who really sit "
            "together that long are flagged too.",
            className="caption",
        ),
    )


def render(scene: Scene) -> Props:
    """Both tables."""
    view, unit = scene.view, span_unit(scene)
    intervals = _grid(
        "intervals",
        interval_cells(scene).with_columns(CORE),
        [
            interval_column(flex=3, minWidth=212),
            number_column("span", unit.title, ",.3~r", minWidth=104),
            number_column("order", "Order", minWidth=76),
            number_column("people", "People", minWidth=84),
        ],
        (view.intervals_sort, view.intervals_filter),
        ("interval", "intervals"),
    )
    chosen = as_text(chosen_anomaly(scene))
    is_listed = any(row["core"] == chosen for row in intervals["intervals"]["rowData"])
    intervals["intervals"]["selectedRows"] = {"ids": [chosen] if is_listed else []}
    return intervals | _grid(
        "suspects",
        people_cells(scene).with_columns(order=1).with_columns(CORE),
        [
            text_column("id", "Person"),
            number_column("time", f"Flagged ({unit.name})", ",.3~r", minWidth=124),
            interval_column(flex=3, minWidth=212, headerName="Longest interval"),
        ],
        (view.suspects_sort, view.suspects_filter),
        ("person", "people"),
    )


def _grid(
    id: str,
    every: pl.DataFrame,
    columns: list[dict[str, Any]],
    arranged_by: tuple[str | None, str | None],
    nouns: tuple[str, str],
) -> Props:
    shown, passing = filled(every, columns, "core", *arranged_by)
    note = counted(every.height, *nouns)
    if passing < every.height:
        note = f"{passing:,} of {note}"
    if passing > MOST_ROWS:
        note += f"; the first {MOST_ROWS:,} are shown"
    return {id: shown, f"{id}-note": {"children": note}}
