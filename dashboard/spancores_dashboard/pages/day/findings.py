"""The card beside the heatmap while nothing is selected, and the null model's verdict.

The verdict is a piece of its own. The styles set it at the foot of the card, or under the heatmap
while the inspector has the card's place, so that it is always shown, and only once.
"""

from collections.abc import Iterable
from typing import Any

from dash import html
from dash.development.base_component import Component

from spancores_dashboard.components import progress
from spancores_dashboard.components.card import card
from spancores_dashboard.components.controls import small_button
from spancores_dashboard.components.props import Props, leads_to
from spancores_dashboard.state import ranges
from spancores_dashboard.state.people.circles import circles_of
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words import findings, narrative, verdicts
from spancores_dashboard.state.words.findings import Finding

_OF_THE_DAYS = ("tightest", "longest", "within")
_NOTHING = "No contact here lasts the minimum span. Lower it, or choose a longer window."


def layout() -> Component:
    """A definition, and a place for each finding."""
    links = [_link(topic) for topic in (*_OF_THE_DAYS, "circles")]
    return card(
        "What happened",
        html.P(findings.DEFINITION, className="hint"),
        html.P(id="no-findings"),
        html.Div(links),
        html.P(id="findings-terms", className="hint"),
        html.P(id="findings-note", className="hint"),
        html.P("Click the heatmap to see who it was, or drag to zoom.", className="hint invite"),
        id="findings",
    )


def verdict_layout() -> Component:
    """The verdict, with its caveats and all that starts, follows or stops the reshuffles."""
    size = {"size": "compact-xs"}
    parts = [
        html.Div([_link("chance"), html.P(id="caveats")], id="verdict", role="status"),
        progress.layout(small_button("Cancel", id="cancel", **size, **leads_to(bands=False))),
        small_button("Run the reshuffles", id="resume", **size, **leads_to(bands=None)),
        small_button("", id="run-more", **size),
    ]
    return html.Div(parts, id="chance", hidden=True)


def render(scene: Scene) -> Props:
    """The findings of the days shown, and the verdict."""
    view = scene.view
    ignored = narrative.ignored(scene, zoom=True, opening="These findings ignore")
    found, more = findings.of_the_days(scene), verdicts.run_more(scene)
    lasted = ranges.figures(scene.study, scene.windows, view.min_span).longest_span
    run_more = {"children": f"Run {more['reshuffles']:,} reshuffles"} if more else {}
    return {
        **_fill(_OF_THE_DAYS, found),
        **_fill(["chance"], [findings.verdict(scene)]),
        "no-findings": {"children": "" if lasted else _NOTHING},
        "findings-terms": {"children": findings.how_counted(scene)},
        "findings-note": {"children": ignored},
        "chance": {"hidden": not view.null},
        "caveats": {"children": " ".join(verdicts.caveats(scene))},
        "resume": {"display": "none" if view.bands else "block"},
        "run-more": run_more | leads_to(**more) | {"display": "block" if more else "none"},
    }


def render_circles(scene: Scene) -> Props:
    """The finding on circles. It can be slow, so the page asks for it last."""
    return _fill(["circles"], [findings.circles(scene)])


def waits(scene: Scene) -> list[Later[Any]]:
    """What a large record leaves to the background. The findings grow as it ends."""
    steadiness = [] if ranges.is_quick(scene) else [findings.steadiness_later(scene)]
    return [*steadiness, circles_of(scene)]


def _link(topic: str) -> Component:
    return html.Button(id=f"finding-{topic}", className="finding", hidden=True)


def _fill(topics: Iterable[str], found: Iterable[Finding | None]) -> Props:
    """The links of `topics`. Those that nothing was `found` on are hidden."""
    props: Props = {f"finding-{topic}": {"hidden": True, "children": ""} for topic in topics}
    for topic, text, link, gist in filter(None, found):
        before, _, after = text.partition(gist) if gist else (text, "", "")
        words = [before, html.B(gist), after]
        props[f"finding-{topic}"] = {"hidden": False, "children": words, **leads_to(**link)}
    return props
