"""What speaks against guessed roles: in the columns left over, and in the record as a whole."""

from collections.abc import Iterator

from spancores.formats.notes import Notes
from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.layout import Layout
from spancores.reading.columns.roles import IGNORED, spelled
from spancores.wording import counted, option, quoted

_HANDFUL = 10


def doubt_guess(layout: Layout, n_rows: int, n_selves: int, n_people: int, notes: Notes) -> None:
    """Warn of each sign that the guess is wrong, given the counts of the whole record."""
    guessed = notes.guesses["columns"]
    for sign in (*_in_counts(layout, n_rows, n_selves, n_people), *_in_columns(layout)):
        notes.warn(f"In {layout.name}, {sign}: check {option('columns')}, guessed as {guessed}.")
    if {"end", "duration", "switch", "window"} & set(layout.roles.words):
        return
    for n in _left_over(layout):
        column = layout.columns[n]
        turns = evidence.turns(layout.sample("i"), layout.sample("j"), column)
        if turns >= 8 or (column.is_switch and column.glimpse.str.contains("[a-zA-Z]").all()):
            roles = spelled(dict(enumerate(layout.roles.words)) | {n: "switch"})
            notes.warn(
                f"Column {n + 1} of {layout.name} was ignored, but may say when each contact "
                f"starts and stops: if so, set {option('columns')} to {roles}."
            )


def _in_counts(layout: Layout, n_rows: int, n_selves: int, n_people: int) -> Iterator[str]:
    if n_selves >= max(3, n_rows / 10):
        yield f"{n_selves:,} of {counted(n_rows, 'row')} have the same person twice"
    if n_people <= _HANDFUL and n_rows >= 1000 and not _are_named(layout):
        yield f"{n_rows:,} rows have only {n_people} people"


def _in_columns(layout: Layout) -> Iterator[str]:
    columns, i, j = layout.columns, layout.sample("i"), layout.sample("j")
    do_ids_recur = 2 * max(len(i.ids), len(j.ids)) <= len(i.text)
    if (len(i.text) >= 50 or (do_ids_recur and not _are_named(layout))) and i.is_foreign_to(j):
        yield "the columns taken for people have no id in common" + _if_people_file(layout)
    rivals = [n for n in _left_over(layout) if vocabulary.may_be_person(columns[n].name)]
    for a, b, _ in () if _are_named(layout) else vocabulary.twins([c.name for c in columns]):
        if {a, b} <= set(rivals) and evidence.kinship(columns[a], columns[b]) > evidence.CLEAN:
            yield f"{quoted(columns[a].name)} and {quoted(columns[b].name)} may be the people"
    if "time" in layout.roles:
        time = layout.sample("time")
        is_named = vocabulary.is_generic(time.name) or vocabulary.hints_at_time(time.name)
        if time.kind == "number" and not (is_named or time.is_sorted or time.is_time_beside(i)):
            yield f"neither the name nor the values of {quoted(time.name)} show that it holds times"


def _if_people_file(layout: Layout) -> str:
    """Rows such as `12 1A F` pass for contacts, but no "time" comes twice."""
    if "time" not in layout.roles or layout.sample("time").text.is_duplicated().any():
        return ""
    return f" (if each row is a person, give this file as {option('people')})"


def _left_over(layout: Layout) -> list[int]:
    return [n for n, role in enumerate(layout.roles.words) if role == IGNORED]


def _are_named(layout: Layout) -> bool:
    return all(vocabulary.is_surely_person(layout.sample(side).name) for side in "ij")
