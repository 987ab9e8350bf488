"""What the files of an import come to. One reading serves to show, check and keep them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from spancores.errors import InputError
from spancores.formats.cells import Kind, commonest_kind
from spancores.formats.notes import Notes
from spancores.formats.sources import contact_tables, people_table
from spancores.formats.tables import Table, commonest
from spancores.formats.unpacking import InputFile
from spancores.reading.options import ReadOptions
from spancores.reading.preview import Preview, preview
from spancores.reading.reader import read_tables
from spancores.record.contacts import Contacts
from spancores.wording import option


@dataclass(frozen=True)
class Examined:
    """Files as read with `options`: the `contacts`, or else the `problem` with them.

    `is_people_found` says that the people file came among the files of contacts.
    """

    contact_files: tuple[InputFile, ...]
    people_file: InputFile | None
    options: ReadOptions
    is_people_found: bool = False
    preview: Preview | None = None
    contacts: Contacts | None = None
    problem: str | None = None

    def sound(self) -> Contacts:
        """The contacts, or the problem as an error."""
        if self.contacts is None:
            raise InputError(self.problem)
        return self.contacts

    def as_kept(self) -> Contacts:
        """The contacts once their guesses are options, which ends the doubts about those."""
        contacts = self.sound()
        settled = [option(name) for name in contacts.report.guesses]
        warnings = [w for w in contacts.report.warnings if not any(name in w for name in settled)]
        return replace(contacts, report=replace(contacts.report, guesses={}, warnings=(*warnings,)))


def examine(files: Sequence[InputFile], people: InputFile | None, options: ReadOptions) -> Examined:
    """Read `files` as far as they can be read. With no `people`, one of them may be that file."""
    notes = Notes()
    opened: dict[InputFile, list[Table]] = {}
    refusals: dict[InputFile, InputError] = {}
    for file in files:
        try:
            opened[file] = list(contact_tables(file, options, notes))
        except InputError as error:
            opened[file], refusals[file] = [], error
    found = None if people else _people_among(opened, options)
    files = tuple(file for file in files if file != found)
    seen = Examined(files, people or found, options, is_people_found=found is not None)
    try:
        if not files:
            raise InputError("Now drop in the contacts.")
        if refused := [refusals[file] for file in files if file in refusals]:
            raise refused[0]
        tables = [table for file in files for table in opened[file]]
        seen = replace(seen, preview=preview(tables, options))
        return replace(seen, contacts=read_tables(tables, seen.people_file, options, notes))
    except InputError as error:
        return replace(seen, problem=str(error))


def _people_among(opened: dict[InputFile, list[Table]], options: ReadOptions) -> InputFile | None:
    """The one file that is unlike the others, holds no contacts, and has a column of unique ids."""
    kinds = {file: [_kinds(table) for table in tables] for file, tables in opened.items()}
    found = []
    for file, tables in opened.items():
        others = [table for other in opened if other != file for table in opened[other]]
        usual = [each for other in opened if other != file for each in kinds[other]]
        has_ids = any(table.head and table.head[0].cell(0).lower() == "id" for table in tables)
        is_odd = has_ids or not any(each in usual for each in kinds[file])
        if (
            others
            and is_odd
            and not _hold_contacts(tables, others)
            and _lists_people(file, options)
        ):
            found.append(file)
    return found[0] if len(found) == 1 else None


def _kinds(table: Table) -> list[Kind]:
    rows = table.head[len(table.head) // 2 :]
    width = commonest([len(row.cells) for row in rows])
    return [commonest_kind(row.cell(n) for row in rows[:20]) for n in range(width)]


def _hold_contacts(tables: list[Table], others: list[Table]) -> bool:
    """Rows such as `12 1A F` can pass for contacts, but their times are the people of `others`."""
    times, people = _first_cells(tables)
    known = _first_cells(others)[1] if people else set()
    return bool(people & known or (people and not times & known))


def _first_cells(tables: list[Table]) -> tuple[set[str], set[str]]:
    """The times and the people of the first rows, or nothing if no roles can be guessed."""
    try:
        roles = preview(tables, ReadOptions()).roles or []
    except InputError:
        roles = []
    rows = [row for table in tables[:1] for row in table.head[1:]]
    cells = [(role, cell) for row in rows for role, cell in zip(roles, row.cells, strict=False)]
    return {c for role, c in cells if role == "time"}, {
        c for role, c in cells if role in ("i", "j")
    }


def _lists_people(file: InputFile, options: ReadOptions) -> bool:
    with suppress(InputError):
        table = people_table(file, options, Notes())
        kinds = _kinds(table)
        ids = [n for n, kind in enumerate(kinds) if kind in ("number", "text")]
        distinct = max((len({row.cell(n) for row in table.head}) for n in ids), default=0)
        return len(kinds) > 1 and distinct > 0.9 * len(table.head) > 1
    return False
