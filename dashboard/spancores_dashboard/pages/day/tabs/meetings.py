"""Which groups come back? The circles, and when any chosen people were together on every day."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores.analysis.findings.circles import LEAST_DAYS
from spancores.wording import counted
from spancores_dashboard.charts.people import circles, meeting_tables
from spancores_dashboard.charts.people.meetings import MEETINGS
from spancores_dashboard.components.card import card, chart_card
from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.components.table import (
    Table,
    interval_column,
    members_column,
    number_column,
    rows_note,
    table_downloads,
    text_column,
)
from spancores_dashboard.pages.day.tabs.people import choices
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.people.circles import circles_of
from spancores_dashboard.state.people.meetings import chosen, together
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words import narrative

_CIRCLES, _MEETINGS = Table("circle-rows", "circles_"), Table("meeting-rows", "meetings_")


def _layout() -> list[Component]:
    picker = dmc.MultiSelect(
        id="together",
        placeholder="Add a person",
        searchable=True,
        clearable=True,
        limit=50,
        clearButtonProps={"aria-label": "Drop everyone"},
        **labelled("People to find together"),
    )
    return [_circles_card(), chart_card(MEETINGS, above=[picker]), _meetings_fold()]


def _circles_card() -> Component:
    rows = _CIRCLES.layout(202, "No circle passes the filters.")
    files = html.Div(
        list(table_downloads(circles.CIRCLES.name, "the circles")),
        id="circle-files",
        className="actions",
    )
    return card(
        "Which groups come back?",
        html.P(id="circles-subject", className="subject"),
        html.Div(rows, id="circle-list"),
        html.P(id="circles-note", className="caption"),
        actions=[files],
    )


def _meetings_fold() -> Component:
    files = [
        html.Span("Occasions", className="hint"),
        *table_downloads(meeting_tables.OCCASIONS.name, "the occasions"),
        html.Span("Meetings", className="hint"),
        *table_downloads(meeting_tables.MEETING_TABLE.name, "the meetings"),
    ]
    content = [
        _MEETINGS.layout(250, "There is nothing to list."),
        html.P(id="meeting-rows-note", className="caption"),
        html.Div(files, className="actions"),
    ]
    parts = [html.Summary(id="meeting-list-title"), html.Div(content, className="stack")]
    return html.Details(parts, id="meeting-list", className="card folded", hidden=True)


def _render(scene: Scene) -> Props:
    people = chosen(scene)
    any_found = bool(people) and not together(scene).meetings.is_empty()
    props: Props = {
        "together": {"data": choices(scene, people), "value": people},
        "meeting-list": {"hidden": not any_found},
    }
    return props | _circles(scene) | (_meetings(scene) if any_found else {})


def _circles(scene: Scene) -> Props:
    later, view = circles_of(scene), scene.view
    found = later.result
    is_empty = found is None or found.is_empty()
    note = (
        "A circle is three or more people who were close-knit: each in contact with at least two "
        f"of the others, for {narrative.lasting(scene, view.min_span)} or more at a stretch."
    )
    props: Props = {"circle-list": {"hidden": is_empty}, "circle-files": {"hidden": is_empty}}
    if found is None:
        subject = f"{later.label}…"
    elif scene.graph.days.height < LEAST_DAYS:
        subject = "This record has only one day, so no group can come back on another"
    elif is_empty:
        subject = "No circle held together on two or more days"
    else:
        subject = (
            f"{counted(found.height, 'circle')} held together on two or more days of the record"
        )
        subject = ". ".join(filter(None, [subject, narrative.ignored(scene)]))
        attribute = scene.colour[0]
        columns = [
            members_column() | {"flex": 3},
            *([text_column("made_of", attribute.capitalize(), flex=2)] if attribute else []),
            number_column("size", "Size", minWidth=76),
            number_column("days", "Days", minWidth=80),
            number_column("minutes", "Minutes", ",.1~f"),
        ]
        shown, passing = _CIRCLES.filled(view, circles.cells(scene, found), columns)
        props |= shown
        note += f" Circles may overlap. {rows_note(passing, 'Click one to see when it met.')}"
    return props | {"circles-subject": {"children": subject}, "circles-note": {"children": note}}


def _meetings(scene: Scene) -> Props:
    every, unit = meeting_tables.cells(scene)
    measured = number_column("measured_minutes", "Measured (min)", ",.1~f", minWidth=140)
    columns = [
        interval_column(minWidth=10 + 7 * max(map(len, every["interval"]))),
        number_column("span", unit.title, ",.1~f", minWidth=112),
        *([] if every["measured_minutes"].has_nulls() else [measured]),
        number_column("order", "Order", minWidth=84),
        number_column("size", "Size", minWidth=76),
        text_column("joined", "Joined", minWidth=108),
        members_column(),
    ]
    shown, passing = _MEETINGS.filled(scene.view, every, columns)
    note = (
        "A meeting is one group that held them. A short, tight one often lies within a longer, "
        f"looser one, so their spans do not add up. {rows_note(passing)}"
    )
    return shown | {
        "meeting-rows-note": {"children": note},
        "meeting-list-title": {
            "children": f"In detail: {counted(every.height, 'meeting')} within these times"
        },
    }


TAB = Tab(
    name="meetings",
    label="Who meets again",
    layout=_layout,
    render=_render,
    fields=["together"],
    selects=True,
    waits=lambda scene: [circles_of(scene)],
)
