"""The plain HTTP routes: uploads, downloads, and the server's status.

Dash's callbacks could move files too, but slowly, and only by holding them whole in memory.
"""

import errno
import io
import shutil
import tempfile
from collections.abc import Mapping
from urllib.parse import quote

from flask import Flask, Response, jsonify, request, send_file
from waitress.adjustments import Adjustments

from spancores import limits
from spancores.datasets.imports import Role, find_draft, new_draft
from spancores.errors import InputError
from spancores.folders import temporary_fault
from spancores_dashboard.export.downloads import download
from spancores_dashboard.state.running import compiling
from spancores_dashboard.state.workspace import Workspace

# The limit for every request but an upload. It is enough for the SVG of any figure.
_REQUEST_BYTES = 50_000_000


def register(server: Flask, workspace: Workspace) -> None:
    """Add the routes to `server`. Bad input gets status 400, with its message as plain text."""
    server.config["MAX_CONTENT_LENGTH"] = _REQUEST_BYTES

    @server.errorhandler(InputError)
    def refuse(error: InputError) -> Response:
        return Response(str(error), 400, mimetype="text/plain")

    @server.errorhandler(413)
    def too_large(_: Exception) -> Response:
        reason = f"This is above the limit of {request.max_content_length:,} bytes."
        return Response(reason, 413, mimetype="text/plain")

    @server.post("/status")
    def status() -> Response:
        """Show that the server is running, and say how far it is with compiling, if it is."""
        return jsonify(compiling=compiling.progress(), explanation=compiling.message())

    @server.post("/room")
    def room() -> Response:
        """Refuse an upload of `bytes` bytes before it is sent, if there is no room for it."""
        _check_room(request.args.get("bytes", 0, type=int))
        return Response(status=204)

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
        """Make the file `name` for the view in the query, with the options in the JSON body."""
        options: Mapping[str, str] = request.get_json()
        file_name, content, warning = download(name, workspace.scene(request.args), options)
        response = send_file(io.BytesIO(content), as_attachment=True, download_name=file_name)
        response.headers.update({"X-File-Name": quote(file_name), "X-Warning": quote(warning)})
        return response


def _check_room(n_bytes: int) -> None:
    """Raise an `InputError` unless the temporary folder can hold an upload of `n_bytes`.

    waitress writes a large request there before any route sees it. If that fails, it drops the
    connection and the browser never learns why, so the page asks first.
    """
    if n_bytes < Adjustments.inbuf_overflow:  # waitress keeps such a request in memory.
        return
    try:
        tempfile.TemporaryFile().close()
        if shutil.disk_usage(tempfile.gettempdir()).free < n_bytes:
            raise OSError(errno.ENOSPC, "No space left on device")
    except OSError as error:
        raise InputError(f"The file cannot be uploaded, as {temporary_fault(error)}.") from error
