"""A people file that came among the contacts, as in an archive of edges.csv and nodes.csv."""

from collections import Counter
from contextlib import suppress

from spancores.errors import InputError
from spancores.formats.cells import Kind, commonest_kind
from spancores.formats.tables import Table, commonest
from spancores.reading.columns import vocabulary
from spancores.reading.columns.roles import PEOPLE
from spancores.reading.options import ReadOptions
from spancores.reading.preview import preview


def people_among(tables: list[Table], options: ReadOptions) -> Table | None:
    """The one table that is unlike the others, holds no contacts, and has unique ids."""
    if len(tables) < 2:
        return None
    forms = [(_kinds(table), _is_named_so(table)) for table in tables]
    counts = Counter(forms)
    found = [
        table
        for table, form in zip(tables, forms, strict=True)
        if counts[form] == 1 and has_ids(table)
        if form[1] or not _holds_contacts(table, [t for t in tables if t is not table], options)
    ]
    return found[0] if len(found) == 1 else None


def has_ids(table: Table) -> bool:
    """Whether a table has several columns, one of which has hardly any value twice."""
    kinds = _kinds(table)
    ids = [n for n, kind in enumerate(kinds) if kind in ("number", "text")]
    distinct = max((len({row.cell(n) for row in table.head}) for n in ids), default=0)
    return len(kinds) > 1 and distinct > 0.9 * len(table.head) > 1


def _kinds(table: Table) -> tuple[Kind, ...]:
    rows = table.head[len(table.head) // 2 :]
    width = commonest([len(row.cells) for row in rows])
    return tuple(commonest_kind(row.cell(n) for row in rows[:20]) for n in range(width))


def _is_named_so(table: Table) -> bool:
    """Whether a header, which may be a comment, starts with an id and has no time or side."""
    return any(
        vocabulary.words(row.cell(0)) in (["id"], ["index"])
        and not any(vocabulary.is_side(n) or vocabulary.time_rank(n) == 1 for n in row.cells)
        for row in (*table.comments[-1:], *table.head[:1])
    )


def _holds_contacts(table: Table, others: list[Table], options: ReadOptions) -> bool:
    """Rows such as `12 1A F` can pass for contacts, but their times are the people of `others`."""
    times, people = _first_cells([table], ReadOptions())
    known = _first_cells(others, options)[1] or {
        cell for other in others[:1] for row in other.head for cell in row.cells
    }
    if people:
        return bool(people & known or not times & known)
    # With no roles to go by, a table of people must at least name one of them.
    return not any(known.intersection(row.cells) for row in table.head) and len(table.head) < 200


def _first_cells(tables: list[Table], options: ReadOptions) -> tuple[set[str], set[str]]:
    """The times and the people of the first rows, or nothing if no roles can be found."""
    roles = []
    with suppress(InputError):
        roles = preview(tables, options).roles or []
    rows = tables[0].head
    cells = [(role, cell) for row in rows for role, cell in zip(roles, row.cells, strict=False)]
    times = {cell for role, cell in cells if role == "time"}
    return times, {cell for role, cell in cells if role in PEOPLE and "members" not in roles}
