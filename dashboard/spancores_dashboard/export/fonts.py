"""Which font has a letter: the figures' own, or else the best of those that are installed."""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import uharfbuzz as hb
import vl_convert

from spancores_dashboard.drawing.text import FONT

# Those that look most like the figures' own. After them come other sans-serif fonts.
_LIKEST = ("Arial", "Arimo", "Noto Sans", "DejaVu Sans", "Segoe UI", "Helvetica Neue")
_IN_NO_FONT = "\U0010fffd"
_MOST_NAMED = 4


class Font(NamedTuple):
    """One face of an installed font."""

    family: str
    bold: bool
    glyphs: hb.Font

    def has(self, text: str) -> bool:
        """Whether it can draw all of `text`."""
        return all(self.glyphs.get_nominal_glyph(ord(letter)) for letter in _drawn(text))

    def ems(self, text: str) -> float:
        """The width of `text` with its letters joined, as a multiple of the font size."""
        buffer = hb.Buffer()
        buffer.add_str(text)
        buffer.guess_segment_properties()
        hb.shape(self.glyphs, buffer)
        return float(sum(at.x_advance for at in buffer.glyph_positions) / self.glyphs.face.upem)


def in_own_font(text: str) -> bool:
    """Whether the figures' own font can draw all of `text`."""
    return text.isascii() or all(map(_own_has, _drawn(text)))


def font_for(text: str, bold: bool = False) -> Font | None:
    """The best installed font that can draw all of `text`."""
    able = [font for font in _installed() if font.has(text)]
    family = (font for font in able if font.family == able[0].family)
    return min(family, key=lambda font: font.bold != bold, default=None)


def lacking(texts: Iterable[str]) -> str:
    """A warning that names the letters of `texts` that no font has, if there are any."""
    letters = dict.fromkeys(_drawn(unicodedata.normalize("NFC", "".join(texts))))
    lost = [letter for letter in letters if not in_own_font(letter) and not font_for(letter)]
    if not lost:
        return ""
    named = ", ".join(f"{letter} (U+{ord(letter):04X})" for letter in lost[:_MOST_NAMED])
    more = f" and {len(lost) - _MOST_NAMED:,} more" if len(lost) > _MOST_NAMED else ""
    return (
        f"No installed font has {named}{more}, so a PDF or PNG shows boxes there. Install a font "
        "for that script, such as one of the Noto fonts, and start spancores again."
    )


def _drawn(text: str) -> Iterator[str]:
    """Joiners, direction marks and variation selectors have no shape."""
    for letter in text:
        if unicodedata.category(letter) not in ("Cc", "Cf") and not "\ufe00" <= letter <= "\ufe0f":
            yield letter


@cache
def _own_has(letter: str) -> bool:
    """Only the converter knows: an installed Liberation Sans hides its own, which has more."""
    if ord(letter) < 0x180:
        return True

    def svg(text: str) -> str:
        line = f'<text y="20" font-family="{FONT}">&#{ord(text)};</text>'
        return f'<svg xmlns="http://www.w3.org/2000/svg" width="30" height="30">{line}</svg>'

    embedded = re.findall(rb"/BaseFont\s*/\w+\+(\w+)", vl_convert.svg_to_pdf(svg(letter)))
    if set(embedded) != {b"LiberationSans"}:
        return False
    return vl_convert.svg_to_png(svg(letter)) != vl_convert.svg_to_png(svg(_IN_NO_FONT))


@cache
def _installed() -> list[Font]:
    """The upright faces in the folders where the converter looks, best first."""
    home, windows = Path.home(), Path(os.environ.get("SYSTEMROOT", "/Windows"))
    folders = [
        *map(Path, ("/usr/share/fonts", "/usr/local/share/fonts")),
        *map(Path, ("/System/Library/Fonts", "/Library/Fonts")),
        *(home / folder for folder in (".fonts", ".local/share/fonts", "Library/Fonts")),
        *(windows / "Fonts", home / "AppData/Local/Microsoft/Windows/Fonts"),
    ]
    files = (path for folder in folders for path in folder.rglob("*.[oOtT][tT][fFcC]"))
    return sorted((font for path in files for font in _faces(path)), key=_rank)


def _faces(path: Path) -> Iterator[Font]:
    try:
        blob = hb.Blob.from_file_path(path)
    except hb.HarfBuzzError:  # Unreadable, so the converter cannot use it either.
        return
    for index in range(hb.Face(blob).count):
        face = hb.Face(blob, index)
        glyphs, names = hb.Font(face), hb.OTNameIdPredefined
        family = face.get_name(names.TYPOGRAPHIC_FAMILY) or face.get_name(names.FONT_FAMILY)
        weight, width, italic = (
            glyphs.get_style_value(tag)
            for tag in (hb.StyleTag.WEIGHT, hb.StyleTag.WIDTH, hb.StyleTag.ITALIC)
        )
        plain = weight >= 300 and width == 100 and not italic
        # A font of last resort has a box for every letter.
        if family and plain and not glyphs.get_nominal_glyph(ord(_IN_NO_FONT)):
            yield Font(family, weight >= 600, glyphs)


def _rank(font: Font) -> tuple[int, bool, bool, str]:
    likeness = _LIKEST.index(font.family) if font.family in _LIKEST else len(_LIKEST)
    return likeness, "Mono" in font.family, "Sans" not in font.family, font.family
