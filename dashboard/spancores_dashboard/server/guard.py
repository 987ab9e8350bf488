"""Decide which requests the server answers. Contact data is personal, and often about children.

A request must name a host that we know, may not be a write from another site, and must carry the
secret token if other machines can reach the server. The token comes once in the printed link, and
from then on in a cookie.
"""

import ipaddress
import re
import secrets
import socket
from dataclasses import dataclass
from urllib.parse import quote, urlencode, urlsplit

from flask import Flask, request
from werkzeug import Response
from werkzeug.utils import redirect

from spancores.errors import InputError

# The page may load from this server alone, and may not be framed by another.
_POLICY = (
    "default-src 'self' 'unsafe-inline' 'unsafe-eval'; img-src 'self' data: blob:; "
    "font-src 'self' data:; frame-ancestors 'none'"
)
_PUBLIC_URL = re.compile(r"(https?)://([\w.-]+|\[[\da-f:]+])(:\d+)?(/[^?#]*)?", re.ASCII | re.I)
_USUAL_PORTS = {"http": ":80", "https": ":443"}


@dataclass(frozen=True)
class Guard:
    """The rules for a server on `host`. If there is a `token`, every request needs it.

    Behind a proxy, browsers know the server by the proxy's `origin`, under the path `prefix`.
    """

    host: str = "127.0.0.1"
    token: str | None = None
    origin: str | None = None
    prefix: str = "/"

    @classmethod
    def for_host(cls, host: str, public_url: str | None = None) -> "Guard":
        """The guard for `host`, with a new token if it is not loopback or is behind a proxy."""
        token = secrets.token_urlsafe(24)
        if public_url is None:
            return cls(host, None if _is_loopback(host) else token)
        if not (parts := _PUBLIC_URL.fullmatch(public_url)):
            raise InputError(
                f"The public URL {public_url!r} is not a whole address without a query, "
                "such as https://hub.example.org/user/NAME/proxy/{port}/."
            )
        scheme, name, port, path = parts.groups("")
        port = "" if port == _USUAL_PORTS[scheme.lower()] else port
        prefix = quote(path.rstrip("/"), safe="/%@:+,=") + "/"
        return cls(host, token, f"{scheme}://{name}{port}".lower(), prefix)

    def protect(self, server: Flask) -> None:
        """Apply the rules to every route of `server`."""
        server.before_request(self._check)
        server.after_request(_add_headers)

    def _check(self) -> Response | None:
        """A refusal or a redirect for the current request, or None to let it through."""
        if not self._knows(request.host):
            return _refusal("This server does not answer to that host name.")
        if request.method not in ("GET", "HEAD") and _is_cross_site(self.origin):
            return _refusal("Requests from other sites are refused.")
        if self.token is None:
            return None
        # Cookies ignore ports, so two servers on one machine need two names.
        cookie = f"spancores-{request.environ['SERVER_PORT']}"
        if request.method == "GET" and self._is_token(request.args.get("token")):
            return self._welcome(cookie, self.token)
        if self._is_token(request.cookies.get(cookie)):
            return None
        return _refusal("Open the address that spancores printed at its start: it holds the token.")

    def _welcome(self, cookie: str, token: str) -> Response:
        """Move the token from the address into a cookie that is sent only under our prefix."""
        query = urlencode({name: text for name, text in request.args.items() if name != "token"})
        page = quote(request.path.rpartition("/")[2]) + (f"?{query}" if query else "")
        # The address climbs to the root and comes down again. "./" would be wrong if the prefix was
        # opened without its last slash, and JupyterHub adds the prefix to one that starts with "/".
        root = "/".join([".."] * self.prefix.count("/"))
        response = redirect(root + self.prefix + page)
        response.set_cookie(
            cookie,
            token,
            path=self.prefix.rstrip("/") or "/",
            secure=(self.origin or "").startswith("https:"),
            httponly=True,
            samesite="Lax",
        )
        return response

    def _knows(self, host_header: str) -> bool:
        """Whether the Host header names this machine or its proxy.

        This stops DNS rebinding, in which another site points its own name at this machine.
        """
        try:
            name = urlsplit(f"//{host_header}").hostname or ""
        except ValueError:
            return False
        if _is_loopback(name) or self.token is None:
            return _is_loopback(name)
        own = socket.gethostname().lower().partition(".")[0]
        named = name in (self.host.lower(), urlsplit(self.origin or "").hostname)
        return named or name.partition(".")[0] == own or bool(_address(name))

    def _is_token(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(), (self.token or "").encode())


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name == "localhost"


def _is_cross_site(public: str | None) -> bool:
    """Whether a page of another site sent the request. `public` is our proxy's origin, if any."""
    site, origin = request.headers.get("Sec-Fetch-Site"), request.headers.get("Origin")
    foreign = origin not in (None, public) and str(origin).partition("://")[2] != request.host
    return foreign or site not in (None, "same-origin", "none")


def _refusal(reason: str) -> Response:
    return Response(reason, 403, mimetype="text/plain")


def _add_headers(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers["X-Spancores"] = "1"  # Lets the page tell our errors from a proxy's.
    return response
