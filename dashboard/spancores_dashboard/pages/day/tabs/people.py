"""How did each person spend the day? Everyone's orders, and one person's with their companions."""

from collections.abc import Sequence

import dash_mantine_components as dmc
import numpy as np
from dash import html
from dash.development.base_component import Component

from spancores.wording import counted
from spancores_dashboard.charts.people.everyone import EVERYONE
from spancores_dashboard.charts.people.person import PERSON, companion_table
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import Binding
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.components.table import table_downloads
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.scene import Scene

_MOST_CHOICES = 5000
_MOST_COMPANIONS = 30


def choices(scene: Scene, chosen: Sequence[str]) -> list[str]:
    """The ids that a menu offers: everyone's, or in a large record the busiest and the `chosen`."""
    offered = lasting.busiest(scene, np.ones(scene.graph.n_people, np.bool_), _MOST_CHOICES)
    return list(dict.fromkeys([*scene.graph.people["id"].gather(offered), *chosen]))


def _layout() -> list[Component]:
    picker = dmc.Select(
        id="who",
        placeholder="Choose a person",
        searchable=True,
        clearable=True,
        limit=50,
        size="xs",
        w=160,
        clearButtonProps={"aria-label": "Clear the person"},
        **labelled("Person"),
    )
    files = html.Div(list(table_downloads("companions", "the companions")), className="actions")
    companions = [
        html.Header([html.H3("Companions"), files]),
        html.P(id="companions-note", className="hint"),
        html.Div(id="companions", className="companions"),
    ]
    company = html.Div(companions, id="company", hidden=True)
    cards = [chart_card(EVERYONE), chart_card(PERSON, actions=[picker], below=[company])]
    return [html.Div(cards, className="columns uneven")]


def _render(scene: Scene) -> Props:
    """The chosen person, if there is one."""
    chosen = scene.view.person
    props: Props = {
        "who": {"data": choices(scene, [chosen] if chosen else []), "value": chosen},
        "company": {"hidden": chosen is None},
    }
    return props if chosen is None else props | _companions(scene)


def _companions(scene: Scene) -> Props:
    found, attribute = companion_table(scene), scene.colour[0]
    buttons = []
    for other, _, minutes in found.head(_MOST_COMPANIONS).rows():
        value = scene.graph.people[attribute][scene.number(other)] if attribute else None
        words: list[Component | str] = [
            html.B(other),
            html.Span(value, className="hint"),
            f"{round(minutes, 2):,.10g} min",
        ]
        buttons.append(html.Button(words, **leads_to(person=other)))
    note = (
        f"{counted(found.height, 'person', 'people')} in direct contact with this one "
        f"{lasting.terms(scene)} at a stretch, {lasting.when(scene)}. Shorter contacts are left "
        "out, and each of the rest counts for its whole window."
    )
    if found.height > _MOST_COMPANIONS:
        note += f" These are the first {_MOST_COMPANIONS}; saving gives all."
    return {"companions": {"children": buttons}, "companions-note": {"children": note}}


TAB = Tab(
    name="people",
    label="People",
    layout=_layout,
    render=_render,
    bindings=[Binding("who", "person")],
    fields=["person"],
)
