"""The readings that a table's values allow, ranked, for a refusal to try and suggest."""

from collections.abc import Iterator
from itertools import combinations, permutations

from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.guess import Guess
from spancores.reading.columns.guessing import times
from spancores.reading.columns.roles import IGNORED, PEOPLE
from spancores.reading.columns.signs import settled
from spancores.reading.columns.signs.sign import Sign, Weight

Reading = dict[int, str]

_MOST_COLUMNS = 12
_MOST_READINGS = 4
_MOST_CHANGES = 3
_MARGIN = 0.5
_NAMED_PLACE = 1.5


def likely_readings(guess: Guess) -> list[Reading]:
    """The roles of `guess`, completed with people and a time, the likeliest first."""
    return [reading for each in _completions(guess) for reading in _variants(each)]


def answers(guess: Guess, signs: list[Sign], depth: int = _MOST_CHANGES) -> list[Reading]:
    """The readings that meet the `signs` of a guess, and then the guess if it is believable."""
    voids = [sign for sign in signs if sign.is_void]
    changes = [change for sign in voids[:1] or signs for change in sign.changes] if depth else []
    readings = []
    for change in changes[:_MOST_READINGS]:
        if not change:
            readings.append(guess.roles)
            continue
        for other in _completions(guess.changed(change)):
            other, left = settled(other)
            is_likely = voids or (left and left[0].weight == Weight.LIKELY)
            found = answers(other, left[:1], depth - 1)
            readings += found[: 2 if voids else 1] if is_likely else found[::-1]
    return readings if voids else [*readings[: _MOST_READINGS - 1], guess.roles]


def _completions(guess: Guess) -> list[Guess]:
    """The best ways to give a guess the people and the time that it lacks."""
    if guess.has_time and guess.having(*PEOPLE):
        return [guess]
    if guess.having("i"):
        sides: list[tuple[float, Reading]] = [(0, {})]
    else:
        sides = [*_lists(guess), *_loggers(guess)] or _pairs_or_visits(guess)
    scored = [
        (merit + marks, timed)
        for merit, roles in sides
        for marks, timed in _with_times(guess.changed(roles))
    ]
    scored.sort(key=lambda each: -each[0])
    return [each for merit, each in scored[:_MOST_READINGS] if merit >= scored[0][0] - _MARGIN]


def _pairs_or_visits(guess: Guess) -> list[tuple[float, Reading]]:
    """Beside two columns that could be people, it takes a place's name to suggest visits."""
    pairs, visits = [*_pairs(guess)], [*_visits(guess)]
    return pairs + [visit for visit in visits if visit[0] >= _NAMED_PLACE] if pairs else visits


def _with_times(guess: Guess) -> Iterator[tuple[float, Guess]]:
    if guess.has_time:
        yield 0, guess
        return
    person = guess.having(*PEOPLE)[0]
    for n in guess.for_time("number")[:_MOST_COLUMNS]:
        column = guess.columns[n]
        marks = column.is_time_beside(person) + 0.6 * column.is_sorted
        is_end = any(guess.follows(m, n) and guess.columns[m].median > 1000 for m in guess.free())
        # Beside a lone column of names, as in a people file, any number would pass for a time.
        is_bare = guess.having("j") == [person] and person.kind == "text" and column.step == 1
        is_bare &= len(guess.tables) == 1 and not evidence.unix_unit(column.median)
        is_timed = len(guess.having("i", "j")) == 2 or (marks and not is_bare)
        if is_timed and not (column.is_constant or is_end or column.numbers.max() < 0):
            yield marks + 0.01 * n * column.is_sorted, guess.changed({n: "time"})


def _ids(guess: Guess) -> list[int]:
    """The free columns that could hold ids."""
    return list(filter(guess.could_be_ids, guess.free("text", "number")))[:_MOST_COLUMNS]


def _pairs(guess: Guess) -> Iterator[tuple[float, Reading]]:
    """Each pair that could be the people. One name may speak against it, not both."""
    allowed = set(guess.for_people())
    for a, b in combinations([n for n in _ids(guess) if not guess.is_label(n)], 2):
        if {a, b} & allowed and (kinship := evidence.kinship(guess.columns[a], guess.columns[b])):
            yield kinship + 0.3 * (b == a + 1) + 0.6 * ({a, b} <= allowed), {a: "i", b: "j"}


def _lists(guess: Guess) -> Iterator[tuple[float, Reading]]:
    """A column of lists, with any column that has the same people one by one."""
    for n in guess.free("text", "number"):
        listed = guess.columns[n].ids
        singles = [
            m for m in _ids(guess) if m != n and guess.columns[m].ids & evidence.items(listed)
        ]
        singles = [m for m in singles if m in guess.for_people() and not guess.is_label(m)][:1]
        if evidence.list_among(listed.union(*(guess.columns[m].ids for m in singles)), listed):
            yield from ((0.1, {m: "i", n: "members"}) for m in singles)
            yield 0, {n: "members"}


def _loggers(guess: Guess) -> Iterator[tuple[float, Reading]]:
    """A column of the partners of each file's owner."""
    for n in filter(guess.holds_owners, _ids(guess)):
        yield 0, {n: "j"}


def _visits(guess: Guess) -> Iterator[tuple[float, Reading]]:
    """People and where they were, or else lists or partners. A place is no attribute."""
    columns = guess.columns
    ids = [n for n in _ids(guess) if not vocabulary.is_attribute(columns[n].name)]
    recurring = [n for n in ids if len(columns[n].ids) < 0.8 * len(columns[n].text)]
    named = [n for n in ids if vocabulary.is_surely_person(columns[n].name)]
    people = [
        n for n in named or recurring or ids if n in guess.for_people() and not guess.is_label(n)
    ]
    people = sorted(people, key=guess.as_person)[-1:]
    for person, place in permutations(ids, 2):
        is_place = vocabulary.is_place(columns[place].name)
        is_loose = place in recurring and not columns[person].determines(columns[place])
        is_counter = not guess.has_time and guess.is_label(place)
        if person in people and (is_place or is_loose) and not is_counter:
            yield _NAMED_PLACE * is_place + 0.1, {person: "person", place: "place"}
    for n in people:
        lengths = {len(evidence.items({cell})) for cell in columns[n].ids}
        yield 0, {n: "members" if len(lengths) > 1 and 1 not in lengths else "j"}


def _variants(guess: Guess) -> list[Reading]:
    """The readings with these people and this time: as their signs ask, and perhaps as windows."""
    guess = guess.changed({})
    times.dates(guess)
    guess = guess.changed({n: IGNORED for n in guess.places("date") if _is_idle(guess, n)})
    guess, signs = settled(guess)
    readings = answers(guess, signs)
    if signs and signs[0].weight == Weight.POSSIBLE:
        readings = [guess.roles, readings[0]]
    for n in guess.places("time") if len(guess.roles) <= 3 else ():
        time = guess.columns[n]
        if time.kind == "number" and time.step == 1 and time.median < 1e5 and guess.having("i"):
            return [guess.roles | {n: "window"}, guess.roles, *readings]
    return readings


def _is_idle(guess: Guess, n: int) -> bool:
    """One date beside plain numbers need not be the day on which they count from midnight."""
    return guess.columns[n].is_constant and any(c.kind == "number" for c in guess.having("time"))
