"""A people file that came among the contacts, as in an archive of edges.csv and nodes.csv."""

from collections import Counter

from spancores.errors import InputError
from spancores.formats.cells import Kind, commonest_kind
from spancores.formats.tables import Table, commonest
from spancores.reading.columns import vocabulary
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


def people_in_archive(tables: list[Table], options: ReadOptions) -> Table | None:
    """`people_among`, but never a file that was itself given as contacts."""
    members = [table for table in tables if table.file not in ("", table.name)]
    found = people_among(tables, options) if members else None
    return found if any(found is table for table in members) else None


def has_ids(table: Table) -> bool:
    """Whether a table has several columns, one of which has hardly any value twice."""
    return bool(_unique_columns(table))


def _unique_columns(table: Table) -> list[set[str]]:
    kinds = _kinds(table)
    ids = [n for n, kind in enumerate(kinds) if kind in ("number", "text") and len(kinds) > 1]
    columns = [{row.cell(n) for row in table.head} for n in ids]
    return [cells for cells in columns if len(cells) > 0.9 * len(table.head) > 1]


def _kinds(table: Table) -> tuple[Kind, ...]:
    rows = table.head[len(table.head) // 2 :]
    width = commonest([len(row.cells) for row in rows])
    return tuple(commonest_kind(row.cell(n) for row in rows[:20]) for n in range(width))


def _is_named_so(table: Table) -> bool:
    """Whether a header, which may be a comment, starts with an id and has no time or side."""
    return any(
        vocabulary.words(row.cell(0)) in (["id"], ["index"])
        and not any(vocabulary.is_side(n) or vocabulary.time_rank(n) == 1 for n in row.cells)
        and not any(vocabulary.is_person(stem) for *_, stem in vocabulary.twins(row.cells))
        for row in (*table.comments[-1:], *table.head[:1])
    )


def _holds_contacts(table: Table, others: list[Table], options: ReadOptions) -> bool:
    """Rows such as `12 1A F` can pass for contacts, but their times are the people of `others`."""
    their_roles, own_roles = _roles(others, options), _roles([table], ReadOptions())
    cells = {cell for row in others[0].head for cell in row.cells}
    known = _cells(others[0], their_roles, "i", "j", "person") or cells
    if all(known & _cells(table, their_roles, side) for side in "ij"):
        return True
    if people := _cells(table, own_roles, "i", "j"):
        return bool(people & known or not _cells(table, own_roles, "time") & known)
    return not any(known & ids for ids in _unique_columns(table))


def _roles(tables: list[Table], options: ReadOptions) -> list[str]:
    try:
        return preview(tables, options).roles or []
    except InputError:
        return []


def _cells(table: Table, roles: list[str], *wanted: str) -> set[str]:
    """The cells of the first rows, in the columns whose `roles` are among those `wanted`."""
    places = [n for n, role in enumerate(roles) if role in wanted]
    return {row.cell(n) for row in table.head for n in places} - {""}
