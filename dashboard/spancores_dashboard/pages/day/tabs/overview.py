"""Who held together, and for how long: the paper's two summaries."""

from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.day.purity import PURITY
from spancores_dashboard.charts.day.span_lengths import LENGTHS
from spancores_dashboard.components import length_scale
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import choice_button, clearable_select
from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene


def _layout() -> list[Component]:
    kinds = html.Div(
        id="purity-of", className="joined", role="group", **labelled("Measure both charts on")
    )
    among_all = "Permute among everyone"
    within = clearable_select(
        "within", "Permute within", among_all, among_all, w=190, display="none"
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
    kinds = [  # Both charts follow this one switch.
        choice_button(of.capitalize(), view.purity == view.lengths == of, purity=of, lengths=of)
        for of in ("span-cores", "groups")
    ]
    return length_scale.render(view) | {"purity-of": {"children": kinds}, "within": within}


TAB = Tab(
    name="overview",
    label="Purity and spans",
    layout=_layout,
    render=_render,
)
