"""JSON with one object for each row: in a list, or one a line."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import polars as pl

from spancores.errors import InputError
from spancores.formats.decoding import utf8_blocks
from spancores.formats.files import Format, Request
from spancores.formats.frames import typed_table
from spancores.formats.tables import HEAD_ROWS, Table, cell_names
from spancores.formats.unpacking import Content
from spancores.wording import listed

_START = re.compile(rb'(\xef\xbb\xbf)?\s*(\[\s*(\{|\[|\]\s*$)|\{\s*")')
_LISTS = re.compile(rb"[^\[{]*\[\s*\[")
_LONGEST_OBJECT = 1 << 20


def _table(content: Content, request: Request) -> Table:
    if _LISTS.match(content.start):
        raise _nested(content, "a list of lists")
    opening = list(islice(_objects(content, request), HEAD_ROWS))
    names = list(dict.fromkeys(key for record in opening for key in record))
    nested = [n for n in names if any(isinstance(row.get(n), list | dict) for row in opening)]
    refusal = _nested(content, f"with lists or objects under {listed(nested)}")
    flat = [n for n in names if n not in nested or any(_cell(row.get(n)) for row in opening)]
    if nested and (len(opening) == 1 or len(flat) < 2):
        raise refusal
    schema = dict.fromkeys(cell_names(len(names)), pl.String)

    def slices(size: int) -> Iterator[pl.DataFrame]:
        records = (
            [_cell(record.get(name)) for name in names] for record in _objects(content, request)
        )
        while rows := list(islice(records, size)):
            try:
                yield pl.DataFrame(rows, schema, orient="row")
            except (UnicodeError, TypeError, pl.exceptions.PolarsError) as error:
                raise InputError(f"{content.name} holds text that is not Unicode.") from error

    table = typed_table(content.name, names, list(pl.Schema(schema).values()), slices)
    return replace(table, unread=str(refusal) if nested else None)


def _cell(value: object) -> str | None:
    """Text, or a list of texts such as a group's members."""
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return ";".join(value)
    return value if isinstance(value, str) else None


def _objects(content: Content, request: Request) -> Iterator[dict[str, Any]]:
    """The objects one by one, with numbers left as text, so that none is rounded."""
    decode = json.JSONDecoder(parse_int=str, parse_float=str).raw_decode
    between = re.compile(r"[\s,\[]*")
    text, is_list, count = "", None, 0
    for block in utf8_blocks(content, request.encoding, request.notes):
        text, at = text + block.decode(), 0
        is_list = text.lstrip().startswith("[") if is_list is None else is_list
        while (gap := between.match(text, at)) and text.startswith("{", gap.end()):
            try:
                record, at = decode(text, gap.end())
            except (ValueError, RecursionError):
                break
            count += 1
            yield record
        text = text[at:]
        if len(text) > _LONGEST_OBJECT and not count:
            raise _nested(content, "with an object of over a megabyte")
        if len(text) > _LONGEST_OBJECT:
            break
    if "".join(text.split()) not in (("]", "[]") if is_list else ("",)):
        raise InputError(
            f"{content.name} is damaged, or is not a JSON list with one object for each row."
        )


def _nested(content: Content, shape: str) -> InputError:
    return InputError(
        f"{content.name} is nested JSON, {shape}, and not a table: save a row for each contact, "
        'as CSV with the columns time,i,j or as JSON such as [{"time": 20, "i": "a", "j": "b"}].'
    )


FORMAT = Format("JSON", lambda content: bool(_START.match(content.start)), _table)
