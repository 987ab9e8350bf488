"""The controls of a span-length distribution."""

from dash.development.base_component import Component

from spancores_dashboard.components.controls import segments
from spancores_dashboard.components.props import Props
from spancores_dashboard.state.view import View, as_text


def layout() -> list[Component]:
    """Its form and its scale."""
    return [
        segments("cumulative", "Share with each span", {"off": "Exactly", "on": "At least"}),
        segments("scale", "Scale", {"log": "Log", "linear": "Linear"}),
    ]


def render(view: View) -> Props:
    """Their values."""
    return {"cumulative": {"value": as_text(view.cumulative)}, "scale": {"value": view.scale}}
