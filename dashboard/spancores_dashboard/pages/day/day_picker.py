"""The strip of the whole record, with tabs or a range to choose the days shown."""

import dash_mantine_components as dmc
from dash import Dash, html
from dash.development.base_component import Component

from spancores.record.durations import DAY
from spancores_dashboard.charts.day.activity import ACTIVITY
from spancores_dashboard.components.card import bind_charts, export_button, plot
from spancores_dashboard.components.controls import Binding, bind, icon_button
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.state.scene import Scene


def layout() -> Component:
    """The card, which has its controls where others have a title."""
    tabs = dmc.Tabs(dmc.TabsList([], id="day-tabs", **labelled("Days")), id="day", variant="pills")
    slider = dmc.RangeSlider(
        id="days",
        display="none",
        thumbFromLabel="First day",
        thumbToLabel="Last day",
    )
    head = [
        icon_button("previous", "Previous day (left arrow)", id="previous-day"),
        icon_button("next", "Next day (right arrow)", id="next-day"),
        html.Div([tabs, slider], className="days"),
        html.P(ACTIVITY.caption, className="caption"),
        export_button(ACTIVITY),
    ]
    return html.Section(
        [html.Header(head), *plot(ACTIVITY)], className="card strip", **labelled(ACTIVITY.title)
    )


def register(app: Dash) -> None:
    """Bind its controls to the URL."""
    bind(app, Binding("day", "day"), Binding("days", "day", codec="range"))
    bind_charts(app, ACTIVITY)


def render(scene: Scene) -> Props:
    """The controls: the days with contacts, and which are shown."""
    days = scene.graph.days
    props: Props = {}
    for name, direction in (("previous-day", -1), ("next-day", 1)):
        others = scene.neighbour(direction)
        props[name] = leads_to(day=others) | {"disabled": others is None}
    if not scene.ranged:
        tabs = [
            dmc.TabsTab(scene.date_label(first), value=str(day))
            for day, first in days.select("day", "first").rows()
        ]
        return props | {
            "day-tabs": {"children": tabs},
            "day": {"value": str(scene.days[0]), "display": "block"},
            "days": {"display": "none"},
        }
    timeline = scene.graph.timeline
    dates = {"firstDate": timeline.first_date, "dated": timeline.clock.kind == "dated"}
    slider = {
        "min": days["day"][0],
        "max": max(days["day"][-1], days["day"][0] + 1),
        "value": [scene.days[0], scene.days[-1]],
        "label": {"function": "dayLabel", "options": dates},
        "minRange": int(scene.view.width >= DAY),
        "display": "flex",
    }
    return props | {"days": slider, "day": {"display": "none"}}
