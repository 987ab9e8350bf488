"""Dash with its libraries, styles and scripts, but no page. It imports nothing of the engine's."""

import mimetypes

import dash_ag_grid  # noqa: F401 (Dash serves the scripts of the libraries that are imported.)
import dash_mantine_components  # noqa: F401
from dash import Dash, html

from spancores.bundled import bundled_folder
from spancores_dashboard.server.front import OPENING
from spancores_dashboard.server.guard import Guard

# The configuration comes last, so that all before it is the same with pages and without.
_REST = """{%metas%}<link rel="icon" href="assets/logo.svg">{%css%}</head>
<body>{%app_entry%}{%scripts%}{%config%}{%renderer%}</body>
</html>"""
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}


def bare_app(guard: Guard) -> Dash:
    """An empty application that answers only the requests that `guard` admits."""
    # Some Windows registries call these plain text, which a browser would refuse to use.
    for extension, kind in _TYPES.items():
        mimetypes.add_type(kind, extension)
    app = Dash(
        __name__,
        assets_folder=str(bundled_folder("spancores_dashboard", "assets")),
        index_string=OPENING + _REST,
        requests_pathname_prefix=guard.prefix,
        routes_pathname_prefix="/",
        title="spancores",
        update_title=None,
        suppress_callback_exceptions=True,  # Only one page is in the layout at a time.
        add_log_handler=False,
        enable_mcp=False,
    )
    app.layout = html.Div()
    guard.protect(app.server)
    return app
