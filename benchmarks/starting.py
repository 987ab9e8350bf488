"""From the command to the first heatmap, with the kernels cached and on a machine's first start."""

import os
import re
import subprocess
import sys
import tarfile
from io import BytesIO
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import psutil
from playwright.sync_api import Browser, sync_playwright

from benchmarks.clicking import launch
from benchmarks.markdown import table, time
from spancores.errors import InputError

_CACHED_REPEATS, _FIRST_REPEATS = 15, 5  # A cached start is short, and so varies more.
_RELEASE = "82c52ae"  # Version 0.1.0. A cached start may take 1.4 times as long as its start.
_ROOT = Path(__file__).parents[1]
_DRAWN = """() => document.querySelector("#heatmap .scatterlayer .trace")"""


class Start(NamedTuple):
    """The seconds until the heatmap, and the processor time that each side has used by then."""

    wall: float
    server: float
    page: float


def starts() -> str:
    """Medians on Primary School. The browser is open already, and has never seen the page.

    This tree and the release take turns, so that both meet the same load on the machine.
    """
    with sync_playwright() as playwright, TemporaryDirectory() as folder:
        browser = launch(playwright)
        trees = [_environment(tree, folder) for tree in (_ROOT, _release(Path(folder, "release")))]
        for environment in trees:
            _fill_caches(browser, environment)
        cached = [[start(browser, tree) for tree in trees] for _ in range(_CACHED_REPEATS)]
        first = [
            [start(browser, tree | {"NUMBA_CACHE_DIR": f"{folder}/{n}"}) for tree in trees]
            for n in range(_FIRST_REPEATS)
        ]
    rows = []
    for name, pairs in (("With kernels cached", cached), ("The first time", first)):
        ours, released = (_medians(runs) for runs in zip(*pairs, strict=True))
        ratio = f"{ours.wall / released.wall:.2f}"
        rows.append([name, *map(time, ours), time(released.wall), ratio])
    header = ["Start", "To the heatmap", "Server's CPU", "Page's CPU", "Version 0.1.0", "Ratio"]
    return table(header, rows)


def _medians(runs: tuple[Start, ...]) -> Start:
    return Start(*map(median, zip(*runs, strict=True)))


def _release(folder: Path) -> Path:
    """Unpack the release's source from this repository's history into `folder`."""
    archive = subprocess.run(["git", "archive", _RELEASE], cwd=_ROOT, capture_output=True)
    if archive.returncode:
        raise InputError(f"This part needs a clone that has the commit {_RELEASE}.")
    with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def _environment(tree: Path, caches: str) -> dict[str, str]:
    """The variables that run the source in `tree`, with its kernels and bytecode in `caches`."""
    return os.environ | {
        "PYTHONPATH": os.pathsep.join(str(tree / part) for part in ("engine", "dashboard")),
        "NUMBA_CACHE_DIR": caches,
        # Containers often forbid bytecode files, and each import would compile its source.
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": caches,
    }


def _fill_caches(browser: Browser, environment: dict[str, str]) -> None:
    summary = [sys.executable, "-m", "spancores_dashboard", "summary", "demo-school"]
    subprocess.run(summary, env=environment, capture_output=True)
    start(browser, environment)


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
