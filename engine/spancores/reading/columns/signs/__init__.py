"""A guessed reading must explain every column that it leaves out, and be believable itself.

Each module asks its questions of the columns, by their values and with their names only as a help.
Whatever speaks for another reading is a `Sign`. A sure sign is followed, a likely one is a refusal
that offers the readings, and one that is only possible is a warning.
"""

from spancores.reading.columns.guess import Guess
from spancores.reading.columns.signs import clocks, ends, people
from spancores.reading.columns.signs.sign import Sign, Weight


def signs(guess: Guess) -> list[Sign]:
    """What speaks against a guess that has a time and people, the weightiest first."""
    found = [*clocks.plain_parts(guess), *people.signs(guess)]
    if guess.having("time", "hour", "minute", "year", "month"):
        found += [*clocks.dates_by_values(guess), *clocks.signs(guess), *ends.signs(guess)]
    return sorted(found, key=lambda sign: -sign.weight)


def settled(guess: Guess) -> tuple[Guess, list[Sign]]:
    """The guess once it has followed every sure sign, and the signs that remain."""
    while (found := signs(guess)) and found[0].weight == Weight.SURE:
        guess = guess.changed(found[0].changes[0])
    return guess, found
