"""Guess the role of each column, from its name and from its values. In doubt, refuse.

First a time and two people are found. Values alone never overrule a name that says something else,
and never choose between columns that fit equally well. Then the guess must answer its `signs`.
"""

from spancores.errors import InputError
from spancores.reading.columns.guess import Guess
from spancores.reading.columns.guessing import people, times
from spancores.reading.columns.guessing.other_tables import refuse_other_tables
from spancores.reading.columns.guessing.suggestions import answers, likely_readings
from spancores.reading.columns.guessing.unclear import Unclear
from spancores.reading.columns.roles import Roles, spelled
from spancores.reading.columns.signs import clocks, settled
from spancores.reading.columns.signs.sign import Sign, Weight
from spancores.reading.doubts import Doubt


def guess_roles(guess: Guess, *, has_clock: bool) -> tuple[Roles, list[Sign]]:
    """The roles of the columns of a `guess` that has none yet, and the signs to warn of.

    `has_clock` says that an option states what its numbers count, so they are no windows.
    """
    refuse_other_tables(guess)
    times.times_by_name(guess, has_clock)
    people.people_by_name(guess)
    guess.is_named = bool(guess.roles)
    marks = {row.cell(0).partition(" ")[0] for row in guess.tables[0].comments}
    if marks & {"sym", "asym"} and not guess.is_named and len(guess.columns) == 4:
        guess.roles = {0: "i", 1: "j", 3: "time"}  # KONECT
    times.times_by_spelling(guess)
    while sign := next(clocks.plain_parts(guess), None):
        guess.roles = guess.changed(sign.changes[0]).roles
    try:
        found, signs = _by_values(guess.changed({}))
    except Unclear as unclear:
        raise _refusal(guess, unclear) from None
    return Roles(tuple(found.words)), signs


def _by_values(guess: Guess) -> tuple[Guess, list[Sign]]:
    """Fill in what names and spellings leave open."""
    if sum(column.kind != "blank" for column in guess.columns) < 3:
        raise Unclear("fewer than three columns have values")
    for sign in clocks.dates_by_values(guess):
        dated = [each for change in sign.changes for each in likely_readings(guess.changed(change))]
        if dated:
            raise Unclear(sign.reason, *dated, *likely_readings(guess)[:1])
    people.people_by_values(guess)
    people.attributes(guess)
    times.times_by_values(guess)
    times.dates(guess)
    times.windows(guess)
    guess, signs = settled(guess)
    if signs and signs[0].weight == Weight.LIKELY:
        readings = answers(guess, signs)
        raise Unclear(signs[0].reason, *readings, remedy=signs[0].remedy)
    return guess, signs


def _refusal(guess: Guess, unclear: Unclear) -> InputError:
    """Unless it has readings of its own, a refusal reconsiders all that values chose."""
    readings = unclear.readings or likely_readings(guess)
    reason, remedy = unclear.reason, unclear.remedy
    if not guess.having("i") and not any(map(people.are_paired, readings)):
        if guess.tables[0].unread:
            return InputError(guess.tables[0].unread)
        reason = people.NO_PAIR if reason in people.UNCLEAR else reason
        remedy = remedy or ("" if readings else "check that each row has a time and two people")
    values = list(dict.fromkeys(map(spelled, readings)))
    return Doubt(f"In {guess.name}, {reason}", "columns", values, remedy)
