"""The head of a page."""

from dash import html
from dash.development.base_component import Component

from spancores_dashboard.components.props import leads_to
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words import narrative


def title(scene: Scene, subtitle: str, *, cleaned: bool, filtered: bool = False) -> list[Component]:
    """The name of the data set, with what a reader must know about it and its page."""
    tags: list[Component] = []
    if scene.source.simulated:
        tags.append(html.Span("Simulated data", className="tag"))
    if cleaned:
        undo = html.Button("Switch off", className="link", **leads_to(clean=None))
        parts: list[str | Component] = [f"{narrative.cleaned(scene)}. ", undo]
        tags.append(html.Span(parts, className="tag"))
    if not filtered and (ignored := narrative.ignored(scene)):
        tags.append(html.Span(ignored, className="tag"))
    name = html.Div([html.H1(scene.source.name), *tags], className="name")
    return [name, html.P(subtitle, className="hint")]
