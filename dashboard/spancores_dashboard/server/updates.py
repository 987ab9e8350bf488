"""The server's half of keeping a page in step with its URL. assets/updates.js is the other.

The browser sends its URL and a digest of each property that it shows. The server renders one stage
of the page, and answers with the properties whose digests differ. So only what changed is sent,
nothing has to declare what it depends on, and the server remembers nothing about a tab.
"""

import hashlib
import logging
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypedDict

from plotly.io.json import to_json_plotly

from spancores.errors import InputError
from spancores_dashboard.components import progress
from spancores_dashboard.components.props import Props
from spancores_dashboard.pages.page import Page
from spancores_dashboard.pages.shell import frame, offer, sidebar
from spancores_dashboard.state.running.later import next_task
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import NotDownloadedError
from spancores_dashboard.state.workspace import Workspace

_log = logging.getLogger(__name__)


class Request(TypedDict):
    """What a browser tab sends: its URL as `path` and `query`, and the `stage` to render.

    `widths` are its charts' widths in pixels, and `digests` identify the properties that it shows.
    A `stage` that the page does not have starts its background work, or reports on it.
    """

    tab: str
    path: str
    query: dict[str, str]
    stage: str
    widths: dict[str, int]
    digests: dict[str, str]


def stages(page: Page) -> dict[str, Callable[[Scene], Props]]:
    """The parts in which `page` is rendered, in order. The header and sidebar come second."""
    own = list(page.stages.items())
    return dict([own[0], ("frame", frame.render), *own[1:]] if own else [])


def answer(request: Request, page: Page, workspace: Workspace) -> dict[str, Any]:
    """The properties that the tab must change. After an error, its charts stay as they were."""
    reply: dict[str, Any] = {}
    try:
        props = _render(request, page, workspace, reply)
    except NotDownloadedError as missing:
        props = offer.render(missing.entry, str(missing)) | sidebar.menu(workspace.sources)
        reply["error"] = ""
    except InputError as error:
        props, reply["error"] = sidebar.menu(workspace.sources), str(error)
    except Exception as error:
        _log.exception("Could not show %s with %s", request["path"], request["query"])
        props = {}
        reply["error"] = f"spancores failed to show this ({error!r}). The terminal has the details."
    return reply | {"changes": list(_changes(props, request["digests"]))}


def _render(request: Request, page: Page, workspace: Workspace, reply: dict[str, Any]) -> Props:
    """Render the requested stage, and add the view's defaults and any awaited work to `reply`."""
    stage, tab = request["stage"], request["tab"]
    if not page.stages:
        workspace.jobs.follow(tab, None)
        return {}
    scene = workspace.scene(request["query"], request["widths"], tab)
    task = next_task(page.waits(scene)) if page.waits else None
    # Written into the URL, these make a copied link mean the same on any server.
    reply["implied"] = {**workspace.defaults, "data": scene.source.key, **page.implies(scene)}
    reply["waiting"] = task and task.label
    if render := stages(page).get(stage):
        return render(scene)
    job = workspace.jobs.follow(tab, task)
    return progress.render(task, job) if page.waits else {}


def _changes(props: Props, digests: Mapping[str, str]) -> Iterator[dict[str, str]]:
    """The properties that differ from what the browser shows, each with its JSON and digest."""
    for key, value in _flattened(props):
        text = to_json_plotly(value)
        digest = hashlib.blake2b(text.encode(), digest_size=8).hexdigest()
        if digests.get(key) != digest:
            yield {"key": key, "digest": digest, "json": text}


def _flattened(props: Props) -> Iterator[tuple[str, Any]]:
    """Each property as "id.name". A figure is split in two, as often only one half changes."""
    for id, values in props.items():
        for name, value in values.items():
            if name == "figure":
                yield from ((f"{id}.figure.{part}", value[part]) for part in ("data", "layout"))
            else:
                yield f"{id}.{name}", value
