"""Tables written as CSV, TSV, JSON, xlsx or Parquet. Text stays text in all of them."""

import codecs
import io
import math
import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import polars as pl

from spancores.errors import InputError
from spancores.formats.cells import MISSING, escaped, time_text
from spancores.record.contacts import Contacts
from spancores.record.durations import MILLISECOND, SECOND

FORMATS = ("csv", "tsv", "json", "xlsx", "parquet")

_SHEET_ROWS = 1_048_575
_SHEET_COLUMNS = 16_384
_CELL_LETTERS = 32_767
_CELL_INTEGER = 10**15
_SLICE_ROWS = 100_000


def table_bytes(frame: pl.DataFrame, format: str) -> bytes:
    """The content of a file that holds `frame` in one of `FORMATS`, as the page saves it.

    Text beyond ASCII gets a byte-order mark, without which Excel would read it in a code page.
    """
    file = io.BytesIO()
    stream_table([frame], file, format)
    content = file.getvalue()
    is_marked = format in ("csv", "tsv") and not content.isascii()
    return codecs.BOM_UTF8 + content if is_marked else content


def write_table(table: pl.DataFrame | Iterable[pl.DataFrame], path: str | os.PathLike[str]) -> None:
    """Write a frame, or batches of one, in the format that the extension of `path` names.

    If writing fails, whatever was at `path` stays as it was.
    """
    format = format_of(path)
    try:
        with replacing(Path(path).resolve()) as file:
            stream_table([table] if isinstance(table, pl.DataFrame) else table, file, format)
    except FileNotFoundError as error:
        raise InputError(f"{path} cannot be written: its folder does not exist.") from error
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise InputError(f"{path} cannot be written: {reason}.") from error


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that the extension of `path` names."""
    format = Path(path).suffix.lower().removeprefix(".")
    if format not in FORMATS:
        raise InputError(
            f"The format of {path} is not known: end its name in .csv, .tsv, .json, .xlsx "
            "or .parquet."
        )
    return format


def stream_table(batches: Iterable[pl.DataFrame], binary_file: IO[bytes], format: str) -> None:
    """Write the batches of one table. CSV, TSV and JSON hold only one batch at a time.

    Parquet keeps every type. Elsewhere datetimes are ISO 8601 text and durations are H:MM:SS.
    Lists stay lists in JSON, and in a cell are joined by spaces, quoting any item that has one.
    """
    if format in ("csv", "tsv"):
        _write_delimited(_slices(batches), binary_file, "," if format == "csv" else "\t")
    elif format == "json":
        _write_json(_slices(batches), binary_file)
    elif format == "xlsx":
        _write_workbook(batches, binary_file)
    elif format == "parquet":
        pl.concat(list(batches) or [pl.DataFrame()]).write_parquet(binary_file)
    else:
        raise InputError(f"There is no format {format!r}: choose one of {', '.join(FORMATS)}.")


def contacts_table(contacts: Contacts) -> pl.DataFrame:
    """The contacts at their own times and ids, which `read_contacts` reads back with no options.

    Whatever the reader would have to guess is in the table: the unit of plain numbers in their
    column's name, the zone in `time_zone`, the number of given windows in `windows`, and in
    `nobody` that an id such as -1 or NA is a person. Only visits need `columns`, for their
    `person` and `place`.
    """
    rows, clock, ids = contacts.rows, contacts.clock, contacts.people["id"]
    if contacts.places is None:
        people = {side: ids.gather(rows[side]) for side in "ij"}
    else:
        people = {"person": ids.gather(rows["i"]), "place": contacts.places.gather(rows["place"])}
    if (ids.str.contains("^-[0-9]") | ids.str.to_lowercase().is_in(MISSING)).any():
        people["nobody"] = pl.repeat("none", rows.height, eager=True)
    if contacts.given_windows is not None:
        table = pl.DataFrame({"window": rows["time"], **people})
        return table.with_columns(windows=pl.lit(contacts.given_windows, pl.Int64))
    times = {name: rows[name] for name in ("time", "end") if name in rows.columns}
    if clock.kind == "elapsed":
        units = {"s": SECOND, "ms": MILLISECOND, "us": 1}
        unit = next(u for u in units if all((t % units[u] == 0).all() for t in times.values()))
        return pl.DataFrame(
            {f"{name}_{unit}": t // units[unit] for name, t in times.items()} | people
        )
    table = pl.DataFrame({name: clock.stamps(t.to_numpy()) for name, t in times.items()} | people)
    return table if clock.zone == "UTC" else table.with_columns(time_zone=pl.lit(clock.zone))


# The files that `replacing` is writing, for a process that must end without unwinding.
UNFINISHED: set[Path] = set()


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A new file that takes the place of `path` once it is whole and on the disk."""
    partial = path.with_name(f".{secrets.token_hex(8)}.partial")
    UNFINISHED.add(partial)
    try:
        with partial.open("xb") as file:
            if path.is_file():
                partial.chmod(path.stat().st_mode)
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
        UNFINISHED.discard(partial)


def _slices(batches: Iterable[pl.DataFrame]) -> Iterator[pl.DataFrame]:
    """The same rows in pieces whose text is small. An empty batch still has its header."""
    for batch in batches:
        yield from batch.iter_slices(_SLICE_ROWS) if batch.height else [batch]


def _write_delimited(batches: Iterable[pl.DataFrame], file: IO[bytes], separator: str) -> None:
    for n, batch in enumerate(batches):
        text = _with_joined_lists(batch)
        text = _with_time_text(text.with_columns(escaped(pl.col(pl.String))))
        names = pl.select(escaped(pl.lit(pl.Series(text.columns, dtype=pl.String))))
        text.columns = names.to_series().to_list()
        file.write(text.write_csv(separator=separator, include_header=n == 0).encode())


def _write_json(batches: Iterable[pl.DataFrame], file: IO[bytes]) -> None:
    is_open = False
    for batch in batches:
        if batch.height:
            objects = _with_time_text(batch).write_ndjson().removesuffix("\n").replace("\n", ",\n")
            file.write((b",\n" if is_open else b"[\n") + objects.encode())
            is_open = True
    file.write(b"\n]\n" if is_open else b"[]\n")


def _write_workbook(batches: Iterable[pl.DataFrame], file: IO[bytes]) -> None:
    import xlsxwriter

    frame = _fitting_a_sheet(batches)
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.set_row(0, None, workbook.add_format({"bold": True}))
        sheet.freeze_panes(1, 0)
        for column, values in enumerate(frame.get_columns()):
            longest = max(len(str(value)) for value in (values.name, *values.head(100)))
            sheet.set_column(column, column, min(longest, 60) + 2)
            for row, value in enumerate((values.name, *values.to_list())):
                _write_cell(sheet, row, column, value)


def _fitting_a_sheet(batches: Iterable[pl.DataFrame]) -> pl.DataFrame:
    parts, height = [], 0
    for batch in batches:
        height += batch.height
        if height > _SHEET_ROWS or batch.width > _SHEET_COLUMNS:
            raise InputError(
                f"An xlsx sheet holds {_SHEET_ROWS:,} rows of {_SHEET_COLUMNS:,} columns, and this "
                "table has more: save it as CSV or Parquet."
            )
        parts.append(_with_time_text(_with_joined_lists(batch)))
    frame = pl.concat(parts or [pl.DataFrame()])
    for values in frame.select(pl.col(pl.String)).get_columns():
        if (values.alias("").str.len_chars() > _CELL_LETTERS).any():
            raise InputError(
                f"An xlsx cell holds {_CELL_LETTERS:,} characters, and the column "
                f"{values.name!r} needs more: save the table as CSV or Parquet."
            )
    return frame


def _write_cell(sheet: Any, row: int, column: int, value: object) -> None:
    """Always by type, since XlsxWriter's `write` would turn text into formulas and links."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, int | float) and abs(value) < _CELL_INTEGER:
        sheet.write_number(row, column, value)
    elif (text := str(value)).startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text)


def _with_time_text(frame: pl.DataFrame) -> pl.DataFrame:
    times = [(n, dtype) for n, dtype in enumerate(frame.dtypes) if dtype.is_temporal()]
    return frame.with_columns(
        time_text(pl.nth(n), dtype).alias(frame.columns[n]) for n, dtype in times
    )


def _with_joined_lists(frame: pl.DataFrame) -> pl.DataFrame:
    """Lists as one text each, and categories as plain text."""
    item = pl.element().cast(pl.String)
    in_quotes = pl.lit('"') + item.str.replace_all('"', '""', literal=True) + pl.lit('"')
    spelled = pl.when(item.str.contains(r'[\s"]|^$')).then(in_quotes).otherwise(item)
    lists = [n for n, dtype in enumerate(frame.dtypes) if dtype == pl.List]
    words = [n for n, dtype in enumerate(frame.dtypes) if dtype in (pl.Categorical, pl.Enum)]
    return frame.with_columns(
        *(pl.nth(n).list.eval(spelled).list.join(" ") for n in lists),
        *(pl.nth(n).cast(pl.String) for n in words),
    )
