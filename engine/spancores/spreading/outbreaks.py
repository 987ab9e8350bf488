"""SIR outbreaks, without visiting the edges that transmit nothing.

Cases are taken in order of time. Each draws how long they stay infectious, and then the gaps
between those of their edges that transmit. The person at the other end keeps the earliest time.

Every random number is a hash of the seed, the run, the person and its place among that person's
draws. So it does not matter who computes a run, in what order, or which draws are never looked at.
It also pairs the runs of two graphs: they have the same first case and the same infectious times.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import polars as pl

from spancores import limits
from spancores.arrays import Int32s, Int64s
from spancores.errors import check_share, check_whole
from spancores.kernels import kernel, step
from spancores.record.durations import Duration
from spancores.record.graph import EdgeArrays, TemporalGraph
from spancores.spreading.cycle import Cycle, cycle_of
from spancores.threads import core_count, share

_NEVER = 2**62
# A batch of runs holds about this many people, so that a stop is prompt.
_PEOPLE_PER_BATCH = 30_000


class Outcomes(NamedTuple):
    """For each run: its first case, the window of the cycle in which it began, and its size."""

    person: Int64s
    start: Int64s
    size: Int64s


def outbreaks(
    graph: TemporalGraph,
    transmission: float = 0.005,
    infectious: Duration = "2d",
    runs: int = 1000,
    seed: int = 0,
    skip_empty: bool = False,
) -> pl.DataFrame:
    """Simulate outbreaks of an infection on `graph`, and give a row for each of the `runs`.

    An outbreak starts with one `first_case` in one `window`, both drawn at random. Each edge of an
    infectious person infects the other with the probability `transmission`. That person is
    infectious from the next window on, for a random time whose mean is `infectious`, and is immune
    afterwards (the SIR model).

    `size` counts everyone who was ever infected. An outbreak is `large` if that is more than a
    tenth of the people, and more than the first case alone.

    The record repeats until the outbreak ends, padded with empty windows to whole days.
    `skip_empty` drops all empty windows instead. The same `seed` gives the same outbreaks.

    >>> import spancores as sc
    >>> graph = sc.load("demo-school").to_graph("5m")
    >>> sc.outbreaks(graph, transmission=0, runs=3)["size"].to_list()
    [1, 1, 1]
    """
    cycle = cycle_of(graph, infectious, skip_empty)
    check_share("transmission probability", transmission)
    check_runs(runs, seed)
    person, start, size = simulate(graph, cycle, transmission, range(runs), seed)
    if skip_empty and graph.n_edges:
        start = graph.arrays.windows[start].astype(np.int64)
    large, first_case = size > largest_small(graph), graph.people["id"].gather(person)
    return pl.DataFrame({"size": size, "large": large, "first_case": first_case, "window": start})


def check_runs(runs: int, seed: int) -> None:
    """Refuse a number of runs or a seed that cannot be used."""
    check_whole("number of runs", runs, 1, limits.OUTBREAKS)
    check_whole("seed", seed, 0)


def largest_small(graph: TemporalGraph) -> int:
    """The largest size of an outbreak that is not large: a tenth of the people, and at least 1.

    An outbreak that never left its first case is not large, however few the people are.
    """
    return max(1, graph.n_people // 10)


def simulate(
    graph: TemporalGraph,
    cycle: Cycle,
    transmission: float,
    runs: range,
    seed: int,
    done: Callable[[int], None] = lambda runs: None,
) -> Outcomes:
    """The outbreaks numbered `runs`. `done` is told the size of each batch, and may raise."""
    diaries = _diaries(graph.arrays, cycle.places, graph.n_people)
    model = _Model(cycle.period, _scale(transmission), _scale(cycle.recovery))
    key = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]
    outcomes = Outcomes(*np.empty((3, len(runs)), np.int64))
    batch = max(1, min(_PEOPLE_PER_BATCH // graph.n_people, len(runs) // core_count()))

    def work(first: int) -> None:
        part = Outcomes(*(column[first : first + batch] for column in outcomes))
        _run(diaries, model, key, runs[first], part)
        done(len(part.size))

    share(work, range(0, len(runs), batch), core_count())
    return outcomes


class _Diaries(NamedTuple):
    """Person `p` meets `other[n]` in `window[n]`, for n in `offsets[p]:offsets[p + 1]`, rising."""

    offsets: Int64s
    window: Int32s
    other: Int32s


class _Model(NamedTuple):
    """The period in windows, and the `_scale` of transmission and of recovery."""

    period: int
    transmission: float
    recovery: float


def _scale(probability: float) -> float:
    """What turns the logarithm of a uniform number into the failures before a success."""
    return 0.0 if probability == 1 else 1 / math.log1p(-max(float(probability), 1e-300))


@kernel
def _diaries(edges: EdgeArrays, places: Int64s, n_people: int) -> _Diaries:
    """Each person's edges, by window and then by the other person. O(edges + people)."""
    offsets = np.zeros(n_people + 2, np.int64)
    for edge in range(len(edges.u)):
        offsets[edges.u[edge] + 2] += 1
        offsets[edges.v[edge] + 2] += 1
    for person in range(n_people):
        offsets[person + 2] += offsets[person + 1]
    window, other = np.empty(offsets[-1], np.int32), np.empty(offsets[-1], np.int32)
    for slot in range(len(places)):
        for edge in range(edges.offsets[slot], edges.offsets[slot + 1]):
            u, v = edges.u[edge], edges.v[edge]
            window[offsets[u + 1]], other[offsets[u + 1]] = places[slot], v
            window[offsets[v + 1]], other[offsets[v + 1]] = places[slot], u
            offsets[u + 1] += 1
            offsets[v + 1] += 1
    return _Diaries(offsets[:-1], window, other)


class _Cases(NamedTuple):
    """Person `p` is infectious from `onset[p]`. Those yet to be taken are a heap, by onset.

    `heap[place[p]]` is `p`, for as long as they are in it.
    """

    onset: Int64s
    heap: Int64s
    place: Int64s


@kernel
def _run(diaries: _Diaries, model: _Model, key: np.uint64, first: int, out: Outcomes) -> None:
    """Fill `out` with the runs from `first` on. O(log) for each case and each transmitting edge."""
    n = len(diaries.offsets) - 1
    cases = _Cases(np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n, np.int64))
    taken = np.empty(n, np.int64)
    for person in range(n):
        cases.onset[person] = _NEVER
    for run in range(len(out.size)):
        run_key = _hash(key, first + run)
        out.person[run] = _hash(run_key, 0) % np.uint64(n)
        out.start[run] = _hash(run_key, 1) % np.uint64(model.period)
        waiting, size = _expose(cases, 0, out.person[run], out.start[run]), 0
        while waiting:
            person = taken[size] = _take(cases, waiting)
            size += 1
            waiting = _transmit(
                diaries, model, _hash(run_key, 2 + person), person, cases, waiting - 1
            )
        out.size[run] = size
        for case in range(size):
            cases.onset[taken[case]] = _NEVER


@step
def _transmit(
    diaries: _Diaries, model: _Model, key: np.uint64, person: int, cases: _Cases, waiting: int
) -> int:
    """Expose everyone to whom `person` transmits, and give the new size of the heap."""
    first, stop = diaries.offsets[person], diaries.offsets[person + 1]
    if first == stop:
        return waiting
    onset = cases.onset[person]
    last = onset + _failures(key, 0, model.recovery)
    lap, phase = divmod(onset, model.period)
    entry, draw = _first_from(diaries.window, first, stop, phase), 1
    next_check = stop - first
    while True:
        entry += _failures(key, draw, model.transmission)
        if entry >= stop:
            laps, rest = divmod(entry - first, stop - first)
            if laps > (last - onset) // model.period + 1:  # Before the time can overflow.
                return waiting
            lap, entry = lap + laps, first + rest
        window = lap * model.period + diaries.window[entry]
        if window > last:
            return waiting
        if window + 1 < cases.onset[diaries.other[entry]]:
            waiting = _expose(cases, waiting, diaries.other[entry], window + 1)
        if draw == next_check:  # Or a long, very contagious case would draw on and on in vain.
            if not _any_later(cases, diaries.other, first, stop, window + 1):
                return waiting
            next_check += stop - first
        entry, draw = entry + 1, draw + 1


@step
def _first_from(windows: Int32s, first: int, stop: int, window: int) -> int:
    """The first of `first:stop` that is not before `window`, or else `stop`."""
    count = stop - first
    while count > 1:
        half = count >> 1
        first += half * (windows[np.uint64(first + half - 1)] < window)
        count -= half
    return int(first + (windows[first] < window))


@step
def _any_later(cases: _Cases, people: Int32s, first: int, stop: int, onset: int) -> bool:
    while first < stop and cases.onset[people[first]] <= onset:
        first += 1
    return first < stop


@step
def _expose(cases: _Cases, waiting: int, person: int, onset: int) -> int:
    """Give `person` an earlier `onset`, and give the new size of the heap."""
    is_new = cases.onset[person] == _NEVER
    cases.onset[person] = onset
    at = waiting if is_new else cases.place[person]
    while at > 0:
        parent = cases.heap[(at - 1) >> 1]
        if cases.onset[parent] <= onset:
            break
        cases.heap[at], cases.place[parent] = parent, at
        at = (at - 1) >> 1
    cases.heap[at], cases.place[person] = person, at
    return int(waiting + is_new)


@step
def _take(cases: _Cases, waiting: int) -> int:
    """Remove the earliest case from a heap of `waiting`."""
    onset, heap, place = cases
    earliest, moved, at = heap[0], heap[waiting - 1], 0
    while 2 * at + 2 < waiting:
        child = 2 * at + 1
        child += onset[heap[child + 1]] < onset[heap[child]]
        if onset[heap[child]] >= onset[moved]:
            break
        heap[at], place[heap[child]] = heap[child], at
        at = child
    heap[at], place[moved] = moved, at
    return int(earliest)


@step
def _failures(key: np.uint64, draw: int, scale: float) -> int:
    """A geometric number: the failures before the first success."""
    uniform = (np.int64(_hash(key, draw) >> np.uint64(11)) + 1) * 2.0**-53
    return int(min(math.log(uniform) * scale, 2.0**60))


@step
def _hash(key: np.uint64, number: int) -> np.uint64:
    """Output `number` of the SplitMix64 generator that starts at `key`."""
    bits = key + np.uint64(number + 1) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))
