"""Are the people believable, and does a column that is left out hold more of them?"""

from collections.abc import Iterator
from itertools import combinations

from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.guess import Guess
from spancores.reading.columns.roles import IGNORED
from spancores.reading.columns.signs.sign import Sign, Weight, likely_if
from spancores.wording import option


def signs(guess: Guess) -> Iterator[Sign]:
    """The signs in a guess that has one column for each of two people."""
    if len(guess.places("i", "j")) != 2 or guess.having("members"):
        return
    (i,), (j,) = guess.places("i"), guess.places("j")
    for question in (_lists, _longer_rows, _labels, _rivals, _members, _parts, _strangers):
        yield from question(guess, i, j)


def _are_named(guess: Guess, *places: int) -> bool:
    return all(vocabulary.is_surely_person(guess.columns[n].name) for n in places)


def _lists(guess: Guess, i: int, j: int) -> Iterator[Sign]:
    """People are never lists of other people."""
    for one, other in ((i, j), (j, i)):
        column, beside = guess.columns[other], guess.columns[one]
        example = evidence.list_among(column.ids | beside.ids, column.ids)
        # In names such as Li Wei and Wang Li the words move too, but both sides have them whole.
        if not example or _are_whole_names(column, beside):
            continue
        if evidence.list_among(beside.ids, beside.ids):
            roles = ["members"]
        elif beside.ids & evidence.items(column.ids):
            roles = ["i"]
        else:
            do_recur = 1 < len(beside.ids) <= len(beside.text) / 2
            roles = [IGNORED, "i"] if do_recur else [IGNORED]
        changes = [_without_attributes(guess) | {one: role, other: "members"} for role in roles]
        reason = f"{guess.called(other)} has lists of people, such as {example}"
        yield Sign(Weight.LIKELY, reason, changes, is_void=True)
        return


def _are_whole_names(one: Column, other: Column) -> bool:
    parted = {id for id in one.ids if len(evidence.items({id})) > 1}
    return 2 * len(parted & other.ids) >= len(parted)


def _without_attributes(guess: Guess) -> dict[int, str]:
    return dict.fromkeys(guess.attribute_places(), IGNORED)


def _longer_rows(guess: Guess, i: int, j: int) -> Iterator[Sign]:
    """Rows that go on after the two people, with more of them."""
    width, ids = len(guess.columns), guess.columns[i].ids | guess.columns[j].ids
    more = [cell for row in guess.tables[0].head for cell in row.cells[width:] if cell]
    if max(i, j) == width - 1 and sum(cell in ids for cell in more) > max(1, len(more) / 2):
        changes = [{i: role, j: "members"} for role in ("members", "i")]
        yield Sign(Weight.LIKELY, "some rows list more than two people", changes, is_void=True)


def _labels(guess: Guess, i: int, j: int) -> Iterator[Sign]:
    """Nor are they times, constants or counters, unless they are named or nothing else fits."""
    one = guess.columns[i]
    are_times = one.kind == "number" and evidence.unix_unit(one.median) and guess.follows(i, j)
    if are_times and not _are_named(guess, i, j) and len(one.ids) > 0.8 * len(one.spread) > 3:
        reason = f"{guess.called(i, j)} hold times, and no people"
        yield Sign(Weight.LIKELY, reason, [dict.fromkeys(guess.roles, IGNORED)], is_void=True)
    others = [n for n in guess.free("text", "number") if guess.could_be_ids(n)]
    if others and not _are_named(guess, i, j) and len(guess.columns[i].text) >= 5:
        for n in (n for n in (i, j) if guess.is_label(n) and not guess.is_about_people(others)):
            kind = "the same in every row" if guess.columns[n].is_constant else "a counter"
            reason = f"{guess.called(n)} is {kind}, so it holds no people"
            yield Sign(Weight.LIKELY, reason, [{i: IGNORED, j: IGNORED}], is_void=True)


def _members(guess: Guess, i: int, j: int) -> Iterator[Sign]:
    """Further columns with the same ids, which never repeat the two in their row."""
    people = guess.columns[i], guess.columns[j]
    weights = {n: w for n in guess.for_people() if (w := _as_member(guess, n, *people))}
    if weights:
        first = max(weights, key=weights.__getitem__)
        stems = {vocabulary.stem(guess.columns[n].name) for n in weights} - {""}
        series = [n for n, c in enumerate(guess.columns) if vocabulary.stem(c.name) in stems]
        roles = _without_attributes(guess)
        roles |= dict.fromkeys([*weights, *series, j], "members")
        changes = [roles | {i: "members"}, roles | {i: "i"}]
        is_alike = len({vocabulary.stem(guess.columns[n].name) for n in (i, j)}) == 1
        reason = f"{guess.called(first)} may hold more of the people who met"
        yield Sign(weights[first], reason, changes if is_alike else changes[::-1])


def _as_member(guess: Guess, n: int, i: Column, j: Column) -> Weight | None:
    column = guess.columns[n]
    stem, ids = vocabulary.stem(column.name), evidence.items(column.ids) | column.ids
    ties, by_chance = column.ties(i) + column.ties(j), evidence.ties_by_chance(column, i, j)
    if ties > 0.1 * by_chance:
        return None
    is_series = not vocabulary.is_generic(column.name) and stem == vocabulary.stem(j.name)
    if is_series and column.kind == j.kind:
        return Weight.LIKELY
    cells = column.glimpse.str.extract_all(evidence.ITEM).list.last()
    known = evidence.items(i.ids | j.ids) | i.ids | j.ids
    share = (column.glimpse.is_in(known) | cells.is_in(known)).sum() / max(len(cells), 1)
    if column.kind == "text" or column.median > 100 or vocabulary.is_person(column.name):
        has_ids = share >= 0.5 and (column.kind == "number" or bool(ids & (i.ids | j.ids)))
        return likely_if(not guess.is_about_people([n])) if has_ids else None
    # Small numbers may as well be counts, but those would equal an id of their row now and then.
    is_telling = by_chance >= 1 or column.text.has_nulls()
    if share < 0.7 or not is_telling or not column.is_whole or column.is_constant:
        return None
    return likely_if(by_chance >= 5 and not guess.is_about_people([n]))


def _parts(guess: Guess, i: int, j: int) -> Iterator[Sign]:
    """Two columns that tell apart people with the same id, such as their households."""
    columns, free = guess.columns, guess.free("text", "number")
    named = [(a, b) for a, b, _ in vocabulary.twins([column.name for column in columns])]
    beside = [(i + shift, j + shift) for shift in (-1, 1, -2, 2)]
    for a, b in dict.fromkeys(pair for pair in named + beside if set(pair) <= set(free)):
        if weight := _as_parts((columns[i], columns[j]), columns[a], columns[b]):
            reason = f"{guess.called(a, b)} may be parts of the ids"
            if (a < i) == (b < j):
                yield Sign(weight, reason, [{a: "i", b: "j"}])
            else:
                yield Sign(weight, reason, remedy="if so, put both ids' parts in the same order")
            return


def _as_parts(people: tuple[Column, Column], one: Column, other: Column) -> Weight | None:
    i, j = people
    is_home = vocabulary.is_home(one.name)
    if not (is_home or vocabulary.may_be_person(one.name)) or not one.ids & other.ids:
        return None
    # Where the two ids are equal, their parts must differ.
    are_apart = (one.text != other.text).filter(i.text == j.text)
    if not one.is_whole or not are_apart.all() or evidence.are_attributes(people, (one, other)):
        return None
    # People mostly meet within their household, where they have small numbers.
    is_shared = one.ties(other) >= len(one.text) / 2
    are_small = i.kind == "number" and max(i.numbers.max(), j.numbers.max()) <= 20
    is_hinted = len(are_apart) > 0 or (are_small and not vocabulary.is_surely_person(i.name))
    if is_home or len(are_apart) > 1 or (is_shared and is_hinted):
        return Weight.LIKELY
    return Weight.POSSIBLE if is_shared or (are_small and one.kind == "text") else None


def _strangers(guess: Guess, i: int, j: int) -> Iterator[Sign]:
    """Two sets of ids that hardly overlap: nurses and patients, or no two people at all."""
    one, other = guess.columns[i], guess.columns[j]
    is_named = _are_named(guess, i, j)
    plain = dict.fromkeys([i, j, *guess.attribute_places()], IGNORED)
    are_apart = 2 * len(one.ids & other.ids) < len(one.ids | other.ids)
    if are_apart and not is_named:
        for n in filter(guess.holds_owners, (i, j)):
            reason = f"{guess.called(n)} holds the other files' names, as one logger's partners do"
            yield Sign(Weight.LIKELY, reason, [plain | {n: "j"}])
    do_ids_recur = 2 * max(len(one.ids), len(other.ids)) <= len(one.text)
    is_varied = one.is_constant + other.is_constant <= (not is_named and len(one.text) >= 8)
    is_telling = len(one.text) >= 50 or (do_ids_recur and not is_named)
    is_foreign = is_telling and is_varied and one.is_foreign_to(other)
    # People and places that are both numbered from 1 have the same number just by chance.
    ties = one.ties(other) if are_apart else 0
    if is_foreign or (ties >= 3 and ties / 2 < evidence.ties_by_chance(one, other) < 2 * ties):
        named = [n for n in guess.for_people() if _are_named(guess, n)]
        place = min((j, i), key=guess.as_person)
        person = max([i + j - place, *named], key=lambda n: guess.as_person(n)[0])
        common = "no id" if is_foreign else "few ids"
        reason = f"the columns taken for people have {common} in common, and one may hold places"
        # Rows such as `12 1A F` pass for contacts, but no "time" comes twice.
        is_listing = any(
            t.step == 1 and t.kind == "number" and t.text.is_unique().all()
            for t in guess.having("time")
        )
        remedy = f"if each row is a person, give this file as {option('people')}"
        change = plain | {person: "person", place: "place"}
        yield Sign(Weight.POSSIBLE, reason, [change], remedy if is_listing else "")


def _rivals(guess: Guess, i: int, j: int) -> Iterator[Sign]:
    """Two other columns that do as well as the people, or better."""
    if _are_named(guess, i, j):
        return
    columns = guess.columns
    twins = {frozenset(twin[:2]) for twin in vocabulary.twins([c.name for c in columns])}
    for a, b in combinations(guess.for_people(), 2):
        if {a, b} not in twins and (b > a + 1 or guess.is_about_people([a, b])):
            continue
        kinship = evidence.kinship(columns[a], columns[b])
        is_better = kinship > evidence.kinship(columns[i], columns[j]) + 0.5
        if kinship > evidence.CLEAN and (is_better or {a, b} in twins):
            old = dict.fromkeys([i, j, *guess.attribute_places()], IGNORED)
            reason = f"{guess.called(a, b)} may be the people"
            is_void = is_better and columns[i].ties(columns[j]) > len(columns[i].text) / 10
            yield Sign(likely_if(is_better), reason, [old | {a: "i", b: "j"}], is_void=is_void)
