"""Who mixed with whom? The matrix, with homophily or the ranking beside it."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.charts.mixing.homophily import HOMOPHILY
from spancores_dashboard.charts.mixing.matrix import MIXING
from spancores_dashboard.charts.mixing.shares import OUTWARD
from spancores_dashboard.components.binding import edits
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import segments, small_button
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.pages.day import period_picker
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.people import mixing
from spancores_dashboard.state.scene import Scene

_UNITS = {
    "expected": "Against expected",
    "minutes": "Minutes",
    "measured": "Measured",
    "per-pair": "Per possible pair",
}


def _layout() -> list[Component]:
    attribute = dmc.Select(
        id="mixing-by", w=120, allowDeselect=False, **labelled("Mixing by"), **edits("colour")
    )
    choices = [
        period_picker.layout("mixing-time"),
        html.P(id="mixing-hint", className="hint"),
        segments("mixing-unit", "Unit", _UNITS, **edits("mixing")),
    ]
    back = small_button(
        "Back to everyone", id="mixing-back", display="none", **leads_to(among=None)
    )
    beside = html.Div(
        [chart_card(HOMOPHILY), chart_card(OUTWARD)], id="mixing-beside", className="either"
    )
    cards = [chart_card(MIXING, actions=[back, attribute]), beside]
    return [
        html.Div(choices, id="mixing-choices", className="choices"),
        html.Div(cards, id="mixing-cards", className="columns uneven"),
    ]


def _shows_homophily(scene: Scene) -> bool:
    """Homophily needs two attributes. In the units of time, the ranking stands in its place."""
    asked = mixing.unit(scene) == "expected" or scene.view.among is not None
    return asked and len(scene.graph.attributes) > 1


def _conceals(scene: Scene) -> list[Chart]:
    if not scene.graph.attributes:
        return [HOMOPHILY, OUTWARD]
    return [OUTWARD if _shows_homophily(scene) else HOMOPHILY]


def _render(scene: Scene) -> Props:
    limit = mixing.among(scene)
    attributes = [name for name in scene.graph.attributes if not limit or name != limit[0]]
    hint = "Click a cell to see its groups"
    if _shows_homophily(scene):
        hint += f", or a dot to look within that {mixing.homophily_attributes(scene)[1]}"
    return period_picker.render("mixing-time", scene) | {
        "mixing-choices": {"hidden": not scene.graph.attributes},
        "mixing-cards": {"className": "columns uneven" if scene.graph.attributes else "stack"},
        "mixing-beside": {"hidden": not scene.graph.attributes},
        "mixing-hint": {"children": f"{hint}."},
        "mixing-unit": {"value": mixing.unit(scene)},
        "mixing-back": {"display": "block" if limit else "none"},
        "mixing-by": {
            "data": scene.graph.attributes,
            "value": mixing.attribute(scene) or None,
            "display": "block" if len(attributes) > 1 else "none",
        },
    }


TAB = Tab(
    name="mixing",
    label="Mixing",
    layout=_layout,
    render=_render,
    conceals=_conceals,
    fields=["period", "mixing", "among"],
)
