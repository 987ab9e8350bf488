"""Every file that the page can save, by the name that a button asks for."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import polars as pl

from spancores.errors import InputError
from spancores.formats.writing import contacts_table, table_bytes
from spancores_dashboard.charts import CHARTS
from spancores_dashboard.charts.chart import Setting
from spancores_dashboard.charts.cleaning import interval_table, people_table
from spancores_dashboard.charts.day import core_table
from spancores_dashboard.charts.people import companion_table, selected
from spancores_dashboard.export.images import IMAGE_FORMATS, convert
from spancores_dashboard.export.notes import file_stem
from spancores_dashboard.export.report.document import Report
from spancores_dashboard.state.scene import Scene

Table = tuple[Callable[[Scene], pl.DataFrame], tuple[Setting, ...]]

_TABLES: dict[str, Table] = {
    **{name: (chart.numbers, chart.follows) for name, chart in CHARTS.items()},
    "span-cores": (core_table, ("days", "null")),
    "companions": (companion_table, ("days",)),
    "anomalous-intervals": (interval_table, ("recorded",)),
    "anomalous-people": (people_table, ("recorded",)),
}


class Download(NamedTuple):
    """A file to save, and anything that the user should know about it."""

    name: str
    content: bytes
    warning: str


def download(wanted: str, scene: Scene, options: Mapping[str, str]) -> Download:
    """The file `wanted`, such as "heatmap.pdf", for `scene`.

    A figure's `options` hold the `svg` that the browser drew, its `millimetres` and any `dpi`.
    """
    name, _, format = wanted.rpartition(".")
    follows: tuple[Setting, ...] = ()
    warning = ""
    if wanted == "report.html":
        content = Report(scene, with_ids=options.get("ids") == "on").html().encode()
    elif wanted == "span-core.graphml":
        selection, follows = selected(scene), ("days",)
        name, content = f"span-core-order{selection.core.order}", selection.graphml(scene.graph)
    elif wanted == "cleaned.csv":
        kept, follows = scene.cleaning.contacts(scene.contacts), ("recorded",)
        content, warning = table_bytes(contacts_table(kept), format), " ".join(kept.report.warnings)
    elif name in CHARTS and format in IMAGE_FORMATS:
        content, follows = _image(format, options), CHARTS[name].follows
    elif name in _TABLES and format in ("csv", "xlsx"):
        numbers, follows = _TABLES[name]
        content = table_bytes(numbers(scene), format)
    else:
        raise InputError(f"There is no download {wanted!r}.")
    return Download(f"{file_stem(scene, name, follows)}.{format}", content, warning)


def _image(format: str, options: Mapping[str, str]) -> bytes:
    try:
        svg, width, dpi = (
            options["svg"],
            float(options["millimetres"]),
            int(options.get("dpi", 300)),
        )
    except (KeyError, TypeError, ValueError):
        raise InputError("A figure needs its SVG and its width in millimetres.") from None
    return convert(svg, format, width, dpi)
