"""Packing, encodings, frames, several files, and the limits."""

import bz2
import errno
import gzip
import io
import lzma
import os
import tarfile
import uuid
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pandas as pd
import polars as pl
import pytest

from packing import tarred, workbook, zipped
from spancores import InputError, limits, read_contacts
from spancores.formats.writing import table_bytes
from spancores.reading.options import ReadOptions
from spancores.reading.preview import preview
from spancores.record.clock import Clock

TEXT = "t,i,j\n20,Zoé,Noël\n40,Zoé,007\n"
ROWS = [(20, "Zoé", "Noël"), (40, "Zoé", "007")]


@pytest.mark.parametrize(
    "content",
    [
        *(pack(TEXT.encode()) for pack in (gzip.compress, bz2.compress, lzma.compress)),
        zipped(**{"a.csv.gz": gzip.compress(TEXT.encode()), "README": "x", "__MACOSX/a": "x"}),
        *(tarred(mode, **{"./a.csv": TEXT.encode(), "._a.csv": b"x"}) for mode in ("w", "w:xz")),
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
        (zipped(mimetype="x"), "not an xlsx workbook"),
        (tarred(README=b"x"), "no data"),
        (tarred("w", a=TEXT.encode(), b=TEXT.encode())[:1024], "cut short"),
        (tarred("w", a=TEXT.encode())[:520], "cut short"),
        (
            '{"t": [0], "N": 2, "unit": "s", "notes": "", "edges": [[[0, 1]]]}',
            "nested JSON.*'edges'",
        ),
        ('[{"t": 0, "pair": [1, 2]}, {"t": 20, "pair": [1, 2]}]', "nested JSON.*'pair'.*as CSV"),
        ("[[20, 1, 2],\n [40, 1, 2]]", "nested JSON, a list of lists"),
        ('{"links": [' + "[1, 2], " * 600_000 + "[1, 2]]}", "nested JSON"),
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
    backwards = {name: days[name].encode() for name in "cba"}
    for archive in (zipped(**days), tarred(**backwards)):
        assert triples(read_contacts(file_of(archive))) == [*ROWS, (60, "Zoé", "Bo")]


def test_a_tar_archive_is_unpacked_once_and_its_links_are_passed_over(read_text, monkeypatch):
    buffer = io.BytesIO(tarred("w", **{f"day{n}": b"%d a b\n" % (20 * n) for n in range(9)}))
    with tarfile.open(fileobj=buffer, mode="a") as archive:
        link = tarfile.TarInfo("link")
        link.type, link.linkname = tarfile.SYMTYPE, "day1"
        archive.addfile(link)
    passes = []
    counting = {(b"\x1f\x8b",): lambda packed: passes.append(1) or gzip.GzipFile(fileobj=packed)}
    monkeypatch.setattr("spancores.formats.unpacking._DECOMPRESSORS", counting)
    assert read_text(gzip.compress(buffer.getvalue())).report.rows == 9
    assert len(passes) == 2  # Its first bytes, and then all of it.


def test_a_tar_archive_that_fills_the_temporary_folder(read_text, monkeypatch):
    def full(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("spancores.formats.unpacking._TAR_IN_MEMORY", 1)
    monkeypatch.setattr("tempfile.TemporaryFile", full)
    with pytest.raises(InputError, match=r"temporary folder .*is full"):
        read_text(tarred(a=TEXT.encode()))


def test_json_rows_may_have_nested_extras(read_text, triples):
    row = '{"t": %d, "i": "a", "j": "b", "tags": ["x"]}\n'
    assert triples(read_text(row % 20 + row % 40)) == [(20, "a", "b"), (40, "a", "b")]


def test_files_that_do_not_belong_together(read_text):
    with pytest.raises(InputError, match=r"b in contacts\.txt names other columns"):
        read_text(zipped(a=TEXT, b="source,target,time\n1,2,20\n"))
    with pytest.raises(InputError, match="not one record"):
        read_text(zipped(a="20 1 2\n40 1 2\n", b="1 2 1 60\n"))
    empty, overlap = read_text(zipped(a=TEXT, b=TEXT, c="t,i,j\n")).report.warnings
    assert "no contacts in c" in empty
    assert "overlap in time" in overlap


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


UUID = uuid.UUID("8f14e45f-ceea-467f-a0e6-1c2d3b4a5968")


@pytest.mark.parametrize(
    ("value", "text"), [(UUID.bytes, str(UUID)), ("Zoé".encode(), "Zoé"), (b"\0\xa1", "00a1")]
)
def test_binary_ids_in_parquet(read_text, triples, value, text):
    frame = pl.DataFrame({"t": [20, 40], "i": [value, b"Bo"], "j": [b"Bo", value]})
    contacts = read_text(table_bytes(frame, "parquet"), f"id,class\n{text},1A\nBo,1B\n")
    assert triples(contacts) == [(20, text, "Bo"), (40, "Bo", text)]
    assert dict(contacts.people.rows()) == {text: "1A", "Bo": "1B"}


def test_uuids_in_frames(triples):
    typed = pl.Series([UUID.bytes]).ext.to(pl.Extension("arrow.uuid", pl.Binary))
    for frame in (
        pl.DataFrame({"t": [20], "i": typed, "j": ["Bo"]}),
        pl.DataFrame({"t": [20], "i": pl.Series([UUID], dtype=pl.Object), "j": ["Bo"]}),
        pd.DataFrame({"t": [20], "i": [UUID.bytes], "j": ["Bo"]}),
    ):
        assert triples(read_contacts(frame)) == [(20, str(UUID), "Bo")]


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
        ("UNPACKED_BYTES", 5000, tarred(a=b"20 1 2\n" * 500, b=b"20 1 2\n" * 500)),
        ("ROWS", 999, b"20 a b\n" * 1000),
        ("ROWS", 999, tarred(a=b"20 a b\n" * 500, b=b"20 a b\n" * 500)),
        ("ROWS", 1_000_000, workbook(Far=[[None] * 16_000 + [1]])),
    ],
    ids=["gzip", "zip", "tar", "rows", "rows in tar", "cells"],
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
