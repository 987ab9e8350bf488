import io
from pathlib import Path

import pytest

from exported import read_pdf
from spancores.datasets.imports import new_draft
from spancores.errors import InputError
from spancores.reading.options import ReadOptions
from spancores_dashboard.cli import figure, main
from spancores_dashboard.pages.shell.export_dialog import _panels

CONTACTS = "time,i,j\n0,a,b\n300,a,b\n600,a,b\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("contacts.csv").write_text(CONTACTS)
    Path("contacts.svg").write_text(CONTACTS)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["heatmap", "heatmpa?day=2"], "no chart 'heatmpa'. Did you mean heatmap?"),
        (["heatmap?windw=1h"], "no parameter 'windw'. Did you mean window?"),
        (["heatmap?title=A&zzz"], "no parameter 'zzz': choose from data, window"),
        (["heatmap?day=first"], "The day must be a whole number"),
        (["heatmap?data=missing.csv"], "missing.csv is neither a file nor a data set"),
        (["heatmap", "--size", "A4"], "millimetres such as 140x100, not 'A4'"),
        (["heatmap", "--size", "10x100"], "The width must lie between"),
        (["heatmap", "-o", "figure.jpg"], "end it in .pdf, .svg or .png"),
        (["heatmap", "-o", "nowhere/figure.pdf"], "its folder does not exist"),
        (["heatmap?data=contacts.svg", "-o", "./contacts.svg"], "is an input of this command"),
        (["heatmap?data=contacts.csv&people=contacts.svg", "-o", "contacts.svg"], "is an input"),
        (["heatmap?data=contacts.csv", "purity?data=contacts.csv"], "Panel (b)"),
        (["heatmap?data=contacts.csv"] * 13, "from 1 to 12 panels"),
    ],
)
def test_bad_input_is_refused_before_anything_is_written(capfd, words, message):
    assert main(["figure", "-o", "figure.pdf", *words]) == 2
    assert message in capfd.readouterr().err
    assert [path.read_text() for path in Path().iterdir()] == [CONTACTS] * 2


@pytest.mark.slow
@pytest.mark.usefixtures("figure_browser")
def test_files_of_one_name_stay_two_records():
    Path("later").mkdir()
    Path("later/contacts.csv").write_text("time,i,j\n0,a,b\n0,b,c\n0,a,c\n")
    panels = [f"heatmap?data={path}&min_span=1" for path in ("contacts.csv", "later/contacts.csv")]
    assert main(["figure", *panels, "--size", "150x80", "-o", "figure.PDF"]) == 0
    pdf = read_pdf(Path("figure.PDF").read_bytes())
    assert (pdf.millimetres, pdf.bitmaps) == (pytest.approx((150, 80), abs=0.2), 0)
    for words in ("(a) contacts.csv", "(b) later/contacts.csv", "Order 1 2 Maximal"):
        assert words in pdf.text


def test_the_panel_of_an_import_names_its_file_and_how_to_read_it(workspace):
    content, draft = b"a,b,0\na,b,5\na,b,10\n", new_draft()
    Path("R&D 1+2.csv").write_bytes(content)
    draft.receive(io.BytesIO(content), "R&D 1+2.csv", "contacts")
    kept = draft.keep("Lab", draft.examine(ReadOptions(columns="i,j,time", unit="min")))
    (panel,) = _panels(workspace, [{"chart": "heatmap", "query": {"data": kept.key}}])
    kept.delete()
    assert panel.text().startswith("heatmap?data=R%26D 1%2B2.csv&columns=i,j,time&unit=min&")
    (again,) = figure._panels([panel.text()], Path("figure.pdf"))
    assert (again.scene.source.name, again.scene.graph.n_windows) == ("Lab", 3)


def test_the_browser_cannot_name_a_file(workspace):
    with pytest.raises(InputError, match=r"The data set 'contacts\.csv' is not here"):
        _panels(workspace, [{"chart": "heatmap", "query": {"data": "contacts.csv"}}])
