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
from spancores_dashboard.components.props import Props
from spancores_dashboard.components.table import (
    MOST_ROWS,
    Table,
    interval_column,
    number_column,
    table_downloads,
    text_column,
)
from spancores_dashboard.state.scene import Scene

_INTERVALS, _SUSPECTS = Table("intervals", "intervals_"), Table("suspects", "suspects_", key="id")

_LINK = pl.format("anomaly={}-{}-{}", "order", "start", "end").alias("link")


def layout() -> Component:
    """The card."""

    def head(id: str, name: str, what: str) -> Component:
        note = html.P(id=f"{id}-note", className="subject", style={"flex": 1})
        return html.Div([note, *table_downloads(name, what)], className="actions")

    return card(
        "Flagged intervals and people",
        head("intervals", INTERVALS.name, "the intervals"),
        _INTERVALS.layout(186, "No span is above the threshold."),
        head("suspects", SUSPECTS.name, "the people"),
        _SUSPECTS.layout(156, "Nobody is flagged."),
        html.P(
            "A flag says only that a badge reported a long contact. Two friends who really sit "
            "together that long are flagged too.",
            className="caption",
        ),
    )


def render(scene: Scene) -> Props:
    """Both tables."""
    unit, chosen = span_unit(scene), f"anomaly={chosen_anomaly(scene)}"
    intervals = interval_cells(scene).with_columns(_LINK, selected=_LINK.eq(chosen))
    of_intervals = [
        interval_column(flex=3, minWidth=212),
        number_column("span", unit.title, ",.3~r", minWidth=104),
        number_column("order", "Order", minWidth=76),
        number_column("people", "People", minWidth=84),
    ]
    people = people_cells(scene).with_columns(order=1).with_columns(_LINK)
    of_people = [
        text_column("id", "Person"),
        number_column("time", f"Flagged ({unit.name})", ",.3~r", minWidth=124),
        interval_column(flex=3, minWidth=212, headerName="Longest interval"),
    ]
    return {
        **_filled(scene, _INTERVALS, intervals, of_intervals, "interval"),
        **_filled(scene, _SUSPECTS, people, of_people, "person", "people"),
    }


def _filled(
    scene: Scene, table: Table, every: pl.DataFrame, columns: list[dict[str, Any]], *nouns: str
) -> Props:
    shown, passing = table.filled(scene.view, every, columns)
    note = counted(every.height, *nouns)
    if passing < every.height:
        note = f"{passing:,} of {note}"
    if passing > MOST_ROWS:
        note += f"; the first {MOST_ROWS:,} are shown"
    return shown | {f"{table.id}-note": {"children": note}}
