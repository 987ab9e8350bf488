"""The cleaning page: find the contacts of stuck sensors, and see what removing them does."""

import math

import dash_mantine_components as dmc
import polars as pl
from dash import html
from dash.development.base_component import Component

from spancores.record.durations import MINUTE, format_duration
from spancores_dashboard.charts.cleaning.anomaly import ANOMALY
from spancores_dashboard.charts.cleaning.scores import SCORES
from spancores_dashboard.charts.cleaning.steps import STEPS
from spancores_dashboard.charts.cleaning.threshold import THRESHOLD
from spancores_dashboard.components.binding import at_once, edits
from spancores_dashboard.components.card import card, chart_card, charts_in, show_all
from spancores_dashboard.components.controls import icon, segments, small_button
from spancores_dashboard.components.props import Props, downloads, leads_to
from spancores_dashboard.components.title import title
from spancores_dashboard.pages.cleaning import flags
from spancores_dashboard.pages.page import Page
from spancores_dashboard.state.cleaning import (
    cleaning_of,
    hours_text,
    opening_hours,
    suggestion_for,
)
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words import narrative, removal

_FIRST = (STEPS, THRESHOLD)

# The slider moves the threshold in doublings of a minute.
_MARKS = {5: "5 min", 30: "30 min", 120: "2 h", 720: "12 h", 4320: "3 d"}
_RULES = {"all": "Every long span", "maximal": "Only maximal ones, as in the paper"}


def _layout() -> list[Component]:
    unzoom = small_button("Reset zoom", id="unzoom", display="none", **leads_to(zoom=None))
    rows = [
        html.Div([_settings_card(), _outcome_card()], className="columns"),
        chart_card(STEPS, actions=[unzoom]),
        html.Div([chart_card(THRESHOLD), chart_card(SCORES)], className="columns"),
        html.Div([flags.layout(), chart_card(ANOMALY)], className="columns"),
    ]
    return [html.Div(html.Div(id="title"), className="lead"), html.Div(rows, className="stack")]


def _settings_card() -> Component:
    marks = [{"value": math.log2(minutes), "label": text} for minutes, text in _MARKS.items()]
    live = {"updatemode": "drag", "step": 0.05, "label": None}
    doubling = {"marks": marks, **live, **edits("longer_than", codec="doublings")}
    threshold = [
        dmc.TextInput(
            id="longer_than", label="Stuck if longer than", debounce=True, **at_once("longer_than")
        ),
        dmc.Slider(id="doublings", min=2, max=13, thumbLabel="Threshold", **doubling),
    ]
    ratio = [
        dmc.NumberInput(id="ratio", label="Window ratio", min=1, step=0.1, debounce=350),
        dmc.Slider(
            id="ratio-slider", min=1, max=5, thumbLabel="Window ratio", **live, **edits("ratio")
        ),
    ]
    return card(
        "What counts as stuck",
        html.Div([html.P(id="suggestion"), small_button("", id="suggest")], className="banner"),
        html.Div(threshold, className="slid"),
        segments("rule", "Rule", _RULES, fullWidth=True),
        html.P(
            "The person filter removes all of a person’s contacts during such a span.",
            className="hint",
        ),
        html.Div(ratio, className="slid"),
        html.P(id="ratio-note", className="hint"),
    )


def _outcome_card() -> Component:
    save = small_button("Cleaned contacts", leftSection=icon("save"), **downloads("cleaned.csv"))
    every = small_button("Use every long span", id="every-span", **leads_to(rule="all"))
    return card(
        "What is removed",
        html.Div(html.Dl(id="left", className="figures small"), role="status"),
        html.Div(
            [html.P(id="missed"), every], id="remedy", className="banner warning", hidden=True
        ),
        html.Table(id="scores", className="plain"),
        html.P(id="removal"),
        dmc.TextInput(
            id="hours",
            label="Opening hours (optional)",
            placeholder="Mon-Fri 08:30-17:30",
            debounce=True,
        ),
        dmc.Switch(
            id="clean",
            label="Use the cleaned data on every other page",
            description="Your file is never changed.",
            size="sm",
            mt=4,
        ),
        actions=[save],
    )


def _outcome(scene: Scene) -> Props:
    view, suggestion, missed = scene.view, suggestion_for(scene), removal.missed(scene)
    suggested = narrative.lasting(scene, suggestion.longer_than)
    followed = view.rule == "all" and view.threshold == suggestion.longer_than * view.width
    subtitle = "Badges left in a pile look like groups that last for days. Find and remove them."
    return {
        **show_all(_FIRST, scene),
        "title": {"children": title(scene, subtitle, cleaned=False)},
        "longer_than": {"value": format_duration(view.threshold)},
        "doublings": {"value": math.log2(view.threshold / MINUTE)},
        "rule": {"value": view.rule},
        "ratio": {"value": view.ratio},
        "ratio-slider": {"value": view.ratio},
        "ratio-note": {
            "children": "The window filter then empties each window in which that removed over "
            f"{1 - 1 / view.ratio:.0%} of the edges, as the rest are likely stuck too."
        },
        "hours": {"value": hours_text(scene)},
        "clean": {"checked": view.clean},
        "suggestion": {"children": removal.advice(scene)},
        "suggest": {"children": f"{'Using' if followed else 'Use'} {suggested}"}
        | {"disabled": followed, **leads_to(longer_than=suggested, rule="all")},
        "left": {"children": _headline(scene)},
        "missed": {"children": missed},
        "remedy": {"hidden": not missed},
        "every-span": {"display": "block" if removal.looks_stuck(scene) else "none"},
        "scores": {"children": _counts(scene)},
        "removal": {"children": _judgement(scene)},
        "unzoom": {"display": "block" if view.zoom else "none"},
    }


def _headline(scene: Scene) -> list[Component]:
    recorded, cleaning = scene.study.recorded, cleaning_of(scene)
    removed = 1 - cleaning.graph.n_edges / recorded.graph.n_edges
    figures = {
        "Edges removed": f"{removed:.1%}" if removed else "None",
        "People flagged": f"{cleaning.people.height:,} of {recorded.graph.n_people:,}",
        "Longest span left": removal.longest_left(scene),
    }
    return [html.Div([html.Dt(name), html.Dd(text)]) for name, text in figures.items()]


def _counts(scene: Scene) -> list[Component]:
    """The edges that each filter removes and those left, which add up to the record's."""
    windows, hours = cleaning_of(scene).windows, opening_hours(scene)
    parts = {"Edges": windows}
    if hours is not None:
        timeline = scene.study.recorded.graph.timeline
        is_open = hours.is_open(timeline, windows["window"].to_numpy())
        parts |= {"While closed": windows.filter(~is_open), "While open": windows.filter(is_open)}
    counts = {
        "Removed by the person filter": pl.col("recorded") - pl.col("after_person"),
        "Removed by the window filter": pl.col("after_person") - pl.col("after_window"),
        "Left": pl.col("after_window"),
    }
    rows = [
        [name, *(f"{part.select(count.sum()).item():,}" for part in parts.values())]
        for name, count in counts.items()
    ]
    head = html.Tr([html.Td(), *map(html.Th, parts)])
    return [html.Thead(head), html.Tbody([html.Tr(list(map(html.Td, row))) for row in rows])]


def _judgement(scene: Scene) -> str:
    """What may be real among the edges removed, and the scores if there are opening hours."""
    if not (doubt := removal.doubt(scene)):
        return removal.amount(scene)
    if (hours := opening_hours(scene)) is None:
        return doubt
    last = cleaning_of(scene).scores(hours).row(-1, named=True)
    if last["recall"] is None:
        return f"Nothing was recorded while closed. {doubt}"
    return f"{doubt} Precision {last['precision']:.3f}, recall {last['recall']:.3f}."


_OTHERS = charts_in(_layout(), but=_FIRST)

PAGE = Page(
    path="/clean",
    title="Clean",
    layout=_layout,
    stages={
        "first": _outcome,
        "findings": lambda scene: show_all(_OTHERS, scene) | flags.render(scene),
    },
    implies=lambda scene: (
        {"longer_than": scene.view.longer_than} if scene.view.rule == "all" else {}
    ),
)
