"""A comparison in more detail than its means: over the sizes, and over the day."""

import numpy as np
import polars as pl

from spancores.record.durations import DAY
from spancores.record.graph import TemporalGraph
from spancores.spreading.comparison import Comparison

_MOST_SIZES = 400


def reach(comparison: Comparison) -> pl.DataFrame:
    """For each `action` and `size`, the share of the outbreaks that reach `at_least` that size.

    The sizes run up to the first that none reaches. Past a few hundred, some are skipped.
    """
    beyond = max(int(trial.sizes.max()) for trial in comparison.trials.values()) + 1
    sizes = np.union1d(
        np.linspace(1, beyond, _MOST_SIZES).round(), np.arange(1, min(beyond, 20))
    ).astype(np.int64)
    frames = []
    for action, trial in comparison.trials.items():
        runs = len(trial.sizes)
        at_least = (runs - np.searchsorted(np.sort(trial.sizes), sizes)) / runs
        frames.append(pl.DataFrame({"action": action, "size": sizes, "at_least": at_least}))
    return pl.concat(frames)


def by_time_of_day(comparison: Comparison, graph: TemporalGraph, step: int) -> pl.DataFrame:
    """The `edges` of all days in each `step` of the day, and a column of what each action removes.

    Step `n` holds the windows that start from `n * step` microseconds after midnight. The rows run
    from the first step with edges to the last.
    """
    timeline = graph.timeline
    steps = timeline.clock.wall(timeline.times(graph.arrays.windows)) % DAY // step
    first = steps.min()
    edges = np.bincount(steps - first, np.diff(graph.arrays.offsets)).astype(np.int64)
    removed = {
        action: np.bincount(steps - first, trial.removed).round(1)
        for action, trial in comparison.trials.items()
        if action != "none"
    }
    return pl.DataFrame({"step": first + np.arange(len(edges)), "edges": edges, **removed})
