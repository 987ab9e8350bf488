"""The readings that a table's values allow, ranked, for a refusal to try and suggest."""

from contextlib import suppress
from copy import copy
from itertools import combinations

from spancores.errors import InputError
from spancores.reading.columns import evidence
from spancores.reading.columns.guessing import times
from spancores.reading.columns.guessing.guess import TIMES, Guess

_MOST_COLUMNS = 12
_MOST_READINGS = 4
_MARGIN = 0.5


def likely_readings(guess: Guess) -> list[dict[int, str]]:
    """The roles of `guess`, completed with two people and a time, the likeliest first."""
    columns, scored = guess.columns, []
    for (a, b), merit in _pairs(guess).items():
        roles = guess.roles | {a: "i", b: "j"}
        if guess.having(*TIMES):
            scored.append((merit, roles))
            continue
        for n in [n for n in guess.for_time("number") if n not in roles][:_MOST_COLUMNS]:
            marks = columns[n].is_time_beside(columns[a]) + 0.6 * columns[n].is_sorted
            scored.append((merit + marks, roles | {n: "time"}))
    scored.sort(key=lambda reading: -reading[0])
    best = [roles for merit, roles in scored[:_MOST_READINGS] if merit >= scored[0][0] - _MARGIN]
    return [reading for roles in best for reading in _variants(guess, roles)]


def _pairs(guess: Guess) -> dict[tuple[int, int], float]:
    """The merit of each pair that could be the people. One name may speak against it, not both."""
    if guess.having("i"):
        i, j = (next(n for n in guess.roles if guess.roles[n] == side) for side in "ij")
        return {(i, j): 0}
    allowed = set(guess.for_people())
    return {
        (a, b): kinship + 0.3 * (b == a + 1) + 0.6 * ({a, b} <= allowed)
        for a, b in combinations(guess.free("text", "number")[:_MOST_COLUMNS], 2)
        if {a, b} & allowed and (kinship := evidence.kinship(guess.columns[a], guess.columns[b]))
    }


def _variants(guess: Guess, roles: dict[int, str]) -> list[dict[int, str]]:
    """The readings with these people and this time: with ends, as windows, and as they are."""
    guess = copy(guess)
    guess.roles = roles
    times.switches(guess)
    with suppress(InputError):
        times.dates(guess)
    time = next((n for n in roles if roles[n] == "time"), None)
    if time is None or len(roles) > 3 or guess.columns[time].kind != "number":
        return [roles]
    if time + 1 in guess.for_time("number") and guess.follows(time, time + 1):
        return [roles | {time + 1: "end"}, roles]
    are_steps = guess.columns[time].step == 1 and guess.columns[time].median < 1e5
    return [roles | {time: "window"}, roles] if are_steps else [roles]
