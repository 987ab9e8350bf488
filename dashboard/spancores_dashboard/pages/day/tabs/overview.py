"""Who held together, and for how long: the paper's two summaries."""

from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.day.purity import PURITY
from spancores_dashboard.charts.day.span_lengths import LENGTHS
from spancores_dashboard.components import length_scale
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import Binding, small_button
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene


def _layout() -> list[Component]:
    kinds = html.Div(
        id="purity-of", className="joined", role="group", **labelled("Measure both charts on")
    )
    within = dmc.Select(
        id="within",
        placeholder="Permute among everyone",
        clearable=True,
        clearButtonProps={"aria-label": "Permute among everyone"},
        size="xs",
        w=190,
        display="none",
        **labelled("Permute within"),
    )
    cards = [
        chart_card(PURITY, actions=[within, kinds]),
        chart_card(LENGTHS, actions=length_scale.layout()),
    ]
    return [html.Div(cards, className="columns uneven")]


def _render(scene: Scene) -> Props:
    view, attributes = scene.view, scene.graph.attributes
    within = {
        "data": [{"value": name, "label": f"Permute within {name}"} for name in attributes],
        "value": view.within,
        "display": "block" if view.null and len(attributes) > 1 else "none",
    }
    kinds = [_kind(kind, view.purity == view.lengths == kind) for kind in ("span-cores", "groups")]
    return length_scale.render(view) | {"purity-of": {"children": kinds}, "within": within}


def _kind(kind: str, chosen: bool) -> Component:
    """One half of the switch that both charts follow."""
    state: dict[str, Any] = {"aria-pressed": str(chosen).lower()}
    variant = "filled" if chosen else "default"
    return small_button(
        kind.capitalize(), variant=variant, **state, **leads_to(purity=kind, lengths=kind)
    )


TAB = Tab(
    name="overview",
    label="Purity and spans",
    layout=_layout,
    render=_render,
    bindings=[Binding("within", "within"), *length_scale.BINDINGS],
)
