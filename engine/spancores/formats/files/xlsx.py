"""Workbooks in Excel's format. One sheet is the table, and only what the choice needs is loaded."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import polars as pl

from spancores import limits
from spancores.errors import InputError
from spancores.formats.cells import time_text, trimmed
from spancores.formats.files import Format, Request
from spancores.formats.tables import Shape, Table, cell_names, numbered, rows_of, without_empty_rows
from spancores.formats.unpacking import Content
from spancores.wording import option, quoted

_CONTACTS = re.compile("contact|kontakt|edge|interaction|proximity", re.IGNORECASE)
_PEOPLE = re.compile("people|person|participant|pupil|student|node|meta|attrib", re.IGNORECASE)
_ERROR_VALUE = re.compile(rb'( t="e"[^<>]*>\s*(?:<f\b[^<>]*>(?:[^<>]*</f>)?\s*)?<v>)[^<]*')
_EARLY_DATE = r"^1(?:89|9[0-6])[0-9]-[0-9]{2}-[0-9]{2} [0-9:.]{8,}$"


def _chosen_sheet(content: Content, request: Request) -> Table:
    workbook = _Workbook(content)
    if request.of_people:
        return workbook.table(_people_sheet(workbook))
    if request.sheet is not None and request.sheet not in workbook.names:
        raise InputError(
            f"{content.name} has no sheet {quoted(request.sheet)}: set {option('sheet')} to one of "
            f"{workbook.listing}."
        )
    return workbook.table(request.sheet or _contacts_sheet(workbook))


def _contacts_sheet(workbook: "_Workbook") -> str:
    """The only sheet in sight that may hold contacts."""
    names = [n for n in workbook.shown if sum(row.reach > 2 for row in workbook.table(n).head) > 1]
    names = _preferring(names, lambda name: not _PEOPLE.search(name))
    names = _preferring(names, _CONTACTS.search) or workbook.shown[:1]
    if len(names) > 1:
        raise InputError(
            f"{workbook.name} has several sheets that may hold contacts: "
            f"set {option('sheet')} to one of {workbook.listing}."
        )
    return names[0]


def _people_sheet(workbook: "_Workbook") -> str:
    """The only sheet that may list people. A hidden one counts if it alone is named for them."""
    names = workbook.shown
    if not any(map(_PEOPLE.search, names)):
        names = [n for n in workbook.names if _PEOPLE.fullmatch(n.removesuffix("s"))] or names
    names = [name for name in names if workbook.table(name).head]
    names = _preferring(names, lambda name: not _CONTACTS.search(name))
    names = _preferring(names, _PEOPLE.search) or workbook.shown[:1]
    if len(names) > 1:
        raise InputError(
            f"{workbook.name} has several sheets that may list people: "
            f"of {workbook.listing}, name the right one People."
        )
    return names[0]


def _preferring(names: list[str], is_likely: Callable[[str], object]) -> list[str]:
    return list(filter(is_likely, names)) or names


class _Workbook:
    """The `names` of the sheets, those of them that are `shown`, and each as a table."""

    def __init__(self, content: Content) -> None:
        import fastexcel

        self.name = content.name
        self._tables: dict[str, Table] = {}
        data = b"".join(content.blocks())
        with self._reading(), zipfile.ZipFile(io.BytesIO(data)) as archive:
            has_errors = False
            for xml in map(archive.read, filter(_is_sheet, archive.namelist())):
                _check_cells(self.name, xml)
                has_errors |= b' t="e"' in xml
            self._reader = fastexcel.read_excel(_without_errors(archive) if has_errors else data)
            self.names = self._reader.sheet_names
            # fastexcel tells whether a sheet is hidden only once it has loaded it.
            listing = archive.read("xl/workbook.xml")
            tags = re.findall(rb"<(?:\w+:)?sheet\s(?:[^<>\"]|\"[^\"]*\")*>", listing)
            are_hidden = [re.search(rb"\sstate=.(hidden|veryHidden)", tag) for tag in tags]
            shown = [n for n, hidden in zip(self.names, are_hidden, strict=True) if not hidden]
            self.shown = shown or [self.names[0]]
            self.listing = ", ".join(map(quoted, self.shown))

    def table(self, sheet: str) -> Table:
        """The sheet of that name."""
        if sheet not in self._tables:
            with self._reading():
                self._tables[sheet] = _table(self.name, sheet, self._cells(sheet))
        return self._tables[sheet]

    def _cells(self, sheet: str) -> pl.DataFrame:
        """The sheet as text, in which a time with no date, or a length of time, is H:MM:SS.

        A spreadsheet keeps those as days from its day zero, in 1900 or 1904, and fastexcel spells
        them as dates. They are told from true dates by being under a year, or by their format.
        """

        def load(skip_rows: int = 0, **how: Any) -> pl.DataFrame:
            frame: pl.DataFrame = self._reader.load_sheet(
                sheet, header_row=None, skip_rows=skip_rows, **how
            ).to_polars()
            return frame.rename(dict(zip(frame.columns, cell_names(frame.width), strict=True)))

        cells = load(dtypes="string")
        are_early = {
            c.name: c.str.contains(_EARLY_DATE).fill_null(False) for c in cells.get_columns()
        }
        are_early = {name: is_early for name, is_early in are_early.items() if is_early.any()}
        lengths = load(dtypes="duration") if are_early else cells
        for name, is_early in are_early.items():
            is_length = lengths[name].dt.total_days() < 366
            if len(longer := (is_early & ~is_length).arg_true()):
                is_length |= is_early & (load(longer[0], n_rows=1)[name].dtype == pl.Duration)
            text = time_text(pl.lit(lengths[name]), lengths[name].dtype)
            cells = cells.with_columns(pl.when(is_length).then(text).otherwise(name).alias(name))
        return cells

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except BaseException as error:
            # A panic in fastexcel has a class that cannot be imported, and is not an Exception.
            if isinstance(error, Exception) or type(error).__name__ == "PanicException":
                raise InputError(
                    f"{self.name} is a damaged workbook: save or export it again."
                ) from error
            raise


def _check_cells(name: str, xml: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one far cell could take all the memory."""
    far = set(re.findall(rb' r="([A-Z]{2,})[0-9]', xml))
    columns = max((_column_number(letters) for letters in far), default=26)
    rows = max(map(int, re.findall(rb' r="[A-Z]*([0-9]{5,})"', xml)), default=10_000)
    if rows * columns > limits.ROWS:
        raise InputError(
            f"A sheet of {name} spans more than the limit of {limits.ROWS:,} cells: delete its "
            "stray cells, or save it as CSV."
        )


def _is_sheet(part: str) -> bool:
    return part.startswith("xl/worksheets/") and part.endswith(".xml")


def _without_errors(archive: zipfile.ZipFile) -> bytes:
    """The workbook with every error as #N/A: a newer kind, such as #SPILL!, stops fastexcel."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as mended:
        for part in archive.namelist():
            xml = archive.read(part)
            mended.writestr(part, _ERROR_VALUE.sub(rb"\1#N/A", xml) if _is_sheet(part) else xml)
    return copy.getvalue()


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**n for n, letter in enumerate(letters[:7][::-1]))


def _table(name: str, sheet: str, cells: pl.DataFrame) -> Table:
    if not cells.width:
        return Table(name, [], lambda _: iter(()), noun="row", sheet=sheet)
    rows = without_empty_rows(numbered(cells.select(trimmed(pl.all())), 1))

    def batches(shape: Shape) -> Iterator[pl.DataFrame]:
        below = rows.filter(pl.col("line") >= shape.first_line)
        yield below.select("line", "flaw", *cell_names(shape.width))

    return Table(name, rows_of(rows), batches, noun="row", sheet=sheet)


FORMAT = Format("xlsx", lambda content: "xl/workbook.xml" in content.parts, _chosen_sheet)
