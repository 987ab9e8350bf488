"""The compare page: is it the same on other days, in other places, and with other windows?"""

from functools import partial
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.compare.all_days import ALL_DAYS, MOST_DAYS
from spancores_dashboard.charts.compare.characterization import CHARACTERIZATION
from spancores_dashboard.charts.compare.series import MOST_SERIES, Series, compared, series_of
from spancores_dashboard.charts.compare.span_lengths import DISTRIBUTIONS
from spancores_dashboard.charts.compare.table import work
from spancores_dashboard.charts.compare.window_length import SENSITIVITY
from spancores_dashboard.components import length_scale
from spancores_dashboard.components.binding import edits
from spancores_dashboard.components.card import chart_card, charts_in, show, work_of
from spancores_dashboard.components.controls import options, segments
from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.components.title import title
from spancores_dashboard.pages.compare import table
from spancores_dashboard.pages.page import Page
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import TO_DOWNLOAD


def _layout() -> list[Component]:
    picker = dmc.MultiSelect(
        id="compare",
        placeholder="Add a data set, or one of its days",
        maxValues=MOST_SERIES,
        searchable=True,
        hidePickedOptions=True,
        **labelled("Data sets and days"),
    )
    counted = {"span-cores": "Span-cores", "groups": "Groups"}
    kinds = segments("compared-of", "Spans of", counted, **edits("lengths"))
    cards = [
        table.layout(picker),
        html.Div(
            [
                chart_card(DISTRIBUTIONS, actions=[kinds, *length_scale.layout()]),
                chart_card(SENSITIVITY),
            ],
            className="columns",
        ),
        chart_card(ALL_DAYS),
        chart_card(CHARACTERIZATION),
    ]
    return [html.Div(html.Div(id="title"), className="lead"), html.Div(cards, className="stack")]


def _first(scene: Scene) -> Props:
    chosen = series_of(scene)
    subtitle = "Is it the same on other days, in other places, and with other windows?"
    return {
        **show(DISTRIBUTIONS, scene),
        **table.render(scene, chosen),
        **length_scale.render(scene.view),
        "title": {"children": title(scene, subtitle, cleaned=scene.view.clean)},
        "compare": {"data": _menu(scene, chosen), "value": compared(scene)},
        "compared-of": {"value": scene.view.lengths},
    }


def _menu(scene: Scene, chosen: list[Series]) -> list[dict[str, Any]]:
    """Every whole record, and the days of this one and of those that are chosen."""
    groups = scene.sources.groups()
    groups.pop(TO_DOWNLOAD, None)
    whole = {source.key: source.title for sources in groups.values() for source in sources}
    menu = {"Whole records": whole}
    for other in (scene, *(series.scene for series in chosen if not series.refusal)):
        source, days = other.source, other.graph.days.head(MOST_DAYS).select("day", "first")
        menu[f"Days of {source.title}"] = menu.get(f"Days of {source.title}", {}) | {
            f"{source.key}:{day}": f"{source.title}, {other.date_label(first)}"
            for day, first in days.rows()
        }
    # The picker shows only what its menu has, and a link can name any day.
    for entry, series in zip(compared(scene), chosen, strict=True):
        if entry not in whole:
            menu.setdefault(f"Days of {series.scene.source.title}", {}).setdefault(
                entry, series.name
            )
    return [{"group": group, "items": options(items)} for group, items in menu.items()]


def _waits(scene: Scene) -> list[Later[Any]]:
    rows = [later for series in series_of(scene) for later in work(series)]
    return [*rows, *work_of(_OTHERS, scene)]


_OTHERS = charts_in(_layout(), but=[DISTRIBUTIONS])

PAGE = Page(
    path="/compare",
    title="Compare",
    layout=_layout,
    stages={"first": _first} | {chart.name: partial(show, chart) for chart in _OTHERS},
    waits=_waits,
)
