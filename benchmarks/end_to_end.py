"""From a text file to maximal span-cores: at the paper's largest size, and as a whole process."""

import os
import subprocess
import sysconfig
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

import polars as pl

import spancores as sc
from benchmarks import workloads
from benchmarks.markdown import ratio, size, table, time
from benchmarks.measuring import Memory, best_time, in_new_process, watching_memory

PEOPLE, WINDOWS, EDGES = 2_000_000, 100, 33_000_000
_FIRST_TIME = 1_600_000_200  # a Unix time at which a 5-minute window begins


class Run(NamedTuple):
    """One file's way to its maximal span-cores. `stages` are reading, cutting and decomposing."""

    people: int
    edges: int
    file_size: int
    stages: tuple[float, float, float]
    memory: Memory


def scale() -> str:
    """Each stage's time and the memory, at the paper's largest size and at a tenth of it."""
    with TemporaryDirectory() as folder:
        warm_up, tenth, whole = (_write(Path(folder), shrink) for shrink in (1_000, 10, 1))
        _run(warm_up)  # compiles whatever the measuring processes would otherwise have to
        small, large = (
            min((in_new_process(_measure, file, warm_up) for _ in range(2)), key=_total)
            for file in (tenth, whole)
        )
    rows = [_cells(small), _cells(large)]
    times = [ratio(more / less) for more, less in zip(large.stages, small.stages, strict=True)]
    total, rise = _total(large) / _total(small), large.memory.rise / small.memory.rise
    rows.append([ratio(large.edges / small.edges), "", "", *times, ratio(total), ratio(rise), ""])
    stages = ["Read", "Cut into windows", "Decompose", "Total"]
    return table(["Edges", "People", "File", *stages, "Peak memory", "Whole process"], rows, 0)


def command_line() -> str:
    """The time from starting a command to its exit, with kernels and Python's bytecode cached."""
    program = Path(sysconfig.get_path("scripts"), "spancores")
    rows = []
    with TemporaryDirectory() as bytecode:
        # Containers often forbid bytecode files, and every import would then compile its source.
        env = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": bytecode}
        for arguments in ("summary primary-school", "--help"):
            command = [program, *arguments.split()]
            run = partial(subprocess.run, command, env=env, check=True, capture_output=True)
            rows.append([f"`spancores {arguments}`", time(best_time(run, repeats=6))])
    return table(["Command", "Time"], rows)


def _cells(run: Run) -> list[str | int]:
    times = [time(seconds) for seconds in (*run.stages, _total(run))]
    memory = [size(run.memory.rise), size(run.memory.peak)]
    return [run.edges, run.people, size(run.file_size), *times, *memory]


def _write(folder: Path, shrink: int) -> Path:
    """A file of `time i j` rows, with one part in `shrink` of the people and the edges."""
    arrays = workloads.sparse(PEOPLE // shrink, WINDOWS, EDGES // shrink).arrays
    times = _FIRST_TIME + 300 * arrays.window_of_edges()
    file = folder / f"one-in-{shrink}.tsv"
    pl.DataFrame([times, arrays.u, arrays.v]).write_csv(file, separator="\t", include_header=False)
    return file


def _measure(file: Path, warm_up: Path) -> Run:
    # Fixed costs are kept out, because they would flatter the ratio of the two sizes.
    _run(warm_up)
    return _run(file)


def _run(file: Path) -> Run:
    with watching_memory() as memory:
        start = perf_counter()
        contacts = sc.read_contacts(file)
        read = perf_counter()
        graph = contacts.to_graph("5m")
        cut = perf_counter()
        sc.decompose(graph).maximal()
        stages = (read - start, cut - read, perf_counter() - cut)
    return Run(graph.n_people, graph.n_edges, file.stat().st_size, stages, memory)


def _total(run: Run) -> float:
    return sum(run.stages)
