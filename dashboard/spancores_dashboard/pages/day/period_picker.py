"""The buttons that pick a time within the days shown: all of it, the zoom or a named period."""

from dash import html
from dash.development.base_component import Component

from spancores_dashboard.components.controls import choice_button
from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.state.people.period import period, period_names
from spancores_dashboard.state.scene import Scene


def layout(id: str) -> Component:
    """The row of buttons, still empty."""
    return html.Div(id=id, className="actions periods", role="group", **labelled("Time"))


def render(id: str, scene: Scene) -> Props:
    """A button for each time, and a hint if there is nothing to choose from."""
    picked, zoomed = period(scene), scene.time.windows != scene.windows
    whole = "Whole day" if len(scene.days) == 1 else "All the days shown"
    buttons = [choice_button(whole, picked is None and not zoomed, period=None, zoom=None)]
    if zoomed:
        buttons.append(choice_button("The zoom", picked is None, period=None))
    buttons += [choice_button(name, name == picked, period=name) for name in period_names(scene)]
    if len(buttons) == 1:
        buttons.append(html.Span("For part of it, drag across the heatmap.", className="hint"))
    return {id: {"children": buttons}}
