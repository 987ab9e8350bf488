"""The one dialog that exports any charts. The browser draws them, and the server converts them."""

from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, ctx, dcc, html
from dash.development.base_component import Component

from spancores.errors import InputError
from spancores.wording import counted
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.components.controls import icon, in_browser, segments, small_button
from spancores_dashboard.export.fonts import lacking
from spancores_dashboard.export.notes import marked
from spancores_dashboard.export.sheet import SIZES, Sheet, compose, words
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.workspace import Workspace

_FORMATS = {"pdf": "PDF", "svg": "SVG", "png-300": "PNG 300 dpi", "png-600": "PNG 600 dpi"}
_MOST_CHARTS = 12


def layout() -> Component:
    """The dialog, closed."""
    sizes = [{"value": name, "label": size.label} for name, size in SIZES.items()]
    sizes.append({"value": "custom", "label": "Custom size"})
    millimetres = {"suffix": " mm", "debounce": 400, "allowNegative": False}
    colours = {"colour": "Colour", "grey": "Print greyscale"}
    across = {str(count): f"{count} across" for count in (1, 2, 3)}
    options = [
        dmc.MultiSelect(
            id="export-charts",
            label="Charts",
            description="Add more for panels (a), (b), …",
            data=[{"value": name, "label": chart.title} for name, chart in CHARTS.items()],
            maxValues=_MOST_CHARTS,
            hidePickedOptions=True,
            searchable=True,
        ),
        html.Div(
            segments("export-across", "Panels in a row", across, value="2", fullWidth=True),
            id="export-several",
            hidden=True,
        ),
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
        dmc.Checkbox(id="export-selection", label="Mark the selected span-core", checked=False),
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
        html.P(id="export-warning", className="warning", role="alert"),
    ]
    body = [html.Div(preview, className="preview"), html.Div(options, className="options")]
    dialog = dmc.Modal(
        html.Div(body, className="export"),
        id="export-dialog",
        title="Export figure",
        size=1060,
        closeButtonProps={"aria-label": "Close"},
    )
    return html.Div([dialog, dcc.Store(id="export-request"), dcc.Store(id="export-figure")])


def _drawn(scene: Scene, options: dict[str, Any]) -> dict[str, Any]:
    """The figures of the sheet that `options` ask for, and what the dialog says of it."""
    charts, size = [CHARTS[name] for name in options["charts"]], options["size"]
    if not charts:
        raise InputError("Choose a chart.")
    sheet = SIZES[size] if size in SIZES else Sheet.custom(options["width"], options["height"])
    for chart in charts:
        chart.finish(scene)
    parts = compose(
        charts,
        scene,
        sheet,
        title=options["title"],
        across=int(options["across"]),
        grey=options["colours"] == "grey",
        notes=options["notes"],
        selection=options["selection"],
    )
    whole = parts[0].figure.layout
    height = sheet.width * whole.height / whole.width
    warnings = [lacking(words(part.figure for part in parts))]
    if left_out := sum(part.left_out for part in parts):
        warnings.append(f"There is no room for {counted(left_out, 'label')} at this size.")
    return {
        "parts": [part._asdict() for part in parts],
        "millimetres": sheet.width,
        "status": f"{sheet.width:.0f} × {height:.0f} mm, with text of {sheet.text_points:g} pt",
        "warning": " ".join(filter(None, warnings)),
        "markable": any(marked(chart, scene) for chart in charts),
    }


def register(app: Dash, workspace: Workspace) -> None:
    """Open on a card's request, and redraw the preview as the options change."""

    @app.callback(
        Output("export-dialog", "opened"),
        Output("export-dialog", "keepMounted"),
        Output("export-charts", "value"),
        Input("export-request", "data"),
        prevent_initial_call=True,
    )
    def open_dialog(request: dict[str, Any]) -> tuple[bool, bool, list[str]]:
        """Building its controls would delay the page. Once built, they keep their values."""
        return True, True, [request["chart"]]

    @app.callback(
        Output("export-title", "value"),
        Input("export-request", "data"),
        Input("export-charts", "value"),
        State("export-title", "value"),
        prevent_initial_call=True,
    )
    def entitle(_: object, names: list[str], title: str | None) -> str:
        """One chart lends the sheet its title, unless the user has typed another."""
        lent = ("", *(chart.title for chart in CHARTS.values()))
        if title and title not in lent and "export-request.data" not in ctx.triggered_prop_ids:
            return title
        return CHARTS[names[0]].title if len(names) == 1 else ""

    values = ("charts", "across", "title", "size", "width", "height", "colours")
    options = {name: Input(f"export-{name}", "value") for name in values}
    options |= {name: Input(f"export-{name}", "checked") for name in ("notes", "selection")}

    @app.callback(
        Output("export-figure", "data"),
        Output("export-custom", "hidden"),
        Output("export-several", "hidden"),
        inputs={"request": Input("export-request", "data"), "options": options},
        running=[(Output("export-save", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def draw(request: dict[str, Any], options: dict[str, Any]) -> tuple[dict[str, Any], bool, bool]:
        drawn: dict[str, Any]
        try:
            drawn = _drawn(workspace.scene(request["query"]), options)
        except InputError as error:
            drawn = {"error": str(error)}
        names = options["charts"]
        return drawn | {"charts": names}, options["size"] in SIZES, len(names) < 2

    in_browser(app, "spancores.preview(value)", Input("export-figure", "data"))
    for kind in ("csv", "xlsx"):
        in_browser(app, f"spancores.saveNumbers('{kind}')", Input(f"export-{kind}", "n_clicks"))
    app.clientside_callback(  # type: ignore[no-untyped-call]
        "function (_, format) { spancores.saveFigure(format); }",
        Input("export-save", "n_clicks"),
        State("export-format", "value"),
        prevent_initial_call=True,
    )
