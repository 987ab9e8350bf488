"""The day page: when groups held together, who they were, and whether it is chance."""

from dataclasses import replace
from typing import Any

from dash import Dash, html
from dash.development.base_component import Component

from spancores_dashboard.charts.day.activity import ACTIVITY
from spancores_dashboard.charts.day.heatmap import HEATMAP
from spancores_dashboard.components import progress
from spancores_dashboard.components.card import chart_card, show
from spancores_dashboard.components.controls import Binding, bind, segments, small_button
from spancores_dashboard.components.props import Props, leads_to
from spancores_dashboard.components.title import title
from spancores_dashboard.pages.day import day_picker, inspector, panel
from spancores_dashboard.pages.page import Page
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.study import Study, cached
from spancores_dashboard.state.view import View
from spancores_dashboard.state.words import narrative, verdicts

_BESIDE_THE_HEATMAP: dict[str, Any] = dict.fromkeys(
    ("core", "group", "anchor", "cursor", "person", "tab", "models", "within")
)
_QUICK_TO_RESHUFFLE = 200_000  # Edges.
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
    lead = [
        html.Div(id="title"),
        html.Div(
            [
                html.Dl(id="headline", className="figures"),
                html.P(id="headline-note", className="hint"),
            ]
        ),
    ]
    body = html.Div([heatmap, inspector.layout(), panel.layout()], className="day")
    parts = [html.Div(lead, className="lead"), *day_picker.layout(), body]
    return [html.Div(parts, className="day-page")]


def _register(app: Dash) -> None:
    bind(app, Binding("show", "show"))
    day_picker.register(app)
    panel.register(app)


def _heatmap(scene: Scene) -> Props:
    """The heatmap is cached without the fields that cannot shape it, such as the selection."""
    view = replace(scene.view, day=scene.days, **_BESIDE_THE_HEATMAP)
    width, has_bands = scene.widths.get(HEATMAP.name), scene.chance.ensemble is not None
    return _drawn_heatmap(scene.study, scene.sources, view, width, has_bands)


@cached
def _drawn_heatmap(
    study: Study, sources: Sources, view: View, width: int | None, _has_bands: bool
) -> Props:
    """The last argument only tells the figure before the reshuffles from the one after them."""
    widths = {HEATMAP.name: width} if width else {}
    return show(HEATMAP, Scene(view, sources, study.results, widths))


def _first(scene: Scene) -> Props:
    return _heatmap(scene) | day_picker.render(scene)


def _words(scene: Scene) -> Props:
    view = scene.view
    subtitle = f"{scene.days_label}: groups that stayed in contact, and for how long"
    headline = [
        html.Div([html.Dt(name), html.Dd(value)])
        for name, value in narrative.headline(scene).items()
    ]
    return {
        **show(ACTIVITY, scene),
        "title": {"children": title(scene, subtitle, cleaned=view.clean, filtered=True)},
        "headline": {"children": headline},
        "headline-note": {"children": narrative.ignored(scene, zoom=True)},
        "chance": {"hidden": not view.null},
        "verdict": {"children": f"{verdicts.verdict(scene)} {scene.chance.caveat}".strip()},
        "resume": {"display": "none" if view.bands else "block"},
        "filters": {"children": narrative.filters(scene)},
        "show": {"value": view.show, "display": "flex" if view.null else "none"},
        "unzoom": {"display": "block" if scene.time.windows != scene.windows else "none"},
    }


def _ahead(scene: Scene) -> Props:
    """Shows nothing, but draws where the user most often goes next."""
    for days in filter(None, (day_picker.neighbour(scene, step) for step in (1, -1))):
        _heatmap(scene.changed(day=days, zoom=None))
    if scene.graph.n_edges <= _QUICK_TO_RESHUFFLE:
        _heatmap(scene.changed(null=not scene.view.null))
    return {}


PAGE = Page(
    path="/",
    title="Day",
    layout=_layout,
    register=_register,
    stages={
        "first": _first,
        "words": _words,
        "inspector": inspector.render,
        "panel": panel.lay_out,
        "tab": panel.fill,
        "ahead": _ahead,
    },
    leads={
        **{name: ("panel", "tab") for tab in panel.TABS.values() for name in ("tab", *tab.fields)},
        **dict.fromkeys(("core", "group"), ("inspector",)),
    },
    implies=panel.implies,
    waits=lambda scene: [*HEATMAP.waits(scene), *panel.waits(scene)],
)
