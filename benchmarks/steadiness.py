"""Steadiness and measured time, against cutting the record and finding its groups."""

from dataclasses import replace

import polars as pl

import spancores as sc
from benchmarks.markdown import ratio, size, table, time
from benchmarks.measuring import best_time, in_new_process, watching_memory
from spancores.analysis.measured import measure
from spancores.analysis.steadiness import steadiness
from spancores.record.durations import DAY


def against_groups() -> str:
    """The steadiness of all Primary School's groups, and of the same record ten times in a row.

    The baseline is `to_graph` plus `groups()`, without the decomposition between them.
    """
    header = ["Record", "Groups", "Baseline", "Steadiness", "Ratio", "Memory", "Measured time"]
    records = {"Primary School": 1, "Ten times as long": 10}
    return table(header, ([name, *in_new_process(_row, n)] for name, n in records.items()))


def _row(times: int) -> list[str | int]:
    contacts = sc.load("primary-school")
    steadiness(contacts, sc.decompose(contacts.to_graph("1h")).groups(), "1h")  # Loads the kernels.
    copies = (contacts.rows.with_columns(pl.col("time") + n * 2 * DAY) for n in range(times))
    contacts = replace(contacts, rows=pl.concat(copies, rechunk=True))
    cores = sc.decompose(contacts.to_graph())
    groups = cores.groups()
    with watching_memory() as memory:
        steadiness(contacts, groups)
    baseline = best_time(contacts.to_graph) + best_time(cores.groups)
    seconds = best_time(lambda: steadiness(contacts, groups))
    measuring = best_time(lambda: measure(contacts, cores.graph).minutes(cores.graph))
    figures = [time(baseline), time(seconds), ratio(seconds / baseline), size(memory.rise)]
    return [groups.height, *figures, time(measuring)]
