"""Build the Dash application from the pages, the plain routes and the guard."""

import mimetypes
from string import Template
from typing import Any
from urllib.parse import urlsplit

from dash import Dash, Input, Output, html
from dash.development.base_component import Component
from flask import Flask, has_request_context, request

from spancores.bundled import bundled_folder
from spancores_dashboard.components.binding import bind, in_browser
from spancores_dashboard.pages import spread
from spancores_dashboard.pages.cleaning import page as cleaning
from spancores_dashboard.pages.compare import page as compare
from spancores_dashboard.pages.day import page as day
from spancores_dashboard.pages.day.panel import TABS
from spancores_dashboard.pages.importing import page as importing
from spancores_dashboard.pages.shell import export_dialog, frame, offer, sidebar
from spancores_dashboard.server import plotly_script, routes, updates
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.server.prefix import without_prefix
from spancores_dashboard.state.workspace import Workspace

PAGES = {
    page.path: page for page in (day.PAGE, compare.PAGE, cleaning.PAGE, spread.PAGE, importing.PAGE)
}

_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}

# The HTML around the app. Dash fills in the {%fields%}, and `_empty_app` the $fields.
_INDEX = Template("""<!DOCTYPE html>
<html lang="en">
<head>
{%metas%}
<title>spancores</title>
<script id="plotly" async src="$prefix$plotly"></script>
<link rel="icon" href="${prefix}assets/logo.svg">
{%css%}
</head>
<body data-prefix="$prefix">{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>""")


def create_app(workspace: Workspace, guard: Guard) -> Dash:
    """The dashboard for the data in `workspace`. It answers only requests that `guard` allows."""
    app = _empty_app(guard.prefix)
    server: Flask = app.server
    server.wsgi_app = without_prefix(server.wsgi_app, guard.prefix)  # type: ignore[method-assign,assignment]
    guard.protect(server)
    routes.register(server, workspace)
    plotly_script.register(server)

    # This is a plain route because a Dash callback's reply would pass through Dash's store in the
    # browser several times, which is slow for figures.
    @server.post("/update")
    def update() -> dict[str, Any]:
        question: updates.Request = request.get_json()
        return updates.answer(question, PAGES.get(question["path"], day.PAGE), workspace)

    # If the server is down, Dash drops a callback without a word. So each one checks on it first.
    app.renderer = "new DashRenderer({ request_pre: () => spancores.checkServer() });"
    app.layout = _layout

    outputs = Output("page", "children"), Output("opened", "data")
    app.callback(*outputs, Input("path", "data"), prevent_initial_call=True)(_open)
    in_browser(app, "spancores.opened(value)", Input("opened", "data"), at_start=True)
    frame.register(app)
    offer.register(app, workspace.jobs)
    export_dialog.register(app, workspace)
    importing.register(app, workspace.store)
    layouts = [page.layout() for page in PAGES.values() if page.stages]
    bind(app, [sidebar.layout(), *layouts, *(tab.layout() for tab in TABS.values())])
    return app


def _empty_app(prefix: str) -> Dash:
    """A Dash app with our scripts and styles but no pages, which browsers reach under `prefix`."""
    # Some Windows registries call these plain text, which a browser would refuse to use.
    for extension, kind in _TYPES.items():
        mimetypes.add_type(kind, extension)
    return Dash(
        __name__,
        assets_folder=str(bundled_folder("spancores_dashboard", "assets")),
        index_string=_INDEX.substitute(prefix=prefix, plotly=plotly_script.ADDRESS),
        requests_pathname_prefix=prefix,
        routes_pathname_prefix="/",
        title="spancores",
        update_title=None,
        suppress_callback_exceptions=True,  # Only one page is in the layout at a time.
        add_log_handler=False,
        enable_mcp=False,
    )


def _layout() -> Component:
    """The first layout of a tab: the frame, with the page that the tab's address names inside it.

    Dash's request for the layout names that address only in its Referer header. If the header is
    missing, this gives the day page, and the browser then asks for the right one.
    """
    address = urlsplit(request.headers.get("Referer", "") if has_request_context() else "")
    return frame.layout(list(PAGES.values()), *_open("/" + address.path.rpartition("/")[2]))


def _open(path: str) -> tuple[Component, dict[str, Any]]:
    """The layout of the page at `path`, and the stages that assets/updates.js must ask for."""
    page = PAGES.get(path, day.PAGE)
    # Without the key, React would reuse the previous page's elements for this one.
    layout = html.Div(page.layout(), key=path, className="stack")
    return layout, {"path": path, "stages": list(updates.stages(page)), "leads": page.leads}
