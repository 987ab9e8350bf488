"""The spread page: what an outbreak would do on these contacts, and what would help."""

from collections.abc import Iterable, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores.record.durations import format_duration, parse_duration
from spancores.record.periods import clauses
from spancores.spreading.names import CAVEAT
from spancores.spreading.verdicts import probability, what_helped
from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.charts.spread.actions import ACTIONS
from spancores_dashboard.charts.spread.ranking import RANKING
from spancores_dashboard.charts.spread.removals import REMOVALS
from spancores_dashboard.charts.spread.sizes import SIZES
from spancores_dashboard.components import progress
from spancores_dashboard.components.binding import edits
from spancores_dashboard.components.card import card, chart_card, charts_in, show
from spancores_dashboard.components.controls import icon, small_button
from spancores_dashboard.components.props import Props, downloads, leads_to
from spancores_dashboard.components.title import title
from spancores_dashboard.pages.page import Page
from spancores_dashboard.state.running.later import next_task
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.spread import Spread
from spancores_dashboard.state.view import ALL_DAY

_INFECTIOUS = ["1 h", "6 h", "1 d", "2 d", "4 d", "7 d", "14 d"]
_SHARES = (0.05, 0.1, 0.2, 0.3, 0.4, 0.5)
_RUNS = (1000, 5000, 20_000, 100_000)


def _layout() -> list[Component]:
    typed = {"debounce": True, "filter": {"function": "everyOption"}}
    number = {"allowNegative": False, "debounce": 500}
    seed = {"allowDecimal": False, **number, **edits("seed")}
    controls = [
        dmc.Autocomplete(id="infectious", label="Infectious for", data=_INFECTIOUS, **typed),
        dmc.NumberInput(id="contagious", label="Contagious (× threshold)", step=0.5, **number),
        dmc.Select(id="share", label="Edges removed", allowDeselect=False),
        dmc.Select(
            id="apart", label="Keep apart by", allowDeselect=False, placeholder="No attributes"
        ),
        dmc.Autocomplete(id="during", label="Apart during", placeholder="12:00-14:00", **typed),
        dmc.Select(id="runs", label="Outbreaks", allowDeselect=False),
        dmc.NumberInput(id="outbreak-seed", label="Seed", **seed),
    ]
    cancel = small_button("Cancel", size="compact-xs", **leads_to(simulate=False))
    resume = small_button("Simulate", id="resume", display="none", **leads_to(simulate=None))
    report = small_button(
        "Report with this page",
        id="spread-report",
        leftSection=icon("save"),
        **downloads("report.html", spread="on"),
    )
    summary = card(
        "What would help?",
        html.P(id="helped", role="status"),
        html.P(CAVEAT, className="banner warning"),
        html.Div(controls, className="settings"),
        html.P(id="transmission", className="hint"),
        actions=[progress.layout(cancel), resume, report],
    )
    rows = [
        summary,
        chart_card(ACTIONS),
        html.Div([chart_card(RANKING), chart_card(SIZES)], className="columns"),
        chart_card(REMOVALS),
    ]
    return [html.Div(html.Div(id="title"), className="lead"), html.Div(rows, className="stack")]


def _summary(scene: Scene) -> Props:
    view, spread = scene.view, Spread(scene)
    comparison, apart = spread.comparison.result, spread.apart
    missing = next_task(Spread(scene.changed(simulate=True)).work()) is not None
    if comparison:
        helped = what_helped(comparison, scene.graph)
    else:
        helped = spread.obstacle or ("Simulating outbreaks…" if view.simulate else "Cancelled.")
    subtitle = "How far would an infection spread on these contacts, and on fewer of them?"
    return _shown(scene, ACTIONS) | {
        "title": {"children": title(scene, subtitle, cleaned=view.clean)},
        "infectious": {"value": format_duration(parse_duration(view.infectious))},
        "contagious": {"value": view.contagious},
        "share": _menu(_SHARES, view.share, [f"{100 * n:g}%" for n in (*_SHARES, view.share)]),
        "runs": _menu(_RUNS, view.runs, [f"{n:,}" for n in (*_RUNS, view.runs)]),
        "apart": {
            "data": scene.graph.attributes,
            "value": apart and apart.attribute,
            "disabled": not apart,
        },
        "during": {
            "data": list(dict.fromkeys([ALL_DAY, *clauses(scene.periods)])),
            "value": view.during or ALL_DAY,
            "disabled": not apart,
        },
        "outbreak-seed": {"value": view.seed},
        "transmission": {"children": _transmission(spread)},
        "helped": {"children": helped},
        "resume": {"display": "block" if missing and not view.simulate else "none"},
        "spread-report": {"disabled": missing or bool(spread.obstacle)},
    }


def _menu(usual: Iterable[float], chosen: float, labels: Sequence[str]) -> dict[str, Any]:
    """A menu of the `usual` numbers and the `chosen` one, which a link may have set to any."""
    named = sorted(dict(zip((*usual, chosen), labels, strict=True)).items())
    return {"data": [{"value": str(n), "label": text} for n, text in named], "value": str(chosen)}


def _transmission(spread: Spread) -> str:
    start = spread.start.result
    if start is None or start.obstacle:
        return ""
    is_capped = start.threshold * spread.view.contagious > 1
    capped = ", which is as high as it goes" if is_capped else ""
    least = spread.study.settings.min_contact
    counts = f"{format_duration(least)} of contact" if least else "one signal"
    return (
        f"Each window of {format_duration(spread.view.width)} in contact infects with probability "
        f"{probability(start.transmission)}{capped}; the threshold is "
        f"{probability(float(f'{start.threshold:.3g}'))}. A window with {counts} counts as much "
        f"as a full one. The record repeats every {format_duration(start.period)}."
    )


def _shown(scene: Scene, *charts: Chart) -> Props:
    """A chart that is still to come keeps its place, so that the page does not jump."""
    props: Props = {}
    for chart in charts:
        props |= show(chart, scene)
        if next_task(chart.waits(scene)):
            props[f"{chart.name}-plot"] = {"className": "plot loading"}
            props[f"{chart.name}-empty"] = {"children": ""}
    return props


_OTHERS = charts_in(_layout(), but=[ACTIONS])

PAGE = Page(
    path="/spread",
    title="Spread",
    layout=_layout,
    stages={"first": _summary, "details": lambda scene: _shown(scene, *_OTHERS)},
    waits=lambda scene: Spread(scene).work(),
)
