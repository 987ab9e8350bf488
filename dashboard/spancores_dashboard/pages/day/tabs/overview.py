"""Who held together, and for how long: the paper's two summaries."""

from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.day.purity import PURITY
from spancores_dashboard.charts.day.span_lengths import LENGTHS
from spancores_dashboard.components import length_scale
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import Binding, segments
from spancores_dashboard.components.props import Props
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene


def _layout() -> list[Component]:
    kinds = segments("purity-of", "Purity of", {"span-cores": "Span-cores", "groups": "Groups"})
    cards = [
        chart_card(PURITY, actions=[kinds]),
        chart_card(LENGTHS, actions=length_scale.layout()),
    ]
    return [html.Div(cards, className="columns uneven")]


def _render(scene: Scene) -> Props:
    return length_scale.render(scene.view) | {"purity-of": {"value": scene.view.purity}}


TAB = Tab(
    name="overview",
    label="Purity and spans",
    layout=_layout,
    charts=[PURITY, LENGTHS],
    render=_render,
    bindings=[Binding("purity-of", "purity"), *length_scale.BINDINGS],
)
