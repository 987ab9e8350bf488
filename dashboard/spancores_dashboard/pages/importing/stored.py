"""The list of imported data sets, where they are renamed and deleted."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, ctx, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from spancores.datasets.imports import Imported, find_imported, imported
from spancores.errors import InputError
from spancores.folders import data_folder
from spancores_dashboard.components.binding import in_browser
from spancores_dashboard.components.card import card
from spancores_dashboard.components.menu import menu
from spancores_dashboard.components.props import labelled


def layout() -> Component:
    """The card, as the imports are now."""
    where = html.P(
        f"They are kept in {data_folder()}. Edit a name to change it.", className="caption"
    )
    rows = html.Div(_rows(), id="stored", className="stack")
    return card("Imported data sets", rows, where, dcc.Store(id="deleted"))


def register(app: Dash) -> None:
    """Rename and delete. Deleting the open data set opens the latest import, or the default."""

    @app.callback(
        Output("stored", "children"),
        Output("deleted", "data"),
        Input({"rename": ALL}, "value"),
        Input({"delete": ALL}, "n_clicks"),
        prevent_initial_call=True,
    )
    def edit(*_: Any) -> tuple[list[Component], Any]:
        if len(ctx.triggered) != 1 or (value := ctx.triggered[0]["value"]) is None:
            raise PreventUpdate
        ((action, key),) = ctx.triggered_id.items()
        entry = find_imported(key)
        try:
            if entry and action == "delete":
                entry.delete()
                latest = next((other.key for other in reversed(imported()[0])), None)
                return _rows(), {"key": key, "instead": {"data": latest, "window": None}}
            if entry and value == entry.title:
                raise PreventUpdate
            if entry:
                entry.rename(value)
        except InputError as error:
            return _rows(str(error)), no_update
        return _rows(), no_update

    leave = "if (value && value.key === spancores.query().data) spancores.change(value.instead)"
    in_browser(app, leave, Input("deleted", "data"))


def _rows(*errors: str) -> list[Component]:
    entries, problems = imported()
    rows = [_row(entry) for entry in entries] or [html.P("None yet.", className="hint")]
    return [*rows, *(html.P(text, className="banner warning") for text in (*errors, *problems))]


def _row(entry: Imported) -> Component:
    files = [*entry.contact_files, *filter(None, [entry.people_file])]
    name = dmc.TextInput(
        id={"rename": entry.key},
        value=entry.title,
        description=", ".join(file.name for file in files),
        debounce=True,
        **labelled("Name"),
    )
    confirm = dmc.MenuItem("Delete for good", id={"delete": entry.key}, color="red")
    delete = menu("Delete", [confirm])
    show = html.A(
        "Show", href=f"./?data={entry.key}", className="button", **labelled(f"Show {entry.title}")
    )
    return html.Div([name, show, delete], className="row")
