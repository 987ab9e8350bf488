"""The command that opens the dashboard.

A browser takes seconds to start and to read its scripts. So the port is opened and the browser
started first, and the first heatmap is computed while the page loads.
"""

import gc
import sys
import threading
import webbrowser
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

from typer import Option

from spancores.errors import InputError
from spancores_dashboard.cli.console import note
from spancores_dashboard.cli.options import Record, reads_a_record

if TYPE_CHECKING:
    from spancores_dashboard.server.listening import Server
    from spancores_dashboard.state.sources import Source
    from spancores_dashboard.state.workspace import Workspace


@reads_a_record(required=False)
def serve(
    record: Record,
    port: Annotated[
        int | None, Option(min=0, max=65535, help="By default the first free one from 8050.")
    ] = None,
    host: Annotated[str, Option(help="Any address but loopback needs a token.")] = "127.0.0.1",
    public_url: Annotated[
        str | None,
        Option(metavar="URL", help="Where a proxy shows the dashboard. It may hold {port}."),
    ] = None,
    browser: Annotated[bool, Option(help="Whether to open the page.")] = True,
) -> None:
    """Open the dashboard."""
    from spancores_dashboard.server.listening import Server

    if record.people and not record.names:
        raise InputError("--people needs a SOURCE: name the file of contacts too.")
    source = record.already_read() if record.names else None
    server = Server(host, port, public_url)
    note(f"{server} (Ctrl+C stops it).")
    if browser:  # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
    with suppress(KeyboardInterrupt):
        gc.disable()  # Imports make many objects and little garbage.
        workspace = _workspace(record, source)
        server.show(workspace)
        warming = threading.Thread(target=_warm_up, args=(workspace, server), daemon=True)
        warming.start()
        _show_compiling(warming)
        server.wait()


def _workspace(record: Record, source: "Source | None") -> "Workspace":
    from spancores_dashboard.state.running import compiling
    from spancores_dashboard.state.sources import Sources
    from spancores_dashboard.state.view import View, as_text
    from spancores_dashboard.state.workspace import Workspace

    compiling.announce(note)
    given = record.query().items()
    defaults = {name: text for name, text in given if text != as_text(getattr(View(), name))}
    return Workspace(Sources(source), defaults)


def _show_compiling(warming: threading.Thread) -> None:
    """Until `warming` ends, keep a line in the terminal that says how much has been compiled."""
    if not sys.stderr.isatty():
        return
    from rich.console import Console
    from rich.live import Live

    from spancores_dashboard.state.running import compiling

    with Live(console=Console(stderr=True), get_renderable=compiling.progress, transient=True):
        while warming.is_alive():
            warming.join(1)  # On Windows, Ctrl+C would not end a wait that has no limit.


def _warm_up(workspace: "Workspace", server: "Server") -> None:
    """Compute the first heatmap now, and the other charts and a reshuffle once a page is open."""
    from spancores_dashboard.server.app import PAGES

    stages = list(PAGES["/"].stages.values())
    with suppress(InputError):  # The page will meet the same error, and show it.
        try:
            stages[0](workspace.scene({}))
        finally:
            # The libraries leave so many objects that one search for garbage would delay a click.
            gc.freeze()
            gc.enable()
        server.wait_for_a_page()
        for query in ({}, {"null": "on"}):
            for stage in stages:
                stage(workspace.scene(query))
        gc.freeze()
