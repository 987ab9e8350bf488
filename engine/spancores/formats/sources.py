"""What a user may hand over, opened as tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path, PurePosixPath
from typing import Any, Protocol

import polars as pl

from spancores.errors import InputError
from spancores.formats.files import Request, formats
from spancores.formats.foreign import foreign_kind
from spancores.formats.frames import is_pandas_frame, pandas_table, polars_table
from spancores.formats.notes import Notes
from spancores.formats.tables import Table
from spancores.formats.unpacking import Content, InputFile, unpack


class PandasFrame(Protocol):
    """Stands for `pandas.DataFrame`, which need not be installed."""

    def reset_index(self) -> Any: ...


class FormatOptions(Protocol):
    """Those of the reader's options that say how a file's bytes are opened."""

    @property
    def encoding(self) -> str | None: ...

    @property
    def sheet(self) -> str | None: ...

    @property
    def columns(self) -> str | None: ...


Source = str | PathLike[str] | InputFile | Table | pl.DataFrame | PandasFrame
Sources = Source | Sequence[Source]

_INSTEAD = {
    "Contacts": ' These are read already: the next step is contacts.to_graph("5m").',
    "TemporalGraph": " This is cut into windows already: the next step is sc.decompose(graph).",
    "Graph": " For NetworkX graphs, use sc.from_networkx(snapshots).",
}


def contact_tables(sources: Sources, options: FormatOptions, notes: Notes) -> Iterator[Table]:
    """The tables of one record, in the order given."""
    several = sources if isinstance(sources, list | tuple) else [sources]
    if not several:
        raise InputError("There is no file of contacts: give at least one.")
    n_roles = options.columns.count(",") + 1 if options.columns else None
    for source in several:
        yield from _tables(source, Request(False, options.encoding, options.sheet, notes, n_roles))


def people_table(source: Source, options: FormatOptions, notes: Notes) -> Table:
    """The table of a people file."""
    table, *others = _tables(source, Request(True, options.encoding, None, notes))
    if others:
        raise InputError(f"{table.name} is one of several files: give the people file alone.")
    return table


def _tables(source: object, request: Request) -> Iterator[Table]:
    name = "the frame of people" if request.of_people else "the frame"
    if isinstance(source, Table):
        yield source
    elif isinstance(source, pl.DataFrame | pl.LazyFrame):
        yield polars_table(source.lazy().collect(), name)
    elif is_pandas_frame(source):
        yield pandas_table(source, name)
    else:
        for content in unpack(_file(source)):
            yield _table(content, request)


def _file(source: object) -> InputFile:
    if isinstance(source, InputFile):
        return source
    if not isinstance(source, str | PathLike):
        kind = type(source).__name__
        raise InputError(
            f"A value of type {kind} cannot be read: give a path, or a Polars or pandas frame."
            + _INSTEAD.get(kind, "")
        )
    path = Path(fspath(source))
    path = path.expanduser() if path.parts[:1] == ("~",) else path
    return InputFile(path.name if path.name and _exists(path) else str(path), path)


def _exists(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _table(content: Content, request: Request) -> Table:
    for format in formats():
        if format.recognises(content):
            file = PurePosixPath(content.member or content.name).name
            return replace(format.table(content, request), file=file)
    raise InputError(f"{content.name} is {foreign_kind(content)}.")
