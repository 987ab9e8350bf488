"""`read_contacts` against the bare parser, which checks nothing and knows no person."""

from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import polars as pl

import spancores as sc
from benchmarks import workloads
from benchmarks.markdown import ratio, size, table, time
from benchmarks.measuring import best_time

ROWS = 10_000_000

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
