"""The import page: drop files in, check how they are read, and keep them."""

from contextlib import suppress
from dataclasses import fields
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from spancores import limits
from spancores.datasets.imports import find_draft
from spancores.errors import InputError
from spancores.reading.options import ReadOptions
from spancores_dashboard.components.card import card
from spancores_dashboard.components.controls import in_browser, small_button
from spancores_dashboard.components.props import labelled
from spancores_dashboard.pages.importing import draft_preview, stored
from spancores_dashboard.pages.page import Page

_TEXT_OPTIONS = [field for field in fields(ReadOptions) if field.type is not bool]


def _layout() -> list[Component]:
    zones = [
        _zone(
            "contacts",
            "Drop files of contacts here, or click",
            "A time and two people in each "
            "row. CSV, text, xlsx or Parquet, compressed or not. Several files make one record.",
        ),
        _zone(
            "people",
            "People file (optional)",
            "An id in each row, then attributes such as class and gender.",
        ),
    ]
    bar = dmc.Progress(id="upload-progress", value=0, w=300, **labelled("Upload"))
    uploading = html.Div(
        [html.P(id="upload-name"), bar], id="uploading", className="banner", hidden=True
    )
    reading = html.P(
        "Reading the files…", id="reading", className="banner", role="status", hidden=True
    )
    keep = [
        dmc.TextInput(id="import-title", label="Name of the data set"),
        small_button("Discard", id="discard", size="xs"),
        dmc.Button("Open", id="keep", size="xs", disabled=True),
    ]
    skip = ReadOptions.__dataclass_fields__["skip_bad_lines"].metadata["help"]
    check = card(
        "Check how it is read",
        html.Div(id="preview", className="stack"),
        html.Div(keep, className="row"),
        html.H3("Correct anything"),
        html.Div([_option(field) for field in _TEXT_OPTIONS], className="fields"),
        dmc.Checkbox(
            id="skip_bad_lines", label=f"skip_bad_lines: {skip}", checked=False, size="xs"
        ),
        id="check",
        hidden=True,
    )
    lead = [
        html.H1("Import your own contacts"),
        html.P(
            "The files are kept on the machine that runs spancores, and go nowhere else.",
            className="hint",
        ),
    ]
    return [
        html.Div(html.Div(lead), className="lead"),
        card("Files", html.Div(zones, className="drops"), uploading, reading),
        check,
        stored.layout(),
        *(dcc.Store(id=name) for name in ("draft", "seen", "import-done")),
    ]


def _zone(role: str, title: str, hint: str) -> Component:
    data: dict[str, Any] = {"data-role": role, "data-limit": limits.UPLOAD_BYTES}
    return html.Label([html.B(title), html.Span(hint, className="hint")], className="drop", **data)


def _option(field: Any) -> Component:
    shared = {
        "id": {"option": field.name},
        "label": field.name,
        "description": field.metadata["help"],
    }
    choices = field.metadata.get("choices")
    control: Component = (
        dmc.Select(data=list(choices), clearable=True, clearButtonProps=labelled("Clear"), **shared)
        if choices
        else dmc.TextInput(debounce=True, **shared)
    )
    return control


def _options(texts: list[str | None], skip: bool) -> ReadOptions:
    given = {field.name: text for field, text in zip(_TEXT_OPTIONS, texts, strict=True)}
    return ReadOptions(**given, skip_bad_lines=skip)


def _register(app: Dash) -> None:
    @app.callback(
        Output("check", "hidden"),
        Output("preview", "children"),
        Output("seen", "data"),
        Output({"option": ALL}, "placeholder"),
        Output("import-title", "placeholder"),
        Output("keep", "disabled"),
        Input("draft", "data"),
        Input({"option": ALL}, "value"),
        Input("skip_bad_lines", "checked"),
        running=[(Output("reading", "hidden"), False, True)],
    )
    def check(draft: dict[str, str] | None, texts: list[str | None], skip: bool) -> tuple[Any, ...]:
        if not draft:
            return True, [], {}, [""] * len(texts), "", True
        seen = draft_preview.look(draft["token"], _options(texts, skip))
        guesses = [seen.guesses.get(field.name) for field in _TEXT_OPTIONS]
        hints = [f"{guess} (guessed)" if guess else "" for guess in guesses]
        return (
            False,
            seen.content,
            draft | {"roles": seen.roles, "window": seen.window},
            hints,
            seen.title,
            not seen.readable,
        )

    @app.callback(
        Output("import-done", "data"),
        Input("keep", "n_clicks"),
        State("seen", "data"),
        State({"option": ALL}, "value"),
        State("skip_bad_lines", "checked"),
        State("import-title", "value"),
        State("import-title", "placeholder"),
        running=[(Output("keep", "loading"), True, False)],
        prevent_initial_call=True,
    )
    def keep(
        _: int, draft: dict[str, str], texts: list[str | None], skip: bool, title: str, default: str
    ) -> dict[str, Any]:
        try:
            kept = find_draft(draft["token"]).keep(title or default, _options(texts, skip))
        except InputError as error:
            return {"error": str(error)}
        return {"change": {"data": kept.key, "window": draft["window"]}, "path": "/"}

    @app.callback(
        Output("draft", "data"),
        Output({"option": ALL}, "value"),
        Input("discard", "n_clicks"),
        State("draft", "data"),
        prevent_initial_call=True,
    )
    def discard(_: int, draft: dict[str, str]) -> tuple[None, list[str | None]]:
        with suppress(InputError):
            find_draft(draft["token"]).discard()
        return None, [None if "choices" in field.metadata else "" for field in _TEXT_OPTIONS]

    app.clientside_callback(  # type: ignore[no-untyped-call]
        """function (roles, seen) {
            const columns = roles.map((role) => role || "-").join();
            if (!roles.length || columns === seen?.roles?.join()) return;
            spancores.set({option: "columns"}, {value: columns});
        }""",
        Input({"role": ALL}, "value"),
        State("seen", "data"),
        prevent_initial_call=True,
    )
    in_browser(app, "spancores.drafted(value)", Input("seen", "data"))
    in_browser(app, "spancores.conclude(value)", Input("import-done", "data"))
    stored.register(app)


PAGE = Page(path="/import", title="Import", layout=_layout, register=_register)
