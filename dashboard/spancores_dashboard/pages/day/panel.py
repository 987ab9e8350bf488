"""The tab bar under the heatmap, and the one tab that is open."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from spancores_dashboard.components.card import show_all, work_of
from spancores_dashboard.components.controls import tab_buttons
from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.pages.day.tabs import (
    chance,
    groups,
    meetings,
    mixing,
    moment,
    overview,
    people,
)
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import View

_FILES = (overview, groups, mixing, people, meetings, moment, chance)
TABS: dict[str, Tab] = {file.TAB.name: file.TAB for file in _FILES}


def opened(view: View) -> Tab:
    """The tab that `view` names, or else the first that shows one of its fields."""
    default = View()
    showing = (
        tab
        for tab in TABS.values()
        if any(getattr(view, name) != getattr(default, name) for name in tab.fields)
    )
    return TABS[view.tab] if view.tab else next(showing, overview.TAB)


def layout() -> Component:
    """The bar and the panel, both empty."""
    bar = html.Div(id="tabs", role="tablist", **labelled("Views"))
    return html.Div([bar, html.Div(id="panel", role="tabpanel")], id="views")


def lay_out(scene: Scene) -> Props:
    """The open tab, still empty, so that the browser can measure its charts."""
    tab, labels = opened(scene.view), {name: tab.label for name, tab in TABS.items()}
    # The key makes React build it anew, and not reuse what another left in its place.
    look = "stack selects" if tab.selects else "stack"
    content = html.Div(tab.layout(), key=tab.name, className=look)
    return {
        "tabs": {"children": tab_buttons("tab", labels, tab.name)},
        "panel": {"children": content},
    }


def fill(scene: Scene) -> Props:
    """What the open tab shows."""
    tab = opened(scene.view)
    drawn = tab.drawn(scene)
    props = show_all(drawn, scene)
    for chart in tab.charts if tab.conceals else ():
        look = "card" if chart in drawn else "card concealed"
        props[f"{chart.name}-card"] = {"className": look}
    return props | tab.render(scene)


def implies(scene: Scene) -> dict[str, str]:
    """Names a tab that only a field has opened, so that it stays open when that field goes."""
    tab = opened(scene.view)
    return {} if tab is overview.TAB else {"tab": tab.name}


def waits(scene: Scene) -> list[Later[Any]]:
    """The long work that the open tab shows."""
    tab = opened(scene.view)
    return [*work_of(tab.drawn(scene), scene), *tab.waits(scene)]
