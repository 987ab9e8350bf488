"""Open a port, and serve the dashboard on it with waitress.

These are two steps, and this module imports little, so that the command can print its address and
start a browser while the app is still being imported.
"""

import logging
import socket
import threading
from collections.abc import Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

from flask import request
from waitress import wasyncore
from waitress.server import create_server

from spancores import limits
from spancores.errors import InputError
from spancores_dashboard.server.guard import Guard

if TYPE_CHECKING:
    from spancores_dashboard.state.workspace import Workspace

PORTS = range(8050, 8070)

_THREADS = 12
_BROWSER_SECONDS = 10  # How long a browser is given to open the page.


class Server:
    """The dashboard on `port`, or on the first free one of `PORTS`.

    The port is open from the start, but requests wait until `show` is called. They are then
    answered on background threads until `stop` is called.

    `url` is the link to the view in `query`. Behind a proxy it begins with `public_url`, in which
    "{port}" stands for the port.
    """

    def __init__(
        self,
        host: str = "127.0.0.1",
        port: int | None = None,
        public_url: str | None = None,
        query: Mapping[str, str] | None = None,
    ) -> None:
        self._listener = listener = _bind(host, port)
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
        self._waitress: Any = None
        self._connections: dict[int, Any] = {}
        self._thread = threading.Thread(target=lambda: self._waitress.run(), daemon=True)
        self._page_loaded = threading.Event()

    def __repr__(self) -> str:
        return f"The dashboard is at {self.url}"

    def _repr_markdown_(self) -> str:
        return f"The dashboard is at <{self.url}>"

    def show(self, workspace: "Workspace") -> "Server":
        """Start answering requests, with the dashboard for the data in `workspace`."""
        from spancores_dashboard.server.app import create_app

        app = create_app(workspace, self._guard).server
        app.before_request(self._notice_a_page)
        # A page load asks for more files at once than there are threads, and that is fine.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._waitress = create_server(
            app,
            self._connections,
            sockets=[self._listener],
            threads=_THREADS,
            max_request_body_size=limits.UPLOAD_BYTES + 1,
            recv_bytes=1 << 20,
            channel_timeout=600,
        )
        self._thread.start()
        return self

    def _notice_a_page(self) -> None:
        if request.path == "/update":
            self._page_loaded.set()

    def wait_for_a_page(self) -> None:
        """Block until a browser has loaded the page, or for ten seconds if none does."""
        self._page_loaded.wait(_BROWSER_SECONDS)

    def wait(self) -> None:
        """Block until the server has stopped."""
        while self._thread.is_alive():
            self._thread.join(1)  # On Windows, Ctrl+C would not end a wait that has no limit.

    def stop(self) -> None:
        """Close the port and every connection."""
        if self._thread.is_alive():
            # Only waitress's own thread may close its sockets, so it is woken to do that. If it
            # was awake already, it may close the trigger before this has written to it.
            with suppress(OSError):
                self._waitress.trigger.pull_trigger(lambda: wasyncore.close_all(self._connections))
            self.wait()
            self._waitress.task_dispatcher.shutdown()
        self._listener.close()


def _name(host: str) -> str:
    """How `host` is written in a link."""
    if host in ("0.0.0.0", "::"):
        return socket.gethostname()
    return f"[{host}]" if ":" in host else host


def _bind(host: str, port: int | None) -> socket.socket:
    """A listening socket on `port`, or on the first free one of `PORTS`."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for candidate in PORTS if port is None else [port]:
        try:
            return socket.create_server((host, candidate), family=family)
        except OSError as error:
            reason = str(error.strerror).partition(" (")[0].lower()
    raise InputError(f"Cannot listen on {host}:{candidate} ({reason}): change --port or --host.")
