"""The import page: drop files in, check how they are read, and keep them."""

from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from spancores import limits
from spancores.datasets.examining import Examined, examine
from spancores.datasets.imports import Draft, find_draft
from spancores.errors import InputError
from spancores_dashboard.components.binding import in_browser
from spancores_dashboard.components.card import card
from spancores_dashboard.components.controls import small_button
from spancores_dashboard.components.props import labelled
from spancores_dashboard.pages.importing import draft_preview, form, stored
from spancores_dashboard.pages.page import Page
from spancores_dashboard.state.running.results import Results
from spancores_dashboard.state.running.store import Store
from spancores_dashboard.state.sources import from_imported
from spancores_dashboard.state.study import keep_contacts


def _layout() -> list[Component]:
    zones = [
        _zone(
            "contacts",
            "Drop files of contacts here, or click",
            "Who met whom and when, or who was where. CSV, text, xlsx, Parquet, JSON or GEXF, "
            "packed or not. Several files make one record.",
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
    check = card(
        "Check how it is read",
        html.Div(id="preview", className="stack"),
        html.Div(keep, className="row"),
        html.H3("Correct anything"),
        *form.layout(),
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


def register(app: Dash, store: Store) -> None:
    """Add the callbacks of the page."""
    _register_reading(app, store)
    _register_editing(app)
    stored.register(app)


def _register_reading(app: Dash, store: Store) -> None:
    """Check and keep a draft. Its contacts stay in the `store`, so its files are read once."""

    def examined(draft: Draft, texts: list[str | None], skip: bool) -> Examined:
        options = form.options(texts, skip)
        return Results(store).get(examine, draft.contact_files, draft.people_file, options)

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
        try:
            seen = draft_preview.look(examined(find_draft(draft["token"]), texts, skip))
        except InputError as error:
            seen = draft_preview.Look([draft_preview.refusal(str(error))])
        guesses = [seen.guesses.get(field.name) for field in form.TEXT_FIELDS]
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
        _: int, seen: dict[str, str], texts: list[str | None], skip: bool, title: str, default: str
    ) -> dict[str, Any]:
        try:
            draft = find_draft(seen["token"])
            reading = examined(draft, texts, skip)
            kept = draft.keep(title or default, reading)
        except InputError as error:
            return {"error": form.in_its_words(str(error))}
        keep_contacts(store, from_imported(kept), reading.as_kept())
        return {"change": {"data": kept.key, "window": seen["window"]}, "path": "/"}


def _register_editing(app: Dash) -> None:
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
        return None, [None if "choices" in field.metadata else "" for field in form.TEXT_FIELDS]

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
    take_offer = """if (value.some(Boolean)) spancores.set(
        {option: "columns"}, {value: dash_clientside.callback_context.triggered_id.offer})"""
    in_browser(app, take_offer, Input({"offer": ALL, "banner": ALL}, "n_clicks"))
    in_browser(app, "spancores.drafted(value)", Input("seen", "data"))
    in_browser(app, "spancores.conclude(value)", Input("import-done", "data"))


PAGE = Page(path="/import", title="Import", layout=_layout)
