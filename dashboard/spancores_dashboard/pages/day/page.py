"""The day page: when groups held together, who they were, and whether it is chance."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from spancores.record.durations import format_duration, parse_duration
from spancores_dashboard.charts.day.activity import ACTIVITY
from spancores_dashboard.charts.day.heatmap import HEATMAP
from spancores_dashboard.components.card import chart_card, show
from spancores_dashboard.components.controls import (
    clearable_select,
    options,
    segments,
    small_button,
)
from spancores_dashboard.components.props import Props, leads_to
from spancores_dashboard.components.title import title
from spancores_dashboard.pages.day import day_picker, findings, inspector, panel
from spancores_dashboard.pages.page import Page
from spancores_dashboard.state import ranges, steadiness
from spancores_dashboard.state.running.later import Later, next_task
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.study import Study, cached
from spancores_dashboard.state.view import View
from spancores_dashboard.state.words import narrative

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
_LIMITS = (6, 12, 24, 48, 96)  # Windows.
_RANGE = "Small figures: the range when the windows are shifted"


def _layout() -> list[Component]:
    clears = "Limit the span only where that is needed"
    limit = clearable_select("max_span", "Longest span shown", "Span axis", clears, w=122)
    heatmap = chart_card(
        HEATMAP,
        actions=[
            small_button("Reset zoom", id="unzoom", display="none", **leads_to(zoom=None)),
            segments("show", "Heatmap", _SHOWS, display="none"),
            limit,
        ],
        above=[html.P(id="filters", className="subject")],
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
    beside = html.Div([findings.layout(), inspector.layout()], className="inspector")
    body = html.Div([heatmap, beside, findings.verdict_layout(), panel.layout()], className="day")
    parts = [html.Div(lead, className="lead"), *day_picker.layout(), body]
    return [html.Div(parts, className="day-page")]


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
    subtitle = f"{scene.hours_label}: groups that stayed in contact, and for how long"
    return {
        **show(ACTIVITY, scene),
        "title": {"children": title(scene, subtitle, cleaned=view.clean, filtered=True)},
        **_headline(scene),
        "max_span": {"data": _limits(view), "value": view.max_span},
        "cancel": {"display": "block" if _can_cancel(scene) else "none"},
        "filters": {"children": narrative.filters(scene)},
        "show": {"value": view.show, "display": "flex" if view.null else "none"},
        "unzoom": {"display": "block" if scene.time.windows != scene.windows else "none"},
    }


def _headline(scene: Scene) -> Props:
    found = ranges.if_prompt(scene, ranges.ranges_later(scene))
    spreads, figures = narrative.headline_ranges(scene, found or {}), []
    for name, value in narrative.headline(scene).items():
        spread = [html.Dd(spreads[name], className="range")] if name in spreads else []
        figures.append(html.Div([html.Dt(name), html.Dd(value), *spread]))
    notes = [_RANGE if found else "", narrative.ignored(scene, zoom=True)]
    return {
        "headline": {"children": figures},
        "headline-note": {"children": ". ".join(filter(None, notes))},
    }


def _limits(view: View) -> list[dict[str, str]]:
    """The choices for the top of the span axis, with any other that a link has set."""
    lengths = {n * view.width: format_duration(n * view.width) for n in _LIMITS}
    if view.max_span not in (None, "all"):
        lengths[parse_duration(view.max_span)] = view.max_span
    limits = {lengths[n]: f"Up to {format_duration(n)}" for n in sorted(lengths)}
    return options(limits | {"all": "All spans"})


def _inspector(scene: Scene) -> Props:
    return inspector.render(scene) | {"findings": {"hidden": scene.view.core is not None}}


def _shifted(scene: Scene) -> Props:
    """Makes a small record's shifted grids, and adds what earlier stages lacked without them."""
    steadiness.prepare(scene.study)
    return findings.render(scene) | _headline(scene)


def _waits(scene: Scene) -> list[Later[Any]]:
    """The long work, with what the user has asked for first."""
    shifting = [] if ranges.is_quick(scene) else [ranges.ranges_later(scene)]
    return [
        *inspector.waits(scene),
        *HEATMAP.waits(scene),
        *panel.waits(scene),
        *shifting,
        *findings.waits(scene),
    ]


def _can_cancel(scene: Scene) -> bool:
    """Whether the work under way is the null model's, which is all that Cancel stops."""
    task = next_task(_waits(scene))
    return task is not None and all(
        later.key != task.key for later in _waits(scene.changed(bands=False))
    )


def _ahead(scene: Scene) -> Props:
    """Shows nothing, but draws where the user most often goes next."""
    for days in filter(None, (day_picker.neighbour(scene, step) for step in (1, -1))):
        _heatmap(other := scene.changed(day=days, zoom=None))
        if ranges.is_quick(scene):
            findings.render(other)
    if scene.graph.n_edges <= _QUICK_TO_RESHUFFLE:
        _heatmap(scene.changed(null=not scene.view.null))
    return {}


PAGE = Page(
    path="/",
    title="Day",
    layout=_layout,
    stages={
        "first": _first,
        "findings": findings.render,
        "words": _words,
        "inspector": _inspector,
        "panel": panel.lay_out,
        "tab": panel.fill,
        "shifted": _shifted,
        "circles": findings.render_circles,
        "ahead": _ahead,
    },
    leads={
        **{name: ("panel", "tab") for tab in panel.TABS.values() for name in ("tab", *tab.fields)},
        **dict.fromkeys(("core", "group"), ("inspector",)),
    },
    implies=panel.implies,
    waits=_waits,
)
