"""What a user may hand over, opened as tables."""

import re
from collections.abc import Iterator, Sequence
from os import PathLike, fspath
from pathlib import Path
from typing import Any, Protocol

import polars as pl

from spancores.errors import InputError
from spancores.formats.delimited import delimited_table
from spancores.formats.frames import (
    is_pandas_frame,
    json_table,
    pandas_table,
    parquet_table,
    polars_table,
)
from spancores.formats.notes import Notes
from spancores.formats.tables import Table
from spancores.formats.unpacking import Content, InputFile, is_zip, unpack


class PandasFrame(Protocol):
    """Stands for `pandas.DataFrame`, which need not be installed."""

    def reset_index(self) -> Any: ...


class FormatOptions(Protocol):
    """Those of the reader's options that say how a file's bytes are opened."""

    @property
    def encoding(self) -> str | None: ...

    @property
    def sheet(self) -> str | None: ...


Source = str | PathLike[str] | InputFile | pl.DataFrame | PandasFrame
Sources = Source | Sequence[Source]

_OTHER_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected workbook: save it as xlsx or CSV",
    rb"(?s).{257}ustar": "a tar archive: unpack it first",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "packed with 7-Zip, RAR or zstd: unpack it first",
    rb"(?i)\s*<(!doctype|html|\?xml)": "a web page or XML, not a table: fetch the data file itself",
    rb"%PDF-": "a PDF document, not a table: export the data as CSV",
    rb"RD[ABX][23]\n|X\n\0\0\0": "saved in R's own format: export it with write.csv",
}


def contact_tables(sources: Sources, options: FormatOptions, notes: Notes) -> Iterator[Table]:
    """The tables of one record, in the order given."""
    several = sources if isinstance(sources, list | tuple) else [sources]
    if not several:
        raise InputError("There is no file of contacts: give at least one.")
    for source in several:
        yield from _tables(source, False, options, notes)


def people_table(source: Source, options: FormatOptions, notes: Notes) -> Table:
    """The table of a people file."""
    table, *others = _tables(source, True, options, notes)
    if others:
        raise InputError(f"{table.name} is one of several files: give the people file alone.")
    return table


def _tables(
    source: object, of_people: bool, options: FormatOptions, notes: Notes
) -> Iterator[Table]:
    name = "the frame of people" if of_people else "the frame"
    if isinstance(source, pl.DataFrame | pl.LazyFrame):
        yield polars_table(source.lazy().collect(), name)
    elif is_pandas_frame(source):
        yield pandas_table(source, name)
    else:
        for content in unpack(_file(source)):
            yield _table(content, of_people, options, notes)


def _file(source: object) -> InputFile:
    if isinstance(source, InputFile):
        return source
    if not isinstance(source, str | PathLike):
        raise InputError(
            f"A value of type {type(source).__name__} cannot be read: "
            "give a path, or a Polars or pandas frame."
        )
    path = Path(fspath(source))
    path = path.expanduser() if path.parts[:1] == ("~",) else path
    return InputFile(path.name if path.name and _exists(path) else str(path), path)


def _exists(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _table(content: Content, of_people: bool, options: FormatOptions, notes: Notes) -> Table:
    start = content.start()
    for signature, explanation in _OTHER_FORMATS.items():
        if re.match(signature, start):
            raise InputError(f"{content.name} is {explanation}.")
    if is_zip(start):
        from spancores.formats.workbooks import contacts_sheet, people_sheet

        return people_sheet(content) if of_people else contacts_sheet(content, options.sheet)
    if start.startswith(b"PAR1\x15"):
        return parquet_table(content)
    if re.match(rb'(\xef\xbb\xbf)?\s*(\[\s*(\{|\]\s*$)|\{\s*")', start):
        return json_table(content, options.encoding, notes)
    return delimited_table(content, 2 if of_people else 3, options.encoding, notes)
