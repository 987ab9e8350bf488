"""Text with tabs, commas, semicolons, bars or runs of spaces between its cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from math import inf

import numpy as np
import polars as pl

from spancores import limits
from spancores.formats.cells import (
    COMMENT_MARKS,
    PADDING,
    SPREADSHEET_ERRORS,
    trimmed,
    unescaped,
    unescaped_cell,
)
from spancores.formats.decoding import line_blocks
from spancores.formats.files import Format, Request
from spancores.formats.foreign import foreign_kind
from spancores.formats.tables import (
    HEAD_ROWS,
    Row,
    Shape,
    Table,
    cell_names,
    check_rows,
    commonest,
    numbered,
)
from spancores.formats.unpacking import Content
from spancores.wording import counted

_SPACES = " "
_LONGEST_CELL_LINES = 50
_HEAD_BYTES = 1 << 16
_HEAD_LINES = 100_000
_WORTH_A_KERNEL = 1 << 20
_ONLY_DIGITS = re.compile(rb"[-0-9\t,;| ]+\n")


def _table(content: Content, request: Request) -> Table:
    encoding, notes = request.encoding, request.notes
    lines, filled = [], []
    for line in islice(_lines(line_blocks(content, encoding, notes, _HEAD_BYTES)), _HEAD_LINES):
        lines.append(line)
        if line.strip(PADDING + ",;|") and not _is_comment(line):
            filled.append(line)
        if len(filled) == HEAD_ROWS:
            break
    separator = _separator(filled, request.fewest_columns)
    if not request.of_people and request.n_roles in (None, 2):
        separator = _before_lists(filled, separator, is_sure=request.n_roles == 2)
    head = list(_rows(lines, 1, separator))
    comments = [
        Row(n + 1, _split(line.lstrip("#%/ \t"), separator) or [])
        for n, line in enumerate(lines[: head[0].line - 1 if head else 0])
        if _is_comment(line)
    ]

    def batches(shape: Shape) -> Iterator[pl.DataFrame]:
        # A row takes at least two bytes a cell, so most files are too small to have too many.
        line, is_counted = 1, (content.size or inf) <= 2 * request.fewest_columns * limits.ROWS
        for block in _unbroken(line_blocks(content, encoding, notes)):
            if line > limits.ROWS // 100 and not is_counted:
                _check_length(content, shape.first_line)
                is_counted = True
            if line < shape.first_line:
                *above, block = block.split(b"\n", shape.first_line - line)
                line += len(above)
            if block:
                height = _count("\n", block)
                yield _batch(block, height, line, separator, shape)
                line += height

    return Table(content.name, head, batches, comments=comments)


def _check_length(content: Content, first_line: int) -> None:
    """Counting lines is far quicker than parsing them, and takes no memory."""
    lines = 1 - first_line
    for block in content.blocks():
        lines += _count("\n", block) or _count("\r", block)
        check_rows(content.name, lines)


def _lines(blocks: Iterable[bytes]) -> Iterator[str]:
    for block in blocks:
        yield from block.decode().split("\n")[:-1]


def _unbroken(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """The same text, with blocks joined where one ends inside a quoted cell."""
    held: list[bytes] = []
    quotes = 0
    for block in blocks:
        held.append(block)
        quotes += block.count(b'"') if b'"' in block else 0
        if quotes % 2 == 0 or len(held) > 3:
            yield b"".join(held)
            held, quotes = [], 0
    if held:
        yield b"".join(held)


def _is_comment(line: str) -> bool:
    """Whether a line is surely a comment: `#12,#7,300` may be a contact, and `#N/A` a mistake."""
    line = line.lstrip(PADDING)
    if not line.startswith(COMMENT_MARKS) or line.lower().startswith(SPREADSHEET_ERRORS):
        return False
    return bool(re.match(r"(#+|%+|//+)( |$)", line)) or not re.search(r"\d", line)


def _separator(lines: list[str], fewest: int) -> str:
    """The separator that cuts the most lines into the same number of cells."""

    @cache
    def counts(separator: str) -> list[int]:
        return [len(row.cells) for row in _rows(lines, 1, separator)]

    def agreement(separator: str, *, is_lower_half: bool = False) -> float:
        found = counts(separator)[len(counts(separator)) // 2 if is_lower_half else 0 :]
        usual = commonest([count for count in found if count >= fewest])
        return found.count(usual) / len(found) if usual else 0

    # Titles are at the top, so a separator must hold further down.
    present = [mark for mark in "\t;,|" if any(mark in line for line in lines[len(lines) // 2 :])]
    marks = [mark for mark in present if agreement(mark, is_lower_half=True) >= 0.5]
    if not marks:
        return _SPACES if not present or agreement(_SPACES, is_lower_half=True) else present[0]
    best = max(marks, key=agreement)
    is_aligned = best == "\t" and any("\t\t" in line.strip() for line in lines)
    return _SPACES if is_aligned and agreement(_SPACES) > agreement(best) else best


def _before_lists(lines: list[str], separator: str, *, is_sure: bool) -> str:
    """The mark that cuts every line in two, if `separator` only parts a list in one half."""
    counts = [len(row.cells) for row in _rows(lines, 1, separator)]
    is_uneven = counts[:1] == [1] or counts.count(commonest(counts)) < 0.7 * len(counts)
    for mark in "\t,;|" if is_sure or is_uneven else "":
        if all(len(row.cells) == 2 for row in _rows(lines, 1, mark)):
            return mark
    return separator


def _split(line: str, separator: str) -> list[str] | None:
    """The cells of a line, or None if its quotes do not close."""
    if separator == _SPACES:
        line = line.replace("\t", " ").strip(PADDING)
    if '"' not in line:
        cells = line.split(separator)
        cells = [cell for cell in cells if cell] if separator == _SPACES else cells
    else:
        if separator != _SPACES and '""' not in line:
            line = re.sub(f'" +(?={re.escape(separator)}|$)', '"', line)
        try:
            cells = next(
                csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True)
            )
        except csv.Error:
            return None
    return [unescaped_cell(cell.strip(PADDING)) for cell in cells]


def _rows(lines: list[str], first_line: int, separator: str) -> Iterator[Row]:
    """Every row but comments and empty ones. A row whose quotes do not close has no cells."""
    n = 0
    while n < len(lines):
        taken = 1
        if not _is_comment(lines[n]):
            cells = _split(lines[n], separator)
            if cells is None:
                cells, taken = _continued(lines[n : n + _LONGEST_CELL_LINES], separator)
                yield Row(first_line + n, cells)
            elif any(cells):
                yield Row(first_line + n, cells)
        n += taken


def _continued(lines: list[str], separator: str) -> tuple[list[str], int]:
    """The cells of a row that has line breaks within quotes, and the number of its lines."""
    for taken in range(2, len(lines) + 1):
        if '"' in lines[taken - 1] and (cells := _split("\n".join(lines[:taken]), separator)):
            # Two stray quotes would swallow the rows between them.
            whole = sum(line.count(separator) >= len(cells) - 1 for line in lines[:taken])
            return (cells, taken) if whole < 2 else ([], 1)
    return [], 1


def _batch(
    block: bytes, height: int, first_line: int, separator: str, shape: Shape
) -> pl.DataFrame:
    """The batch of a block, by the quickest way that it allows."""
    if shape.integers and len(block) >= _WORTH_A_KERNEL and _ONLY_DIGITS.match(block):
        from spancores.formats.integers import integer_cells

        if (cells := integer_cells(block, height, shape.width, separator)) is not None:
            return numbered(cells, first_line)
    batch = _regular_batch(block, height, first_line, separator, shape.width)
    return _any_batch(block, first_line, separator, shape) if batch is None else batch


def _count(letter: str, block: bytes) -> int:
    """Several times quicker than `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord(letter)))


def _any_batch(block: bytes, first_line: int, separator: str, shape: Shape) -> pl.DataFrame:
    """The batch of any block, line by line."""
    records = []
    for row in _rows(block.decode().split("\n"), first_line, separator):
        flaw, count = None, len(row.cells)
        if not count:
            flaw = "has a quotation mark that is not closed"
        elif count < shape.least or (count > shape.width < row.reach and not shape.is_ragged):
            if row.cells[0].startswith(COMMENT_MARKS):
                continue
            usual = shape.least if count < shape.least else shape.width
            flaw = f"has {counted(count, 'field')} where the others have {usual}"
        records.append((row.line, flaw, *shape.fitted(row.cells)))
    names = cell_names(shape.width)
    schema = pl.Schema({"line": pl.Int64} | dict.fromkeys(["flaw", *names], pl.String))
    return pl.DataFrame(records, schema, orient="row").with_columns(trimmed(pl.col(names)))


def _regular_batch(
    block: bytes, height: int, first_line: int, separator: str, width: int
) -> pl.DataFrame | None:
    """What `_any_batch` gives, twenty times faster, if every line has exactly `width` cells."""
    if any(mark[:1].encode() in block and _starts_a_line(mark, block) for mark in COMMENT_MARKS):
        return None
    if block.endswith(b"\n\n"):
        block = block.rstrip(b"\n") + b"\n"
        height = block.count(b"\n")
    is_spaced = separator == _SPACES
    if is_spaced and (b"\t" in block or _count(" ", block) != height * (width - 1)):
        block = _single_spaced(block)
    elif not is_spaced and _count(separator, block) != height * (width - 1):
        return None
    try:
        # Polars refuses a long line, so with the right total of separators none is short.
        cells = pl.read_csv(
            block,
            has_header=False,
            separator=separator,
            quote_char=None,
            schema=dict.fromkeys(cell_names(width), pl.String),
        )
    except pl.exceptions.PolarsError:
        return None
    if cells.height != height or (is_spaced and any(cells.null_count().row(0))):
        return None
    is_padded = not block.isascii() or any(
        space != separator and space.encode() in block for space in " \t"
    )
    if b'"' in block:
        cells = cells.select(pl.all().str.replace(r'^ *"([^"]*)" *$', "$1"))
        if cells.select(pl.any_horizontal(pl.all().str.contains('"', literal=True).any())).item():
            return None
    if is_padded or b'"' in block:
        cells = cells.select(trimmed(pl.all()))
    if b"'" in block:
        cells = cells.select(trimmed(unescaped(pl.all())))
    batch = numbered(cells, first_line)
    if cells["0"].has_nulls():
        return batch.filter(pl.any_horizontal(pl.col(cells.columns).is_not_null()))
    return batch


def _starts_a_line(mark: str, block: bytes) -> bool:
    return bool(re.search(rb"\n\s*" + re.escape(mark.encode()), b"\n" + block))


def _single_spaced(block: bytes) -> bytes:
    block = block.replace(b"\t", b" ")
    while b"  " in block:
        block = block.replace(b"  ", b" ")
    return block.replace(b"\n ", b"\n").replace(b" \n", b"\n").lstrip(b" ")


FORMAT = Format("text", lambda content: not foreign_kind(content), _table, last_resort=True)
