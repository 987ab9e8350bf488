"""One sheet of an xlsx workbook."""

import io
import re
import zipfile
from collections.abc import Iterator

import polars as pl

from spancores import limits
from spancores.errors import InputError
from spancores.formats.cells import trimmed
from spancores.formats.files import Format, Request
from spancores.formats.tables import Shape, Table, cell_names, numbered, rows_of, without_empty_rows
from spancores.formats.unpacking import Content
from spancores.wording import listed, option, quoted

_CONTACTS = re.compile("contact|kontakt|edge|interaction|proximity", re.IGNORECASE)
_PEOPLE = re.compile("people|person|participant|pupil|student|node|meta|attrib", re.IGNORECASE)


def _chosen_sheet(content: Content, request: Request) -> Table:
    return _people_sheet(content) if request.of_people else _contacts_sheet(content, request.sheet)


def _contacts_sheet(content: Content, sheet: str | None) -> Table:
    """The sheet named `sheet`, or the only one that may hold contacts."""
    sheets = _sheets(content, sheet)
    if sheet is not None:
        return sheets[sheet]
    names = [name for name, table in sheets.items() if sum(r.reach > 2 for r in table.head) > 1]
    names = [name for name in names if not _PEOPLE.search(name)] or names
    names = [name for name in names if _CONTACTS.search(name)] or names or list(sheets)[:1]
    if len(names) > 1:
        raise InputError(
            f"{content.name} has several sheets that may hold contacts ({listed(names)}): "
            f"set {option('sheet')} to one of them."
        )
    return sheets[names[0]]


def _people_sheet(content: Content) -> Table:
    """The only sheet that may list people."""
    sheets = _sheets(content, None)
    names = [name for name, table in sheets.items() if table.head]
    names = [name for name in names if not _CONTACTS.search(name)] or names
    names = [name for name in names if _PEOPLE.search(name)] or names or list(sheets)[:1]
    if len(names) > 1:
        raise InputError(
            f"{content.name} has several sheets that may list people ({listed(names)}): "
            "name the right one People."
        )
    return sheets[names[0]]


def _sheets(content: Content, only: str | None) -> dict[str, Table]:
    import fastexcel

    data = b"".join(content.blocks())
    _check_cells(Content(content.name, lambda: io.BytesIO(data)))
    damaged = InputError(f"{content.name} is a damaged workbook: save or export it again.")
    try:
        workbook = fastexcel.read_excel(data)
        if only is not None and only not in workbook.sheet_names:
            raise InputError(
                f"{content.name} has no sheet {quoted(only)}: set {option('sheet')} to one of "
                f"{listed(workbook.sheet_names)}."
            )
        cells = {
            name: workbook.load_sheet(
                name, header_row=None, skip_rows=0, dtypes="string"
            ).to_polars()
            for name in ([only] if only else workbook.sheet_names)
        }
    except InputError:
        raise
    except BaseException as error:
        # A panic in fastexcel has a class that cannot be imported, and is not an Exception.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise damaged from error
        raise
    if not cells:
        raise damaged
    return {name: _table(content.name, name, frame) for name, frame in cells.items()}


def _check_cells(content: Content) -> None:
    """A sheet is loaded as a full rectangle, so one far cell could take all the memory."""
    with content.open() as stream, zipfile.ZipFile(stream) as archive:
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                xml = archive.read(name)
                far = set(re.findall(rb' r="([A-Z]{2,})[0-9]', xml))
                columns = max((_column_number(letters) for letters in far), default=26)
                rows = max(map(int, re.findall(rb' r="[A-Z]*([0-9]{5,})"', xml)), default=10_000)
                if rows * columns > limits.ROWS:
                    raise InputError(
                        f"A sheet of {content.name} spans more than the limit of {limits.ROWS:,} "
                        "cells: delete its stray cells, or save it as CSV."
                    )


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**n for n, letter in enumerate(letters[:7][::-1]))


def _table(name: str, sheet: str, cells: pl.DataFrame) -> Table:
    if not cells.width:
        return Table(name, [], lambda _: iter(()), noun="row", sheet=sheet)
    cells.columns = cell_names(cells.width)
    # A time with no date is kept on the spreadsheet's day zero, or just after it if past 24:00.
    text = pl.all().str.replace("^1899-12-3[01] ", "").str.replace("^1900-01-(..) ", "$1 days ")
    cells = cells.select(trimmed(text))
    rows = without_empty_rows(numbered(cells, 1))

    def batches(shape: Shape) -> Iterator[pl.DataFrame]:
        below = rows.filter(pl.col("line") >= shape.first_line)
        yield below.select("line", "flaw", *cell_names(shape.width))

    return Table(name, rows_of(rows), batches, noun="row", sheet=sheet)


FORMAT = Format("xlsx", lambda content: "xl/workbook.xml" in content.parts, _chosen_sheet)
