"""When else were they together? The meetings of some chosen people, on every day."""

import dash_mantine_components as dmc
import polars as pl
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.numbers import dated_intervals
from spancores_dashboard.charts.people.meetings import MEETINGS, linked, meetings, unit_of
from spancores_dashboard.components.card import card, chart_card
from spancores_dashboard.components.controls import Binding
from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.components.table import (
    MOST_ROWS,
    interval_column,
    number_column,
    rows_note,
    table,
    table_downloads,
    text_column,
)
from spancores_dashboard.pages.day.tabs.people import choices
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene

_MOST_MEMBERS = 40


def _layout() -> list[Component]:
    picker = dmc.MultiSelect(
        id="together",
        placeholder="Add a person",
        searchable=True,
        clearable=True,
        limit=50,
        clearButtonProps={"aria-label": "Drop everyone"},
        **labelled("People to find together"),
    )
    rows = card(
        "The same in a table",
        table("meeting-rows", 280, "There is nothing to list.", key="link"),
        html.P(id="meeting-rows-note", className="caption"),
        actions=table_downloads(MEETINGS.name, "the meetings"),
    )
    return [chart_card(MEETINGS, above=[picker]), html.Div(rows, id="meeting-list", hidden=True)]


def _render(scene: Scene) -> Props:
    chosen = list(dict.fromkeys(scene.view.together))
    any_found = bool(chosen) and not meetings(scene).is_empty()
    props: Props = {
        "together": {"data": choices(scene, chosen), "value": chosen},
        "meeting-list": {"hidden": not any_found},
    }
    return props | _table(scene, meetings(scene)) if any_found else props


def _table(scene: Scene, found: pl.DataFrame) -> Props:
    rows = linked(scene, found.top_k(MOST_ROWS, by="span").sort("start", "end"))
    unit = unit_of(scene, found)
    intervals = dated_intervals(
        scene.graph.timeline, rows["start"].to_list(), rows["end"].to_list()
    )
    more = pl.when(pl.col("size") > _MOST_MEMBERS).then(pl.lit(", …")).otherwise(pl.lit(""))
    cells = rows.select(
        *("link", "start", "order", "size"),
        interval=pl.Series(intervals),
        span=pl.col("span") * unit.per_window,
        joined=pl.when("direct").then(pl.lit("Directly")).otherwise(pl.lit("Through others")),
        members=pl.col("members").list.head(_MOST_MEMBERS).list.join(", ") + more,
    )
    columns = [
        interval_column(minWidth=10 + 7 * max(map(len, intervals))),
        number_column("span", unit.title, ",.1~f", minWidth=108),
        number_column("order", "Order", minWidth=84),
        number_column("size", "Size", minWidth=76),
        text_column("joined", "Joined", minWidth=116),
        text_column("members", "Members", flex=4, sortable=False, tooltipField="members"),
    ]
    selected = {"ids": rows.filter("selected")["link"].to_list()}
    note = rows_note(found.height) or "Click a row or a bar to go to its day and group."
    return {
        "meeting-rows": {
            "columnDefs": columns,
            "rowData": cells.to_dicts(),
            "selectedRows": selected,
        },
        "meeting-rows-note": {"children": note},
    }


TAB = Tab(
    name="meetings",
    label="Meetings",
    layout=_layout,
    charts=[MEETINGS],
    render=_render,
    bindings=[
        Binding("together", "together", codec="names"),
        Binding("meeting-rows", "core", "selectedRows", "link"),
    ],
    fields=["together"],
    selects=True,
)
