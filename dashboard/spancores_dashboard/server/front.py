"""What a request meets first. It takes off a proxy's prefix, and answers before the app exists.

The server takes about as long to import its libraries as the browser takes to read its scripts. So
that they do it at the same time, a first page comes in three parts: Plotly at once, the other
scripts as soon as Dash is imported, and the rest with the app.
"""

import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import Future
from importlib.metadata import version
from urllib.parse import unquote
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, request
from werkzeug.utils import redirect

from spancores_dashboard.server.guard import Guard
from spancores_dashboard.server.plotly_script import plotly_script

OPENING = f"""<!DOCTYPE html>
<html lang="en">
<head><meta charset="UTF-8"><title>spancores</title>
<script id="plotly" async src="plotly.js?v={version("plotly")}"></script>
"""
REHEARSAL = "<script>spancores.rehearse()</script>"

_CONFIGURATION = '<script id="_dash-config"'
_FILES = ("/assets/", "/_dash-component-suites/")
_YEAR_SECONDS = 365 * 86_400


class Front:
    """A WSGI application. A request waits until what it needs is set as a result.

    That is the `bare` app for scripts and styles, and for most else the whole `app`.
    """

    def __init__(self, guard: Guard) -> None:
        self.bare: Future[Flask] = Future()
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
        if path == "/plotly.js" or (path == "/" and not self.app.done()):
            return self._own(environ, start_response)
        early = path.startswith(_FILES) and not self.app.done()
        return (self.bare if early else self.app).result()(environ, start_response)

    def _first_page(self) -> Response:
        environ = request.environ

        def page_of(app: Future[Flask]) -> str:
            return Response.from_app(app.result(), environ).get_data(as_text=True)

        def parts() -> Iterator[str]:
            yield OPENING
            scripts, _, _ = page_of(self.bare).partition(_CONFIGURATION)
            yield scripts.removeprefix(OPENING) + REHEARSAL
            yield page_of(self.app).removeprefix(scripts)

        return Response(parts())


def _plotly() -> Response:
    kept = {"Cache-Control": f"max-age={_YEAR_SECONDS}"}
    return Response(plotly_script(), headers=kept, mimetype="text/javascript")
