"""Who held together, and for how long: the paper's two summaries."""

from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.day.purity import PURITY
from spancores_dashboard.charts.day.span_lengths import LENGTHS
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import Binding, segments
from spancores_dashboard.components.props import Props
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene


def _layout() -> list[Component]:
    scale = segments("scale", "Scale", {"log": "Log", "linear": "Linear"})
    cards = [chart_card(PURITY), chart_card(LENGTHS, actions=[scale])]
    return [html.Div(cards, className="columns uneven")]


def _render(scene: Scene) -> Props:
    return {"scale": {"value": scene.view.scale}}


TAB = Tab(
    name="overview",
    label="Purity and spans",
    layout=_layout,
    charts=[PURITY, LENGTHS],
    render=_render,
    bindings=[Binding("scale", "scale")],
)
