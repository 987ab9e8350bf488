"""One person's orders through the day, and whom they share span-cores with."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.people.person import PERSON, companion_table
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import Binding
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.components.table import table_downloads
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.narrative import lasting
from spancores_dashboard.state.scene import Scene

_MOST_CHOICES = 5000
_MOST_COMPANIONS = 12


def _layout() -> list[Component]:
    picker = dmc.Select(
        id="who",
        placeholder="Choose a person",
        searchable=True,
        clearable=True,
        limit=50,
        clearButtonProps={"aria-label": "Clear the person"},
        **labelled("Person"),
    )
    files = html.Div(list(table_downloads("companions", "the companions")), className="actions")
    companions = [
        html.Header([html.H3("Longest in maximal span-cores with"), files]),
        html.Div(id="companions", className="companions"),
    ]
    return [
        chart_card(
            PERSON, actions=[picker], below=[html.Div(companions, id="company", hidden=True)]
        )
    ]


def _render(scene: Scene) -> Props:
    """The chosen person, if there is one."""
    ids, chosen = scene.graph.people["id"], scene.view.person
    if len(ids) > _MOST_CHOICES:
        ids = scene.day_cores["members"].explode().drop_nulls().unique(maintain_order=True)
    choices = ids.head(_MOST_CHOICES).to_list()
    choices += [chosen] if chosen and chosen not in choices else []
    props: Props = {
        "who": {"data": choices, "value": chosen},
        "company": {"hidden": chosen is None},
    }
    if chosen is None:
        return props
    shared = companion_table(scene).head(_MOST_COMPANIONS)
    buttons: list[Component] = [
        html.Button([html.B(other), lasting(scene, windows)], **leads_to(person=other))
        for other, windows in shared.select("person", "windows").rows()
    ]
    nobody = html.P("Nobody: this person is in no maximal span-core here.", className="hint")
    return props | {"companions": {"children": buttons or [nobody]}}


TAB = Tab(
    name="people",
    label="People",
    layout=_layout,
    charts=[PERSON],
    render=_render,
    bindings=[Binding("who", "person")],
    fields=["person"],
)
