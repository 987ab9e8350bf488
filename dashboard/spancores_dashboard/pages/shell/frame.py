"""What surrounds every page: the header, the side panel, the messages and the credit."""

from collections.abc import Sequence
from typing import Any
from uuid import uuid4

import dash_mantine_components as dmc
from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from spancores.datasets.catalogue import catalogue
from spancores_dashboard.components import explainer
from spancores_dashboard.components.controls import icon, icon_button, small_button
from spancores_dashboard.components.menu import menu
from spancores_dashboard.components.props import Props, downloads, labelled
from spancores_dashboard.pages.page import Page
from spancores_dashboard.pages.shell import export_dialog, offer, sidebar
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import DEMO, FLAGSHIP

_THEME = {
    "primaryColor": "sea",
    "primaryShade": {"light": 7, "dark": 6},
    "colors": {
        "sea": [
            *("#e8f4fb", "#d3e7f5", "#a6cdea", "#75b2df", "#4e9bd6"),
            *("#348cd0", "#1f7dc2", "#0f6aab", "#035a96", "#004d85"),
        ],
        "dark": [
            *("#e4e8ee", "#c3cad4", "#a0aab8", "#7d8898", "#424b5b"),
            *("#353d4b", "#262c37", "#1b1f27", "#13161c", "#0e1015"),
        ],
    },
    "fontFamily": "-apple-system, BlinkMacSystemFont, 'Segoe UI', 'Liberation Sans', sans-serif",
    "defaultRadius": 6,
    "respectReducedMotion": True,
    "components": {
        name: {"defaultProps": {"size": "xs"}}
        for name in ("Select", "MultiSelect", "Autocomplete", "NumberInput", "TextInput")
    },
}


def layout(pages: Sequence[Page], page: Component, opened: dict[str, Any]) -> Component:
    """One `page` in its frame, before any data. Each load gets a tab id of its own."""
    tab = uuid4().hex
    message = html.Div(
        [
            html.P(id="error-text"),
            html.A("Start afresh", href="./", className="afresh"),
            icon_button("close", "Dismiss", id="error-close", variant="subtle"),
        ],
        id="error",
        role="alert",
        hidden=True,
    )
    # assets/updates.js changes these texts if the server is compiling.
    starting = html.Div(
        [
            html.P("Reading the data…", id="starting-text", role="status"),
            html.Progress(**labelled("Starting")),
            html.P(id="starting-progress", className="hint"),
        ],
        id="starting",
    )
    main = html.Main(
        [
            message,
            offer.layout(),
            starting,
            html.Div(id="warnings"),
            html.Div(page, id="page"),
            html.Footer(id="credit"),
        ],
        id="main",
        tabIndex=-1,
    )
    about = dmc.Modal(
        explainer.in_full(),
        id="about",
        title="What is a span-core?",
        size=600,
        closeButtonProps={"aria-label": "Close"},
    )
    provider: Component = dmc.MantineProvider(
        [
            html.A("Skip to the charts", href="#main", className="skip"),
            _header(pages),
            sidebar.layout(),
            main,
            about,
            export_dialog.layout(),
            dcc.Store(id="path"),
            dcc.Store(id="opened", data=opened | {"tab": tab}),
            dcc.Store(id="tab", data=tab),
        ],
        id="mantine",
        theme=_THEME,
    )
    return provider


def register(app: Dash) -> None:
    """Open the explanation from the header."""
    app.clientside_callback(  # type: ignore[no-untyped-call]
        "() => true",
        Output("about", "opened"),
        Input("about-open", "n_clicks"),
        prevent_initial_call=True,
    )


def render(scene: Scene) -> Props:
    """Everything outside the page."""
    source, flagship = scene.source, catalogue()[FLAGSHIP]
    warnings, report = scene.study.warnings, scene.study.contacts.report
    # Nobody can mend a published file, so what the reader says of one is a footnote.
    footnotes = report.warnings if source.licence else ()
    offered = flagship if source.key == DEMO and not flagship.available() else None
    credit: list[str | Component] = [f"{source.title}. {source.description} {source.citation} "]
    credit += [f"Licence: {source.licence}. "] if source.licence else []
    if source.link:
        credit.append(
            html.A("Publisher’s site", href=source.link, target="_blank", rel="noreferrer")
        )
    return {
        **sidebar.render(scene),
        **offer.render(offered, "This school is simulated. For a real one:"),
        "warnings": {
            "children": [
                html.P(text, className="banner warning")
                for text in warnings
                if text not in footnotes
            ]
        },
        "credit": {"children": [html.P(credit), html.P(" ".join([str(report), *footnotes]))]},
    }


def _header(pages: Sequence[Page]) -> Component:
    links = [
        html.A(page.title, href=f".{page.path}", id=f"nav-{page.title.lower()}") for page in pages
    ]
    brief = dmc.MenuItem("Brief report (3 pages at most)", **downloads("report.html", brief="on"))
    with_ids = dmc.MenuItem("Report with person ids", **downloads("report.html", ids="on"))
    report = [
        small_button("Report", leftSection=icon("save"), size="xs", **downloads("report.html")),
        menu("More reports", [brief, with_ids], icon("more")),
    ]
    tools = [
        small_button("What is a span-core?", id="about-open", variant="subtle", size="xs"),
        export_dialog.sheet_button(),
        html.Div(report, className="joined with-data"),
        icon_button("theme", "Switch between light and dark", id="theme-switch"),
    ]
    brand: list[str | Component] = [html.Img(src="assets/logo.svg", alt=""), "spancores"]
    return html.Header(
        [
            small_button("Settings", id="sidebar-switch", size="xs", **{"aria-expanded": "false"}),
            html.Span(brand, className="brand"),
            html.Nav(links, **labelled("Pages")),
            html.Div(tools, className="actions"),
        ],
        className="top",
    )
