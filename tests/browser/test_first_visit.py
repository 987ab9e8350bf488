"""From starting the command to a saved figure."""

import hashlib
import re
import subprocess
import sys
import threading
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from driving import highest, serve
from exported import read_pdf
from spancores.datasets.catalogue import catalogue
from spancores.datasets.downloads import PublishedFile
from spancores.reading.options import ReadOptions


@pytest.fixture
def command():
    words = [sys.executable, "-m", "spancores_dashboard", "--no-browser", "--port", "0"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        yield next(found[0] for line in process.stderr if (found := re.search(r"http\S+\d", line)))
        process.terminate()


def test_a_researcher_opens_primary_school_reshuffles_it_and_saves_a_figure(
    real_data, command, new_tab
):
    tab = new_tab(command).open("/")
    assert tab.text("h1") == "Primary School"
    assert "Stehlé et al." in tab.text("#credit")
    assert tab.page.locator("#heatmap").bounding_box()["y"] + 380 < 900

    for day, maximal in ((1, 112), (2, 122)):
        headline = tab.facts("#headline")
        assert headline["Maximal span-cores"] == str(maximal)
        assert (headline["Longest span"], headline["Highest order"]) == ("135 min", "5")
        assert highest(*tab.traces("heatmap", name="Order 1")) == 135
        assert highest(*tab.traces("heatmap", name="Order 5")) > 0
        assert len(tab.traces("heatmap", name="Maximal")[0]["x"]) == maximal
        if day == 1:
            assert tab.layout("heatmap")["xaxis"]["ticktext"][0] == "09:00"
            tab.page.get_by_role("tab", name="Fri 2 Oct").click()
            tab.reach(day="2")

    tab.switch("Reshuffled null model")
    tab.reach(null="on")
    assert highest(*tab.traces("heatmap", name="Order 1", xaxis="x")) == 135
    assert 10 <= highest(*tab.traces("heatmap", name="Order 1", xaxis="x2")) <= 30
    assert re.match(
        r"11\d of 122 span-cores are beyond chance: .* 135 min, and at most (25|30) min",
        tab.text("#verdict"),
    )

    tab.export("heatmap")
    name, content = tab.download(lambda: tab.press("Save figure"))
    pdf = read_pdf(content)
    assert name == "primary-school_day2_heatmap_degree-null.pdf"
    assert (pdf.millimetres[0], pdf.bitmaps, pdf.fonts_embedded) == (178, 0, True)
    for words in ("Fri 2 Oct 2009", "Reshuffled, keeping activity", "Lunch", "SocioPatterns"):
        assert words in pdf.text


@pytest.fixture
def publisher(inputs, tmp_path, monkeypatch):
    """Points Primary School at a file on a loopback server, on a machine that lacks it."""
    handler = partial(SimpleHTTPRequestHandler, directory=inputs)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()

        def publish(name):
            content = (inputs / "plain.tsv").read_bytes()
            address = f"http://127.0.0.1:{server.server_port}/{name}"
            file = PublishedFile(address, len(content), hashlib.sha256(content).hexdigest())
            entry = catalogue()["primary-school"]
            entry = replace(entry, contacts=file, people=None, options=ReadOptions())
            monkeypatch.setitem(catalogue(), entry.name, entry)
            return address

        monkeypatch.delenv("SPANCORES_DATA", raising=False)
        monkeypatch.setenv("SPANCORES_HOME", str(tmp_path))
        yield publish
        server.shutdown()


def test_without_the_real_school_the_demo_opens_and_offers_it(publisher, new_tab, tmp_path):
    missing = publisher("gone.tsv")
    tab = new_tab(serve()).open("/")
    assert tab.text("#title .name") == "Demo School Simulated data"

    tab.press("Download Primary School")
    expect(tab.page.locator("#error")).to_contain_text(missing)
    assert str(tmp_path / "cache") in tab.text("#error")
    assert tab.text("h1") == "Demo School"

    publisher("plain.tsv")
    tab.press("Download Primary School")
    tab.reach(data="primary-school")
    assert (tab.text("h1"), tab.facts("#headline")["People"]) == ("Primary School", "6")
    expect(tab.page.locator("#offer")).to_be_hidden()

    tab.choose("Data set", "High School")
    expect(tab.page.locator("#offer")).to_contain_text("High School is not on this machine yet")
    assert tab.reach(data="primary-school").text("h1") == "Primary School"
