"""Who was together at one moment? The time cursor, and the lasting edges at it."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.people.in_contact import IN_CONTACT
from spancores_dashboard.charts.people.moment import MOMENT, cursor
from spancores_dashboard.components.card import chart_card
from spancores_dashboard.components.controls import icon_button, small_button
from spancores_dashboard.components.props import Props, downloads
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene


def _layout() -> list[Component]:
    slider = dmc.Slider(id="cursor", updatemode="drag", thumbLabel="Time cursor", label=None)
    play = icon_button("play", "Play or pause", id="play", variant="filled")
    gexf = small_button("These contacts for Gephi (GEXF)", **downloads("lasting-edges.gexf"))
    player = html.Div([play, slider], className="player")
    return [chart_card(IN_CONTACT, actions=[gexf], below=[player]), chart_card(MOMENT)]


def _render(scene: Scene) -> Props:
    windows = scene.time.windows
    slider = {"min": windows[0], "max": windows[-1], "value": cursor(scene)}
    return {"cursor": slider}


TAB = Tab(
    name="moment",
    label="One moment",
    layout=_layout,
    render=_render,
    fields=["cursor"],
)
