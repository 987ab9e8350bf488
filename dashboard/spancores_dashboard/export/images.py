"""From the SVG that Plotly draws to a PDF, SVG or PNG of a size on paper. Needs no browser."""

from collections.abc import Sequence
from xml.etree import ElementTree

import vl_convert

from spancores.errors import InputError
from spancores_dashboard.export.fonts import lacking
from spancores_dashboard.export.lettering import SVG, set_in_fonts
from spancores_dashboard.export.sheet import POINTS_PER_MM, Part

IMAGE_FORMATS = ("pdf", "svg", "png")

_MOST_PIXELS = 150_000_000

ElementTree.register_namespace("", SVG)


def convert(svg: str, format: str, width_mm: float, dpi: int = 300) -> bytes:
    """`svg` scaled to `width_mm`, in one of `IMAGE_FORMATS`. Only a PNG has a `dpi`."""
    root, aspect = _parse(svg)
    sides = {"width": width_mm, "height": width_mm * aspect}
    if format == "svg":
        root.attrib |= {side: f"{length:.2f}mm" for side, length in sides.items()}
        return ElementTree.tostring(root, "unicode").encode()
    try:
        set_in_fonts(root)
    except ValueError:
        raise InputError("The figure’s text is not placed as Plotly places it.") from None
    # The converter takes a pixel for a point.
    root.attrib |= {side: f"{length * POINTS_PER_MM:.3f}" for side, length in sides.items()}
    scaled = ElementTree.tostring(root, "unicode")
    if format == "pdf":
        return vl_convert.svg_to_pdf(scaled)
    if not 0 < (width_mm / 25.4 * dpi) ** 2 * aspect <= _MOST_PIXELS:
        raise InputError(f"This size is too large for a PNG at {dpi} dpi: save a PDF instead.")
    return vl_convert.svg_to_png(scaled, ppi=dpi)


def joined(parts: Sequence[Part], drawings: Sequence[str]) -> str:
    """One SVG of a sheet, from that of each of its `parts`. The others are laid over the first."""
    sheet, *panels = (_parse(svg)[0] for svg in drawings)
    for part, panel in zip(parts[1:], panels, strict=True):
        place = {"transform": f"translate({part.x},{part.y})"}
        ElementTree.SubElement(sheet, f"{{{SVG}}}g", place).extend(panel)
    return ElementTree.tostring(sheet, "unicode")


def lost_letters(svg: str, format: str) -> str:
    """A warning if the file will have boxes for letters. An SVG is left to its reader's fonts."""
    return "" if format == "svg" else lacking(_parse(svg)[0].itertext())


def _parse(svg: str) -> tuple[ElementTree.Element, float]:
    """The drawing and its height over its width.

    It may come from a browser, and the converter would follow a link in it to a file or a host.
    """
    refusal = InputError("The figure is not a self-contained SVG drawing.")
    if "<!" in svg:
        raise refusal
    try:
        root = ElementTree.fromstring(svg)
        _, _, width, height = map(float, root.attrib["viewBox"].split())
        aspect = height / width
    except (ElementTree.ParseError, KeyError, ValueError, ZeroDivisionError):
        raise refusal from None
    if any(name.endswith("href") for element in root.iter() for name in element.attrib):
        raise refusal
    return root, aspect
