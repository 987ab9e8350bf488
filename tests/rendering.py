"""Render pages as the browser asks for them, with no browser."""

import json
from contextlib import suppress

from spancores.errors import InputError
from spancores_dashboard.server.app import PAGES
from spancores_dashboard.server.updates import answer, stages


def replies(workspace, path, query, digests=None, only=None):
    """The reply for each stage, or `only` some, once the page's background work is done."""
    page = PAGES[path]
    with suppress(InputError):  # The replies then carry the error.
        for later in page.waits(workspace.scene(query)) if page.waits else ():
            later.wait()
    request = {"tab": "tab", "path": path, "query": query, "widths": {}}
    request["digests"] = digests or {}
    names = only or [*stages(page), "task"]
    return [answer(request | {"stage": n}, page, workspace) for n in names]


def shown(workspace, path="/", only_stages=None, **query):
    answers = replies(workspace, path, query, only=only_stages)
    assert [reply["error"] for reply in answers if "error" in reply] == []
    assert max(len(json.dumps(reply)) for reply in answers) < 2_000_000
    return {c["key"]: json.loads(c["json"]) for reply in answers for c in reply["changes"]}
