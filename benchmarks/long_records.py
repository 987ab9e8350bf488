"""The null models on Hospital repeated for a year, at 20-second windows, and on a tenth of that."""

from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

import polars as pl

import spancores as sc
from benchmarks.markdown import ratio, size, table, time
from benchmarks.measuring import in_new_process, watching_memory
from spancores.nulls.purity_bands import purity_bands
from spancores.record.durations import DAY, SECOND
from spancores_dashboard.cli import main
from spancores_dashboard.server.app import PAGES
from spancores_dashboard.server.updates import answer
from spancores_dashboard.state.sources import Source, Sources
from spancores_dashboard.state.workspace import Workspace

DAYS = (36, 360)
_DAYS_OF_HOSPITAL = 4


def a_year_of_reshuffles() -> str:
    """The time, and the whole process's peak memory, for 100 reshuffles or permutations."""
    jobs = {"`spancores null`": _command, "The Day page": _page, "Purity bands": _purity}
    rows = []
    with TemporaryDirectory() as folder:
        warm_up, *files = (_write(Path(folder), days) for days in (_DAYS_OF_HOSPITAL, *DAYS))
        for name, job in jobs.items():
            job(warm_up)  # compiles whatever the measuring processes would otherwise have to
            (less, low), (more, high) = (in_new_process(job, file) for file in files)
            rows.append([name, time(less), time(more), ratio(more / less), size(low), size(high)])
    times, peaks = ([f"{what}, {days} days" for days in DAYS] for what in ("Time", "Peak"))
    return table(["Work", *times, "Ratio", *peaks], rows)


def _write(folder: Path, days: int) -> Path:
    hospital = sc.load("hospital")
    role = hospital.people["role"]
    shifts = pl.DataFrame({"shift": range(0, days * DAY, _DAYS_OF_HOSPITAL * DAY)})
    rows = shifts.join(hospital.rows, how="cross")
    rows = rows.select((pl.col("time") + pl.col("shift")) // SECOND, "i", "j")
    file = folder / f"{days}-days.csv"
    rows.with_columns(role_i=role.gather(rows["i"]), role_j=role.gather(rows["j"])).write_csv(file)
    return file


def _command(file: Path) -> tuple[float, float]:
    with watching_memory() as memory:
        start = perf_counter()
        if main(["null", str(file), "--window", "20s", "-o", str(file.with_suffix(".json"))]):
            raise AssertionError(f"The command failed on {file.name}")
    return perf_counter() - start, memory.peak


def _page(file: Path) -> tuple[float, float]:
    """From the file to every stage of the page, with all days shown and the bands drawn."""
    source = Source(
        key="long", name="Long", read=lambda: sc.read_contacts(file), files=list, arguments=()
    )
    workspace, page = Workspace(Sources(source)), PAGES["/"]
    query = {"window": "20s", "day": "1-999", "null": "on", "tab": "chance"}
    with watching_memory() as memory:
        start = perf_counter()
        for later in page.waits(workspace.scene(query)) if page.waits else ():
            later.wait()
        for stage in page.stages:
            request = {"tab": "", "path": "/", "query": query, "stage": stage}
            if error := answer(request | {"digests": {}, "widths": {}}, page, workspace).get(
                "error"
            ):
                raise AssertionError(error)
    return perf_counter() - start, memory.peak


def _purity(file: Path) -> tuple[float, float]:
    cores = sc.decompose(sc.read_contacts(file).to_graph("20s"))
    purity_bands(cores, 2, permutations=1, seed=0)  # loads the kernels
    with watching_memory() as memory:
        start = perf_counter()
        if purity_bands(cores, 2, permutations=100, seed=0).is_empty():
            raise AssertionError(f"{file.name} gave no purity")
    return perf_counter() - start, memory.peak
