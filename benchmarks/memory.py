"""Peak memory where it could run away: on a mistyped year, and with the server's cache full."""

import warnings
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from time import perf_counter

import polars as pl

import spancores as sc
from benchmarks.markdown import size, table, time
from benchmarks.measuring import Memory, in_new_process, watching_memory
from benchmarks.replying import tenfold, visits, workspace_of
from spancores.record.durations import MINUTE
from spancores.record.fitting import DECOMPOSING, EXPLORING
from spancores_dashboard.export.report.document import Report
from spancores_dashboard.state.running.store import Store

_FIRST_DAY = datetime(2019, 3, 4)


def mistyped_year() -> str:
    """A summary and a report of the demo school, with one contact that ends years too late."""
    rows = []
    for years in (8, 80):
        windows = years * 365 * 288
        for name, run, work in (("Summary", _summary, DECOMPOSING), ("Report", _report, EXPLORING)):
            outcome, seconds, memory = in_new_process(_attempt, run, years)
            figures = [size(work.bytes(windows, windows)), size(memory.rise), size(memory.peak)]
            rows.append([f"{years} years", name, outcome, time(seconds), *figures])
    header = ["Too late by", "Work", "Outcome", "Time", "Estimate", "Peak memory", "Whole process"]
    return table(header, rows, 3)


def full_cache(limits: tuple[int, ...] = (200_000_000, 2_000_000_000)) -> str:
    """Pages of ten Primary Schools at ever new window lengths, until the cache has turned over."""
    rows = []
    for limit in limits:
        views, counted, memory = in_new_process(_fill, limit)
        rows.append([size(limit), views, *map(size, (counted, memory.rise, memory.peak))])
    return table(["Limit", "Window lengths", "Counted", "Peak memory", "Whole process"], rows, 0)


def _summary(contacts: sc.Contacts) -> None:
    sc.decompose(contacts.cut(5 * MINUTE)).summary()


def _report(contacts: sc.Contacts) -> None:
    Report(workspace_of(contacts).scene({}), with_ids=False).html()


def _attempt(run: Callable[[sc.Contacts], None], years: int) -> tuple[str, float, Memory]:
    run(_mistyped(0))  # Loads the kernels.
    contacts, outcome = _mistyped(years), "Refused"
    with watching_memory() as memory, suppress(sc.InputError):
        start = perf_counter()
        run(contacts)
        outcome = "Done"
    return outcome, perf_counter() - start, memory


def _mistyped(years: int) -> sc.Contacts:
    school = sc.load("demo-school")
    ids, rows = school.people["id"], school.rows.gather_every(10)
    start = _FIRST_DAY + (pl.col("time") - pl.min("time")).cast(pl.Duration("us"))
    late = pl.duration(days=(pl.int_range(pl.len()) == 0) * 365 * years)
    frame = rows.select(
        start=start,
        end=start + timedelta(minutes=4) + late,
        i=ids.gather(rows["i"]),
        j=ids.gather(rows["j"]),
    )
    with warnings.catch_warnings(action="ignore", category=sc.InputWarning):
        return sc.read_contacts(frame, school.people)


def _fill(limit: int) -> tuple[int, int, Memory]:
    """How many window lengths it took, the bytes that the cache counted, and the memory."""
    school = sc.load("primary-school")
    small = workspace_of(school)
    visits(small, "/", {})  # Loads the kernels.
    workspace = workspace_of(tenfold(school), store=Store(limit))
    with watching_memory() as memory:
        views, enough = 0, None
        while views != enough:
            before = workspace.store.size
            visits(workspace, "/", {"window": f"{20 + views}s", "null": "on", "bands": "off"})
            views += 1
            if enough is None and 2 * workspace.store.size - before > limit:
                enough = 2 * views + 10
    return views, workspace.store.size, memory
