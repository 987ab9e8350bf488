"""Everything a person sees: the dashboard, its figures and the command line.

`chart` is the public interface, for notebooks. Submodules are internal and may change.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import plotly.graph_objects as go

    from spancores.record.contacts import Contacts

__all__ = ["chart"]


def chart(name: str, data: "str | Contacts", **view: object) -> "go.Figure":
    """A figure of the dashboard, ready for print, such as "heatmap", "purity" or "span-lengths".

    `data` is a name in the catalogue, a file, or contacts. `view` takes the parameters of the
    dashboard's URL, such as `window`, `day`, `null`, `model` and `seed`.

    >>> chart("heatmap", "demo-school", day=2, null=True, reshuffles=20).layout.xaxis2.title.text
    'Start time'
    """
    # Imported here so that `spancores --help`, which lives in this package, starts at once.
    from spancores_dashboard.export.notebook import draw

    return draw(name, data, view)
