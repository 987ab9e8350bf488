"""Which values mixed? The matrix, the ranking beside it, and the time that they cover."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.people.mixing import MIXING
from spancores_dashboard.charts.people.outward import OUTWARD
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import Binding, segments, small_button
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.people import mixing
from spancores_dashboard.state.scene import Scene


def _layout() -> list[Component]:
    units = segments("mixing-unit", "Unit", {"minutes": "Minutes", "per-pair": "Per possible pair"})
    attribute = dmc.Select(
        id="mixing-by", size="xs", w=150, allowDeselect=False, **labelled("Mixing by")
    )
    choices = [
        html.Div(id="mixing-time", className="actions", role="group", **labelled("Time")),
        html.P(id="mixing-time-hint", className="hint"),
        attribute,
    ]
    cards = [chart_card(MIXING, actions=[units]), chart_card(OUTWARD)]
    return [html.Div(choices, className="choices"), html.Div(cards, className="columns uneven")]


def _render(scene: Scene) -> Props:
    attributes, periods = scene.graph.attributes, mixing.period_names(scene)
    picked, zoomed = mixing.period(scene), scene.time.windows != scene.windows
    whole = "Whole day" if len(scene.days) == 1 else "All the days shown"
    buttons = [_choice(whole, picked is None and not zoomed, period=None, zoom=None)]
    if zoomed:
        buttons.append(_choice("The zoom", picked is None, period=None))
    buttons += [_choice(name, name == picked, period=name) for name in periods]
    hint = "Click a cell to see its groups. For any other time, drag across the heatmap"
    return {
        "mixing-time": {"children": buttons},
        "mixing-time-hint": {
            "children": hint + ("." if periods else ", or name periods in the sidebar.")
        },
        "mixing-unit": {"value": scene.view.mixing or "minutes"},
        "mixing-by": {
            "data": attributes,
            "value": scene.colour[0] or None,
            "display": "block" if len(attributes) > 1 else "none",
        },
    }


def _choice(text: str, chosen: bool, **changes: object) -> Component:
    state: dict[str, Any] = {"aria-pressed": str(chosen).lower()}
    return small_button(
        text, variant="filled" if chosen else "default", **state, **leads_to(**changes)
    )


TAB = Tab(
    name="mixing",
    label="Mixing",
    layout=_layout,
    render=_render,
    bindings=[Binding("mixing-unit", "mixing"), Binding("mixing-by", "colour", codec="chosen")],
    fields=["period", "mixing"],
)
