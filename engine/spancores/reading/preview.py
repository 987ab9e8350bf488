"""A first look at a record, for a person to check before it is read in full."""

from dataclasses import dataclass

from spancores.errors import InputError
from spancores.formats.notes import Notes
from spancores.formats.sources import Sources, contact_tables
from spancores.reading.columns.layout import find_contacts, find_roles, sampled
from spancores.reading.options import ReadOptions

_ROWS = 10


@dataclass(frozen=True)
class Preview:
    """The first rows of data as text, in the file called `name`.

    Every row has one cell for each column, as have `names` (None with no header) and `roles`.
    If the roles can be neither guessed nor taken from the options, they are None and `problem`
    says why.
    """

    name: str
    rows: list[list[str]]
    names: list[str] | None
    roles: list[str] | None
    problem: str | None = None


def preview(sources: Sources, options: ReadOptions) -> Preview:
    """The start of the first file that has rows. Only the first few megabytes of text are read.

    The roles are those that a full reading will use. A file that is no table raises `InputError`.
    """
    tables = list(contact_tables(sources, options, Notes()))
    bodies = [body for table in tables if (body := find_contacts(table, options)).rows]
    if not bodies:
        raise InputError(f"There are no contacts in {tables[-1].name}: check how it was exported.")
    body, name = bodies[0], bodies[0].table.name
    rows = [body.shape.fitted(row.cells) for row in body.rows[:_ROWS]]
    try:
        roles, _ = find_roles(body, sampled(bodies)[1], options)
    except InputError as error:
        return Preview(name, rows, body.names, None, str(error))
    return Preview(name, rows, body.names, list(roles.words))
