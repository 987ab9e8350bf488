"""Other scripts in a PDF or PNG. These tests need a font that has them, such as DejaVu Sans."""

import io
import unicodedata
from xml.etree import ElementTree

import pypdf
import pytest
import vl_convert

from spancores_dashboard.drawing.text import FONT, text_width
from spancores_dashboard.export.downloads import download
from spancores_dashboard.export.fonts import font_for, in_own_font, lacking
from spancores_dashboard.export.images import convert
from spancores_dashboard.export.lettering import set_in_fonts

SCHOOL, CLASS = "مدرسة السلام", "כיתה 3 ב"
UNASSIGNED = "\u0378"


@pytest.fixture(autouse=True)
def _installed():
    if not font_for(SCHOOL + CLASS):
        pytest.skip("needs a font with Hebrew and Arabic: `apt install fonts-dejavu-core`")


def svg(text, anchor="start", x=10, font=FONT):
    line = (
        f'<text x="{x}" y="20" text-anchor="{anchor}" style="font-family: {font}; font-size: 12px">'
    )
    size = 'width="360" height="60" viewBox="0 0 360 60"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{line}{text}</text></svg>'


def by_font(drawing):
    """The letters of the PDF that are in the figures' own font, and the others."""
    letters = {True: "", False: ""}

    def visit(text, matrix, text_matrix, font, size):
        if text.strip():
            letters["LiberationSans" in font["/BaseFont"]] += "".join(text.split())

    pypdf.PdfReader(io.BytesIO(convert(drawing, "pdf", 127))).pages[0].extract_text(
        visitor_text=visit
    )
    return letters[True], letters[False]


def pieces(text, **place):
    root = ElementTree.fromstring(svg(text, **place))
    set_in_fonts(root)
    return [span.text for span in root[0]], float(root[0].get("x"))


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_vietnamese_letters_alone_change_font(form):
    name = "Office of Nguyễn Huệ"
    own, other = by_font(svg(unicodedata.normalize(form, name)))
    assert other == "".join(letter for letter in name if not in_own_font(letter))
    assert own.startswith("OfficeofNguy")


@pytest.mark.parametrize("word", [SCHOOL, CLASS])
def test_the_rest_of_a_line_keeps_its_font(word):
    own, other = by_font(svg(f"Office {word} today"))
    assert own.startswith("Office")
    assert own.endswith("today")
    assert not any(letter.isascii() and letter.isalpha() for letter in other)


def test_arabic_on_a_second_line_is_joined_and_ordered_as_in_its_own_font():
    line = f'<tspan class="line" dy="1.5em" x="10" y="2">{SCHOOL}</tspan>'
    alone = svg(SCHOOL, font=font_for(SCHOOL).family)
    assert convert(svg(line), "png", 127, dpi=72) == vl_convert.svg_to_png(alone, ppi=72)


def test_pieces_run_from_left_to_right_and_keep_their_anchor():
    assert pieces(f"a {CLASS} (א) b")[0] == ["a ", f"{CLASS} (א)", " b"]
    assert pieces(f"{CLASS} {SCHOOL} 12, b")[0] == [f"{SCHOOL} 12", " ", CLASS, ", b"]
    width = text_width("Room ") + 12 * font_for(SCHOOL).ems(SCHOOL)
    assert pieces(f"Room {SCHOOL}", anchor="end", x=300)[1] == pytest.approx(300 - width, abs=0.01)


def test_a_letter_that_no_font_has_is_named(workspace):
    assert lacking(["Nguyễn", SCHOOL, CLASS, "a\u200db ≤"]) == ""
    options = {"svg": svg(f"Room {UNASSIGNED}"), "millimetres": "85"}
    warnings = [
        download(f"heatmap.{format}", workspace.scene({}), options).warning
        for format in ("pdf", "png", "svg")
    ]
    assert ["U+0378" in warning for warning in warnings] == [True, True, False]
