"""Which groups were there? The timeline and the table, of maximal groups or span-cores."""

from typing import Any

import dash_mantine_components as dmc
import polars as pl
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.people.table import cells
from spancores_dashboard.charts.people.timeline import TIMELINE
from spancores_dashboard.components.card import card, chart_card
from spancores_dashboard.components.controls import Binding, segments, small_button
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.components.table import (
    arrangement,
    filled,
    interval_column,
    members_column,
    number_column,
    rows_note,
    table,
    table_downloads,
    text_column,
)
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.people import groups
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words import narrative

_EXPLANATIONS = {
    "groups": "A group is connected through contacts that last its whole span.",
    "span-cores": "A span-core can be several unconnected groups, and one anywhere in the record "
    "hides the shorter ones within its interval.",
}


def _layout() -> list[Component]:
    kinds = segments("listed", "Listed", {"groups": "Groups", "span-cores": "Span-cores"})
    bars = segments("bars", "Colour of bars", {"order": "By order", "attribute": "By attribute"})
    choices = [
        html.P(id="listed-note", className="hint"),
        dmc.NumberInput(
            id="min_size",
            prefix="At least ",
            suffix=" people",
            min=2,
            w=150,
            allowDecimal=False,
            debounce=350,
            **labelled("Smallest group"),
        ),
        small_button("Any values", id="any-values", size="compact-xs", **leads_to(both=None)),
    ]
    rows = card(
        "The same in a table",
        table("cores", 250, "There is nothing to list.", key="link"),
        html.P(id="cores-note", className="caption"),
        actions=[html.Div(id="cores-files", className="actions")],
    )
    above = [html.Div(choices, className="choices")]
    return [chart_card(TIMELINE, actions=[kinds, bars], above=above), rows]


def _render(scene: Scene) -> Props:
    view, attribute = scene.view, scene.colour[0]
    by_value = {
        "value": "attribute",
        "label": f"By {attribute or 'attribute'}",
        "disabled": not attribute,
    }
    filters = narrative.filters(scene, view.listed)
    return _table(scene) | {
        "listed": {"value": view.listed},
        "listed-note": {"children": _EXPLANATIONS[view.listed] + (filters and f" {filters}.")},
        "min_size": {
            "value": groups.min_size(scene),
            "display": "block" if view.listed == "groups" else "none",
        },
        "any-values": {"display": "block" if view.both else "none"},
        "bars": {"data": [{"value": "order", "label": "By order"}, by_value], "value": view.bars},
        "cores-files": {"children": table_downloads(view.listed, "the table")},
    }


def _table(scene: Scene) -> Props:
    view, (every, unit) = scene.view, cells(scene)
    shown, passing = filled(every, _columns(scene, every, unit), "link", view.sort, view.filter)
    return {"cores": shown, "cores-note": {"children": rows_note(passing)}}


def _columns(scene: Scene, rows: pl.DataFrame, unit: SpanUnit) -> list[dict[str, Any]]:
    letters = int(rows["interval"].str.len_chars().to_numpy().max(initial=14))
    columns = [
        interval_column(minWidth=10 + 7 * letters),
        number_column("span", unit.title, ",.1~f", minWidth=116),
        number_column("order", "Order", minWidth=84),
        number_column("size", "Size", minWidth=76),
    ]
    if attribute := scene.colour[0]:
        columns += [
            text_column(
                "commonest", attribute, minWidth=84, headerTooltip=f"Commonest {attribute}"
            ),
            number_column("purity", "Purity", ".2f", minWidth=80),
        ]
    if scene.chance.ensemble:
        decimals = max(len(str(scene.view.reshuffles - 1)), 2)
        columns.append(number_column("p_value", "Adjusted p", f".{decimals}f", minWidth=106))
    return [*columns, members_column()]


TAB = Tab(
    name="groups",
    label="Groups",
    layout=_layout,
    render=_render,
    bindings=[
        *(Binding(name, name) for name in ("listed", "bars", "min_size")),
        Binding("cores", "core", "selectedRows", "link"),
        *arrangement("cores"),
    ],
    fields=["sort", "filter", "listed", "min_size", "pairs", "both", "bars"],
    selects=True,
)
