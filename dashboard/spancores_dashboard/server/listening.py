"""Serve the dashboard with waitress."""

import gc
import logging
import socket
import threading
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from waitress.server import create_server

from spancores import limits
from spancores.errors import InputError
from spancores_dashboard.server.app import PAGES, create_app
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.server.spooling import Channel
from spancores_dashboard.state.workspace import Workspace

PORTS = range(8050, 8070)

_THREADS = 12


@dataclass(frozen=True)
class Server:
    """A server that is listening at `url`, and answers once it is run."""

    url: str
    _waitress: Any

    def run(self) -> None:
        """Answer requests until interrupted."""
        self._waitress.run()


def listen(workspace: Workspace, host: str = "127.0.0.1", port: int | None = None) -> Server:
    """Open `port`, or the first free one of `PORTS`."""
    guard, listener = Guard.for_host(host), _bind(host, port)
    # A page load asks for more files at once than there are threads, which is no cause for alarm.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    waitress: Any = create_server(
        create_app(workspace, guard).server,
        sockets=[listener],
        threads=_THREADS,
        max_request_body_size=limits.UPLOAD_BYTES + 1,
        recv_bytes=1 << 20,
        channel_timeout=600,
    )
    waitress.channel_class = Channel
    name = (
        socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    )
    query = f"?{urlencode({'token': guard.token})}" if guard.token else ""
    return Server(f"http://{name}:{listener.getsockname()[1]}/{query}", waitress)


def warm_up(workspace: Workspace) -> None:
    """Work out the first page and its reshuffle in the background, while the browser starts."""

    def work() -> None:
        with suppress(InputError):  # The page will meet the same error, and show it.
            for query in ({}, {"null": "on"}):
                for stage in PAGES["/"].stages.values():
                    stage(workspace.scene(query))
        # The libraries leave so many objects that one search for garbage would delay a click.
        gc.freeze()

    threading.Thread(target=work, daemon=True).start()


def _bind(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for candidate in PORTS if port is None else [port]:
        try:
            return socket.create_server((host, candidate), family=family)
        except OSError as error:
            reason = str(error.strerror).partition(" (")[0].lower()
    raise InputError(f"Cannot listen on {host}:{candidate} ({reason}): change --port or --host.")
