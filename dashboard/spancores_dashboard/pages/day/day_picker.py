"""The strip of the whole record, with tabs or a range to choose the days shown."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores.record.durations import DAY
from spancores_dashboard.charts.day.activity import ACTIVITY
from spancores_dashboard.components.card import caption, export_button, plot
from spancores_dashboard.components.controls import icon_button, tab_buttons
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import MOST_TABS, as_text


def layout() -> list[Component]:
    """The bar of controls, which stays in sight, and the strip under it."""
    tabs = html.Div(id="day-tabs", role="tablist", **labelled("Days"))
    slider = dmc.RangeSlider(
        id="day", display="none", thumbFromLabel="First day", thumbToLabel="Last day"
    )
    head = [
        icon_button("previous", "Previous day (left arrow)", id="previous-day"),
        icon_button("next", "Next day (right arrow)", id="next-day"),
        html.Div([tabs, slider], className="days"),
        caption(ACTIVITY),
    ]
    parts = [*plot(ACTIVITY), export_button(ACTIVITY)]
    strip = html.Section(parts, className="card strip", **labelled(ACTIVITY.title))
    return [html.Div(head, className="day-bar"), strip]


def neighbour(scene: Scene, direction: int) -> range | None:
    """As many days with contacts as are shown, just before (-1) or just after (1) them."""
    day, count = scene.graph.days["day"], scene.shown.height
    before, after = day.filter(day < scene.days.start), day.filter(day >= scene.days.stop)
    others = before.tail(count) if direction < 0 else after.head(count)
    return range(others[0], others[-1] + 1) if len(others) else None


def render(scene: Scene) -> Props:
    """The controls: the days with contacts, and which are shown."""
    days = scene.graph.days
    props: Props = {}
    for name, direction in (("previous-day", -1), ("next-day", 1)):
        others = neighbour(scene, direction)
        props[name] = leads_to(day=others) | {"disabled": others is None}
    if not scene.coarse and days.height <= MOST_TABS:
        labels = {
            str(day): scene.date_label(first) for day, first in days.select("day", "first").rows()
        }
        if days.height > 1:
            labels[as_text(range(days["day"][0], days["day"][-1] + 1))] = "All days"
        chosen = shown if (shown := as_text(scene.days)) in labels else str(scene.days[0])
        tabs = {"children": tab_buttons("day", labels, chosen), "hidden": False}
        return props | {"day-tabs": tabs, "day": {"display": "none"}}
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
    return props | {"day": slider, "day-tabs": {"hidden": True}}
