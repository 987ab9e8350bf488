"""Put the Dash application together."""

from typing import Any
from urllib.parse import urlsplit

from dash import Dash, Input, Output, html
from dash.development.base_component import Component
from flask import Flask, has_request_context, request

from spancores_dashboard.components.controls import in_browser
from spancores_dashboard.pages import compare, spread
from spancores_dashboard.pages.cleaning import page as cleaning
from spancores_dashboard.pages.day import page as day
from spancores_dashboard.pages.importing import page as importing
from spancores_dashboard.pages.shell import export_dialog, frame, offer, sidebar
from spancores_dashboard.server import routes, updates
from spancores_dashboard.server.bare import bare_app
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.state.workspace import Workspace

PAGES = {
    page.path: page for page in (day.PAGE, compare.PAGE, cleaning.PAGE, spread.PAGE, importing.PAGE)
}


def create_app(workspace: Workspace, guard: Guard) -> Dash:
    """The dashboard over `workspace`, answering only the requests that `guard` admits."""
    app = bare_app(guard)
    server: Flask = app.server
    routes.register(server, workspace)

    # As a callback, each stage would pass through Dash's store several times on its way.
    @server.post("/update")
    def update() -> dict[str, Any]:
        question: updates.Request = request.get_json()
        return updates.answer(question, PAGES.get(question["path"], day.PAGE), workspace)

    app.layout = _layout

    outputs = Output("page", "children"), Output("opened", "data")
    app.callback(*outputs, Input("path", "data"), prevent_initial_call=True)(_open)
    in_browser(app, "spancores.opened(value)", Input("opened", "data"), at_start=True)
    frame.register(app)
    sidebar.register(app)
    offer.register(app, workspace.jobs)
    export_dialog.register(app, workspace)
    importing.register_reading(app, workspace.store)
    for page in PAGES.values():
        page.register(app)
    return app


def _layout() -> Component:
    """The frame, around the page that asks for it. After a wrong guess, the browser asks again."""
    address = urlsplit(request.headers.get("Referer", "") if has_request_context() else "")
    return frame.layout(list(PAGES.values()), *_open("/" + address.path.rpartition("/")[2]))


def _open(path: str) -> tuple[Component, dict[str, Any]]:
    """The layout of the page at `path`, and what updates.js must know of it."""
    page = PAGES.get(path, day.PAGE)
    # The key makes React build the page anew, and not reuse what another left in its place.
    layout = html.Div(page.layout(), key=path, className="stack")
    return layout, {"path": path, "stages": list(updates.stages(page)), "leads": page.leads}
