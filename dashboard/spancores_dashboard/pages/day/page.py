"""The day page: when groups held together, who they were, and whether it is chance."""

from dash import Dash, html
from dash.development.base_component import Component

from spancores_dashboard.charts.day.activity import ACTIVITY
from spancores_dashboard.charts.day.extremes import EXTREMES
from spancores_dashboard.charts.day.heatmap import HEATMAP
from spancores_dashboard.charts.day.purity import PURITY
from spancores_dashboard.charts.day.span_lengths import LENGTHS
from spancores_dashboard.charts.day.timeline import TIMELINE
from spancores_dashboard.components import progress
from spancores_dashboard.components.card import bind_charts, chart_card, show
from spancores_dashboard.components.controls import Binding, bind, segments, small_button
from spancores_dashboard.components.props import Props, leads_to
from spancores_dashboard.components.title import title
from spancores_dashboard.pages.day import day_picker, inspector, listing, moment, person
from spancores_dashboard.pages.page import Page
from spancores_dashboard.state import narrative
from spancores_dashboard.state.scene import Scene

_SHOWS = {
    "observed": "Observed",
    "reshuffled": "Reshuffled",
    "both": "Both",
    "beyond": "Beyond chance",
}


def _layout() -> list[Component]:
    verdict = html.Div(
        [
            html.P(id="verdict", role="status"),
            progress.layout(small_button("Cancel", size="compact-xs", **leads_to(bands=False))),
            small_button(
                "Run the reshuffles", id="resume", size="compact-xs", **leads_to(bands=None)
            ),
        ],
        id="chance",
        className="banner",
        hidden=True,
    )
    heatmap = chart_card(
        HEATMAP,
        actions=[
            small_button("Reset zoom", id="unzoom", display="none", **leads_to(zoom=None)),
            segments("show", "Heatmap", _SHOWS, display="none"),
        ],
        above=[verdict, html.P(id="filters", className="subject")],
    )
    bars = segments("bars", "Colour of bars", {"order": "Order", "attribute": "Attribute"})
    scale = segments("scale", "Scale", {"log": "Log", "linear": "Linear"})
    rest = [
        chart_card(PURITY),
        chart_card(LENGTHS, actions=[scale]),
        chart_card(EXTREMES),
        chart_card(TIMELINE, actions=[bars]),
        moment.layout(),
        listing.layout(),
        person.layout(),
    ]
    return [
        html.Div(
            [html.Div(id="title"), html.Dl(id="headline", className="figures")], className="lead"
        ),
        day_picker.layout(),
        html.Div([heatmap, inspector.layout(), html.Div(rest, className="stack")], className="day"),
    ]


def _register(app: Dash) -> None:
    bind(app, *(Binding(name, name) for name in ("show", "scale", "bars")))
    bind_charts(app, HEATMAP, PURITY, EXTREMES, TIMELINE)
    for part in (day_picker, inspector, moment, listing, person):
        part.register(app)


def _heatmap(scene: Scene) -> Props:
    key = "heatmap", scene.view, scene.chance.ensemble is None, scene.widths.get(HEATMAP.name)
    return scene.stored(key, lambda: show(HEATMAP, scene))


def _ahead(scene: Scene) -> Props:
    """Shows nothing, but draws the days on either side, where the user most often goes next."""
    for days in filter(None, map(scene.neighbour, (1, -1))):
        _heatmap(scene.changed(day=days, zoom=None, core=None, anchor=None, cursor=None))
    return {}


def _first_screen(scene: Scene) -> Props:
    view = scene.view
    subtitle = f"{scene.days_label}: groups that stayed in contact, and for how long"
    headline = [
        html.Div([html.Dt(name), html.Dd(value)])
        for name, value in narrative.headline(scene).items()
    ]
    return {
        **_heatmap(scene),
        **day_picker.render(scene),
        "title": {"children": title(scene, subtitle, cleaned=view.clean)},
        "headline": {"children": headline},
        "chance": {"hidden": not view.null},
        "verdict": {"children": narrative.verdict(scene)},
        "resume": {"display": "none" if view.bands else "block"},
        "filters": {"children": narrative.filters(scene)},
        "show": {"value": view.show, "display": "flex" if view.null else "none"},
        "unzoom": {"display": "block" if scene.time.windows != scene.windows else "none"},
    }


def _statistics(scene: Scene) -> Props:
    return {
        **show(ACTIVITY, scene),
        **show(PURITY, scene),
        **show(LENGTHS, scene),
        **show(EXTREMES, scene),
        "scale": {"value": scene.view.scale},
    }


def _listings(scene: Scene) -> Props:
    return listing.render(scene) | person.render(scene)


def _at_the_cursor(scene: Scene) -> Props:
    attribute = scene.study.colour[0]
    colours = [
        {"value": "order", "label": "By order"},
        {
            "value": "attribute",
            "label": f"By {attribute or 'attribute'}",
            "disabled": not attribute,
        },
    ]
    bars = {"data": colours, "value": scene.view.bars}
    return show(TIMELINE, scene) | moment.render(scene) | {"bars": bars}


PAGE = Page(
    path="/",
    title="Day",
    layout=_layout,
    register=_register,
    stages={
        "first": _first_screen,
        "inspector": inspector.render,
        "statistics": _statistics,
        "listings": _listings,
        "cursor": _at_the_cursor,
        "ahead": _ahead,
    },
    waits=lambda scene: [*HEATMAP.waits(scene), *PURITY.waits(scene)],
)
