"""In WebKit and Firefox, every chart of every page and tab is painted, and a figure can be saved.

A browser can hold the right elements and still paint nothing. So a chart counts as painted only if
hiding its traces and shapes changes pixels of the screen, and showing them changes those back.
"""

import base64
import time

import numpy as np
import pytest

from driving import serve
from exported import read_pdf
from spancores_dashboard.charts.index import CHARTS

# Gives the charts that need a selection or a null model something to draw.
VIEW = "/?data=demo-school&null=on&reshuffles=2&core=1-10-14&person=1&together=1,2&runs=10"

_PATIENCE_SECONDS = 300  # The server may have to compile its kernels.
_PAINTING_SECONDS = 15
_FEWEST_PIXELS = 20
_LEAST_CONTRAST = 16  # Of 255 greys.

_SHOWN_CHARTS = """return [...document.querySelectorAll(".plot:not(.blank) > .figure")]
    .filter((chart) => Boolean(chart.closest("[role=tabpanel]")) === arguments[0])
    .filter((chart) => chart.offsetWidth && !chart.closest(".concealed"))
    .map((chart) => chart.id)"""
# A shape that is clipped to both axes shows data. Others are the rules and shading behind it.
_SET_TRACES = r"""const [id, display] = arguments;
    const all = (selector) => [...document.querySelectorAll(`#${id} ${selector}`)];
    const isData = (shape) => /x\d*y\d*\W*$/.test(shape.getAttribute("clip-path"));
    for (const part of [...all(":is(.trace, .hm)"), ...all(".shapelayer *").filter(isData)])
        part.style.display = display"""
_AFTER_TWO_FRAMES = """const { dataset } = document.body;
    delete dataset.framed;
    requestAnimationFrame(() => requestAnimationFrame(() => (dataset.framed = "")))"""
# The browser's own dialog for saving cannot be driven, so this takes the file that it is offered.
_CATCH_THE_FILE = """HTMLAnchorElement.prototype.click = () => {};
    const addressOf = URL.createObjectURL;
    URL.createObjectURL = (blob) => {
        const reader = new FileReader();
        reader.onload = () => (window.savedFile = reader.result.split("base64,")[1]);
        reader.readAsDataURL(blob);
        return addressOf(blob);
    }"""


def eventually(find, seconds=_PATIENCE_SECONDS):
    """The first true result of `find`, or its last one when the time is up."""
    deadline = time.monotonic() + seconds
    while not (found := find()) and time.monotonic() < deadline:
        time.sleep(0.1)
    return found


class Visit:
    def __init__(self, browser, address):
        self.run, self.screenshot = browser.driver.execute_script, browser.screenshot
        self.painted = {}
        browser.driver.get(address)
        self.settle()

    def wait_for(self, selector):
        if not eventually(lambda: self.count(selector)):
            pytest.fail(f"No {selector} came in: {self.run('return document.body.innerText')}")

    def count(self, selector):
        return self.run("return document.querySelectorAll(arguments[0]).length", selector)

    def click(self, selector, n=0):
        self.run("document.querySelectorAll(arguments[0])[arguments[1]].click()", selector, n)

    def settle(self):
        self.wait_for("body[data-state=ready]")
        assert self.run("return document.getElementById('error-text').textContent") == ""

    def pixels(self):
        return np.asarray(self.screenshot().convert("L"), dtype=np.int16)

    def still_pixels(self):
        """The screen, once the page has had frames to paint in and has stopped changing."""
        self.run(_AFTER_TWO_FRAMES)
        self.wait_for("body[data-framed]")
        shots = [self.pixels()]

        def is_still():
            time.sleep(0.1)
            shots[:] = shots[-1], self.pixels()
            return np.array_equal(*shots)

        eventually(is_still, _PAINTING_SECONDS)
        return shots[-1]

    def is_painted(self, chart):
        self.run("document.getElementById(arguments[0]).scrollIntoView({block: 'center'})", chart)
        first = self.still_pixels()

        def blinks():
            self.run(_SET_TRACES, chart, "none")
            goes = abs(self.still_pixels() - first) > _LEAST_CONTRAST
            self.run(_SET_TRACES, chart, "")
            # What changes for another reason, such as a scroll bar that fades, does not return.
            returns = abs(self.still_pixels() - first) < _LEAST_CONTRAST / 4
            return np.count_nonzero(goes & returns) >= _FEWEST_PIXELS

        return eventually(blinks, _PAINTING_SECONDS)

    def check_new_charts(self, in_tab):
        """Those of the open tab, or those around it. A tab is checked just after its click."""
        self.settle()
        for chart in self.run(_SHOWN_CHARTS, in_tab):
            if chart not in self.painted:
                self.painted[chart] = self.is_painted(chart)

    def save_a_figure(self):
        self.run(_CATCH_THE_FILE)
        self.click("[data-export]:enabled")
        self.wait_for("#export-preview[src]")
        self.wait_for("#export-save:enabled")
        self.click("#export-save")
        return base64.b64decode(eventually(lambda: self.run("return window.savedFile")))


@pytest.mark.parametrize("name", ["webkit", "firefox"])
def test_every_chart_is_painted_and_a_figure_is_saved(name, request):
    visit = Visit(request.getfixturevalue(name), serve() + VIEW)
    for page in range(visit.count("nav a")):
        visit.click("nav a", page)
        visit.check_new_charts(in_tab=False)
        for tab in range(visit.count("#tabs [role=tab]")):
            visit.click("#tabs [role=tab]", tab)
            visit.check_new_charts(in_tab=True)
    assert [chart for chart, is_painted in visit.painted.items() if not is_painted] == []
    assert len(visit.painted) > len(CHARTS) / 2

    visit.click("nav a", 0)
    visit.settle()
    assert "Demo School" in read_pdf(visit.save_a_figure()).text
