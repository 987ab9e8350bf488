"""Which groups were there? The timeline and the table, of maximal groups or span-cores."""

from typing import Any

import dash_mantine_components as dmc
import polars as pl
from dash import html
from dash.development.base_component import Component

from spancores.analysis.steadiness import STEADY
from spancores_dashboard.charts.people.table import cells
from spancores_dashboard.charts.people.timeline import TIMELINE
from spancores_dashboard.components.binding import at_once
from spancores_dashboard.components.card import card, chart_card
from spancores_dashboard.components.controls import options, segments, small_button
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.components.table import (
    Table,
    interval_column,
    members_column,
    number_column,
    rows_note,
    table_downloads,
    text_column,
)
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state import grid, steadiness
from spancores_dashboard.state.people import groups, pairs
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words import narrative

_SPAN_CORES = (
    "A span-core can be several unconnected groups, and one anywhere in the record hides the "
    "shorter ones within its interval."
)
_STEADY = "Steady groups are found again when the windows are shifted."
_BARS = {"order": "By order", "attribute": "By attribute"}
_TABLE = Table("cores")


def _layout() -> list[Component]:
    kinds = segments("listed", "Listed", {"groups": "Groups", "span-cores": "Span-cores"})
    bars = segments("bars", "Colour of bars", _BARS)
    choices = [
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
        dmc.Switch(id="steady", label="Only steady", size="xs", **at_once("steady")),
        html.P(id="listed-note", className="hint"),
        small_button("", id="any-values", size="compact-xs", display="none", **leads_to(both=None)),
    ]
    rows = card(
        "The same in a table",
        _TABLE.layout(230, "There is nothing to list."),
        html.P(id="cores-note", className="caption"),
        actions=[html.Div(id="cores-files", className="actions")],
    )
    above = [html.Div(choices, className="choices")]
    return [chart_card(TIMELINE, actions=[kinds, bars], above=above), rows]


def _render(scene: Scene) -> Props:
    view, attribute = scene.view, scene.colour[0]
    by_order, by_value = options(_BARS | {"attribute": f"By {attribute or 'attribute'}"})
    filters, unknown = narrative.filters(scene, view.listed), steadiness.why_unknown(scene.study)
    of_groups = "block" if view.listed == "groups" else "none"
    note = (unknown or _STEADY) if view.listed == "groups" else _SPAN_CORES
    return _table(scene) | {
        "listed": {"value": view.listed},
        "listed-note": {"children": f"{note} {filters}." if filters else note},
        "min_size": {"value": groups.min_size(scene), "display": of_groups},
        "steady": {
            "checked": groups.only_steady(scene),
            "disabled": bool(unknown),
            "display": of_groups,
        },
        "any-values": {"children": f"Any {attribute}", "display": "block" if view.both else "none"},
        "bars": {"data": [by_order, by_value | {"disabled": not attribute}], "value": view.bars},
        "cores-files": {"children": table_downloads(view.listed, "the table")},
    }


def _table(scene: Scene) -> Props:
    every, unit = cells(scene)
    shown, passing = _TABLE.filled(scene.view, every, _columns(scene, every, unit))
    return shown | {"cores-note": {"children": groups.awaited(scene) or rows_note(passing)}}


def _columns(scene: Scene, rows: pl.DataFrame, unit: SpanUnit) -> list[dict[str, Any]]:
    view = scene.view
    letters = int(rows["interval"].str.len_chars().to_numpy().max(initial=14))
    columns = [
        interval_column(minWidth=10 + 7 * letters),
        number_column("span", unit.title, ",.1~f", minWidth=106),
        number_column("order", "Order", minWidth=78),
        number_column("size", "Size", minWidth=76),
    ]
    if groups.has_pairs(scene) and pairs.measuring(scene.study):
        tip = "For two people: the time in contact that the sensors measured during the span"
        measured = number_column(
            "pair_measured_minutes", "Measured (min)", ",.1f", minWidth=134, headerTooltip=tip
        )
        columns.insert(2, measured)
    if attribute := scene.colour[0]:
        heading = attribute[:1].upper() + attribute[1:]
        columns.append(text_column("make_up", heading, flex=3, minWidth=96, tooltipField="make_up"))
        # The make-up says what these two do, so they are only for a link that uses them.
        filters, sorts = grid.arrangement(rows, view)
        if "commonest" in filters | sorts:
            columns.append(text_column("commonest", f"Commonest {attribute}", minWidth=140))
        if "purity" in filters | sorts:
            columns.append(number_column("purity", "Purity", ".2f", minWidth=80))
    if groups.steadiness_work(scene):
        words = f"params.value == {STEADY} ? 'Yes' : 'No, ' + params.value + ' of {STEADY}'"
        look: dict[str, Any] = {
            "valueFormatter": {"function": f"params.value == null ? '' : {words}"},
            "headerTooltip": f"On how many of {STEADY} shifts of the windows it is found again",
        }
        columns.append(number_column("steadiness", "Steady", minWidth=86, **look))
    if scene.chance.ensemble:
        decimals = max(len(str(scene.view.reshuffles - 1)), 2)
        columns.append(number_column("p_value", "Adjusted p", f".{decimals}f", minWidth=106))
    return [*columns, members_column()]


TAB = Tab(
    name="groups",
    label="Groups",
    layout=_layout,
    render=_render,
    fields=["sort", "filter", "listed", "min_size", "pairs", "steady", "both", "bars"],
    selects=True,
    waits=groups.work,
)
