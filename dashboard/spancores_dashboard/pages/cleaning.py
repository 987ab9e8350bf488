"""The cleaning page: find the contacts of stuck sensors, and see what removing them does."""

import math

import dash_mantine_components as dmc
import polars as pl
from dash import Dash, html
from dash.development.base_component import Component

from spancores.cleaning.anomalies import suggest_threshold
from spancores.record.durations import MINUTE, format_duration
from spancores_dashboard.charts.cleaning.anomaly import ANOMALY, chosen_anomaly, interval_table
from spancores_dashboard.charts.cleaning.scores import SCORES
from spancores_dashboard.charts.cleaning.steps import STEPS
from spancores_dashboard.charts.cleaning.threshold import THRESHOLD
from spancores_dashboard.components.card import bind_charts, card, chart_card, show
from spancores_dashboard.components.controls import Binding, bind, icon, small_button
from spancores_dashboard.components.props import Props, downloads, leads_to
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
from spancores_dashboard.components.title import title
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.pages.page import Page
from spancores_dashboard.state import narrative
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import as_text

# The slider moves the threshold in doublings of a minute.
_MARKS = {5: "5 min", 30: "30 min", 120: "2 h", 720: "12 h", 4320: "3 d"}


def _layout() -> list[Component]:
    marks = [{"value": math.log2(minutes), "label": text} for minutes, text in _MARKS.items()]
    live = {"updatemode": "drag", "step": 0.05, "label": None}
    threshold = [
        dmc.TextInput(id="longer_than", label="Stuck if longer than", debounce=True),
        dmc.Slider(id="doublings", min=2, max=13, marks=marks, thumbLabel="Threshold", **live),
    ]
    ratio = [
        dmc.NumberInput(id="ratio", label="Window ratio", min=1, step=0.1, debounce=350),
        dmc.Slider(id="ratio-slider", min=1, max=5, thumbLabel="Window ratio", **live),
    ]
    settings = card(
        "Thresholds",
        html.Div(threshold, className="slid"),
        html.Div([html.P(id="suggestion"), small_button("", id="suggest")], className="banner"),
        html.Div(ratio, className="slid"),
        html.P(
            "A window is emptied if it had more than this many times the edges it has left.",
            className="hint",
        ),
        dmc.TextInput(
            id="hours",
            label="Opening hours (optional)",
            placeholder="Mon-Fri 08:30-17:30",
            debounce=True,
        ),
    )
    save = small_button("Cleaned contacts", leftSection=icon("save"), **downloads("cleaned.csv"))
    outcome = card(
        "What is removed",
        html.P(id="removal", role="status"),
        html.Table(id="scores", className="plain"),
        dmc.Switch(id="clean", label="Use the cleaned data on every other page", size="sm"),
        html.P("Your file is never changed.", className="hint"),
        actions=[save],
    )
    tables = card(
        "Anomalous intervals and people",
        html.P(id="intervals-note", className="subject"),
        table("intervals", 220, "No span-core is above the threshold."),
        html.Div(
            list(table_downloads("anomalous-intervals", "the intervals")), className="actions"
        ),
        table("suspects", 170, "Nobody is anomalous.", key="id"),
        html.Div(list(table_downloads("anomalous-people", "the people")), className="actions"),
    )
    unzoom = small_button("Reset zoom", id="unzoom", display="none", **leads_to(zoom=None))
    rows = [
        html.Div([settings, outcome], className="columns"),
        chart_card(STEPS, actions=[unzoom]),
        html.Div([chart_card(THRESHOLD), chart_card(SCORES)], className="columns"),
        html.Div([tables, chart_card(ANOMALY)], className="columns"),
    ]
    return [html.Div(html.Div(id="title"), className="lead"), html.Div(rows, className="stack")]


def _register(app: Dash) -> None:
    bind(
        app,
        *(Binding(name, name) for name in ("longer_than", "ratio", "hours")),
        Binding("doublings", "longer_than", codec="doublings", dragged=True),
        Binding("ratio-slider", "ratio", dragged=True),
        Binding("clean", "clean", "checked"),
        Binding("intervals", "anomaly", "selectedRows", "row"),
        Binding("suspects", "anomaly", "selectedRows", "row"),
    )
    bind_charts(app, STEPS)


def _outcome(scene: Scene) -> Props:
    view, suggestion = scene.view, suggest_threshold(scene.study.recorded)
    suggested = narrative.lasting(scene, suggestion.longer_than)
    subtitle = "Badges left in a pile look like groups that last for days. Find and remove them."
    return {
        **show(STEPS, scene),
        **show(THRESHOLD, scene),
        "title": {"children": title(scene, subtitle, cleaned=False)},
        "longer_than": {"value": format_duration(view.threshold)},
        "doublings": {"value": math.log2(view.threshold / MINUTE)},
        "ratio": {"value": view.ratio},
        "ratio-slider": {"value": view.ratio},
        "hours": {"value": scene.hours},
        "clean": {"checked": view.clean},
        "suggestion": {"children": suggestion.reason},
        "suggest": {"children": f"Use {suggested}"} | leads_to(longer_than=suggested),
        "removal": {"children": narrative.removal(scene)},
        "scores": {"children": _scores(scene)},
        "unzoom": {"display": "block" if view.zoom else "none"},
    }


def _scores(scene: Scene) -> list[Component]:
    if scene.opening_hours is None:
        return []
    head = [html.Th(text) for text in ("After the", "Removed", "While open", "Precision", "Recall")]
    rows = [
        html.Tr(
            [html.Td(text) for text in (f"{step} filter", f"{removed:,}", f"{while_open:,}")]
            + [html.Td("–" if score is None else f"{score:.3f}") for score in scores]
        )
        for step, removed, while_open, *scores in scene.study.cleaning.scores(
            scene.opening_hours
        ).rows()
    ]
    return [html.Thead(html.Tr(head)), html.Tbody(rows)]


def _findings(scene: Scene) -> Props:
    every = interval_table(scene)
    unit = SpanUnit.for_spans(every["span"].to_numpy().max(initial=1), scene.view.width)
    intervals, timeline = every.head(MOST_ROWS), scene.study.recorded.graph.timeline
    intervals = intervals.select(
        *("start", "order", "people", CORE),
        interval=pl.Series(timeline.interval_labels(intervals["start"], intervals["end"])),
        span=pl.col("span") * unit.per_window,
    )
    people = scene.study.cleaning.people.head(MOST_ROWS).with_columns(order=1)
    people = people.select("id", CORE, time=pl.col("windows") * unit.per_window)
    chosen = as_text(chosen_anomaly(scene))
    return {
        **show(SCORES, scene),
        **show(ANOMALY, scene),
        "intervals-note": {"children": rows_note(every.height)},
        "intervals": {
            "columnDefs": [
                interval_column(flex=3, minWidth=220),
                number_column("span", unit.title, ",.3~r"),
                number_column("order", "Order", minWidth=80),
                number_column("people", "Flagged", minWidth=98),
            ],
            "rowData": intervals.to_dicts(),
            "selectedRows": {"ids": [chosen] if chosen in intervals["core"] else []},
        },
        "suspects": {
            "columnDefs": [
                text_column("id", "Person"),
                number_column("time", f"Anomalous for ({unit.name})", ",.3~r"),
            ],
            "rowData": people.to_dicts(),
        },
    }


PAGE = Page(
    path="/clean",
    title="Clean",
    layout=_layout,
    register=_register,
    stages={"first": _outcome, "findings": _findings},
)
