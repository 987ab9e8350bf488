"""Put the Dash application together."""

import mimetypes
from typing import Any

from dash import Dash, Input, Output, html
from dash.development.base_component import Component
from flask import Flask, request

from spancores.bundled import bundled_folder
from spancores_dashboard.components.controls import in_browser
from spancores_dashboard.pages import compare, spread
from spancores_dashboard.pages.cleaning import page as cleaning
from spancores_dashboard.pages.day import page as day
from spancores_dashboard.pages.importing import page as importing
from spancores_dashboard.pages.shell import export_dialog, frame, offer, sidebar
from spancores_dashboard.server import routes, updates
from spancores_dashboard.server.front import OPENING
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.state.workspace import Workspace

PAGES = {
    page.path: page for page in (day.PAGE, compare.PAGE, cleaning.PAGE, spread.PAGE, importing.PAGE)
}

_REST = """{%metas%}<link rel="icon" href="assets/logo.svg">{%css%}</head>
<body>{%app_entry%}{%config%}{%scripts%}{%renderer%}</body>
</html>"""
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def create_app(workspace: Workspace, guard: Guard) -> Dash:
    """The dashboard over `workspace`, answering only the requests that `guard` admits."""
    # Some Windows registries call these plain text, which a browser would refuse to use.
    for extension, kind in _TYPES.items():
        mimetypes.add_type(kind, extension)
    app = Dash(
        __name__,
        assets_folder=str(bundled_folder("spancores_dashboard", "assets")),
        index_string=OPENING + _REST,
        requests_pathname_prefix=guard.prefix,
        routes_pathname_prefix="/",
        title="spancores",
        update_title=None,
        suppress_callback_exceptions=True,  # Only one page is in the layout at a time.
        add_log_handler=False,
        enable_mcp=False,
    )
    server: Flask = app.server
    guard.protect(server)
    routes.register(server, workspace)

    # As a callback, each stage would pass through Dash's store several times on its way.
    @server.post("/update")
    def update() -> dict[str, Any]:
        question: updates.Request = request.get_json()
        return updates.answer(question, PAGES.get(question["path"], day.PAGE), workspace)

    app.layout = lambda: frame.layout(list(PAGES.values()))

    @app.callback(
        Output("page", "children"),
        Output("opened", "data"),
        Input("path", "data"),
        prevent_initial_call=True,
    )
    def open_page(path: str) -> tuple[Component, dict[str, Any]]:
        page = PAGES.get(path, day.PAGE)
        # The key makes React build the page anew, and not reuse what another left in its place.
        layout = html.Div(page.layout(), key=path, className="stack")
        return layout, {"path": path, "stages": list(updates.stages(page)), "leads": page.leads}

    in_browser(app, "spancores.start(value)", Input("tab", "data"), at_start=True)
    in_browser(app, "spancores.opened(value)", Input("opened", "data"))
    frame.register(app)
    sidebar.register(app)
    offer.register(app, workspace.jobs)
    export_dialog.register(app, workspace)
    importing.register_reading(app, workspace.store)
    for page in PAGES.values():
        page.register(app)
    return app
