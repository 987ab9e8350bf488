"""The compare page: is it the same on other days, in other places, and with other windows?"""

from functools import partial

import dash_mantine_components as dmc
from dash import Dash, html
from dash.development.base_component import Component

from spancores_dashboard.charts.compare.all_days import ALL_DAYS, MOST_DAYS
from spancores_dashboard.charts.compare.characterization import CHARACTERIZATION
from spancores_dashboard.charts.compare.span_lengths import (
    DISTRIBUTIONS,
    MOST_SERIES,
    compared,
    series_scene,
)
from spancores_dashboard.charts.compare.window_length import SENSITIVITY
from spancores_dashboard.components import length_scale, progress
from spancores_dashboard.components.card import chart_card, charts_in, show, work_of
from spancores_dashboard.components.controls import Binding, bind
from spancores_dashboard.components.props import Props
from spancores_dashboard.components.title import title
from spancores_dashboard.pages.page import Page
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import TO_DOWNLOAD


def _layout() -> list[Component]:
    picker = dmc.MultiSelect(
        id="compare",
        label="Data sets and days",
        description="Add a data set, and its days appear in the list too.",
        maxValues=MOST_SERIES,
        searchable=True,
        hidePickedOptions=True,
    )
    credits = html.Div(id="compared-credits", className="caption")
    cards = [
        chart_card(DISTRIBUTIONS, actions=length_scale.layout(), above=[picker], below=[credits]),
        chart_card(ALL_DAYS),
        html.Div(
            [chart_card(CHARACTERIZATION), chart_card(SENSITIVITY, actions=[progress.layout()])],
            className="columns",
        ),
    ]
    return [html.Div(html.Div(id="title"), className="lead"), html.Div(cards, className="stack")]


def _register(app: Dash) -> None:
    """The day page binds the controls of `length_scale`."""
    bind(app, Binding("compare", "compare", codec="list"))


def _distributions(scene: Scene) -> Props:
    chosen = compared(scene)
    opened = {other.source.key: other for other in (series_scene(scene, s) for s in chosen)}
    groups = scene.sources.groups()
    groups.pop(TO_DOWNLOAD, None)
    whole = [{"value": s.key, "label": s.title} for sources in groups.values() for s in sources]
    menu = [{"group": "Whole records", "items": whole}]
    for key, other in ({scene.source.key: scene} | opened).items():
        days = [
            {"value": f"{key}:{day}", "label": f"{other.source.title}, {other.date_label(first)}"}
            for n, (day, first) in enumerate(other.graph.days.select("day", "first").rows())
            if n < MOST_DAYS or f"{key}:{day}" in chosen
        ]
        menu.append({"group": f"Days of {other.source.title}", "items": days})
    credits = [
        html.P(f"{other.source.title}: {other.source.citation}")
        for key, other in opened.items()
        if other.source.citation and key != scene.source.key
    ]
    subtitle = "Is it the same on other days, in other places, and with other windows?"
    return show(DISTRIBUTIONS, scene) | {
        "title": {"children": title(scene, subtitle, cleaned=scene.view.clean)},
        "compare": {"data": menu, "value": chosen},
        **length_scale.render(scene.view),
        "compared-credits": {"children": credits},
    }


_OTHERS = charts_in(_layout(), but=[DISTRIBUTIONS])

PAGE = Page(
    path="/compare",
    title="Compare",
    layout=_layout,
    register=_register,
    stages={"first": _distributions} | {chart.name: partial(show, chart) for chart in _OTHERS},
    waits=partial(work_of, _OTHERS),
)
