"""`read_contacts` against the bare parser, which checks nothing, and on lists of members."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import polars as pl

import spancores as sc
from benchmarks import workloads
from benchmarks.markdown import ratio, size, table, time
from benchmarks.measuring import best_time

ROWS = 10_000_000
GROUPS = 100_000

_FIRST_TIME = 1_600_000_200


def against_polars(rows: int = ROWS) -> str:
    """The same CSV file read by both, with ids as numbers and as names, in and out of order."""
    arrays = workloads.sparse(rows // 500, 1_000, rows).arrays
    times = _FIRST_TIME + 20 * arrays.window_of_edges()
    plain = pl.DataFrame({"time": times, "i": arrays.u, "j": arrays.v})
    forms = {
        "Numbers, in order of time": plain,
        "Numbers, shuffled": plain.sample(fraction=1, shuffle=True, seed=0),
        "Names such as P17": plain.with_columns(
            pl.format("P{}", side).alias(side) for side in "ij"
        ),
    }
    lines = []
    with TemporaryDirectory() as folder:
        file = Path(folder, "contacts.csv")
        for name, frame in forms.items():
            frame.write_csv(file)
            bare = best_time(partial(pl.read_csv, file))
            ours = best_time(partial(sc.read_contacts, file))
            figures = [size(file.stat().st_size), time(bare), time(ours), ratio(ours / bare)]
            lines.append([name, frame.height, *figures])
    return table(["Form", "Rows", "File", "`polars.read_csv`", "`read_contacts`", "Ratio"], lines)


def lists_of_members(groups: int = GROUPS) -> str:
    """Rows that each list 8 of 1,000 people, at one size and at ten times it."""
    lines = []
    with TemporaryDirectory() as folder:
        file = Path(folder, "groups.csv")
        for height in (groups, 10 * groups):
            firsts = np.random.default_rng(0).integers(0, 1000, (height, 1))
            members = pl.Series((firsts + 37 * np.arange(8)) % 1000).cast(pl.List(pl.String))
            times = _FIRST_TIME + 20 * np.arange(height)
            pl.DataFrame({"time": times, "members": members.list.join(" ")}).write_csv(file)
            read = partial(sc.read_contacts, file, columns="time,members")
            contacts, seconds = read().rows.height, best_time(read)
            lines.append([height, contacts, time(seconds), time(1e6 * seconds / contacts)])
    return table(["Groups", "Contacts", "`read_contacts`", "For a million contacts"], lines)
