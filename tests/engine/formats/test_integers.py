"""The quick ways for whole numbers give what the ways for text give."""

import re

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spancores import InputError, read_contacts
from spancores.formats import integers
from spancores.formats.integers import integer_cells

CELLS = st.integers(-(10**19), 10**19).map(str) | st.integers(0, 30).map(str)
ODD = st.sampled_from(
    ["", "-", "-0", "007", "+1", "1.0", " 1", "1-", "1,", "é", "9" * 18, "9" * 19]
)


@given(st.lists(st.tuples(CELLS | ODD, CELLS), min_size=1, max_size=3))
def test_the_kernel_agrees_with_python(rows):
    block = "".join(",".join(row) + "\n" for row in rows).encode()
    are_plain = all(re.fullmatch("0|-?[1-9][0-9]{0,17}", cell) for row in rows for cell in row)
    cells = integer_cells(block, len(rows), 2, ",")
    expected = [tuple(map(int, row)) for row in rows] if are_plain else None
    assert (None if cells is None else cells.rows()) == expected


@pytest.mark.parametrize(
    "options",
    [
        {"columns": "time,i,j"},
        {"columns": "window,i,j", "skip_bad_lines": True},
        {"columns": "time,i,j,end", "unit": "ms", "start": "2024-03-18 08:00"},
        {"columns": "time,i,j,end", "skip_bad_lines": True},
        {"columns": "time,i,j,duration", "unit": "ns"},
        {"columns": "time,i,j,-,class,class", "where": "column 4 > 3000", "nobody": "-1,2"},
        {"columns": "time,i,j,-,date", "unit": "s", "skip_bad_lines": True},
    ],
    ids=lambda options: options["columns"],
)
def test_blocks_of_integers_read_as_their_text_does(read_text, monkeypatch, options):
    random = np.random.default_rng(0)
    times = 20 * np.arange(400)
    table = np.column_stack([times, random.integers(1, 30, (400, 2)), times + 40])
    rows = np.column_stack([table, table[:, 1:3] % 3 + 1]).astype(str).astype(object)
    rows[150, 2], rows[200, 1], rows[250, 1], rows[300, 3] = "-1", "007", str(2**40), "5"
    rows[350, 0] = "9" * 18
    text = "".join("\t".join(row) + "\n" for row in rows)
    monkeypatch.setattr("spancores.formats.unpacking.BLOCK_BYTES", 600)

    def outcome():
        try:
            contacts = read_text(text, **options)
        except InputError as error:
            return str(error)
        return contacts.rows.rows(), contacts.people.rows(), contacts.report

    as_text, calls = outcome(), []
    monkeypatch.setattr("spancores.formats.files.delimited._WORTH_A_KERNEL", 0)
    monkeypatch.setattr(integers, "integer_cells", lambda *a: calls.append(1) or integer_cells(*a))
    assert outcome() == as_text
    assert len(calls) > 10


def test_integer_columns_of_a_frame_read_as_their_text_does():
    n = np.arange(260_000, dtype=np.int32)
    frame = pl.DataFrame({"t": 20 * (n // 9), "i": n % 70, "j": n % 71})
    typed, text = read_contacts(frame), read_contacts(frame.cast(pl.String))
    assert typed.rows.equals(text.rows)
    assert typed.people.equals(text.people)
