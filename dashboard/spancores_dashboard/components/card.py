"""The card that gives every chart its title, caption, export, and empty and loading states."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.components.controls import icon_button, small_button
from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.drawing.theme import DARK, LIGHT, Style
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene

_NARROWEST = 240


def card(
    title: str,
    *body: Component,
    actions: Sequence[Component] = (),
    title_id: str | None = None,
    **props: Any,
) -> Component:
    """A titled box. With a `title_id`, the page can rewrite its title."""
    heading = html.H2(title, id=title_id) if title_id else html.H2(title)
    head = html.Header([heading, html.Div(list(actions), className="actions")])
    return html.Section([head, *body], **{"className": "card", **props}, **labelled(title))


def chart_card(
    chart: Chart,
    *,
    actions: Sequence[Component] = (),
    above: Sequence[Component] = (),
    below: Sequence[Component] = (),
) -> Component:
    """A card for `chart`, with more `actions` in its head and more content around the figure."""
    return card(
        chart.title,
        *above,
        *plot(chart),
        *below,
        caption(chart),
        actions=[*actions, export_button(chart)],
        title_id=f"{chart.name}-title",
        id=f"{chart.name}-card",
    )


def charts_in(layout: Sequence[Component], *, but: Sequence[Chart] = ()) -> list[Chart]:
    """The charts that have a `chart_card` in `layout`, so that placing a card is all it takes."""
    ids = list(html.Div(list(layout)))  # Iterating over a component gives the ids within it.
    names = (id.removesuffix("-card") for id in ids if str(id).endswith("-card"))
    return [CHARTS[name] for name in names if name in CHARTS and CHARTS[name] not in but]


def work_of(charts: Sequence[Chart], scene: Scene) -> list[Later[Any]]:
    """The background work that these `charts` show."""
    return [later for chart in charts for later in chart.waits(scene)]


def show_all(charts: Sequence[Chart], scene: Scene) -> Props:
    """Fill the cards of all these `charts`."""
    return {id: props for chart in charts for id, props in show(chart, scene).items()}


def plot(chart: Chart) -> list[Component]:
    """The figure, under a line on its subject. Until it comes, a grey box holds its place."""
    graph = html.Div(id=chart.name, className="figure")
    message = html.P(id=f"{chart.name}-empty", className="empty")
    return [
        html.P(id=f"{chart.name}-subject", className="subject"),
        html.Div(
            [graph, message],
            id=f"{chart.name}-plot",
            className="plot loading",
            style={"--height": f"{chart.height}px"},
        ),
    ]


def caption(chart: Chart) -> Component:
    """How to read the figure. `show` writes it if it depends on what is drawn."""
    fixed = chart.caption if isinstance(chart.caption, str) else None
    return html.P(fixed, id=f"{chart.name}-caption", className="caption")


def export_button(chart: Chart) -> Component:
    """Two joined buttons: one opens the export dialog, and one adds the chart to the sheet."""
    opens: dict[str, Any] = {"data-export": chart.name, **labelled(f"Export: {chart.title}")}
    adds: dict[str, Any] = {"data-add-to-sheet": chart.name, "disabled": True}
    export = small_button("Export", id=f"{chart.name}-export", disabled=True, **opens)
    add = icon_button("plus", "Add to sheet", id=f"{chart.name}-add", size=26, **adds)
    return html.Div([export, add], className="joined")


def show(chart: Chart, scene: Scene) -> Props:
    """Fill the card of `chart`, for the width that it has in the browser."""
    width = max(scene.widths.get(chart.name, Style.width), _NARROWEST)
    style = Style(DARK if scene.view.theme == "dark" else LIGHT, width)
    props: Props = {}
    subject = message = ""
    try:
        figure = chart.draw(scene, style).to_plotly_json()
        subject = chart.describe(scene)
        figure["layout"].setdefault("height", chart.height)
        props[chart.name] = {"figure": figure}
        if callable(chart.caption):
            props[f"{chart.name}-caption"] = {"children": chart.caption_in(scene)}
    except NothingToDrawError as reason:
        message = str(reason)
    if chart.title_for:
        props[f"{chart.name}-title"] = {"children": chart.title_in(scene)}
    return props | {
        f"{chart.name}-plot": {"className": "plot blank" if message else "plot"},
        f"{chart.name}-empty": {"children": message},
        f"{chart.name}-subject": {"children": subject},
        f"{chart.name}-export": {"disabled": bool(message)},
        f"{chart.name}-add": {"disabled": bool(message)},
    }
