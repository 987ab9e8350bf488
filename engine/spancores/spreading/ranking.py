"""Which one value of an attribute, such as one class, is it best to keep apart from the others?"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import polars as pl

from spancores.analysis.purity import value_codes, value_names, values_of
from spancores.arrays import Flags, Int32s, Int64s
from spancores.record.graph import TemporalGraph
from spancores.spreading.actions import between
from spancores.spreading.comparison import Apart
from spancores.spreading.trials import Infection, Progress, Removal, margin, run_trials

MOST_VALUES = 15

_SCHEMA = pl.Schema(
    {"value": pl.String(), "removed": pl.Int64()}
    | dict.fromkeys(("prevented", "prevented_low", "prevented_high"), pl.Float64())
    | {"as_good_as_best": pl.Boolean()}
)


@dataclass(frozen=True)
class Ranking:
    """Made by `rank`. `table` has a row for each value tried, of `candidates`, best first.

    `prevented` is by how much the mean outbreak falls from `mean_size`, with a 95% interval.
    `as_good_as_best` says that a value's distance from the first is within the noise. `helps` says
    that the first's gain is beyond it. Both allow for the number of comparisons.

    Two values that meet only each other lose the same edges, whichever is kept apart. They are one
    candidate, named "A and B". If there is no other, it is `sole`, and the table is empty.
    """

    apart: Apart
    table: pl.DataFrame
    candidates: int
    mean_size: float
    helps: bool
    sole: str | None = None


def rank(
    graph: TemporalGraph, infection: Infection, apart: Apart, progress: Progress = lambda _: None
) -> Ranking:
    """Keep each value apart in turn: at most `MOST_VALUES`, those with most edges to the others."""
    crossing = between(graph, apart.attribute, hours=apart.hours)
    column = values_of(graph, apart.attribute)
    codes, values = value_codes(column), value_names(column)
    u, v = codes[graph.arrays.u], codes[graph.arrays.v]
    edges = np.bincount(np.append(u[crossing], v[crossing]), minlength=len(values))
    names = _candidates(values.to_list(), u[crossing], v[crossing])
    tried = sorted(names, key=lambda code: -edges[code])[:MOST_VALUES]
    sole = names[tried.pop()] if len(tried) == 1 else None

    def of(code: int | None, _: int) -> Flags:
        return np.zeros_like(crossing) if code is None else crossing & ((u == code) | (v == code))

    removals = [Removal(partial(of, code)) for code in (None, *tried)]
    none, *trials = run_trials(graph, removals, infection, progress, thresholds=False)
    gains = {code: none.sizes - trial.sizes for code, trial in zip(tried, trials, strict=True)}
    tried.sort(key=lambda code: -gains[code].sum())

    def within_noise(difference: Int64s, among: int) -> bool:
        half = margin(difference, among=max(among, 1))
        return half is None or bool(difference.mean() <= half)

    rows = []
    for code in tried:
        mean, half = float(gains[code].mean()), margin(gains[code])
        ends = (None, None) if half is None else (mean - half, mean + half)
        # The best is chosen after the runs, so any pair might have been the one compared.
        tied = within_noise(gains[tried[0]] - gains[code], math.comb(len(tried), 2))
        rows.append((names[code], int(edges[code]), mean, *ends, tied))
    helps = bool(tried) and not within_noise(gains[tried[0]], len(tried))
    table = pl.DataFrame(rows, _SCHEMA, orient="row")
    return Ranking(apart, table, len(names), float(none.sizes.mean()), helps, sole)


def _candidates(values: list[str], u: Int32s, v: Int32s) -> dict[int, str]:
    """The name of each distinct action, by the code of its value, for edges between `u` and `v`."""
    pairs = np.unique(np.minimum(u, v).astype(np.int64) * len(values) + np.maximum(u, v))
    first, second = np.divmod(pairs, len(values))
    partners = np.bincount(np.append(first, second), minlength=len(values))
    names = {int(code): values[code] for code in np.flatnonzero(partners)}
    alone = (partners[first] == 1) & (partners[second] == 1)
    for one, other in zip(first[alone], second[alone], strict=True):
        names[one] += f" and {names.pop(other)}"
    return names
