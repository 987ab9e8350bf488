"""Serve the dashboard with waitress. Imports nothing heavy, so that a browser can start early."""

import logging
import socket
import threading
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

from waitress import wasyncore
from waitress.server import create_server

from spancores import limits
from spancores.errors import InputError
from spancores_dashboard.server.front import Front
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.server.spooling import Channel

if TYPE_CHECKING:
    from spancores_dashboard.state.workspace import Workspace

PORTS = range(8050, 8070)

_THREADS = 12
_BROWSER_SECONDS = 10  # With no page by then, none may come.


class Server:
    """Listens in the background on `port`, or the first free one of `PORTS`, until it is stopped.

    `url` is the link to the view in `query`. Behind a proxy it begins with `public_url`, in which
    "{port}" stands for the port. Pages wait until the server is given a workspace to `show`.
    """

    def __init__(
        self,
        host: str = "127.0.0.1",
        port: int | None = None,
        public_url: str | None = None,
        query: Mapping[str, str] | None = None,
    ) -> None:
        listener = _bind(host, port)
        self.port: int = listener.getsockname()[1]
        public_url = public_url and public_url.replace("{port}", str(self.port))
        try:
            self._guard = guard = Guard.for_host(host, public_url)
        except InputError:
            listener.close()
            raise
        home = guard.origin + guard.prefix if guard.origin else f"http://{_name(host)}:{self.port}/"
        fields = {**(query or {}), **({"token": guard.token} if guard.token else {})}
        self.url = home + (f"?{urlencode(fields)}" if fields else "")
        self._front = Front(guard)
        self._connections: dict[int, Any] = {}
        # A page load asks for more files at once than there are threads, and that is fine.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        waitress: Any = create_server(
            self._front,
            self._connections,
            sockets=[listener],
            threads=_THREADS,
            max_request_body_size=limits.UPLOAD_BYTES + 1,
            recv_bytes=1 << 20,
            channel_timeout=600,
        )
        waitress.channel_class = Channel
        self._waitress = waitress
        self._thread = threading.Thread(target=self._waitress.run, daemon=True)
        self._thread.start()

    def __repr__(self) -> str:
        return f"The dashboard is at {self.url}"

    def _repr_markdown_(self) -> str:
        return f"The dashboard is at <{self.url}>"

    def send_scripts(self) -> None:
        """Let a browser read its scripts while the engine is imported."""
        from spancores_dashboard.server.bare import bare_app

        self._front.bare.set_result(bare_app(self._guard).server)

    def show(self, workspace: "Workspace") -> "Server":
        """Answer with the dashboard over `workspace`."""
        from spancores_dashboard.server.app import create_app

        app = create_app(workspace, self._guard).server
        for awaited in (self._front.bare, self._front.app):
            if not awaited.done():
                awaited.set_result(app)
        return self

    def wait_for_a_page(self) -> None:
        """Return once a browser has loaded the page, or has had the time to."""
        self._front.drawing.wait(_BROWSER_SECONDS)

    def wait(self) -> None:
        """Return when it has stopped."""
        while self._thread.is_alive():
            self._thread.join(1)  # On Windows, Ctrl+C would not end a wait that has no limit.

    def stop(self) -> None:
        """Close the port and every connection."""
        if self._thread.is_alive():
            with suppress(OSError):  # The loop may wake first, and close what was to wake it.
                self._waitress.trigger.pull_trigger(lambda: wasyncore.close_all(self._connections))
            self.wait()
            self._waitress.task_dispatcher.shutdown()


def _name(host: str) -> str:
    if host in ("0.0.0.0", "::"):
        return socket.gethostname()
    return f"[{host}]" if ":" in host else host


def _bind(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for candidate in PORTS if port is None else [port]:
        try:
            return socket.create_server((host, candidate), family=family)
        except OSError as error:
            reason = str(error.strerror).partition(" (")[0].lower()
    raise InputError(f"Cannot listen on {host}:{candidate} ({reason}): change --port or --host.")
