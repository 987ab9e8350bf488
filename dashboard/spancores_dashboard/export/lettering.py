"""Give another font to just the letters of an SVG that need one.

The converter sets a whole line in another font when one letter is missing from its own, and draws
boxes when the two fonts join letters differently. So such a line is cut into pieces of one font
each, which follow one another from left to right. Right-to-left text stays in one piece for
each script, where the converter joins and orders it.
"""

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement

from spancores_dashboard.drawing.text import FONT_SIZE, text_width
from spancores_dashboard.drawing.theme import plain
from spancores_dashboard.export.fonts import Font, font_for, in_own_font

SVG = "http://www.w3.org/2000/svg"

# Each letter's direction as one sign, in which R is Hebrew and A is Arabic. A stretch that is read
# from the right takes with it what lies between its letters, and any numbers that follow.
_DIRECTIONS = {"L": "L", "R": "R", "AL": "A", "EN": "0", "AN": "0", "NSM": "'", "ET": "%"}
_RIGHT_TO_LEFT = re.compile(r"[RA](?:[^L]*(?:[RA]|0%*))?'*")
_ONE_SCRIPT = re.compile(r"R[^A]*$|A[^R]*$|R(?:[^A]*[R'0%])?|A(?:[^R]*[A'0%])?|[^RA]+")
_LEFT_OF_ANCHOR = {"middle": 0.5, "end": 1}

Piece = tuple[str, Font | None]


def set_in_fonts(root: Element) -> None:
    """Cut up every line of the drawing that its own font cannot draw."""
    for text in root.iter(f"{{{SVG}}}text"):
        for line in text.findall("*[@class='line']") or [text]:
            words = "".join(line.itertext())
            if not in_own_font(words) or _RIGHT_TO_LEFT.search(_directions(words)):
                _cut(line, text)


def _cut(line: Element, text: Element) -> None:
    style = text.get("style", "")
    size = float(found[1]) if (found := re.search(r"font-size: *([\d.]+)", style)) else FONT_SIZE
    runs, width = list(_runs(line, "")), 0.0
    # A place of its own makes the converter shape a piece by itself. With no x, it carries on.
    # It would move only the first letter of right-to-left text by a dy.
    down = float(line.attrib.pop("dy", "0").removesuffix("em")) * size
    place = {"y": f"{float(line.get('y', 0)) + down:.2f}"}
    line.text, line[:] = None, []
    for words, own in runs:
        bold = bool(re.search(r"font-weight: *(bold|[6-9]00)", style + own))
        for piece, font in _pieces(unicodedata.normalize("NFC", words), bold):
            family = f"font-family: '{font.family}';" if font else ""
            SubElement(
                line, f"{{{SVG}}}tspan", place, style=f"{own}{family}text-anchor: start"
            ).text = piece
            marked_up = f"<b>{plain(piece)}" if bold else plain(piece)
            width += font.ems(piece) * size if font else text_width(marked_up, size)
    share = _LEFT_OF_ANCHOR.get(text.get("text-anchor", ""), 0)
    line.set("x", f"{float(line.get('x', 0)) - share * width:.2f}")


def _runs(element: Element, style: str) -> Iterator[tuple[str, str]]:
    """Its texts in order, each with the styles of the spans around it."""
    yield element.text or "", style
    for span in element:
        yield from _runs(span, f"{style}{span.get('style', '').rstrip('; ')};".lstrip(";"))
        yield span.tail or "", style


def _pieces(text: str, bold: bool) -> Iterator[Piece]:
    """The pieces of `text` from left to right, with the font of each unless it is the own."""
    directions, done = _directions(text), 0
    for stretch in _RIGHT_TO_LEFT.finditer(directions):
        start, end = stretch.span()
        inside = text[start:end]
        end += inside.count("(") > inside.count(")") and text[end : end + 1] == ")"
        yield from _by_font(text[done:start], bold)
        for script in reversed(list(_ONE_SCRIPT.finditer(directions, start, end))):
            words = text[slice(*script.span())]
            if not in_own_font(words) and (font := font_for(words, bold)):
                yield words, font
            else:
                yield from reversed(_by_font(words, bold))
        done = end
    yield from _by_font(text[done:], bold)


def _directions(text: str) -> str:
    return "".join(_DIRECTIONS.get(unicodedata.bidirectional(letter), " ") for letter in text)


def _by_font(text: str, bold: bool) -> list[Piece]:
    """Neighbours that need another font share one if they can, since they may join."""
    letters: list[str] = []
    for letter in text:
        if letters and unicodedata.category(letter) in ("Mn", "Mc", "Me", "Cf"):
            letters[-1] += letter
        else:
            letters.append(letter)
    pieces: list[Piece] = []
    for own, neighbours in groupby(letters, in_own_font):
        run = list(neighbours)
        shared = None if own else font_for("".join(run), bold)
        if own or shared:
            pieces.append(("".join(run), shared))
        else:
            groups = groupby(run, lambda letter: font_for(letter, bold))
            pieces += [("".join(group), font) for font, group in groups]
    return pieces
