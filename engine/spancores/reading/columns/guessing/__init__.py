"""Guess the role of each column, from its name and from its values. In doubt, refuse.

Values alone never overrule a name that says something else, and never choose between columns
that fit equally well.
"""

from spancores.errors import InputError
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.guessing import people, times
from spancores.reading.columns.guessing.guess import Guess, Unclear
from spancores.reading.columns.guessing.suggestions import likely_readings
from spancores.reading.columns.roles import IGNORED, Roles, spelled
from spancores.reading.doubts import Doubt


def guess_roles(columns: list[Column], name: str, *, is_konect: bool, has_clock: bool) -> Roles:
    """The roles of `columns`, which are from the table called `name`.

    `has_clock` says that an option states what its numbers count, so they are no windows.
    """
    if sum(column.kind != "blank" for column in columns) < 3:
        raise InputError(
            f"{name} has fewer than three columns with values, but a contact needs a time and two "
            "people."
        )
    guess = Guess(columns, name)
    times.times_by_name(guess, has_clock)
    people.people_by_name(guess)
    is_named = bool(guess.roles)
    if is_konect and not is_named and len(columns) == 4:
        guess.roles = {0: "i", 1: "j", 3: "time"}
        times.switches(guess)
    else:
        times.times_by_spelling(guess)
        _by_values(guess, is_named)
    return Roles(tuple(guess.roles.get(n, IGNORED) for n in range(len(columns))))


def _by_values(guess: Guess, is_named: bool) -> None:
    """Fill in what names and spellings leave open. A refusal reconsiders all that values chose."""
    sure = dict(guess.roles)
    try:
        people.people_by_values(guess)
        times.switches(guess)
        people.attributes(guess)
        times.times_by_values(guess)
        times.dates(guess)
        times.ends(guess, is_named)
        times.windows(guess)
    except Unclear as unclear:
        guess.roles = sure
        readings = unclear.readings or likely_readings(guess)
        reason, remedy = unclear.reason, ""
        if not readings and not guess.having("i"):
            reason, remedy = people.NO_PAIR, "check that each row has a time and two people"
        values = [spelled(roles) for roles in readings]
        raise Doubt(f"In {guess.name}, {reason}", "columns", values, remedy) from None
