"""Who is in the school, and the circles that each person belongs to."""

from typing import NamedTuple

import numpy as np
import polars as pl

from spancores.arrays import Floats, Int64s

_CLASSES_IN_YEAR = 2
_CLASSES_IN_YARD = 10
_CLASSES_AT_PLAY = 4
_SOCIABILITY_SPREAD = 0.45
# The share of pupils whose friends, playmates or canteen table are of the other gender.
_CROSSING = 0.07


class Roster(NamedTuple):
    """The people, class by class with the teacher first.

    `circles` gives, for each kind of circle, the number of each person's own, or -1 for none.
    People join gatherings in proportion to their `sociability`.
    """

    people: pl.DataFrame
    sociability: Floats
    circles: dict[str, Int64s]


def enrol(random: np.random.Generator, classes: int, n_pupils: int) -> Roster:
    """A school of `n_pupils` spread evenly over `classes`, with one teacher for each."""
    class_of = np.sort(np.arange(n_pupils + classes) % classes)
    n_people = len(class_of)
    is_teacher = np.diff(class_of, prepend=-1) > 0
    gender = random.integers(2, size=n_people)

    def pupils(circle: Int64s) -> Int64s:
        return np.where(is_teacher, -1, circle)

    def by_gender(circle: Int64s) -> Int64s:
        return pupils(2 * circle + (gender ^ (random.random(n_people) < _CROSSING)))

    table = _split(random, pupils(class_of), 6)
    playmates = by_gender(class_of // _CLASSES_AT_PLAY)
    circles = {
        "yard": class_of // _CLASSES_IN_YARD,
        "class": class_of,
        "table": table,
        "desk": _split(random, table, 2),
        "friends": _split(random, by_gender(class_of), 5),
        "playmates": playmates,
        "canteen table": _split(random, playmates, 8),
    }
    year, stream = np.divmod(class_of, _CLASSES_IN_YEAR)
    names = [f"{y + 1}{chr(ord('A') + s)}" for y, s in zip(year, stream, strict=True)]
    people = pl.DataFrame(
        {
            "id": (np.arange(n_people) + 1).astype(str),
            "class": np.where(is_teacher, "Teachers", names),
            "gender": np.where(gender, "F", "M"),
        }
    )
    return Roster(people, random.lognormal(0, _SOCIABILITY_SPREAD, n_people), circles)


def _split(random: np.random.Generator, circle: Int64s, largest: int) -> Int64s:
    """Deal each circle's people at random into as few parts of at most `largest` as hold them."""
    parts = np.full(len(circle), -1)
    n_parts = 0
    for number in np.unique(circle[circle >= 0]):
        members = random.permutation(np.flatnonzero(circle == number))
        needed = -(-len(members) // largest)
        parts[members] = n_parts + np.arange(len(members)) % needed
        n_parts += needed
    return parts
