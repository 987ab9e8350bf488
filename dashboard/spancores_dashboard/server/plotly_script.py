"""Plotly's script, changed in two places so that a browser reads it sooner.

Python's Plotly ships only the whole bundle, which sets up maps and 3D scenes that no chart here
draws. A release of Plotly in which a change finds no match is served without it, and works.
"""

import re
from functools import cache
from importlib.resources import files

# Every kind of trace is set up by a call in one list: `register([a(),b(),…])`.
_REGISTER = re.compile(rb"\.register\(\[((?:[\w$]+\(\),){30,}[\w$]+\(\))]\)")
_OPENS, _CLOSES = b"this, () => {\n", b"\n}));"


@cache
def plotly_script() -> bytes:
    """The script. It leaves the traces' modules in `Plotly.unloaded`, for assets/figures.js."""
    script = (files("plotly") / "package_data" / "plotly.min.js").read_bytes().rstrip()
    script = _REGISTER.sub(lambda call: b".unloaded=[%b]" % call[1].replace(b"()", b""), script)
    if _OPENS in script and script.endswith(_CLOSES):
        # A function in brackets is compiled as it arrives. Any other is read again when called.
        body = script.removesuffix(_CLOSES).replace(_OPENS, b"this, (function () {\n", 1)
        return body + b"\n})));"
    return script
