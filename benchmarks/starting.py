"""From the command to the first heatmap, with the kernels cached and on a machine's first start."""

import os
import re
import subprocess
import sys
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import psutil
from playwright.sync_api import Browser, sync_playwright

from benchmarks.clicking import launch
from benchmarks.markdown import table, time
from spancores.errors import InputError

_REPEATS = 5
_DRAWN = """() => document.querySelector("#heatmap .scatterlayer .trace")"""


class Start(NamedTuple):
    """The seconds until the heatmap, and the processor time that each side has used by then."""

    wall: float
    server: float
    page: float


def starts() -> str:
    """Medians on Primary School. The browser is open already, and has never seen the page."""
    with sync_playwright() as playwright, TemporaryDirectory() as folder:
        browser = launch(playwright)
        kept = os.environ | {
            "NUMBA_CACHE_DIR": folder,
            # Containers often forbid bytecode files, and each import would compile its source.
            "PYTHONDONTWRITEBYTECODE": "",
            "PYTHONPYCACHEPREFIX": folder,
        }
        program = [sys.executable, "-m", "spancores_dashboard"]
        subprocess.run([*program, "summary", "demo-school"], env=kept, capture_output=True)
        start(browser, kept)
        cached = [start(browser, kept) for _ in range(_REPEATS)]
        empty = (kept | {"NUMBA_CACHE_DIR": f"{folder}/{n}"} for n in range(_REPEATS))
        first = [start(browser, environment) for environment in empty]
    rows = [
        [name, *(time(median(column)) for column in zip(*runs, strict=True))]
        for name, runs in (("With kernels cached", cached), ("The first time", first))
    ]
    return table(["Start", "To the heatmap", "Server's CPU", "Page's CPU"], rows)


def start(browser: Browser, environment: dict[str, str]) -> Start:
    """Run the command, and open its address as soon as it is printed."""
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable")
    command = [sys.executable, "-m", "spancores_dashboard", "--no-browser", "--port", "0"]
    began = perf_counter()
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as server:
        try:
            if not (address := re.search(r"http\S+\d", said := server.stderr.readline())):
                raise InputError(said.strip())
            page.goto(f"{address[0]}/?data=primary-school", wait_until="commit")
            page.wait_for_function(_DRAWN, polling=20, timeout=300_000)
            wall, used = perf_counter() - began, psutil.Process(server.pid).cpu_times()
        finally:
            server.terminate()
    metrics = {one["name"]: one["value"] for one in tools.send("Performance.getMetrics")["metrics"]}
    page.context.close()
    return Start(wall, used.user + used.system, metrics["ProcessTime"])
