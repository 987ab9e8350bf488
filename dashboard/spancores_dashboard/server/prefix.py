"""Let the dashboard run under a path such as /user/ann/proxy/8050/, as it does behind a proxy."""

from collections.abc import Iterable
from urllib.parse import unquote
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment


def without_prefix(app: WSGIApplication, prefix: str) -> WSGIApplication:
    """Wrap `app` so that it never sees `prefix` at the start of a request's path.

    Some proxies remove the prefix before they pass a request on, and others leave it. Both work.
    """
    folder = unquote(prefix, "latin-1").rstrip("/")  # WSGI gives a path's bytes as Latin-1.

    def wrapped(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ["PATH_INFO"]
        if f"{path}/".startswith(f"{folder}/"):
            environ["PATH_INFO"] = path.removeprefix(folder) or "/"
        return app(environ, start_response)

    return wrapped
