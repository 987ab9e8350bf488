"""The card with the chosen records and days: a row for each, the notes on them, and credits."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from spancores.analysis.comparison import GROUP_SIZE, Profile
from spancores.record.durations import MINUTE
from spancores.wording import rounded
from spancores_dashboard.charts.compare.series import Series
from spancores_dashboard.charts.compare.table import (
    COMPARISON,
    Ranged,
    attribute_of,
    figures,
    remarks,
    work,
)
from spancores_dashboard.components import progress
from spancores_dashboard.components.card import card
from spancores_dashboard.components.props import Props
from spancores_dashboard.components.table import table_downloads
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state.scene import Scene

_RANGES = (
    "In brackets is a figure’s range when the windows are shifted. A steady group is found again "
    "at every shift."
)


class _Column(NamedTuple):
    heading: str
    write: Callable[[float], str]


def layout(picker: Component) -> Component:
    """The card, with the `picker` of its rows."""
    return card(
        "Data sets and days, side by side",
        picker,
        html.Div(html.Table(id="comparison", className="plain"), className="wide"),
        html.P(id="comparison-notes", className="caption"),
        actions=[progress.layout(), *table_downloads(COMPARISON.name, "the comparison")],
    )


def render(scene: Scene, chosen: list[Series]) -> Props:
    """A row for each series. It has no figures until the background work has given them."""
    counted = {each: found for each in chosen for later in work(each) if (found := later.result)}
    attributes = sorted({name for each in chosen if (name := attribute_of(each))})
    columns, rows = _columns(scene, counted, attributes), []
    for series in chosen:
        if series in counted:
            own = figures(counted[series])
            cells = [_cell(own[field], column.write) for field, column in columns.items()]
            if len(attributes) > 1 and attribute_of(series):
                cells[-1].append(f" ({attribute_of(series)})")
            row = [html.Td(cell) for cell in cells]
        else:
            text = f"Left out. {series.refusal}" if series.refusal else "Counting…"
            row = [html.Td(text, colSpan=len(columns), className="hint")]
        rows.append(html.Tr([html.Th(series.name, scope="row"), *row]))
    head = html.Tr([html.Td(), *(html.Th(column.heading) for column in columns.values())])
    others = (each.scene.source for each in chosen if each.scene.source.key != scene.source.key)
    credits = dict.fromkeys(f"{each.title}: {each.citation}" for each in others if each.citation)
    return {
        "comparison": {"children": [html.Thead(head), html.Tbody(rows)], "hidden": not rows},
        "comparison-notes": {"children": " ".join([*_notes(counted), *credits])},
    }


def _columns(
    scene: Scene, counted: Mapping[Series, list[Profile]], attributes: list[str]
) -> dict[str, _Column]:
    """How each field of a `Profile` is headed and written."""
    longest = max((found[0].longest_span_minutes or 0 for found in counted.values()), default=0)
    unit = SpanUnit.for_spans(round(longest * MINUTE / scene.view.width), scene.view.width)
    whole, percent = "{:,}".format, "{:.0f}%".format
    return {
        "people": _Column("People", whole),
        "measured_minutes_per_person_day": _Column("Measured minutes per person per day", rounded),
        "groups_per_person_day": _Column(f"Groups of {GROUP_SIZE}+ per person per day", rounded),
        "percent_of_groups_steady": _Column("Of those, steady", percent),
        "longest_span_minutes": _Column(
            f"Longest span ({unit.name})",
            lambda minutes: f"{round(minutes * MINUTE / unit.length, 1):,g}",
        ),
        "highest_order": _Column("Highest order", whole),
        "percent_of_edges_within": _Column(
            f"Edges within the same {' or '.join(attributes) or 'class'}", percent
        ),
    }


def _cell(figure: Ranged, write: Callable[[float], str]) -> list[Component | str]:
    """The figure, and its range unless rounding makes that one number."""
    value, low, high = (None if number is None else write(number) for number in figure)
    if value is None:
        return ["–"]
    if low is None or low == high:
        return [value]
    return [value, " ", html.Span(f"({low.removesuffix('%')}–{high})", className="hint")]


def _notes(counted: Mapping[Series, list[Profile]]) -> list[str]:
    """Each remark once. One that holds for only some rows names their records, or else them."""
    holds: dict[str, list[Series]] = {}
    for series, profiles in counted.items():
        for remark in remarks(series, profiles):
            holds.setdefault(remark, []).append(series)
    notes = [_RANGES] if any(len(profiles) > 1 for profiles in counted.values()) else []
    for remark, rows in holds.items():
        rest = {each.scene.source.title for each in counted if each not in rows}
        names = (
            row.name if row.scene.source.title in rest else row.scene.source.title for row in rows
        )
        notes.append(f"{'; '.join(dict.fromkeys(names))}: {remark}" if rest else remark)
    return notes
