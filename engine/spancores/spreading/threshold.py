"""The epidemic threshold of a temporal graph, after Valdano et al., Phys. Rev. X 5, 021005 (2015).

With transmission β and recovery μ, a window multiplies everyone's risk by (1 − μ) I + β A. Taking
out the factor 1 − μ leaves I + c A with c = β / (1 − μ), which does nothing in an empty window and
touches only the people who have an edge. The threshold is where the *growth*, the logarithm of the
spectral radius of their product over a period, makes up for what was taken out.

No matrix is built. Send any positive risks through a period: the growth is at most the largest
that any one person shows, and at least the smallest within any connected part (Collatz and
Wielandt). Power iteration closes those bounds, and a secant search moves β until both meet the aim.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from spancores.arrays import Floats, Int32s, Int64s
from spancores.cores.together.forest import root
from spancores.kernels import kernel, step
from spancores.record.durations import Duration
from spancores.record.graph import EdgeArrays, TemporalGraph
from spancores.spreading.cycle import Cycle, cycle_of

TOLERANCE = 1e-7

# Where μ is 1, this stands in for 1 − μ. It moves the threshold by far less than the tolerance.
_LEAST_STAY = 1e-30
# Full steps would swing for ever between the two sides of a bipartite graph.
_DAMPING = 0.9
# Only the lower bound can be slow, where parts of almost equal growth barely touch.
_MOST_PASSES = 1_000
_LEVEL = 200.0
_HIGH, _LOW = math.exp(_LEVEL / 2), math.exp(-_LEVEL / 2)


def epidemic_threshold(
    graph: TemporalGraph, infectious: Duration = "2d", skip_empty: bool = False
) -> float | None:
    """Find how contagious an infection must be to persist on `graph`.

    The threshold is a probability of transmission along one edge, as `outbreaks` takes it. Below
    it, every outbreak dies out. The result is None if even certain transmission is not enough.
    `infectious` is the mean time for which a case infects others. The record repeats, padded with
    empty windows to whole days; `skip_empty` drops all empty windows instead.

    To be exact, it is the β at which the product of (1 − μ) I + β A over the windows has spectral
    radius 1, where A is a window's adjacency matrix and μ is its length over `infectious`
    (Valdano et al., Phys. Rev. X 5, 021005, 2015).

    >>> import polars as pl, spancores as sc
    >>> rows = [(0, "a", "b"), (0, "b", "c"), (0, "a", "c")]
    >>> graph = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row")).to_graph()
    >>> round(sc.epidemic_threshold(graph, infectious="10m", skip_empty=True), 6)
    0.25
    """
    return threshold_of(graph, cycle_of(graph, infectious, skip_empty))


def threshold_of(
    graph: TemporalGraph,
    cycle: Cycle,
    tolerance: float = TOLERANCE,
    pulse: Callable[[], None] = lambda: None,
) -> float | None:
    """The threshold, to a relative `tolerance`. `pulse` is called often, and may raise to stop."""
    if not graph.n_edges or (cycle.recovery == 1 and len(cycle.places) < cycle.period):
        return None
    stay = max(1 - cycle.recovery, _LEAST_STAY)
    aim = -cycle.period * (math.log1p(-cycle.recovery) if stay > 0.5 else math.log(stay))
    # The radius less 1 grows at least in proportion to β, so this bounds the error in β.
    iteration = _Iteration(graph, aim, tolerance * -math.expm1(-aim), pulse)

    # The search runs on log β, in which the logarithm of the growth is almost a line of slope 1.
    mean_degree = 2 * graph.n_edges / graph.n_people
    at = min(math.log(cycle.period * cycle.recovery / mean_degree), 0.0)
    below, above, slope = -math.inf, math.inf, 1.0
    before: tuple[float, float] | None = None
    while above - below > tolerance:
        miss = math.log(iteration.growth(math.exp(at) / stay) / aim)
        if miss == 0:
            break
        if miss < 0 and at == 0:
            return None
        below, above = (at, above) if miss < 0 else (below, at)
        if before and at != before[0]:
            slope = max((miss - before[1]) / (at - before[0]), 0.01)
        before, at = (at, miss), min(at - miss / slope, 0.0)
        if not below < at < above and math.isfinite(above - below):
            at = (below + above) / 2
    return math.exp(at)


class _Iteration:
    """Power iteration that keeps its vector, as logarithms, from one β to the next."""

    def __init__(
        self, graph: TemporalGraph, aim: float, slack: float, pulse: Callable[[], None]
    ) -> None:
        self._edges, self._aim, self._slack, self._pulse = graph.arrays, aim, slack, pulse
        self._part = _parts(graph.arrays, graph.n_people)
        self._log_risk = np.zeros(graph.n_people)

    def growth(self, gain: float) -> float:
        """The aim if the growth is within the slack of it; else a value on the growth's side."""
        for _ in range(_MOST_PASSES):
            self._pulse()
            low, high = _advance(self._edges, gain, self._part, self._log_risk)
            if self._aim - self._slack <= low and high <= self._aim + self._slack:
                return self._aim
            if high - low <= max(low - self._aim, self._aim - high) / 2:
                return (low + high) / 2
        return self._aim if abs(high - self._aim) <= self._slack else high


class _Risks(NamedTuple):
    """Person `p` has the risk `value[p] * exp(level[p] * _LEVEL)`.

    Over a long record, two people's risks can differ by more than any float holds.
    """

    value: Floats
    level: Int64s


@kernel
def _advance(edges: EdgeArrays, gain: float, part: Int32s, log_risk: Floats) -> tuple[float, float]:
    """Move `log_risk` toward the leading eigenvector, and bound the growth. O(edges + people)."""
    n = len(part)
    now = _Risks(np.empty(n), np.empty(n, np.int64))
    before = _Risks(np.empty(n), np.empty(n, np.int64))
    for person in range(n):
        now.level[person] = round(log_risk[person] / _LEVEL)
        now.value[person] = math.exp(log_risk[person] - now.level[person] * _LEVEL)
    for slot in range(len(edges.windows)):
        first, stop = np.uint64(edges.offsets[slot]), np.uint64(edges.offsets[slot + 1])
        for edge in range(first, stop):
            _remember(now, before, np.uint32(edges.u[edge]))
            _remember(now, before, np.uint32(edges.v[edge]))
        for edge in range(first, stop):
            u, v = np.uint32(edges.u[edge]), np.uint32(edges.v[edge])
            _add(now, u, gain * before.value[v], before.level[v])
            _add(now, v, gain * before.value[u], before.level[u])

    least, high = np.empty(n), 0.0
    for person in range(n):
        reached = math.log(now.value[person]) + now.level[person] * _LEVEL
        growth = max(reached - log_risk[person], 1e-16)
        first_of_part = part[person] == person
        least[part[person]] = growth if first_of_part else min(least[part[person]], growth)
        high = max(high, growth)
        # Iterating on the product less I keeps the steps long when the product is close to I.
        log_risk[person] += _DAMPING * (growth + math.log(-math.expm1(-growth)))
    low = 0.0
    for person in range(n - 1, -1, -1):
        log_risk[person] -= log_risk[part[person]]
        low = max(low, least[part[person]])
    return low, high


@step
def _remember(now: _Risks, before: _Risks, person: np.uint32) -> None:
    """Note a risk as the window begins, on the level that suits it."""
    if not _LOW <= now.value[person] <= _HIGH:
        rise = 1 if now.value[person] > _HIGH else -1
        now.value[person] *= math.exp(-rise * _LEVEL)
        now.level[person] += rise
    before.value[person], before.level[person] = now.value[person], now.level[person]


@step
def _add(risks: _Risks, person: np.uint32, value: float, level: int) -> None:
    rise = level - risks.level[person]
    if rise == 0:
        risks.value[person] += value
    elif rise < 0:
        risks.value[person] += value * math.exp(rise * _LEVEL)
    else:
        risks.value[person] = risks.value[person] * math.exp(-rise * _LEVEL) + value
        risks.level[person] = level


@kernel
def _parts(edges: EdgeArrays, n_people: int) -> Int32s:
    """The first person of each person's connected part, over all windows. O(edges log people)."""
    part = np.empty(n_people, np.int32)
    for person in range(n_people):
        part[person] = person
    for edge in range(len(edges.u)):
        u, v = root(part, np.int64(edges.u[edge])), root(part, np.int64(edges.v[edge]))
        part[max(u, v)] = min(u, v)
    for person in range(n_people):
        part[person] = part[part[person]]
    return part
