import hashlib
import html
import re
import shlex

import polars as pl
import pytest

import spancores as sc
from exported import read_pdf, read_png
from spancores_dashboard.cli import main
from spancores_dashboard.export.report.document import Report
from spancores_dashboard.export.report.exhibits import only_as_files
from spancores_dashboard.state.words.findings import findings


@pytest.fixture
def report(inputs, tmp_path, monkeypatch):
    """Reports on a small file whose ids look like markup, and gives the exit code."""
    monkeypatch.chdir(tmp_path)
    source = str(inputs / "text-stays-text.csv")
    return lambda *flags: main(["report", source, "-o", "first", "--reshuffles", "20", *flags])


def command_in(text):
    return shlex.split(html.unescape(re.search('<code id="command">(.*?)</code>', text)[1]))


def test_the_recorded_command_makes_the_same_report(report, inputs, tmp_path):
    flags = ["--start", "2024-03-18 00:00", "--periods", "Tea 08:05-08:10", "--seed", "7"]
    assert report(*flags, "--model", "times", "--clean", "--longer-than", "1h") == 0
    first = (tmp_path / "first" / "report.html").read_text()
    assert hashlib.sha256((inputs / "text-stays-text.csv").read_bytes()).hexdigest() in first
    assert "20 reshuffles (seed 7)" in first
    assert main(command_in(first)[1:]) == 0
    assert (tmp_path / "report" / "report.html").read_text() == first


@pytest.mark.slow
def test_the_pages_report_is_the_commands(workspace, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    query = {"window": "10 min", "reshuffles": "5", "periods": "", "zoom": "3-9", "min_order": "3"}
    from_page = Report(workspace.scene(query), with_ids=False).html()
    assert main(command_in(from_page)[1:]) == 0
    assert (tmp_path / "report" / "report.html").read_text() == from_page


def test_ids_are_left_out_unless_asked_for_and_then_stay_text(report, tmp_path):
    path = tmp_path / "first" / "report.html"
    report()
    assert "Neil" not in path.read_text()
    report("--with-ids")
    assert "&lt;b&gt;Ann&lt;/b&gt;" in path.read_text()
    assert "<b>Ann" not in path.read_text()


@pytest.fixture(scope="module")
def school(workspace):
    """The full report on the demo school, and its text."""
    scene = workspace.scene({"reshuffles": "20", "periods": "Tea 10:00-11:00"})
    made = Report(scene, with_ids=True)
    return made, body(made.html())


def body(text):
    """A report without its scripts and styles, and with ordinary spaces."""
    text = re.sub(r"<(script|style).*?</\1>", "", text, flags=re.S)
    return " ".join(html.unescape(text).split())


def table(text, id):
    """The rows of a table, each by its headings."""
    head, *rows = re.findall("<tr>(.*?)</tr>", re.search(f'id="{id}">.*?</table>', text)[0])
    names = re.findall("<th>(.*?)</th>", head)
    return [dict(zip(names, re.findall("<td>(.*?)</td>", row), strict=True)) for row in rows]


def test_it_opens_with_the_findings_and_then_the_summary_of_the_contacts(school):
    made, text = school
    opening = re.sub("</?b>", "", text.partition('id="summary"')[0])
    assert len(found := findings(made.scene)) == 5
    assert all(" ".join(finding.text.split()) in opening for finding in found)
    assert "in reshuffles that keep class" in opening
    (row,), seconds = table(text, "summary"), sc.contact_events(sc.load("demo-school"))["seconds"]
    assert (row["Days"], row["Contact events"]) == ("3", f"{len(seconds):,}")
    assert row["Mean length"] == f"{seconds.mean():.1f} s"
    assert "each signal stands for 20 s" in text


def test_figures_and_tables_are_numbered_in_order(school):
    _, text = school
    for kind, tag in (("Figure", "<figure>"), ("Table", "<table ")):
        numbers = re.findall(rf"<b>{kind} (\d+)\.</b>", text)
        assert list(map(int, numbers)) == list(range(1, text.count(tag) + 1))
        assert len(numbers) > 5


def test_groups_have_their_steadiness_and_make_up_and_circles_their_days(school, demo):
    _, text = school
    groups = demo.groups(min_size=3)
    steadiness = sc.steadiness(sc.load("demo-school"), groups)
    known = {
        (str(order), f"{5 * (end - start + 1)} min", ", ".join(members), found == 4)
        for (order, start, end, members), found in zip(
            groups.select("order", "start", "end", "members").rows(), steadiness, strict=True
        )
    }
    rows, classes = table(text, "notable"), dict(demo.graph.people["id", "class"].rows())
    assert rows[0]["Order"] == str(groups["order"].max())
    for row in rows:
        span = row["Span"].replace("1 h", "60 min").replace("2 h", "120 min")
        assert (row["Order"], span, row["Ids"], row["Steady"] == "Yes") in known
        made_of = {part.split()[0] for part in row["Members by class"].split(", ")}
        assert made_of == {classes[id] for id in row["Ids"].split(", ")}
    circles = sc.circles(demo).head(10).select("members", "days").rows()
    assert [(r["Ids"].split(", "), int(r["Days"])) for r in table(text, "circles")] == circles


def test_the_minutes_of_classes_have_their_measured_time_beside_them(school, demo):
    _, text = school
    row = table(text, "minutes")[0]
    cells, own = sc.mixing(demo, "class", contacts=sc.load("demo-school")), row.pop("Class")
    one, other = pl.col("a") == own, pl.col("b") == own
    sums = (cells.filter(which).sum().row(0, named=True) for which in (one & other, one ^ other))
    expected = [f"{each[name]:,.0f}" for each in sums for name in ("minutes", "measured_minutes")]
    assert list(row.values()) == expected


def test_the_files_of_mixing_in_minutes_keep_their_names(school):
    made, _ = school
    drawn = [*made.exhibits["mixing"], *only_as_files(made.scene)]
    assert [exhibit.file_stem.split("_", 2)[2] for exhibit in drawn] == [
        *("mixing-expected", "tea_mixing-expected", "homophily"),
        *("mixing", "tea_mixing", "mixing-shares"),
    ]


@pytest.mark.parametrize("kind", [[], ["--brief"]])
def test_the_cut_and_the_attribute_are_stated_and_made_again(kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [f"{time},{i},{i + 1}" for time in range(0, 1800, 20) for i in range(4)]
    (tmp_path / "c.csv").write_text("\n".join(["time,i,j", *rows]))
    (tmp_path / "p.csv").write_text("id,class,team\n0,A,x\n1,A,y\n2,B,y\n3,B,x\n4,B,x")
    flags = ["--shift=2m", "--min-contact=1m", "--attribute=team", "--lengths=groups", *kind]
    assert (
        main(["report", "c.csv", "--people=p.csv", "--reshuffles=20", "-o", "first", *flags]) == 0
    )
    first = (tmp_path / "first" / "report.html").read_text()
    for words in ("shifted by 2 min", "for at least 1 min", "keep team", "pairs included"):
        assert words in body(first)
    assert set(flags) <= set(command_in(first))
    assert main(command_in(first)[1:]) == 0
    assert (tmp_path / "report" / "report.html").read_text() == first


def test_the_report_on_one_contact_speaks_only_of_what_there_is(workspace_of):
    scene = workspace_of("time,i,j\n0,Ada,Ben\n").scene({"reshuffles": "2"})
    text = body(Report(scene, with_ids=False).html())
    assert "We analysed 1 contact among 2 people" in text
    assert table(text, "summary")[0]["Contact events"] == "unknown"
    assert "Measured time is unknown" in text
    assert "Nobody stayed together for 10 min" in text
    assert (
        re.findall(r"\b1 [a-z-]+s\b|Purity|Mixing|Homophily|circle|p-value of|steady", text) == []
    )


def test_what_a_visit_means_stands_beside_the_findings(workspace_of):
    rows = "".join(f"{time},{who},hall\n" for time in (0, 300, 600) for who in "abc")
    scene = workspace_of(rows, columns="time,person,place").scene({"reshuffles": "2"})
    for brief in (False, True):
        text = body(Report(scene, with_ids=False, brief=brief).html())
        assert scene.study.contacts.caveat in text.partition('id="summary"')[0]


def test_a_warning_names_nobody_unless_ids_are_asked_for(report, tmp_path):
    (tmp_path / "p.csv").write_text("id,class\nZoe,A\nD'Arcy,B\n<b>Ann</b>,A\n")
    path = tmp_path / "first" / "report.html"
    assert report("--people", "p.csv", "--brief") == 0
    assert "2 people with no contacts: [left out]." in body(path.read_text())
    assert re.findall("Zoe|Arcy|Neil", body(path.read_text())) == []
    assert report("--people", "p.csv", "--with-ids") == 0
    assert "Zoe" in body(path.read_text())


def test_a_brief_report_is_refused_with_ids(report, capfd):
    assert report("--brief", "--with-ids") == 2
    assert "A brief report names nobody" in capfd.readouterr().err


def test_each_figure_is_written_in_each_format(report, chromium, tmp_path, monkeypatch):
    monkeypatch.setenv("BROWSER_PATH", chromium)
    assert report("--format", "html,pdf,svg,png") == 0
    stem = tmp_path / "first" / "text-stays-text-csv_day1_heatmap_degree-null"
    pdf = read_pdf(stem.with_suffix(".pdf").read_bytes())
    assert (pdf.millimetres[0], pdf.bitmaps, pdf.fonts_embedded) == (178, 0, True)
    assert (pdf.smallest_points >= 7, "keeping activity" in pdf.text) == (True, True)
    assert "<image" not in stem.with_suffix(".svg").read_text()
    assert read_png(stem.with_suffix(".png").read_bytes()) == (pytest.approx(2102, abs=1), 300)
    assert len(list(stem.parent.iterdir())) == 1 + 4 * 3


def test_without_a_chrome_the_html_is_still_written(report, tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("BROWSER_PATH", str(tmp_path / "no-chrome"))
    assert report("--format", "pdf") == 2
    assert [path.name for path in (tmp_path / "first").iterdir()] == ["report.html"]
    assert "need Chrome or Chromium" in capfd.readouterr().err
