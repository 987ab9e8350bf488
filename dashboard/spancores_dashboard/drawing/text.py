"""How much room a text takes, and how to make it take less.

Plotly lays text out in the browser, after the room for it has been set aside, so widths are
reckoned here from the font's metrics. Texts are in Plotly's markup: escaped, with <br> and <b>.
"""

import html
import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from itertools import accumulate

# Liberation Sans has Arial's metrics and ships with the PDF converter, so text that the browser
# laid out in either fits in the PDF.
FONT = "Liberation Sans, Arial, sans-serif"
FONT_SIZE = 12
LINE_HEIGHT = 16

# Its letters by their width, in hundredths of the font size.
_LETTERS = {
    22: "'ijl’",
    28: " !,./:;I[\\]ft|",
    34: "()-`r{}“”·",
    39: '"*',
    50: "Jcksvxyz^",
    56: "#$0123456789?L_abdeghnopqu–",
    61: "+<=>FTZ~×−≤≥",
    67: "&ABEKPSVXY",
    72: "CDHNRUw",
    78: "GOQ",
    84: "Mm",
    95: "%W",
    102: "@…—",
}
_WIDTHS = {letter: width / 100 for width, letters in _LETTERS.items() for letter in letters}
_BOLDER = 1.11
_ENDING = re.compile(r"\d+[^\W\d]?$|\b\w$")
_BEFORE_A_UNIT = re.compile(r"(?<=\d) (?=(ms|s|min|h|d|days?|minutes?|hours?|windows?|people)\b)")
_TAG = re.compile(r"<[^>]*>")


def unmarked(text: str) -> list[str]:
    """The lines of `text` as they are read."""
    return [html.unescape(_TAG.sub("", line)) for line in text.split("<br>")]


def text_width(text: str, size: float = FONT_SIZE) -> float:
    """The width of its longest line, in pixels.

    >>> round(text_width("Lunch")), round(text_width("<b>Lunch</b><br>12:00"))
    (33, 36)
    """
    return max(map(_ems, unmarked(text))) * _scale(text, size)


def text_height(text: str) -> int:
    """Its height in pixels, which is 0 if it is empty."""
    return LINE_HEIGHT * (text.count("<br>") + bool(text))


def unbroken(text: str) -> str:
    """`text` with a no-break space between each number and its unit, as the page has it too.

    >>> wrapped("They held for 90 min", 95)
    'They held for<br>90 min'
    """
    return _BEFORE_A_UNIT.sub("\N{NO-BREAK SPACE}", text)


def wrapped(text: str, pixels: float, lines: int | None = None, size: float = FONT_SIZE) -> str:
    """`text` in lines of at most `pixels`. Past so many `lines`, the last is cut short.

    A number or a letter at its end is kept, since that tends to tell long names apart.

    >>> wrapped("Year 5 & 6, room 12", 70), wrapped("Year 5 & 6, room 12", 70, lines=1)
    ('Year 5 &amp; 6,<br>room 12', 'Year 5…12')
    """
    if text_width(text, size) <= pixels:
        return text
    room, done, rest = pixels / _scale(text, size), list[str](), unmarked(text)
    while rest and len(done) + 1 != lines:
        line = rest.pop(0)
        end = max(_fitting(line, room), 1)
        if end < len(line):
            end = unbroken(line).rfind(" ", 0, end + 1) + 1 or end
            rest.insert(0, line[end:])
        done.append(line[:end].rstrip())
    if rest:
        done.append(_shortened(" ".join(rest), room))
    marked = "<br>".join(html.escape(line, quote=False) for line in done)
    return f"<b>{marked}</b>" if text.startswith("<b>") else marked


def told_apart(names: Sequence[str], pixels: float) -> list[str]:
    """Each of `names` on a line of `pixels`. Any that would look alike lose their common start.

    >>> told_apart(["Department of Surgery", "Department of Urology", "Dialysis"], 80)
    ['…Surgery', '…Urology', 'Dialysis']
    """
    short = [wrapped(name, pixels, lines=1) for name in names]
    for text in {text for text in short if short.count(text) > 1}:
        alike = {n: unmarked(names[n])[0] for n in range(len(names)) if short[n] == text}
        first, last = min(alike.values()), max(alike.values())
        common = next((first[:n] for n in range(len(first)) if first[n] != last[n]), first[:-1])
        start = max(map(common.rfind, " -_")) + 1 or len(common)
        for n, name in alike.items():
            short[n] = wrapped(html.escape(f"…{name[start:]}", quote=False), pixels, lines=1)
    return short


def _shortened(line: str, room: float) -> str:
    if _ems(line) <= room:
        return line
    ending = found[0] if (found := _ENDING.search(line)) and _ems(found[0]) < room / 2 else ""
    return line[: _fitting(line, room - _ems("…" + ending))].rstrip() + "…" + ending


def _fitting(line: str, room: float) -> int:
    """How many of its first letters fit."""
    return sum(end <= room for end in accumulate(map(_em, line)))


def _scale(text: str, size: float) -> float:
    return size * _BOLDER if text.startswith("<b>") else size


def _ems(line: str) -> float:
    return sum(map(_em, line))


@cache
def _em(letter: str) -> float:
    """Accents add nothing. A letter of another script is taken to be on the wide side."""
    if unicodedata.category(letter) in ("Mn", "Cf"):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1
    return _WIDTHS.get(unicodedata.normalize("NFD", letter)[0], 0.74 if letter.isupper() else 0.62)
