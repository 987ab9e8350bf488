"""What the export dialog and the report give, opened as a reader would."""

import io
import re
import shlex
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import networkx as nx
import polars as pl
import pypdf
import pytest
from playwright.sync_api import expect

from exported import read_pdf, read_png
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.cli import main

DEMO = "/?data=demo-school"


def previewed(tab, text):
    tab.page.wait_for_selector("#export-preview[src]")
    shown = (
        "text => decodeURIComponent(document.getElementById('export-preview').src).includes(text)"
    )
    tab.page.wait_for_function(shown, arg=text)


def save(tab, format, status):
    expect(tab.page.locator("#export-status")).to_contain_text(status)
    tab.segment("export-format", format)
    return tab.download(lambda: tab.press("Save figure"))


def test_one_figure_in_every_format_and_size(tab):
    tab.open(f"{DEMO}&theme=dark&day=2&zoom=320-350&null=on&reshuffles=20").export("heatmap")
    tab.type("Title", "Tuesday <noon>")
    tab.segment("export-colours", "Print greyscale")
    tab.choose("Size", "One column (85 mm)")
    previewed(tab, "Tuesday")

    name, content = save(tab, "PDF", "85 ×")
    pdf = read_pdf(content)
    assert name == "demo-school-simulated_day2_heatmap_degree-null.pdf"
    assert (pdf.millimetres[0], pdf.bitmaps, pdf.fonts_embedded) == (85, 0, True)
    assert pdf.smallest_points >= 7
    for words in ("Tuesday <noon>", "Simulated data", "Lunch", "12:00", "20 reshuffles"):
        assert words in pdf.text
    assert "15:00" not in pdf.text

    svg = save(tab, "SVG", "85 ×")[1].decode()
    root = ElementTree.fromstring(svg)
    assert (root.get("width"), "<image" in svg) == ("85.00mm", False)
    assert "rgb(255, 255, 255)" in root[0].get("style")
    styles = (node.get("style", "") for node in root.iter() if node.get("width") != "0")
    colours = re.findall(r"rgba?\((\d+), ?(\d+), ?(\d+)", " ".join(styles))
    assert {colour for colour in colours if len(set(colour)) > 1} == set()

    tab.choose("Size", "Slide (16:9)")
    assert read_pdf(save(tab, "PDF", "254 × 143")[1]).millimetres == (254, 142.9)

    tab.choose("Size", "Custom size")
    tab.type("Width", "10")
    expect(tab.page.locator("#export-status")).to_have_text(
        "The width must lie between 60 and 1000 mm."
    )
    expect(tab.page.get_by_role("button", name="Save figure")).to_be_disabled()
    tab.type("Width", "127")
    assert read_png(save(tab, "PNG 300 dpi", "127 × 100")[1]) == (1500, 300)
    assert read_png(save(tab, "PNG 600 dpi", "127 × 100")[1]) == (3000, 600)


def test_numbers_and_graphml(tab, demo):
    tab.open(f"{DEMO}&core=2-44-46").export("purity")
    dialog = tab.page.get_by_role("dialog")
    _, csv = tab.download(dialog.get_by_role("button", name="CSV").click)
    name, workbook = tab.download(dialog.get_by_role("button", name="Excel").click)
    plotted = [y for y in tab.traces("purity", name="class")[0]["y"][::2] if y is not None]
    assert name == "demo-school-simulated_day1_purity.xlsx"
    for frame in (pl.read_csv(csv), pl.read_excel(workbook)):
        assert frame.filter(attribute="class")["purity"].to_list() == plotted

    tab.page.keyboard.press("Escape")
    graph = nx.read_graphml(io.BytesIO(tab.download(lambda: tab.press("GraphML for Gephi"))[1]))
    assert sorted(graph) == sorted(demo.members(2, 44, 46))
    assert min(degree for _, degree in graph.degree) >= 2
    assert (
        dict(graph.nodes(data="class")).items()
        <= dict(demo.graph.people["id", "class"].rows()).items()
    )


def test_the_report_opens_offline_and_prints_on_a4(tab, new_tab, tmp_path):
    tab.open(f"{DEMO}&window=10m&reshuffles=20&clean=on&zoom=3-9").press("More reports")
    name, content = tab.download(tab.page.get_by_role("menuitem", name="Brief report").click)
    assert name == "demo-school-simulated_brief-report_cleaned.html"
    assert b"--brief -o report" in content

    name, content = tab.download(lambda: tab.press("Report"))
    (tmp_path / name).write_bytes(content)
    reader = new_tab((tmp_path / name).as_uri(), offline=True)
    reader.page.goto(reader.address)
    reader.page.wait_for_selector("body[data-drawn]")

    assert name == "demo-school-simulated_report_cleaned.html"
    figures = reader.page.locator("figure > svg").all_text_contents()
    assert sum("keeping activity" in text for text in figures) == 3
    assert sum("After both filters" in text for text in figures) == 1
    assert all("Simulated data" in text for text in figures)
    assert reader.page.locator("figure image").count() == 0
    assert "with 20 reshuffles (seed 0)" in reader.text("#methods")

    pages = pypdf.PdfReader(io.BytesIO(reader.page.pdf(prefer_css_page_size=True))).pages
    assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in pages} == {(595, 842)}
    assert all(len(page.extract_text()) > 300 for page in pages)


def add_to_sheet(tab, name, count):
    tab.page.click(f"#{name}-add")
    expect(tab.page.locator("#sheet-open")).to_have_text(f"Sheet ({count})")


@pytest.mark.usefixtures("figure_browser")
def test_a_sheet_keeps_each_panel_s_view_and_its_command_makes_it_again(tab, tmp_path, monkeypatch):
    add_to_sheet(tab.open(f"{DEMO}&core=2-44-46&theme=dark"), "heatmap", 1)
    add_to_sheet(tab, "purity", 2)
    add_to_sheet(tab.open(f"{DEMO}&day=2&window=10m"), "heatmap", 3)
    tab.page.click("#sheet-open")
    previewed(tab, "(c)")
    tab.press("Remove (b)")
    expect(tab.page.locator("#export-panels li")).to_have_count(2)
    tab.press("Move up (b)")
    previewed(tab, "(a) Tue 17 Sep")
    tab.type("Title of (b)", "<i>Monday</i> & 100%")
    tab.type("Title", "Nguyễn \u0378")
    expect(tab.page.locator("#export-warning")).to_contain_text("No installed font has \u0378")
    tab.page.get_by_label("Mark the selected span-core").check()
    previewed(tab, "Selected")

    tab.page.set_viewport_size({"width": 768, "height": 1024})
    tab.load(f"{DEMO}&day=3").page.click("#sheet-open")
    previewed(tab, "Nguyễn")
    dialog = tab.page.get_by_role("dialog")
    assert dialog.evaluate("node => node.scrollWidth <= node.clientWidth")
    name, content = save(tab, "PDF", "178 ×")
    pdf = read_pdf(content)
    assert name == "demo-school-simulated_day2+day1_heatmap.pdf"
    assert (pdf.millimetres[0], pdf.bitmaps, pdf.text.count("Simulated data")) == (178, 0, 1)
    for words in ("(a) Tue 17 Sep", "(b) <i>Monday</i> & 100%", "Windows of 10 min", "Selected"):
        assert words in pdf.text

    command = tab.page.text_content("#export-command")
    assert "theme" not in command
    monkeypatch.chdir(tmp_path)
    with ThreadPoolExecutor() as thread:  # This one runs Playwright's event loop.
        assert thread.submit(main, shlex.split(command)[1:]).result() == 0
    again = read_pdf((tmp_path / "figure.pdf").read_bytes())
    assert (again.text, again.millimetres) == (pdf.text, pdf.millimetres)

    tab.page.keyboard.press("Escape")
    tab.export("heatmap")
    expect(dialog.get_by_role("textbox", name="Title")).to_have_value(CHARTS["heatmap"].title)
    assert save(tab, "SVG", "178 ×")[0] == "demo-school-simulated_day3_heatmap.svg"
