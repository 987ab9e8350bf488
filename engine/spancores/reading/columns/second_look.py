"""The warnings about roles that nobody chose: from their signs, and from the record as a whole."""

from collections.abc import Iterator

import polars as pl

from spancores.formats.notes import Notes
from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.guess import Guess
from spancores.reading.columns.layout import Layout
from spancores.reading.columns.roles import PEOPLE, spelled
from spancores.reading.columns.signs import signs
from spancores.wording import counted, option, quoted

_HANDFUL = 10


def doubt_columns(layout: Layout, notes: Notes, *, is_stored: bool) -> None:
    """Warn of each sign against the roles. A stored import keeps them, however weighty that is."""
    words = layout.stated.words
    tables = [body.table for body in layout.bodies]
    guess = Guess(layout.columns[: len(words)], tables, is_whole=layout.is_whole)
    guess.is_named = any(column.name for column in guess.columns)
    guess = guess.changed(dict(enumerate(words)))
    for sign in signs(guess) if is_stored else layout.signs:
        again = "import it again and " if is_stored else ""
        offers = [
            f"if so, {again}set {option('columns')} to {spelled(other.roles)}"
            for other in (guess.changed(change) for change in sign.changes if change)
            if other.has_time and other.having(*PEOPLE)
        ]
        advice = "; or ".join(filter(None, [*offers[:1], sign.remedy]))
        advice = advice or f"check {option('columns')}, taken as {layout.stated}"
        notes.warn(f"In {layout.name}, {sign.reason}: {advice}.")


def doubt_counts(layout: Layout, n_rows: int, n_selves: int, ids: pl.Series, notes: Notes) -> None:
    """Warn of what only the whole record shows to be wrong with a guess."""
    for sign in _in_counts(layout, n_rows, n_selves, ids):
        notes.warn(
            f"In {layout.name}, {sign}: check {option('columns')}, guessed as {layout.stated}."
        )


def _in_counts(layout: Layout, n_rows: int, n_selves: int, ids: pl.Series) -> Iterator[str]:
    if n_selves >= max(3, n_rows / 10):
        yield f"{n_selves:,} of {counted(n_rows, 'row')} have the same person twice"
    are_named = all(vocabulary.is_surely_person(layout.sample(side).name) for side in "ij")
    if len(ids) <= _HANDFUL and n_rows >= 1000 and not are_named:
        yield f"{n_rows:,} rows have only {len(ids)} people"
    parted = ids.filter(ids.str.contains(evidence.PARTING))
    known = set(ids) if len(parted) else set()
    if lists := [id for id in parted if len(evidence.items({id}) & known) > 1]:
        yield f"{quoted(lists[0])} was read as one person, but may list the members of a group"
