"""The time cursor, and the span-cores alive at it."""

import dash_mantine_components as dmc
from dash import Dash, html
from dash.development.base_component import Component

from spancores_dashboard.charts.people.moment import MOMENT
from spancores_dashboard.components.card import bind_charts, chart_card, show
from spancores_dashboard.components.controls import Binding, bind, icon_button
from spancores_dashboard.components.props import Props
from spancores_dashboard.state.scene import Scene


def layout() -> Component:
    """The card, whose slider lines up with the time axis of the chart above it."""
    slider = dmc.Slider(id="cursor", updatemode="drag", thumbLabel="Time cursor", label=None)
    play = icon_button("play", "Play or pause", id="play", variant="filled")
    return chart_card(MOMENT, above=[html.Div([play, slider], className="player")])


def register(app: Dash) -> None:
    """Bind the slider to the URL. Playing is all in the browser."""
    bind(app, Binding("cursor", "cursor", dragged=True))
    bind_charts(app, MOMENT)


def render(scene: Scene) -> Props:
    """The network at the cursor."""
    windows = scene.time.windows
    slider = {"min": windows[0], "max": windows[-1], "value": scene.cursor}
    return show(MOMENT, scene) | {"cursor": slider}
