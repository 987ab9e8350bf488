"""The side panel's periods to shade: typed one to a line, or taken from the suggested phases."""

from itertools import pairwise

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores.analysis.findings.phases import phase_bounds
from spancores.errors import InputError
from spancores.record.durations import HOUR, MINUTE
from spancores.record.periods import clauses
from spancores_dashboard.components.controls import small_button
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached

_USUAL_PHASES = 5


def layout() -> list[Component]:
    """The periods, and under them the suggestions once the user has asked for those."""
    typed = dmc.Textarea(
        id="periods",
        label="Periods to shade",
        placeholder="Lunch 12:00-14:00",
        size="xs",
        autosize=True,
        debounce=True,
        spellCheck=False,
    )
    asks = leads_to(phases=_USUAL_PHASES)
    ask = html.Button("Suggest", id="suggest-phases", className="link", **asks)
    count = dmc.NumberInput(
        id="phases",
        suffix=" suggested phases",
        min=2,
        max=12,
        allowDecimal=False,
        debounce=350,
        **labelled("Number of phases"),
    )
    choices = [
        small_button("Dismiss", **leads_to(phases=None)),
        small_button("", id="accept-phases", variant="light"),
    ]
    suggestions = [
        count,
        html.P(id="phases-times"),
        html.P(id="phases-note", className="hint"),
        html.Div(choices, className="actions"),
    ]
    return [
        html.Div([typed, ask], className="periods"),
        html.Div(suggestions, id="suggestions", hidden=True),
    ]


def render(scene: Scene) -> Props:
    """The periods, and any suggestions."""
    count = scene.view.phases
    props: Props = {
        "periods": {"value": "\n".join(clauses(scene.periods))},
        "suggest-phases": {"hidden": count is not None},
        "suggestions": {"hidden": count is None},
    }
    if count is None:
        return props
    try:
        times = _suggested(scene.study, count)
        note = (
            "One timetable for all the days, cut where the pairs in contact change most, even if "
            "they change little. You can rename the phases afterwards."
        )
    except InputError as refusal:
        times, note = [], str(refusal)
    named = ",".join(f"Phase {n} {hours}" for n, hours in enumerate(times, start=1))
    return props | {
        "phases": {"value": count},
        "phases-times": {"children": [html.Span(hours.replace("-", "–")) for hours in times]},
        "phases-note": {"children": note},
        "accept-phases": {
            "children": "Use these instead" if clauses(scene.periods) else "Use these",
            "disabled": not times,
            **leads_to(periods=named, phases=None),
        },
    }


@cached
def _suggested(study: Study, count: int) -> list[str]:
    """The times of each phase as a period has them, which is in whole minutes."""
    bounds = phase_bounds(study.graph, count)
    times = [f"{time // HOUR:02}:{time % HOUR // MINUTE:02}" for time in bounds]
    return [f"{start}-{end}" for start, end in pairwise(times)]
