"""The time cursor, and the span-cores alive at it."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.people.moment import MOMENT
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import Binding, icon_button
from spancores_dashboard.components.props import Props
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene


def _layout() -> list[Component]:
    slider = dmc.Slider(id="cursor", updatemode="drag", thumbLabel="Time cursor", label=None)
    play = icon_button("play", "Play or pause", id="play", variant="filled")
    return [chart_card(MOMENT, above=[html.Div([play, slider], className="player")])]


def _render(scene: Scene) -> Props:
    windows = scene.time.windows
    slider = {"min": windows[0], "max": windows[-1], "value": scene.cursor}
    return {"cursor": slider}


TAB = Tab(
    name="moment",
    label="One moment",
    layout=_layout,
    charts=[MOMENT],
    render=_render,
    bindings=[Binding("cursor", "cursor", dragged=True)],
    fields=["cursor"],
)
