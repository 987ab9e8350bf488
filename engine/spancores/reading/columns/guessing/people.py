"""The steps that find the two people, and their attributes."""

from itertools import pairwise

from spancores.errors import InputError
from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.guess import Guess
from spancores.reading.columns.guessing.times import FIRST_OR_LAST, WHICH_TIME, time_among_three
from spancores.reading.columns.guessing.unclear import Unclear
from spancores.reading.columns.roles import IGNORED, is_attribute
from spancores.wording import option

NO_PAIR = "no two columns hold the same kind of thing, as the two people of a contact do"
_WHICH_PAIR = "it is not clear which two columns hold the people"

# The doubts that are moot if no two columns can be people at all.
UNCLEAR = (_WHICH_PAIR, FIRST_OR_LAST, WHICH_TIME)


def are_paired(roles: dict[int, str]) -> bool:
    """Whether `roles` have two people."""
    return {"i", "j"} <= set(roles.values())


def people_by_name(guess: Guess) -> None:
    """Names such as "source" settle it. Vaguer ones, such as "from", need fitting values."""
    free = guess.free("text", "number")
    twins = vocabulary.twins([column.name for column in guess.columns])
    # A single letter, as in n1 and n2, may as well stand for a count.
    for a, b, stem in sorted(twins, key=lambda twin: len(twin[2]) == 1):
        sides = [vocabulary.is_side(guess.columns[n].name) for n in (a, b)]
        is_sure = all(sides) or vocabulary.is_person(stem)
        is_free = any(sides) or {a, b} <= set(free)
        is_likely = not stem and is_free and _could_be_people(guess, a, b)
        if not {a, b} & set(guess.roles) and (is_sure or is_likely):
            guess.roles |= {a: "i", b: "j"}
            return
    persons = [n for n in free if vocabulary.is_person(guess.columns[n].name)]
    if len(persons) != 2 or not _could_be_people(guess, *persons) or _is_people_file(guess):
        return
    # One of the two may be the id of something else, if only a third column has the other's ids.
    one, other = (guess.columns[n] for n in persons)
    thirds = [guess.columns[n] for n in guess.for_people() if guess.columns[n].kind == "text"]
    has_third = any(evidence.kinship(a, b) for a in (one, other) for b in thirds)
    if one.ids & other.ids or not has_third:
        guess.roles |= {persons[0]: "i", persons[1]: "j"}


def people_by_values(guess: Guess) -> None:
    """The first two neighbouring columns that look like draws from one set of people."""
    if guess.having("i"):
        return
    if _is_people_file(guess):
        raise InputError(
            f"In {guess.name}, {NO_PAIR}. It looks like a people file, with a row for each "
            f"person: give it as {option('people')}, beside the contacts."
        )
    free, has_time = guess.for_people(), guess.has_time
    if has_time and _are_all_that_is_left(guess):
        free = guess.free()
    if not has_time and len(free) == len(guess.free("text", "number")) == 3:
        guess.roles[time_among_three(guess, *free)] = "time"
        free = guess.for_people()
    pairs = [(a, b) for a, b in pairwise(free) if len(free) == 2 or _could_be_people(guess, a, b)]
    alike = [(a, b) for a, b in pairs if guess.columns[a].likeness(guess.columns[b]) >= 0.3]
    # A later pair that is alike may be the classes of an earlier pair that does not seem so.
    if len(pairs) > 1 and pairs[0] not in alike and _describes(guess, pairs[0], pairs[0][1] + 1):
        alike = pairs[:1]
    if not alike and (len(pairs) != 1 or _are_strangers(guess, *pairs[0])):
        raise Unclear(_WHICH_PAIR)
    a, b = (alike or pairs)[0]
    is_marked = any(guess.columns[n].is_time_beside(guess.columns[a]) for n in guess.free())
    if (guess.columns[a].name or not (has_time or is_marked)) and _has_rival(guess, a, b):
        raise Unclear(_WHICH_PAIR)
    guess.roles |= {a: "i", b: "j"}


def _are_all_that_is_left(guess: Guess) -> bool:
    """Whether only two columns are left, with common ids, and named for what can meet."""
    left = [guess.columns[n] for n in guess.free()]
    can_meet = all(vocabulary.may_be_person(c.name) or vocabulary.can_meet(c.name) for c in left)
    return len(left) == 2 and can_meet and evidence.kinship(*left) > evidence.CLEAN


def _is_people_file(guess: Guess) -> bool:
    """Whether an attribute stands beside ids that come once each, and in no other column of ids."""
    if not any(vocabulary.is_attribute(column.name) for column in guess.columns):
        return False
    others = [guess.columns[n] for n in guess.for_people()]
    return any(
        vocabulary.is_person(column.name)
        and column.text.n_unique() == len(column.text) > 2
        and not any(evidence.kinship(column, other) for other in others)
        for column in others
    ) and not any(evidence.kinship(*pair) > evidence.CLEAN for pair in pairwise(others))


def _are_strangers(guess: Guess, a: int, b: int) -> bool:
    """Whether two named columns have nothing in common, and one could not be people."""
    return bool(guess.columns[a].name) and not _could_be_people(guess, a, b)


def _has_rival(guess: Guess, a: int, b: int) -> bool:
    """Whether these two have self-contacts or no common id, and another pair has neither."""
    columns, allowed = guess.columns, set(guess.for_people())
    if evidence.kinship(columns[a], columns[b]) > evidence.CLEAN:
        return False
    return any(
        evidence.kinship(columns[c], columns[d]) > evidence.CLEAN
        for c, d in pairwise(guess.free("text", "number"))
        if {c, d} & allowed and not _describes(guess, (a, b), c)
    )


def _could_be_people(guess: Guess, a: int, b: int) -> bool:
    return evidence.could_be_people(guess.columns[a], guess.columns[b])


def _describes(guess: Guess, people: tuple[int, int], first: int) -> bool:
    """Whether the columns `first` and the next are attributes of `people`."""
    if not {first, first + 1} <= set(guess.free("text", "number")):
        return False
    one, other = guess.columns[first : first + 2]
    if one.kind == "number" and (one.step >= 5 or one.median > 1000 or not one.likeness(other)):
        return False
    return evidence.are_attributes(
        (guess.columns[people[0]], guess.columns[people[1]]), (one, other)
    )


def attributes(guess: Guess) -> None:
    """Pairs of columns that each person keeps from contact to contact."""
    i, j = (next(n for n in guess.roles if guess.roles[n] == role) for role in "ij")
    people = (guess.columns[i], guess.columns[j])
    for a, b, stem in vocabulary.twins([column.name for column in guess.columns]):
        values = (guess.columns[a], guess.columns[b])
        is_free = {a, b} <= set(guess.free()) and not _is_position(*values, people[0])
        if is_free and evidence.are_attributes(people, values):
            _add_attribute(guess, a, b, stem if len(stem) > 1 else None)
    for n in guess.free():
        is_unnamed = not guess.columns[n].name or guess.columns[n].name.isdigit()
        if n > max(i, j) and is_unnamed and _describes(guess, (i, j), n):
            _add_attribute(guess, n, n + 1, None)


def _is_position(x: Column, y: Column, person: Column) -> bool:
    """Whether x and y are where someone is, and not the suffixes that pandas gives two sides."""
    words = {*vocabulary.words(x.name)}
    is_own = bool(
        words & {"pos", "position", "coord", "loc", *vocabulary.words(person.name)} - {"x"}
    )
    is_side = "x" in vocabulary.words(person.name)
    return "x" in words and x.kind == "number" and not is_side and (is_own or x.is_constant)


def _add_attribute(guess: Guess, of_i: int, of_j: int, name: str | None) -> None:
    if of_i > of_j:
        # The first of an attribute's columns is that of i, and a contact has no direction.
        if guess.attribute_places():
            return
        guess.roles = {n: {"i": "j", "j": "i"}.get(r, r) for n, r in guess.roles.items()}
    if name is None:
        values = [value for n in (of_i, of_j) for value in guess.columns[n].glimpse]
        name = "gender" if vocabulary.are_sexes(values) else "class"
    words = [*guess.roles.values(), name, name]
    if name in ("id", IGNORED, *guess.roles.values()) or not is_attribute(name, words):
        name = f"attribute {len(guess.attribute_places()) // 2 + 1}"
    guess.roles |= {of_i: name, of_j: name}
