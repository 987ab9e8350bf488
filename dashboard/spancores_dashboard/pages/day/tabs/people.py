"""Who was left out? Everyone's day, beside their participation or one person's companions."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from spancores.analysis.measured import basis_of_measured_time
from spancores.wording import counted
from spancores_dashboard.charts.people import participation
from spancores_dashboard.charts.people.everyone import EVERYONE
from spancores_dashboard.charts.people.person import PERSON, companion_table
from spancores_dashboard.components.binding import edits
from spancores_dashboard.components.card import card, chart_card
from spancores_dashboard.components.controls import clearable_select, small_button
from spancores_dashboard.components.props import Props, leads_to
from spancores_dashboard.components.table import (
    Table,
    number_column,
    rows_note,
    table_downloads,
    text_column,
)
from spancores_dashboard.pages.day import period_picker
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.measured import measured_text
from spancores_dashboard.state.people import lasting, period
from spancores_dashboard.state.scene import Scene

_TABLE = Table("participation-rows", "participation_")
_MOST_CHOICES = 5000
_MOST_COMPANIONS = 24

_LASTING_TEXT = (
    "params.value == null ? 'no contact' : "
    "params.value == 0 ? 'only brief' : d3.format(',.1~f')(params.value)"
)
_CAUTION = "Little contact does not mean lonely, and who has least can change from day to day."
_NARROW: dict[str, Any] = {"filter": False, "wrapHeaderText": True}


def choices(scene: Scene, chosen: Sequence[str]) -> list[str]:
    """The ids that a menu offers: everyone's, or in a large record the busiest and the `chosen`."""
    offered = lasting.busiest(scene, np.ones(scene.graph.n_people, np.bool_), _MOST_CHOICES)
    return list(dict.fromkeys([*scene.graph.people["id"].gather(offered), *chosen]))


def _layout() -> list[Component]:
    look = {"searchable": True, "limit": 50, "w": 160, **edits("person")}
    picker = clearable_select("who", "Person", "Choose a person", "Clear the person", **look)
    files = html.Div(list(table_downloads("companions", "the companions")), className="actions")
    companions = [
        html.Header([html.H3("Companions"), files]),
        html.P(id="companions-note", className="hint"),
        html.Div(id="companions", className="companions"),
    ]
    back = small_button("Back to everyone", **leads_to(person=None))
    person = chart_card(PERSON, actions=[back], below=[html.Div(companions)])
    beside = html.Div([_participation_card(), person], className="either")
    return [
        html.Div([chart_card(EVERYONE, actions=[picker]), beside], className="columns of-people")
    ]


def _participation_card() -> Component:
    rows = _TABLE.layout("100%", "Nobody passes the filters.")
    return card(
        "Who had little contact?",
        period_picker.layout("participation-time"),
        html.P(id="participation-subject", className="subject"),
        html.Div(rows, className="participation"),
        html.P(id="participation-note", className="caption"),
        actions=table_downloads(participation.PARTICIPATION.name, "participation"),
        id="participation",
    )


def _render(scene: Scene) -> Props:
    """The chosen person's companions, or else everyone's participation."""
    chosen = scene.view.person
    props: Props = {
        "who": {"data": choices(scene, [chosen] if chosen else []), "value": chosen},
        "participation": {"className": "card" if chosen is None else "card concealed"},
    }
    return props | (_participation(scene) if chosen is None else _companions(scene))


def _participation(scene: Scene) -> Props:
    cells, columns = participation.cells(scene), _participation_columns(scene)
    shown, passing = _TABLE.filled(scene.view, cells, columns)
    use = rows_note(passing, "Minutes count whole windows. Click a heading to sort.")
    return period_picker.render("participation-time", scene) | {
        **shown,
        "participation-subject": {"children": participation.summary(scene)},
        "participation-note": {"children": f"{_CAUTION} {use}"},
    }


def _participation_columns(scene: Scene) -> list[dict[str, Any]]:
    """The person, each day's lasting minutes, and more on the time that is picked."""
    attribute, hours = scene.colour[0], participation.compared_hours(scene)
    days = [
        _lasting_column(f"lasting_minutes_day{day}", scene.date_label(first))
        for day, first in participation.compared_days(scene).select("day", "first").rows()
    ]
    if len(scene.days) > 1:
        days.insert(0, _lasting_column("lasting_minutes", "Days shown"))
    more = [
        number_column("companions", "Companions", minWidth=94, **_NARROW),
        number_column("heard_minutes", "Any contact (min)", ",.1~f", minWidth=86, **_NARROW),
        number_column("highest_order", "Highest order", minWidth=70, **_NARROW),
    ]
    during = f", {hours[0].name}" if hours else ""
    one_day = scene.date_label(scene.windows[0]) + during
    return [
        text_column("id", "Person", minWidth=80, maxWidth=80, pinned="left", tooltipField="id"),
        *(
            [text_column("value", attribute.capitalize(), minWidth=62, **_NARROW)]
            if attribute
            else []
        ),
        {
            "headerName": f"Lasting contact (min){during}",
            "children": days,
        },
        {
            "headerName": period.in_words(scene) if len(scene.days) > 1 else one_day,
            "children": more,
        },
    ]


def _lasting_column(field: str, title: str) -> dict[str, Any]:
    """Minutes of lasting contact, in which no contact at all is told from none that lasted."""
    return number_column(
        field,
        title,
        valueFormatter={"function": _LASTING_TEXT},
        cellClassRules={"no-contact": "params.value == null"},
        minWidth=78,
        **_NARROW,
    )


def _companions(scene: Scene) -> Props:
    found, attribute = companion_table(scene), scene.colour[0]
    buttons = []
    for other, _, minutes, measured in found.head(_MOST_COMPANIONS).rows():
        value = scene.graph.people[attribute][scene.number(other)] if attribute else None
        words: list[Component | str] = [
            html.B(other),
            html.Span(value, className="hint"),
            f"{round(minutes, 2):,.10g} min",
        ]
        if measured is not None:
            words.append(html.Span(f"{measured_text(measured)} measured", className="hint"))
        buttons.append(html.Button(words, **leads_to(person=other)))
    note = (
        f"{counted(found.height, 'person', 'people')} in direct contact with this one "
        f"{lasting.terms(scene)} at a stretch, {lasting.when(scene)}. The first figure counts "
        f"whole windows. {basis_of_measured_time(scene.study.contacts)}"
    )
    if found.height > _MOST_COMPANIONS:
        note += f" These are the first {_MOST_COMPANIONS}; saving gives all."
    return {"companions": {"children": buttons}, "companions-note": {"children": note}}


TAB = Tab(
    name="people",
    label="People",
    layout=_layout,
    render=_render,
    conceals=lambda scene: [PERSON] if scene.view.person is None else [],
    fields=["person"],
)
