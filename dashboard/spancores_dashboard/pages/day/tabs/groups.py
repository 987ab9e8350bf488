"""The table of the maximal span-cores of the days shown."""

import json
from contextlib import suppress
from typing import Any

import polars as pl
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.day.timeline import TIMELINE
from spancores_dashboard.components.card import card, chart_card
from spancores_dashboard.components.controls import Binding
from spancores_dashboard.components.props import Props
from spancores_dashboard.components.table import (
    CORE,
    MOST_ROWS,
    interval_column,
    number_column,
    rows_note,
    table,
    table_downloads,
    text_column,
)
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import as_text

_TITLE = "Table of maximal span-cores"
_MOST_MEMBERS = 30


def _layout() -> list[Component]:
    return [
        chart_card(TIMELINE),
        card(
            _TITLE,
            html.P(id="cores-note", className="subject"),
            table("cores", 340, "There is no maximal span-core to list."),
            html.P("Click a row to select it, and a heading to sort by it.", className="caption"),
            actions=table_downloads("span-cores", "the table"),
        ),
    ]


def _render(scene: Scene) -> Props:
    """The rows, with the selected one in sight."""
    cores, attribute = scene.filtered(scene.day_cores), scene.study.colour[0]
    unit = SpanUnit.for_spans(cores["span"].to_numpy().max(initial=1), scene.view.width)
    kept = (
        cores.sort("span", descending=True, maintain_order=True)
        .head(MOST_ROWS)
        .sort("start", "end")
    )
    intervals = pl.Series(
        scene.graph.timeline.interval_labels(kept["start"], kept["end"]), dtype=pl.String
    )
    columns = [
        interval_column(
            minWidth=10 + 7 * int(intervals.str.len_chars().to_numpy().max(initial=14))
        ),
        number_column("span", unit.title, ",.1~f", minWidth=108),
        number_column("order", "Order", minWidth=84),
        number_column("size", "Size", minWidth=76),
    ]
    if attribute:
        columns += [
            text_column("commonest", attribute, minWidth=84),
            number_column("purity", "Purity", ".2f", minWidth=80),
        ]
    if scene.chance.ensemble:
        decimals = max(len(str(scene.view.reshuffles - 1)), 2)
        columns.append(number_column("p_value", "p", f".{decimals}f", minWidth=68))
    columns.append(
        text_column("members", "Members", flex=4, sortable=False, tooltipField="members")
    )
    more = pl.when(pl.col("size") > _MOST_MEMBERS).then(pl.lit(", …")).otherwise(pl.lit(""))
    rows = kept.with_columns(
        CORE,
        interval=intervals,
        span=pl.col("span") * unit.per_window,
        members=pl.col("members").list.head(_MOST_MEMBERS).list.join(", ") + more,
    ).select("core", "interval", *(column["field"] for column in columns))
    field, _, direction = (scene.view.sort or "").partition(":")
    for column in columns:
        column["sort"] = (
            direction if column["field"] == field and direction in ("asc", "desc") else None
        )
    core = as_text(scene.view.core)
    listed = core in rows["core"]
    grid = {
        "columnDefs": columns,
        "rowData": rows.to_dicts(),
        "filterModel": _filter_model(scene.view.filter),
        "selectedRows": {"ids": [core] if listed else []},
        **({"scrollTo": {"rowId": core, "rowPosition": "middle"}} if listed else {}),
    }
    return {"cores": grid, "cores-note": {"children": rows_note(cores.height)}}


def _filter_model(text: str | None) -> dict[str, Any]:
    """The grid's own description of its filters. One that a link has damaged is dropped."""
    with suppress(ValueError):
        if isinstance(model := json.loads(text or "{}"), dict):
            return model
    return {}


TAB = Tab(
    name="groups",
    label="Groups",
    layout=_layout,
    charts=[TIMELINE],
    render=_render,
    bindings=[
        Binding("cores", "core", "selectedRows", "row"),
        Binding("cores", "sort", "columnState", "sort"),
        Binding("cores", "filter", "filterModel", "json"),
    ],
    fields=["sort", "filter"],
    selects=True,
)
