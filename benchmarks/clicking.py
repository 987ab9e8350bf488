"""The dashboard in Chromium: from a click to the painted figure."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from statistics import median

from playwright.sync_api import Browser, Page, Playwright, sync_playwright

from benchmarks.markdown import table, time
from spancores.errors import InputError

_REPEATS = 9
_OFFLINE = ["background-networking", "component-update", "sync", "quic"]
_UNIMITATED = ["gpu", "software-rasterizer"]  # Imitating a graphics card would take both cores.

# From the last press or release of a button or key, to the frame after a figure, its mark or a
# text changes.
_STOPWATCH = """([ids, mark, text]) => {
    let pressed;
    for (const type of ["mouseup", "keydown"]) {
        addEventListener(type, (event) => (pressed = event.timeStamp), { capture: true });
    }
    const plot = document.querySelector(`#${ids.at(-1)} .js-plotly-plot`);
    const stop = () =>
        requestAnimationFrame(() => setTimeout(() => (elapsed ??= performance.now() - pressed)));
    window.elapsed = null;
    const parts = (id) => ["data", "layout"].map((part) => spancores.shown(id, `figure.${part}`));
    window.figures = () => JSON.stringify(
        ids.map((id) => [id, ...parts(id)]),
        (key, value) => (key[0] === "_" ? undefined : value)); // Without Plotly's own notes.
    window.before = figures();
    if (!mark && !text) return void plot.once("plotly_afterplot", stop);
    const observer = new MutationObserver(() => (observer.disconnect(), stop()));
    if (mark) observer.observe(plot, { childList: true });
    else observer.observe(document.getElementById(text), { characterData: true, subtree: true });
}"""
# The same change of figures once more, with no click, no server and no parsing.
_FLOOR = """async () => {
    const [from, to] = [before, figures()].map((text) => JSON.parse(text));
    const changed = (_, n) => JSON.stringify(from[n]) !== JSON.stringify(to[n]);
    const [back, forth] = [from, to].map((all) => (to.some(changed) ? all.filter(changed) : all));
    const draw = (all) => Promise.all(all.map((figure) => spancores.draw(...figure)));
    await draw(back);
    await spancores.pause(200);
    const start = performance.now();
    await draw(forth);
    await spancores.painted();
    return performance.now() - start;
}"""
_CELL = """([start, minutes]) => {
    const plot = document.querySelector("#heatmap .js-plotly-plot");
    const { xaxis, yaxis } = plot._fullLayout, box = plot.getBoundingClientRect();
    return [box.x + xaxis._offset + xaxis.d2p(start), box.y + yaxis._offset + yaxis.d2p(minutes)];
}"""


def clicks() -> str:
    """Median times on Primary School. Each seed, window and threshold is new to the server."""
    rows = []
    with _dashboard() as (page, address):

        def measure(
            name: str,
            path: str,
            figures: str,
            act: Callable[[int], None],
            mark: bool = False,
            text: str = "",
        ) -> None:
            """A `path` with braces is opened anew for each click, with the click's number.

            The clock stops when the last of `figures` is drawn, or else when its `mark` moves, or
            the element with the id `text` changes.
            """
            times, floors = [], []
            for n in range(_REPEATS):
                if n == 0 or "{}" in path:
                    page.goto(address + path.format(n))
                _settle(page)
                page.evaluate(_STOPWATCH, [figures.split(), mark, text])
                act(n)
                elapsed = page.wait_for_function("() => elapsed", polling=250)
                times.append(elapsed.json_value() / 1000)
                _settle(page)
                floors.append(page.evaluate(_FLOOR) / 1000)
            click, floor = median(times), median(floors)
            rows.append([name, time(click), time(max(times)), time(floor), f"{click / floor:.1f}"])

        def select(n: int) -> None:
            place = page.evaluate(_CELL, [8.5 + 9 * n, 17.5])
            page.mouse.move(*place, steps=2)
            page.wait_for_timeout(150)
            page.mouse.click(*place)

        def enter(field: str, text: str) -> None:
            page.fill(field, text)
            page.wait_for_timeout(150)
            page.press(field, "Enter")

        school, tabs = "/?data=primary-school", page.locator("#day-tabs [role=tab]")

        def turn_the_day(n: int) -> None:
            tabs.nth(1 - n % 2).click()

        measure("Another day", school, "heatmap", turn_the_day)
        measure("Its findings", school, "heatmap", turn_the_day, text="finding-longest")
        measure("A selection, in the inspector", school + "&core=1-0-1", "span-core", select)
        measure("Its mark on the heatmap", school, "heatmap", select, mark=True)
        thumb = page.get_by_role("slider", name="Time cursor")
        measure(
            "The time cursor",
            school + "&cursor=9",
            "heatmap",
            lambda _: thumb.press("ArrowRight"),
            mark=True,
        )
        measure("Null switch", school + "&seed={}", "heatmap", lambda _: page.click("#null"))
        windows = ("20s", "1m", "2m", "3m", "4m", "10m", "15m", "30m", "1h")
        measure("Window length", school, "heatmap", lambda n: enter("#window", windows[n]))
        measure(
            "Cleaning threshold, on `demo-stuck-badges`",
            "/clean?data=demo-stuck-badges",
            "cleaning threshold",  # The second changes even if the first does not.
            lambda n: enter("#longer_than", f"{n + 3}h"),
        )
    return table(["Click", "Median", "Slowest", "Floor", "Median / floor"], rows)


def _settle(page: Page) -> None:
    page.wait_for_timeout(200)
    page.wait_for_selector("body[data-state=ready]", timeout=120_000)
    page.wait_for_timeout(300)


def launch(playwright: Playwright) -> Browser:
    """A Chromium that calls nobody."""
    found = filter(None, map(shutil.which, ("chromium-headless-shell", "chromium")))
    path = os.environ.get("BROWSER_PATH") or next(found, None)
    if not path:
        raise InputError("This part needs Chromium: install it, or set BROWSER_PATH.")
    flags = [f"--disable-{feature}" for feature in (*_OFFLINE, *_UNIMITATED)]
    return playwright.chromium.launch(executable_path=path, args=flags)


@contextmanager
def _dashboard() -> Iterator[tuple[Page, str]]:
    command = [sys.executable, "-m", "spancores_dashboard", "--no-browser", "--port", "0"]
    with (
        subprocess.Popen([*command, "primary-school"], stderr=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
    ):
        try:
            said = ""
            while not (address := re.search(r"http\S+\d", said)):
                if not (line := server.stderr.readline()):
                    raise InputError(said.strip())
                said += line
            yield launch(playwright).new_page(viewport={"width": 1440, "height": 900}), address[0]
        finally:
            server.terminate()
