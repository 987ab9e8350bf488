"""The dialog that exports one chart, or the sheet. The browser draws, and the server converts.

The browser keeps the sheet's panels (`export.js`), and sends them with each request.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, dcc, html, no_update
from dash.development.base_component import Component

from spancores.errors import InputError
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.components.binding import in_browser
from spancores_dashboard.components.controls import icon, icon_button, segments, small_button
from spancores_dashboard.components.props import labelled
from spancores_dashboard.export.notes import marked, sheet_stem, unselected
from spancores_dashboard.export.panel import Panel, chart_named, letter, titles
from spancores_dashboard.export.sheet import SIZES, Sheet, compose, shortcomings
from spancores_dashboard.export.shell import command_line
from spancores_dashboard.state.workspace import Workspace

_FORMATS = {"pdf": "PDF", "svg": "SVG", "png-300": "PNG 300 dpi", "png-600": "PNG 600 dpi"}
_ACROSS = {"auto": "Auto", "1": "1 across", "2": "2 across", "3": "3 across"}

# The tab remembers the user's choice, so that a reload leaves the sheet as it was.
_KEPT: dict[str, Any] = {"persistence": True, "persistence_type": "session"}

# A panel as the browser keeps it: the name of its `chart`, the `query` of its view, and a `title`.
Stored = Mapping[str, Any]


def layout() -> Component:
    """The dialog, closed."""
    sizes = [{"value": name, "label": size.label} for name, size in SIZES.items()]
    sizes.append({"value": "custom", "label": "Custom size"})
    millimetres = {"suffix": " mm", "debounce": 400, "allowNegative": False, **_KEPT}
    colours = {"colour": "Colour", "grey": "Print greyscale"}
    wide = {"fullWidth": True, **_KEPT}
    several = [
        segments("export-across", "Panels in a row", _ACROSS, value="auto", **wide),
        dmc.Checkbox(
            id="export-shared", label="Share axes, colours and legend", checked=True, **_KEPT
        ),
    ]
    options = [
        html.Ol(id="export-panels", **labelled("Panels")),
        html.Div(several, id="export-several", className="options", hidden=True),
        dmc.TextInput(id="export-title", label="Title", debounce=400),
        dmc.Select(
            id="export-size",
            label="Size",
            data=sizes,
            value="two-columns",
            allowDeselect=False,
            **_KEPT,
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
        segments("export-colours", "Colours", colours, value="colour", **wide),
        dmc.Checkbox(
            id="export-notes", label="Settings and credit under it", checked=True, **_KEPT
        ),
        dmc.Checkbox(
            id="export-selection", label="Mark the selected span-core", checked=False, **_KEPT
        ),
        segments("export-format", "Format", _FORMATS, value="pdf", **wide),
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
        html.Details(
            [
                html.Summary("The command that makes it again"),
                html.Code(id="export-command"),
                html.P(id="export-folder", className="hint"),
            ]
        ),
    ]
    body = [html.Div(preview, className="preview"), html.Div(options, className="options")]
    dialog = dmc.Modal(
        html.Div(body, className="export"),
        id="export-dialog",
        size=1060,
        closeButtonProps={"aria-label": "Close"},
    )
    stores = [dcc.Store(id="export-request"), dcc.Store(id="export-figure")]
    return html.Div([dialog, *stores])


def sheet_button() -> Component:
    """Opens the dialog on the sheet. The browser shows it while the sheet has panels."""
    return small_button("Sheet", id="sheet-open", size="xs", variant="filled")


def _panels(workspace: Workspace, stored: Sequence[Stored]) -> list[Panel]:
    """The browser's panels. It names a record by its key alone, and never by a path."""
    panels = []
    for n, panel in enumerate(stored):
        try:
            chart, scene = chart_named(panel["chart"]), workspace.scene(panel["query"])
            scene.graph  # noqa: B018 (A record that cannot be cut is refused here, by its letter.)
        except InputError as error:
            raise InputError(f"Panel ({letter(n)}): {error}" if stored[1:] else error) from None
        panels.append(Panel(chart, scene, panel.get("title", "")))
    return panels


def _names(workspace: Workspace, stored: Sequence[Stored]) -> list[str]:
    """What the panels are called if the user gives them no title."""
    try:
        return titles([panel._replace(title="") for panel in _panels(workspace, stored)])
    except InputError:  # The preview says why. The user must still be able to remove the panel.
        names = (panel["chart"] for panel in stored)
        return [CHARTS[name].title if name in CHARTS else name for name in names]


def _row(n: int, count: int, title: str, name: str) -> Component:
    """A panel in the list, with its title and the buttons that move and remove it."""

    def button(symbol: str, label: str, action: str, *, disabled: bool = False) -> Component:
        does: dict[str, Any] = {"data-panel-action": action, "disabled": disabled}
        return icon_button(symbol, f"{label} ({letter(n)})", size=26, variant="subtle", **does)

    field = {"value": title, "placeholder": name, **labelled(f"Title of ({letter(n)})")}
    number: dict[str, Any] = {"data-panel": n}
    return html.Li(
        [
            html.Span(f"({letter(n)})"),
            dmc.TextInput(size="xs", **field),
            button("previous", "Move up", "up", disabled=n == 0),
            button("next", "Move down", "down", disabled=n == count - 1),
            button("close", "Remove", "remove"),
        ],
        **number,
    )


def _drawn(panels: Sequence[Panel], options: Mapping[str, Any]) -> dict[str, Any]:
    """The figures of the sheet that `options` ask for, and what the dialog says of it."""
    size, across = options["size"], options["across"]
    sheet = SIZES[size] if size in SIZES else Sheet.custom(options["width"], options["height"])
    markable = any(marked(chart, scene) for chart, scene, _ in panels)
    if not options["selection"]:
        panels = [Panel(chart, unselected(chart, scene), title) for chart, scene, title in panels]
    for chart, scene, _ in panels:
        chart.finish(scene)
    panels = [panel.reduced() for panel in panels]
    looks = {
        "title": options["title"],
        "across": int(across) if across.isdigit() and panels[1:] else None,
        "grey": options["colours"] == "grey",
        "notes": options["notes"],
        "shared": options["shared"] or not panels[1:],
    }
    parts = compose(panels, sheet, **looks)
    whole = parts[0].figure.layout
    height = sheet.width * whole["height"] / whole["width"]
    size = size if size in SIZES else f"{sheet.width:g}x{sheet.height:g}"
    uses_files = any(scene.source.arguments != [scene.source.key] for _, scene, _ in panels)
    return {
        "parts": [part._asdict() for part in parts],
        "millimetres": sheet.width,
        "status": f"{sheet.width:.0f} × {height:.0f} mm, with text of {sheet.text_points:g} pt",
        "warning": shortcomings(parts),
        "markable": markable,
        "stem": sheet_stem([(chart, scene) for chart, scene, _ in panels]),
        "commands": {choice: _command(panels, size, looks, choice) for choice in _FORMATS},
        "folder": "Run it in the folder that holds your files." if uses_files else "",
    }


def _command(panels: Sequence[Panel], size: str, looks: Mapping[str, Any], choice: str) -> str:
    """The command that makes the same file, in the format of this `choice`."""
    format, _, dpi = choice.partition("-")
    usual_title = "" if panels[1:] else titles(panels)[0]
    flags = {
        f"--title={looks['title']}": looks["title"] not in (None, usual_title),
        f"--size={size}": size != "two-columns",
        f"--across={looks['across']}": looks["across"],
        "--own-scales": not looks["shared"],
        "--grey": looks["grey"],
        "--no-notes": not looks["notes"],
        f"--dpi={dpi}": dpi not in ("", "300"),
    }
    words = [*(panel.text() for panel in panels), *(flag for flag, on in flags.items() if on)]
    return command_line(["spancores", "figure", *words, "-o", f"figure.{format}"])


def register(app: Dash, workspace: Workspace) -> None:
    """Open on the browser's request, and redraw the preview as the panels and options change."""

    @app.callback(
        Output("export-dialog", "opened"),
        Output("export-dialog", "keepMounted"),
        Output("export-dialog", "title"),
        Output("export-title", "value"),
        Output("export-panels", "children"),
        Input("export-request", "data"),
        prevent_initial_call=True,
    )
    def open_dialog(request: dict[str, Any]) -> tuple[object, ...]:
        """Building its controls would delay the page. Once built, they keep their values."""
        stored = request["panels"]
        if request.get("retitled"):  # New rows would take the focus from the user.
            return (no_update,) * 5
        names = _names(workspace, stored)
        if not request["isSheet"]:
            return True, True, "Export figure", names[0], []
        rows = [_row(n, len(stored), stored[n]["title"], name) for n, name in enumerate(names)]
        return bool(rows), True, "Export sheet", request["title"], rows

    values = ("across", "title", "size", "width", "height", "colours")
    options = {name: Input(f"export-{name}", "value") for name in values}
    switches = ("shared", "notes", "selection")
    options |= {name: Input(f"export-{name}", "checked") for name in switches}

    @app.callback(
        Output("export-figure", "data"),
        Output("export-custom", "hidden"),
        Output("export-several", "hidden"),
        inputs={"request": Input("export-request", "data"), "options": options},
        running=[(Output("export-save", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def draw(request: dict[str, Any] | None, options: dict[str, Any]) -> tuple[object, ...]:
        if request is None:  # The browser has restored a remembered option.
            return (no_update,) * 3
        stored = request["panels"]
        if request["isSheet"]:
            options["title"] = options["title"] or None  # A lone panel then shows its own.
        drawn: dict[str, Any]
        try:
            drawn = _drawn(_panels(workspace, stored), options)
        except InputError as error:
            drawn = {"error": str(error)}
        return drawn, options["size"] in SIZES, len(stored) < 2

    in_browser(app, "spancores.preview(value)", Input("export-figure", "data"))
    in_browser(app, "spancores.entitleSheet(value)", Input("export-title", "value"))
    in_browser(app, "spancores.chooseFormat(value)", Input("export-format", "value"), at_start=True)
    in_browser(app, "spancores.saveFigure()", Input("export-save", "n_clicks"))
    in_browser(app, "spancores.showSheet()", Input("sheet-open", "id"), at_start=True)
    for kind in ("csv", "xlsx"):
        in_browser(app, f"spancores.saveNumbers('{kind}')", Input(f"export-{kind}", "n_clicks"))
