import hashlib
import html
import re
import shlex

import polars as pl
import pytest

from exported import read_pdf, read_png
from spancores_dashboard.cli import main
from spancores_dashboard.export.report.document import Report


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


def test_the_report_has_mixing_for_each_period_and_the_longest_groups(workspace, demo):
    scene = workspace.scene({"reshuffles": "2", "periods": "Tea 10:00-11:00"})
    report = Report(scene, with_ids=True)
    stems = [exhibit.file_stem.split("_", 2)[2] for exhibit in report.exhibits["mixing"]]
    assert stems == ["mixing", "mixing-shares", "tea_mixing"]
    tightest = demo.groups().sort("order", pl.col("end") - pl.col("start"), -pl.col("start"))[-1]
    first_row = re.search('id="groups">.*?<tbody>(.*?)</tr>', report.html(), re.S)[1]
    assert f"<td>{', '.join(tightest['members'][0])}</td>" in first_row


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
