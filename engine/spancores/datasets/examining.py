"""What the files of an import come to. One reading serves to show, check and keep them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from spancores.errors import InputError
from spancores.formats.notes import Notes
from spancores.formats.sources import contact_tables, people_table
from spancores.formats.tables import Table
from spancores.formats.unpacking import InputFile
from spancores.reading.options import ReadOptions
from spancores.reading.people_files import has_ids, people_among, people_in_archive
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
        inner = people_in_archive(tables, options)
        seen = replace(seen, preview=preview([t for t in tables if t is not inner], options))
        return replace(seen, contacts=read_tables(tables, seen.people_file, options, notes))
    except InputError as error:
        return replace(seen, problem=str(error))


def _people_among(opened: dict[InputFile, list[Table]], options: ReadOptions) -> InputFile | None:
    """The file that is the people file, unless that lies in an archive beside the contacts."""
    found = people_among([table for tables in opened.values() for table in tables], options)
    alone = (file for file, tables in opened.items() if len(tables) == 1 and tables[0] is found)
    unread = [file for file, tables in opened.items() if not tables]
    if found is None and len(unread) == 1 < len(opened):
        # A static network has no contacts to open, and yet has people.
        with suppress(InputError):
            return unread[0] if has_ids(people_table(unread[0], options, Notes())) else None
    return next(alone, None)
