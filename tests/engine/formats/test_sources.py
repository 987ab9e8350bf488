"""Packing, encodings, workbooks, frames, several files, and the limits."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

import pandas as pd
import polars as pl
import pytest
import xlsxwriter

from spancores import InputError, limits, read_contacts
from spancores.reading.options import ReadOptions
from spancores.reading.preview import preview
from spancores.record.clock import Clock

TEXT = "t,i,j\n20,Zoé,Noël\n40,Zoé,007\n"
ROWS = [(20, "Zoé", "Noël"), (40, "Zoé", "007")]


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(**sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"default_date_format": "[h]:mm:ss"}) as book:
        dated = book.add_format({"num_format": "dd/mm/yyyy hh:mm"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for n, row in enumerate(rows):
                for k, cell in enumerate(row):
                    sheet.write(n, k, cell, dated if isinstance(cell, datetime) else None)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(pack(TEXT.encode()) for pack in (gzip.compress, bz2.compress, lzma.compress)),
        zipped(**{"a.csv.gz": gzip.compress(TEXT.encode()), "README": "x", "__MACOSX/a": "x"}),
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        '[{"t": 20, "i": "Zoé", "j": "Noël"},\n {"j": "007", "t": 40.0, "i": "Zoé"}]',
        '{"t": 20, "i": "Zoé", "j": "Noël"}\n{"t": 40, "i": "Zoé", "j": "007"}\n',
        workbook(Sheet1=[["Title"], [], ["t", "i", "j"], *ROWS], Notes=[["none"]]),
    ],
    ids=lambda content: str(len(content)),
)
def test_formats_are_known_by_content(file_of, triples, content, recwarn):
    assert triples(read_contacts(file_of(content, "day [1].csv"))) == ROWS


def test_the_encoding_applies_only_to_what_is_not_unicode(read_text):
    people = "id,class\n太郎,一組\n".encode("shift_jis")
    contacts = read_text("t,i,j\n0,太郎,花子\n", people, encoding="shift_jis")
    assert contacts.people.row(0) == ("太郎", "一組")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(TEXT.encode())[:-6], "damaged"),
        (TEXT.encode() + "60,Zoé,Noël\n".encode("cp1252"), "not valid utf-8"),
        (TEXT.encode("utf-16")[:-1], "not valid utf-16"),
        (TEXT + "\0\0\0", "damaged"),
        ('[{"t": 20, "i": 1, "j": 2},', "damaged"),
        (b"PAR1\x15" + bytes(40), "damaged Parquet"),
        (b"\xd0\xcf\x11\xe0", "save it as xlsx"),
        ("<!DOCTYPE html><p>Not found", "web page"),
        (zipped(README="x"), "no data"),
        (zipped(**{"xl/workbook.xml": "x"}), "damaged workbook"),
        ("1" * 2_000_000, "line of over a megabyte"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_other_content_is_explained(read_text, content, message):
    with pytest.raises(InputError, match=message):
        read_text(content)


def test_sources_that_are_no_files(tmp_path):
    cases = [
        (tmp_path / "x", "no file"),
        (tmp_path, "cannot be opened"),
        ([], "at least one"),
        (7, "type int"),
    ]
    for source, message in cases:
        with pytest.raises(InputError, match=message):
            read_contacts(source)


@pytest.mark.skipif(os.name == "nt", reason="needs /dev/fd")
def test_a_pipe_is_read_once(triples):
    out, into = os.pipe()
    os.write(into, TEXT.encode())
    os.close(into)
    assert triples(read_contacts(f"/dev/fd/{out}")) == ROWS
    os.close(out)


def test_several_files_are_one_record(file_of, triples):
    days = {"a": "t,i,j\n20,Zoé,Noël\n", "b": "J;T;I\n007;40;Zoé\n", "c": "60 Zoé Bo\n"}
    paths = [file_of(text, name) for name, text in days.items()]
    assert triples(read_contacts(paths)) == [*ROWS, (60, "Zoé", "Bo")]
    assert triples(read_contacts(file_of(zipped(**days)))) == [*ROWS, (60, "Zoé", "Bo")]


def test_files_that_do_not_belong_together(read_text):
    with pytest.raises(InputError, match=r"b in contacts\.txt names other columns"):
        read_text(zipped(a=TEXT, b="source,target,time\n1,2,20\n"))
    with pytest.raises(InputError, match="not one record"):
        read_text(zipped(a="20 1 2\n40 1 2\n", b="1 2 1 60\n"))
    empty, overlap = read_text(zipped(a=TEXT, b=TEXT, c="t,i,j\n")).report.warnings
    assert "no contacts in c" in empty
    assert "overlap in time" in overlap


def test_one_workbook_may_hold_contacts_and_people(file_of):
    rows = [["when", "a", "b"], [datetime(2024, 3, 4, 8, 5), 1, 2]]
    path = file_of(workbook(Pupils=[["id", "class", "age"], [1, "1A", 7], [2, "1B", 8]], Data=rows))
    contacts = read_contacts(path, path)
    assert contacts.clock.label(contacts.rows["time"][0]) == "Mon 4 Mar 2024 08:05:00"
    assert contacts.people.rows() == [("1", "1A", "7"), ("2", "1B", "8")]
    assert contacts.report.guesses["sheet"] == "Data"


def test_workbooks_whose_sheets_differ_read_the_same_from_their_guesses(read_text, triples):
    content = zipped(a=workbook(Mon=ROWS, Notes=[]), b=workbook(Tue=ROWS, Notes=[]))
    assert triples(read_text(content, **read_text(content).report.guesses)) == ROWS * 2


def test_a_choice_of_sheets_is_the_users(read_text, triples):
    content = workbook(Mon=ROWS, Tue=[[time(8), 1, 2], [timedelta(hours=32), 1, 2]])
    with pytest.raises(InputError, match=r"several sheets.*--sheet"):
        read_text(content)
    with pytest.raises(InputError, match="no sheet 'Wed'"):
        read_text(content, sheet="Wed")
    assert triples(read_text(content, sheet="Tue")) == [(28_800, "1", "2"), (115_200, "1", "2")]


@pytest.mark.parametrize("frame_type", [pl.DataFrame, pd.DataFrame])
def test_frames_keep_their_types(frame_type):
    moment = datetime(2024, 3, 18, 8, tzinfo=ZoneInfo("America/Bogota"))
    frame = frame_type(
        {"source": [1.0], "target": [2], "time": [moment], "duration": [timedelta(seconds=20.5)]}
    )
    contacts = read_contacts(frame, frame_type({"id": [2, 1], "class": ["1A", None]}))
    start = int(moment.timestamp()) * 10**6
    assert contacts.rows.rows(named=True) == [
        {"time": start, "end": start + 20_500_000, "i": 0, "j": 1}
    ]
    assert contacts.clock == Clock("dated", "America/Bogota")
    assert contacts.people.rows() == [("1", None), ("2", "1A")]


def test_pandas_indexes_and_gaps(triples):
    frame = pd.DataFrame({"i": pd.Categorical(["a", None]), "j": pd.array([7, 8], dtype="Int64")})
    frame.index = pd.Index([20, 40], name="t")
    assert triples(read_contacts(frame.head(1))) == [(20, "a", "7")]
    with pytest.raises(InputError, match="Row 2 of the frame lacks"):
        read_contacts(frame)


@pytest.mark.parametrize(
    ("limit", "value", "content"),
    [
        ("UNPACKED_BYTES", 5000, gzip.compress(b"20 1 2\n" * 1000)),
        ("UNPACKED_BYTES", 5000, zipped(a="20 1 2\n" * 500, b="20 1 2\n" * 500)),
        ("ROWS", 999, b"20 a b\n" * 1000),
        ("ROWS", 1_000_000, workbook(Far=[[None] * 16_000 + [1]])),
    ],
    ids=["gzip", "zip", "rows", "cells"],
)
def test_limits(read_text, monkeypatch, limit, value, content):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match=f"limit of {value:,}"):
        read_text(content)


def test_a_preview_reads_only_the_start(file_of):
    path = file_of(b"Title\nj,i,t\n" + b"1,2,20\n" * 2_000_000 + b"\0")
    seen = preview(path, ReadOptions())
    assert (seen.names, seen.roles) == (["j", "i", "t"], ["j", "i", "time"])
    assert seen.rows == [["1", "2", "20"]] * 10


def test_a_preview_shows_rows_whose_roles_are_in_doubt(file_of):
    path = file_of("5 1 4\n2 3 6\n4 6 1\n1 5 2\n")
    seen = preview(path, ReadOptions())
    assert (seen.rows[0], seen.names, seen.roles) == (["5", "1", "4"], None, None)
    assert "--columns" in seen.problem
    assert preview(path, ReadOptions(columns="i,j,time")).roles == ["i", "j", "time"]


def test_a_text_past_the_row_limit_is_refused_before_it_is_parsed(read_text, monkeypatch):
    """The bad line lies within the limit, so parsing would have met it first."""
    monkeypatch.setattr(limits, "ROWS", 1000)
    monkeypatch.setattr("spancores.formats.unpacking.BLOCK_BYTES", 64)
    text = "t,i,j\n" + "20,a,b\n" * 500 + "never,a,b\n" + "40,a,b\n" * 500
    with pytest.raises(InputError, match="limit of 1,000 rows"):
        read_text(gzip.compress(text.encode()))
