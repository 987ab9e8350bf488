"""The plain HTTP routes that move files, which Dash's callbacks would do slowly and in memory."""

import io
from collections.abc import Mapping
from urllib.parse import quote

from flask import Flask, Response, jsonify, request, send_file

from spancores import limits
from spancores.datasets.imports import Role, find_draft, new_draft
from spancores.errors import InputError
from spancores_dashboard.export.downloads import download
from spancores_dashboard.state.workspace import Workspace

# Enough for the SVG of any figure.
_REQUEST_BYTES = 50_000_000


def register(server: Flask, workspace: Workspace) -> None:
    """Add the routes to `server`."""
    server.config["MAX_CONTENT_LENGTH"] = _REQUEST_BYTES

    @server.errorhandler(InputError)
    def refuse(error: InputError) -> Response:
        return Response(str(error), 400, mimetype="text/plain")

    @server.errorhandler(413)
    def too_large(_: Exception) -> Response:
        reason = f"This is above the limit of {request.max_content_length:,} bytes."
        return Response(reason, 413, mimetype="text/plain")

    @server.post("/upload")
    def upload() -> Response:
        """Add the body to a draft import, as the file `name` with the `role` contacts or people."""
        request.max_content_length = limits.UPLOAD_BYTES
        role: Role = "people" if request.args.get("role") == "people" else "contacts"
        token = request.args.get("draft")
        draft = find_draft(token) if token else new_draft()
        draft.receive(request.stream, request.args.get("name", "upload"), role)
        return jsonify(draft=draft.token)

    @server.post("/download/<name>")
    def save(name: str) -> Response:
        """The file `name` for the view in the query. The body holds its options."""
        options: Mapping[str, str] = request.get_json()
        file_name, content, warning = download(name, workspace.scene(request.args), options)
        response = send_file(io.BytesIO(content), as_attachment=True, download_name=file_name)
        response.headers.update({"X-File-Name": quote(file_name), "X-Warning": quote(warning)})
        return response
