"""Clocks and memory gauges."""

import gc
import re
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from math import nan
from multiprocessing import get_context
from pathlib import Path
from time import perf_counter
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_PROCESS = Path("/proc/self")


def best_time(run: Callable[[], object], repeats: int = 3, seconds: float = 1.0) -> float:
    """The shortest wall time of at least `repeats` runs that take at least `seconds` in all.

    The garbage collector is off meanwhile, as in `timeit`.
    """
    times: list[float] = []
    gc.disable()
    try:
        while len(times) < repeats or sum(times) < seconds:
            start = perf_counter()
            run()
            times.append(perf_counter() - start)
    finally:
        gc.enable()
    return min(times)


def in_new_process(
    function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    """Call `function` where no memory freed by earlier work can hide what it needs."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *args, **kwargs).result()


@dataclass
class Memory:
    """Resident bytes: the process's `peak`, and its `rise` above the start. Only Linux tells."""

    peak: float = nan
    rise: float = nan


@contextmanager
def watching_memory() -> Iterator[Memory]:
    """A `Memory` that is filled in when the block ends."""
    memory = Memory()
    if not _PROCESS.exists():
        yield memory
        return
    (_PROCESS / "clear_refs").write_text("5")  # resets the peak
    before = _status("VmRSS")
    yield memory
    memory.peak = _status("VmHWM")
    memory.rise = memory.peak - before


def _status(field: str) -> int:
    (kilobytes,) = re.findall(rf"{field}:\s*(\d+)", (_PROCESS / "status").read_text())
    return 1024 * int(kilobytes)
