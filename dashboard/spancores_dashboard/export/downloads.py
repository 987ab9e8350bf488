"""Every file that the page can save, by the name that a button asks for."""

from collections.abc import Mapping
from typing import NamedTuple

from spancores.errors import InputError
from spancores.formats.writing import contacts_table, table_bytes
from spancores_dashboard.charts.chart import Chart, Listing, Setting
from spancores_dashboard.charts.index import CHARTS, LISTINGS
from spancores_dashboard.charts.people.span_core import selected
from spancores_dashboard.export.gexf import lasting_gexf
from spancores_dashboard.export.images import IMAGE_FORMATS, convert, lost_letters
from spancores_dashboard.export.notes import IN_FILE_NAMES, file_stem, sheet_stem
from spancores_dashboard.export.report.document import Report
from spancores_dashboard.export.settings import shaping
from spancores_dashboard.state.cleaning import cleaning_of
from spancores_dashboard.state.scene import Scene

_TABLES: dict[str, Chart | Listing] = {**CHARTS, **LISTINGS}


class Download(NamedTuple):
    """A file to save, and anything that the user should know about it."""

    name: str
    content: bytes
    warning: str


def download(wanted: str, scene: Scene, options: Mapping[str, str]) -> Download:
    """The file `wanted`, such as "heatmap.pdf" or the sheet "heatmap+purity.pdf", for `scene`.

    A figure's `options` hold the `svg` that the browser drew, its `millimetres` and any `dpi`.
    """
    name, _, format = wanted.rpartition(".")
    follows: tuple[Setting, ...] = ()
    warning, shaped_by = "", list[str]()
    if wanted == "report.html":
        ids, spread, brief = (options.get(part) == "on" for part in ("ids", "spread", "brief"))
        name = "brief-report" if brief else name
        content = Report(scene, with_ids=ids, with_spread=spread, brief=brief).html().encode()
    elif wanted == "span-core.graphml":
        selection, follows = selected(scene), ("days",)
        name, content = f"span-core-order{selection.core.order}", selection.graphml(scene.graph)
    elif wanted == "lasting-edges.gexf":
        content, follows = lasting_gexf(scene), ("days",)
    elif wanted == "cleaned.csv":
        kept, follows = cleaning_of(scene).contacts(scene.study.contacts), ("recorded",)
        content, warning = table_bytes(contacts_table(kept), format), " ".join(kept.report.warnings)
    elif CHARTS.keys() >= set(name.split("+")) and format in IMAGE_FORMATS:
        content, warning = _image(format, options), lost_letters(options["svg"], format)
        stem = sheet_stem([(CHARTS[each], scene) for each in name.split("+")])
        return Download(f"{stem}.{format}", content, warning)
    elif name in _TABLES and format in ("csv", "xlsx"):
        content, follows = table_bytes(_TABLES[name].table(scene), format), _TABLES[name].follows
        shaped_by = shaping(scene, IN_FILE_NAMES, lambda other: _TABLES[name].table(other).rows())
    else:
        raise InputError(f"There is no download {wanted!r}.")
    return Download(f"{file_stem(scene, name, follows, shaped_by)}.{format}", content, warning)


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
