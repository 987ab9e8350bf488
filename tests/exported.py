"""Open exported files as a reader's software would."""

import io
import struct
from typing import NamedTuple

import pypdf


class Pdf(NamedTuple):
    millimetres: tuple[float, float]
    text: str
    smallest_points: float
    fonts_embedded: bool
    bitmaps: int


def read_pdf(content):
    (page,) = pypdf.PdfReader(io.BytesIO(content)).pages
    sizes, fonts = [], []

    def visit(text, matrix, text_matrix, font, size):
        if text.strip():
            a, b, *_ = pypdf.mult(text_matrix, matrix)
            sizes.append(size * (a * a + b * b) ** 0.5)
            fonts.append(font["/DescendantFonts"][0].get_object()["/FontDescriptor"])

    text = " ".join(page.extract_text(visitor_text=visit).split())
    box = page.mediabox
    return Pdf(
        (round(box.width * 25.4 / 72, 1), round(box.height * 25.4 / 72, 1)),
        text,
        min(sizes),
        all("/FontFile2" in font or "/FontFile3" in font for font in fonts),
        content.count(b"/Subtype /Image") + content.count(b"/Subtype/Image"),
    )


def read_png(content):
    """The width in pixels, and the dots per inch."""
    (width,) = struct.unpack(">I", content[16:20])
    at = content.index(b"pHYs") + 4
    return width, round(struct.unpack(">I", content[at : at + 4])[0] * 0.0254)
