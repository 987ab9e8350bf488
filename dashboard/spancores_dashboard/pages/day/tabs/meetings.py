"""When else were they together? The meetings of some chosen people, on every day."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.people.meetings import MEETING_TABLE, MEETINGS, cells, meetings
from spancores_dashboard.components.card import card, chart_card
from spancores_dashboard.components.controls import Binding
from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.components.table import (
    arrangement,
    filled,
    interval_column,
    members_column,
    number_column,
    rows_note,
    table,
    table_downloads,
    text_column,
)
from spancores_dashboard.pages.day.tabs.people import choices
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene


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
        table("meeting-rows", 250, "There is nothing to list.", key="link"),
        html.P(id="meeting-rows-note", className="caption"),
        actions=table_downloads(MEETING_TABLE.name, "the meetings"),
    )
    return [chart_card(MEETINGS, above=[picker]), html.Div(rows, id="meeting-list", hidden=True)]


def _render(scene: Scene) -> Props:
    chosen = list(dict.fromkeys(scene.view.together))
    any_found = bool(chosen) and not meetings(scene).is_empty()
    props: Props = {
        "together": {"data": choices(scene, chosen), "value": chosen},
        "meeting-list": {"hidden": not any_found},
    }
    return props | _table(scene) if any_found else props


def _table(scene: Scene) -> Props:
    view, (every, unit) = scene.view, cells(scene)
    columns = [
        interval_column(minWidth=10 + 7 * max(map(len, every["interval"]))),
        number_column("span", unit.title, ",.1~f", minWidth=124),
        number_column("order", "Order", minWidth=84),
        number_column("size", "Size", minWidth=76),
        text_column("joined", "Joined", minWidth=116),
        members_column(),
    ]
    shown, passing = filled(every, columns, "link", view.meetings_sort, view.meetings_filter)
    return {"meeting-rows": shown, "meeting-rows-note": {"children": rows_note(passing)}}


TAB = Tab(
    name="meetings",
    label="Meetings",
    layout=_layout,
    render=_render,
    bindings=[
        Binding("together", "together", codec="names"),
        Binding("meeting-rows", "core", "selectedRows", "link"),
        *arrangement("meeting-rows", "meetings_"),
    ],
    fields=["together"],
    selects=True,
)
