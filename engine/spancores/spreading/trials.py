"""Try a removal of edges many times, and say how sure the outcome is.

An action with ties gives another graph each time, and its outcome varies with that too. So the
runs are shared among `DRAWS` such graphs, and an interval allows for both kinds of chance.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import NormalDist
from threading import Lock
from typing import NamedTuple

import numpy as np

from spancores.arrays import Flags, Floats, Int64s
from spancores.errors import InputError, check_share
from spancores.record.durations import Duration
from spancores.record.graph import TemporalGraph
from spancores.spreading.cycle import cycle_of
from spancores.spreading.outbreaks import check_runs, simulate
from spancores.spreading.threshold import threshold_of
from spancores.threads import core_count, share

Progress = Callable[[float], None]

DRAWS = 10
TIMES_THRESHOLD = 3.0

_NORMAL = NormalDist().inv_cdf(0.975)
_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Infection:
    """What spreads, and how often it is tried. The fields are as in `outbreaks`."""

    transmission: float
    infectious: Duration = "2d"
    runs: int = 1000
    seed: int = 0

    def __post_init__(self) -> None:
        check_share("transmission probability", self.transmission)
        check_runs(self.runs, self.seed)


class Removal(NamedTuple):
    """`edges(n)` flags the edges that draw `n` removes. Unless `drawn`, all draws are the same."""

    edges: Callable[[int], Flags]
    drawn: bool = False


class Trial(NamedTuple):
    """Each run's size; each draw's threshold, or infinity; and each slot's mean edges removed."""

    sizes: Int64s
    thresholds: Floats
    removed: Floats


def transmission_at(threshold: float | None, times: float = TIMES_THRESHOLD) -> float:
    """The probability that is `times` the threshold, and at most 1.

    It has three figures, so that what is shown is what was used.

    >>> transmission_at(0.0016502), transmission_at(0.4)
    (0.00495, 1.0)
    """
    if threshold is None:
        raise InputError(
            "This record has no epidemic threshold at this infectious time: an infection dies out "
            "even if every edge transmits. Choose a longer infectious time."
        )
    return min(float(f"{times * threshold:.3g}"), 1.0)


def run_trials(
    graph: TemporalGraph,
    removals: Sequence[Removal],
    infection: Infection,
    progress: Progress,
    *,
    thresholds: bool,
) -> list[Trial]:
    """Try each removal, on all cores. `progress` is told the share done, and may raise to stop."""
    done, lock = 0, Lock()

    def advance(runs: int = 0) -> None:
        nonlocal done
        with lock:
            done += runs
            progress(done / (len(removals) * infection.runs))

    def work(part: tuple[int, int, range]) -> Trial:
        number, draw, runs = part
        advance()
        removed = removals[number].edges(draw)
        left = graph.keeping(~removed)
        cycle = cycle_of(left, infection.infectious)
        found = [threshold_of(left, cycle, _TOLERANCE, advance) or math.inf] if thresholds else []
        sizes = simulate(left, cycle, infection.transmission, runs, infection.seed, advance).size
        by_slot = np.add.reduceat(removed, graph.arrays.offsets[:-1], dtype=np.float64)
        return Trial(sizes, np.array(found), by_slot)

    parts = [
        (number, draw, runs)
        for number, removal in enumerate(removals)
        for draw, runs in enumerate(_dealt(infection.runs, DRAWS if removal.drawn else 1))
    ]
    draws: list[list[Trial]] = [[] for _ in removals]
    for (number, _, _), trial in zip(parts, share(work, parts, core_count()), strict=True):
        draws[number].append(trial)
    return [
        Trial(np.concatenate(sizes), np.concatenate(found), np.mean(removed, axis=0))
        for sizes, found, removed in (zip(*trials, strict=True) for trials in draws)
    ]


def margin(values: Floats | Int64s, *, drawn: bool = False, among: int = 1) -> float | None:
    """Half the width of a 95% interval for the mean of a value of each run; None for too few runs.

    Where graphs were `drawn`, it is at least what the scatter between their means gives. It widens
    so that `among` such intervals all hold at once (Bonferroni).
    """
    if len(values) < DRAWS:
        return None
    normal = NormalDist().inv_cdf(1 - 0.025 / among)
    half = normal * float(values.std(ddof=1)) / math.sqrt(len(values))
    if not drawn:
        return half
    means = [values[runs.start : runs.stop].mean() for runs in _dealt(len(values), DRAWS)]
    return max(half, _student(normal) * float(np.std(means, ddof=1)) / math.sqrt(DRAWS))


def share_interval(flags: Flags, *, drawn: bool = False) -> tuple[float, float]:
    """A 95% interval for the share of runs flagged: Wilson's, which has a width even at 0 or 1."""
    n, share, z = len(flags), float(flags.mean()), _NORMAL
    middle = (share + z * z / (2 * n)) / (1 + z * z / n)
    half = z * math.sqrt(share * (1 - share) / n + z * z / (4 * n * n)) / (1 + z * z / n)
    between = (margin(flags.astype(np.float64), drawn=True) or 0) if drawn else 0
    return max(min(middle - half, share - between), 0), min(max(middle + half, share + between), 1)


def _student(z: float) -> float:
    """The point of Student's t that matches the normal's `z`, for the scatter of `DRAWS` means.

    It is Fisher's expansion, which is within 1% up to z = 2.5.

    >>> round(_student(1.96), 2)
    2.26
    """
    freedom = DRAWS - 1
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)


def _dealt(runs: int, draws: int) -> list[range]:
    """The runs of each draw."""
    draws = min(draws, runs)
    return [range(*ends) for ends in pairwise(runs * n // draws for n in range(draws + 1))]
