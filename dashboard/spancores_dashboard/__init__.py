"""Everything a person sees: the dashboard, its figures and the command line.

`chart` and `serve` are the public interface, for notebooks. Submodules are internal and may change.
"""

from os import PathLike
from typing import TYPE_CHECKING

from spancores.arguments import described
from spancores.errors import InputError

if TYPE_CHECKING:
    import plotly.graph_objects as go

    from spancores.record.contacts import Contacts
    from spancores_dashboard.server.listening import Server

__all__ = ["chart", "serve"]


def __dir__() -> list[str]:
    return list(__all__)


def chart(name: str, data: "str | Contacts", **view: object) -> "go.Figure":
    """A figure of the dashboard, ready for print, such as "heatmap", "purity" or "span-lengths".

    `data` is a name in the catalogue, a file, or contacts. `view` takes the parameters of the
    dashboard's URL, such as `window`, `day`, `null`, `model` and `seed`.

    >>> chart("heatmap", "demo-school", day=2, null=True, reshuffles=20).layout.xaxis2.title.text
    'Start time'
    """
    # Imported here so that `spancores --help`, which lives in this package, starts at once.
    from spancores_dashboard.export.notebook import draw

    _check_data("chart", data)
    return draw(name, data, view)


def serve(
    data: "str | Contacts",
    *,
    port: int | None = None,
    public_url: str | None = None,
    **view: object,
) -> "Server":
    """Run the dashboard on `data` in the background. A notebook shows the result as a link.

    `data` and `view` are as in `chart`. `public_url` is where a proxy such as JupyterHub's shows
    the `port`, which may be written in it as "{port}". The result has a `url` and a `stop()`.

    >>> dashboard = serve("demo-school", window="10m")
    >>> dashboard.stop()
    """
    from spancores_dashboard.export.notebook import opening
    from spancores_dashboard.server.listening import Server

    _check_data("serve", data)
    workspace, query = opening(data, view)
    workspace.scene(query).study.contacts  # noqa: B018 (Bad input is refused here, not in the page.)
    return Server(port=port, public_url=public_url, query=query).show(workspace)


def _check_data(function: str, data: object) -> None:
    from spancores.record.contacts import Contacts

    if not isinstance(data, str | PathLike | Contacts):
        raise InputError(
            f"{function} needs Contacts, a file or a data set's name as `data`, but got "
            f"{described(data)}: use sc.read_contacts(source) or sc.load(name). "
            'It makes the graph itself, from settings such as window="5m".'
        )
