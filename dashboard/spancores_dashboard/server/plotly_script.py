"""Serve Plotly's JavaScript, changed in two places so that a browser starts it sooner.

The Python package ships only the full bundle, which sets up maps, 3D scenes and other kinds of
trace that no chart here draws. The first change leaves them for the page to set up when needed.
The second lets the browser compile the script while it arrives. If a later Plotly no longer matches
a change, it is served without that change and still works; a test then says so.
"""

import re
from functools import cache
from importlib.metadata import version
from importlib.resources import files

from flask import Flask, Response

# With the version in its address, a browser can keep the script until Plotly is upgraded.
ADDRESS = f"plotly.js?v={version('plotly')}"
_YEAR_SECONDS = 365 * 86_400

# Every kind of trace is set up by a call in one list: `register([a(),b(),…])`.
_REGISTER = re.compile(rb"\.register\(\[((?:[\w$]+\(\),){30,}[\w$]+\(\))]\)")
_OPENS, _CLOSES = b"this, () => {\n", b"\n}));"


def register(server: Flask) -> None:
    """Add the route that serves the script at `ADDRESS`."""

    @server.get("/plotly.js")
    def send_plotly() -> Response:
        headers = {"Cache-Control": f"max-age={_YEAR_SECONDS}"}
        return Response(plotly_script(), headers=headers, mimetype="text/javascript")


@cache
def plotly_script() -> bytes:
    """The changed script. assets/figures.js finds the kinds of trace in `Plotly.unloaded`."""
    script = (files("plotly") / "package_data" / "plotly.min.js").read_bytes().rstrip()
    script = _REGISTER.sub(lambda call: b".unloaded=[%b]" % call[1].replace(b"()", b""), script)
    if _OPENS in script and script.endswith(_CLOSES):
        # A function in brackets is compiled as it arrives. Any other is read again when called.
        body = script.removesuffix(_CLOSES).replace(_OPENS, b"this, (function () {\n", 1)
        return body + b"\n})));"
    return script
