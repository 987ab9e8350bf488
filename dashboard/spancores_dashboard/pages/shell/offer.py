"""The offer to download a data set of the catalogue. Nothing is fetched until it is accepted."""

from typing import Any
from urllib.parse import urlsplit

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, no_update
from dash.development.base_component import Component

from spancores.datasets.catalogue import Entry, PublishedEntry, catalogue
from spancores.errors import InputError
from spancores_dashboard.components.binding import in_browser
from spancores_dashboard.components.controls import small_button
from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.state.running.jobs import Jobs, Progress, Task


def layout() -> Component:
    """A banner, hidden until there is something to offer."""
    return html.Div(
        [
            html.P(id="offer-text"),
            dmc.Progress(
                id="offer-progress", value=0, display="none", w=140, **labelled("Download")
            ),
            small_button("Download", id="offer-accept", variant="filled"),
            dcc.Store(id="offered"),
            dcc.Store(id="offer-done"),
            dcc.Interval(id="offer-timer", interval=200, disabled=True),
        ],
        id="offer",
        className="banner",
        hidden=True,
    )


def render(entry: Entry | None, reason: str = "") -> Props:
    """Offer `entry`, after a sentence on why. With none, hide the banner."""
    if not isinstance(entry, PublishedEntry):
        return {"offer": {"hidden": True}}
    size = sum(file.size for file in entry.files) / 1e6
    host = urlsplit(entry.contacts.address).hostname
    text = f"{reason} {entry.title} is a download of {size:.1f} MB from {host} ({entry.licence})."
    return {
        "offer": {"hidden": False},
        "offer-text": {"children": text.strip()},
        "offer-accept": {"children": f"Download {entry.title}"},
        "offered": {"data": entry.name},
    }


def register(app: Dash, jobs: Jobs) -> None:
    """Download in the background once the button is pressed, and then open the data set."""

    @app.callback(
        Output("offer-progress", "value"),
        Output("offer-progress", "display"),
        Output("offer-timer", "disabled"),
        Output("offer-accept", "loading"),
        Output("offer-done", "data"),
        Input("offer-accept", "n_clicks"),
        Input("offer-timer", "n_intervals"),
        State("offered", "data"),
        State("tab", "data"),
        prevent_initial_call=True,
    )
    def download(_clicks: int, _ticks: int, name: str, tab: str) -> tuple[Any, ...]:
        entry = catalogue()[name]

        def work(progress: Progress) -> None:
            entry.download(lambda done, total: progress(done / total))

        try:
            job = jobs.follow(f"{tab} download", Task(("download", name), entry.title, work))
        except InputError as error:
            return 0, "none", True, False, {"error": str(error)}
        if job and not job.finished:
            return 100 * job.share, "block", False, True, no_update
        return 0, "none", True, False, {"change": {"data": name}}

    in_browser(app, "spancores.conclude(value)", Input("offer-done", "data"))
