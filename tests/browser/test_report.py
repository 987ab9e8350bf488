"""The brief report, as it prints."""

import io
from dataclasses import replace

import polars as pl
import pypdf

import spancores as sc
from spancores_dashboard.export.report.document import Report
from spancores_dashboard.state.sources import Source, Sources
from spancores_dashboard.state.workspace import Workspace


def printed(new_tab, path):
    """The text of each page of the report at `path`, and how many figures it has."""
    reader = new_tab(path.as_uri(), offline=True)
    reader.page.goto(reader.address)
    reader.page.wait_for_selector("body[data-drawn]")
    pages = pypdf.PdfReader(io.BytesIO(reader.page.pdf(prefer_css_page_size=True))).pages
    texts = [" ".join(page.extract_text().split()) for page in pages]
    return texts, reader.page.locator("figure > svg").count()


def test_a_brief_keeps_to_three_numbered_pages_with_long_names_and_many_caveats(new_tab, tmp_path):
    times = [day * 86_400 + step for day in range(8) for step in range(0, 900, 300)]
    pairs = [(i + a, i + b) for i in range(0, 60, 3) for a, b in ((0, 1), (1, 2), (0, 2))]
    rows = [(time, *pair) for time in times for pair in pairs]
    name = "a very long name " * 4
    people = {"id": range(60), name: [f"{name}{n // 2}" for n in range(60)], "sex": [*"FM"] * 30}
    contacts = sc.read_contacts(
        pl.DataFrame(rows, ["time", "i", "j"], orient="row"), pl.DataFrame(people)
    )
    warnings = tuple(f"{'Something is doubtful here. ' * 8}Warning {n}." for n in range(12))
    contacts = replace(contacts, report=replace(contacts.report, warnings=warnings))
    source = Source(
        key="long",
        name=name * 3,
        read=lambda: contacts,
        files=list,
        arguments=[name],
        citation="Credit.",
    )
    scene = Workspace(Sources(source)).scene({"reshuffles": "20", "clean": "on", "model": "times"})
    path = tmp_path / "brief.html"
    path.write_text(Report(scene, with_ids=False, brief=True).html(), encoding="utf-8")

    pages, figures = printed(new_tab, path)
    assert (len(pages), figures) == (3, 4)
    assert all(f"Page {n} of 3" in page for n, page in enumerate(pages, 1))
    assert ("Warning 11." in pages[0], "Credit." in pages[2]) == (True, True)
