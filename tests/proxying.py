"""A reverse proxy on loopback, which shows one server under a path prefix and limits uploads."""

import threading
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

PREFIX = "/user/ann%40school/proxy/1/"
LARGEST_BODY = 100_000


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        if not f"{urlsplit(self.path).path}/".startswith(PREFIX):
            return self.send_error(404)
        # Like JupyterHub's, it strips the prefix and passes the host's name on.
        path = "/" + self.path.removeprefix(PREFIX[:-1]).removeprefix("/")
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if len(body) > LARGEST_BODY:
            return self.send_error(503)
        with closing(HTTPConnection("127.0.0.1", self.server.target)) as behind:
            behind.request(self.command, path, body, dict(self.headers))
            answer = behind.getresponse()
            self.send_response_only(answer.status)
            for name, value in answer.getheaders():
                if name not in ("Transfer-Encoding", "Connection"):
                    self.send_header(name, value)
            with suppress(ConnectionError):  # The browser has moved on.
                self.end_headers()
                self.wfile.write(answer.read())
        return None

    def do_POST(self):
        self.do_GET()


@contextmanager
def proxy():
    """Gives the proxy, whose `target` is to be set to the port behind it."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        yield server
        server.shutdown()
