"""The one dialog that exports any figure. The browser draws it, and the server converts it."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from spancores.errors import InputError
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.components.controls import icon, in_browser, segments, small_button
from spancores_dashboard.export.sheet import SIZES, Sheet, finished
from spancores_dashboard.state.workspace import Workspace

_FORMATS = {"pdf": "PDF", "svg": "SVG", "png-300": "PNG 300 dpi", "png-600": "PNG 600 dpi"}


def layout() -> Component:
    """The dialog, closed."""
    sizes = [{"value": name, "label": size.label} for name, size in SIZES.items()]
    sizes.append({"value": "custom", "label": "Custom size"})
    millimetres = {"suffix": " mm", "debounce": 400, "allowNegative": False}
    colours = {"colour": "Colour", "grey": "Print greyscale"}
    options = [
        dmc.TextInput(id="export-title", label="Title", debounce=400),
        dmc.Select(
            id="export-size", label="Size", data=sizes, value="two-columns", allowDeselect=False
        ),
        html.Div(
            [
                dmc.NumberInput(id="export-width", label="Width", value=140, **millimetres),
                dmc.NumberInput(id="export-height", label="Height", value=100, **millimetres),
            ],
            id="export-custom",
            className="pair",
            hidden=True,
        ),
        segments("export-colours", "Colours", colours, value="colour", fullWidth=True),
        dmc.Checkbox(id="export-notes", label="Settings and credit under it", checked=True),
        segments("export-format", "Format", _FORMATS, value="pdf", fullWidth=True),
        dmc.Button("Save figure", id="export-save", leftSection=icon("save"), disabled=True),
        html.Div(
            [
                html.Span("Its numbers"),
                small_button("CSV", id="export-csv"),
                small_button("Excel", id="export-xlsx"),
            ],
            className="actions",
        ),
    ]
    preview = [
        html.Img(id="export-preview", alt="Preview of the export"),
        html.P(id="export-status", className="hint", role="status"),
    ]
    body = [html.Div(preview, className="preview"), html.Div(options, className="options")]
    dialog = dmc.Modal(
        html.Div(body, className="export"),
        id="export-dialog",
        title="Export figure",
        size=1060,
        keepMounted=True,
        closeButtonProps={"aria-label": "Close"},
    )
    return html.Div([dialog, dcc.Store(id="export-request"), dcc.Store(id="export-figure")])


def register(app: Dash, workspace: Workspace) -> None:
    """Open on a card's request, and redraw the preview as the options change."""

    @app.callback(
        Output("export-dialog", "opened"),
        Output("export-title", "value"),
        Input("export-request", "data"),
        prevent_initial_call=True,
    )
    def open_dialog(request: dict[str, Any]) -> tuple[bool, str]:
        return True, CHARTS[request["chart"]].title

    @app.callback(
        Output("export-figure", "data"),
        Output("export-custom", "hidden"),
        Input("export-request", "data"),
        Input("export-title", "value"),
        Input("export-size", "value"),
        Input("export-width", "value"),
        Input("export-height", "value"),
        Input("export-colours", "value"),
        Input("export-notes", "checked"),
        running=[(Output("export-save", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def draw(
        request: dict[str, Any],
        title: str,
        size: str,
        width: float | str,
        height: float | str,
        colours: str,
        notes: bool,
    ) -> tuple[dict[str, Any], bool]:
        try:
            sheet = SIZES[size] if size in SIZES else Sheet.custom(width, height)
            chart, scene = CHARTS[request["chart"]], workspace.scene(request["query"])
            figure = finished(chart, scene, sheet, title=title, grey=colours == "grey", notes=notes)
        except InputError as error:
            return {"error": str(error)}, size in SIZES
        width_mm, height_mm = sheet.millimetres(figure)
        status = f"{width_mm:.0f} × {height_mm:.0f} mm, with text of {sheet.text_points:g} pt"
        return {"figure": figure, "millimetres": width_mm, "status": status}, size in SIZES

    in_browser(app, "spancores.preview(value)", Input("export-figure", "data"))
    for kind in ("csv", "xlsx"):
        in_browser(app, f"spancores.saveNumbers('{kind}')", Input(f"export-{kind}", "n_clicks"))
    app.clientside_callback(  # type: ignore[no-untyped-call]
        "function (_, format) { spancores.saveFigure(format); }",
        Input("export-save", "n_clicks"),
        State("export-format", "value"),
        prevent_initial_call=True,
    )
