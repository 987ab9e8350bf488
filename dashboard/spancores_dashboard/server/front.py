"""What a request meets first. It takes off a proxy's prefix, and answers before the app exists.

Importing Dash and the engine takes the server about as long as reading Plotly takes the browser.
So that they do it at the same time, a first page gets its opening at once, and the rest later.
"""

import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from importlib.metadata import version
from importlib.resources import files
from urllib.parse import unquote
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, request, send_file
from werkzeug.utils import redirect

from spancores_dashboard.server.guard import Guard

OPENING = f"""<!DOCTYPE html>
<html lang="en">
<head><meta charset="UTF-8"><title>spancores</title>
<script id="plotly" async src="plotly.js?v={version("plotly")}"></script>
"""

_YEAR_SECONDS = 365 * 86_400


class Front:
    """A WSGI application. Requests that need the app wait until it is set as `app`'s result."""

    def __init__(self, guard: Guard) -> None:
        self.app: Future[Flask] = Future()
        self.drawing = threading.Event()  # A page has loaded, and asks for what to show.
        self._prefix = guard.prefix
        self._own = Flask(__name__, static_folder=None)
        guard.protect(self._own)
        self._own.add_url_rule("/plotly.js", view_func=_plotly)
        self._own.add_url_rule("/", view_func=self._first_page)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        # Some proxies take the prefix off, and some leave it. WSGI gives a path's bytes as Latin-1.
        path, prefix = environ["PATH_INFO"], unquote(self._prefix, "latin-1")
        if path and f"{path}/" == prefix:
            query = environ.get("QUERY_STRING")
            return redirect(self._prefix + (f"?{query}" if query else ""))(environ, start_response)
        if path.startswith(prefix):
            path = environ["PATH_INFO"] = "/" + path.removeprefix(prefix)
        if path == "/update":
            self.drawing.set()
        own = path == "/plotly.js" or (path == "/" and not self.app.done())
        return (self._own if own else self.app.result())(environ, start_response)

    def _first_page(self) -> Response:
        environ = request.environ

        def parts() -> Iterator[str]:
            yield OPENING
            whole = Response.from_app(self.app.result(), environ)
            yield whole.get_data(as_text=True).removeprefix(OPENING)

        return Response(parts())


def _plotly() -> Response:
    script = files("plotly") / "package_data" / "plotly.min.js"
    return send_file(str(script), "text/javascript", max_age=_YEAR_SECONDS)
