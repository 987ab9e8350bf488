import csv
import io
import json
import zipfile
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import fastexcel
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spancores import InputError
from spancores.formats.writing import (
    FORMATS,
    contacts_table,
    stream_table,
    table_bytes,
    write_table,
)
from spancores.reading.options import ReadOptions
from spancores.reading.reader import read
from spancores.record.clock import Clock
from spancores.record.contacts import Contacts, ReadReport
from spancores.record.durations import DAY, HOUR, MILLISECOND, MINUTE, SECOND

RISKY = ["=1+1", "+a", "-1", "@b", "'=c", "'d", "http://e.example", "<r>f</r>", "{=g}", "007"]
TYPED = pl.DataFrame(
    {
        "members": [["1", "Jean Luc", 'a"b'], []],
        "at": [datetime(2024, 3, 18, 8, tzinfo=ZoneInfo("Europe/Paris")), None],
        "for": [timedelta(hours=32, seconds=5), timedelta(milliseconds=1500)],
        "purity": [0.5, None],
    }
)
TYPED_TEXT = [("2024-03-18T08:00:00+01:00", "32:00:05"), (None, "0:00:01.5")]


def sheet(frame):
    return fastexcel.read_excel(table_bytes(frame, "xlsx")).load_sheet(0).to_polars()


def test_times_are_text_and_lists_stay_unambiguous():
    for table in (pl.read_csv(table_bytes(TYPED, "tsv"), separator="\t"), sheet(TYPED)):
        assert table.select("at", "for").rows() == TYPED_TEXT
        assert next(csv.reader([table["members"][0]], delimiter=" ")) == ["1", "Jean Luc", 'a"b']
        assert table["purity"].to_list() == [0.5, None]
    objects = json.loads(table_bytes(TYPED, "json"))
    assert [(row["at"], row["for"]) for row in objects] == TYPED_TEXT
    assert [row["members"] for row in objects] == TYPED["members"].to_list()
    assert pl.read_parquet(table_bytes(TYPED, "parquet")).equals(TYPED)


def test_formulas_are_escaped_only_in_delimited_text():
    frame = pl.DataFrame({"=id": RISKY, "n": -1, "ids": [[text] for text in RISKY]})
    header, *rows = csv.reader(io.StringIO(table_bytes(frame, "csv").decode()))
    expected = ["'" + text for text in RISKY[:5]] + RISKY[5:]
    assert (header, rows) == (["'=id", "n", "ids"], [[text, "-1", text] for text in expected])
    assert sheet(frame)["=id"].to_list() == RISKY
    assert [row["=id"] for row in json.loads(table_bytes(frame, "json"))] == RISKY
    xml = zipfile.ZipFile(io.BytesIO(table_bytes(frame, "xlsx"))).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in xml
    assert b"hyperlink" not in xml


@pytest.mark.parametrize("format", ["csv", "tsv", "json"])
def test_batches_are_written_as_they_come(format):
    file = io.BytesIO()

    def batches():
        yield TYPED.head(0)
        yield TYPED.head(1)
        assert b"Jean Luc" in file.getvalue()
        yield TYPED.tail(1)

    stream_table(batches(), file, format)
    assert file.getvalue() == table_bytes(TYPED, format)


def test_an_empty_table_keeps_its_header():
    assert table_bytes(TYPED.head(0), "csv") == b"members,at,for,purity\n"
    assert json.loads(table_bytes(TYPED.head(0), "json")) == []
    assert sheet(TYPED.head(0)).columns == TYPED.columns


@pytest.mark.parametrize(
    ("name", "frame", "message"),
    [
        ("old.txt", TYPED, "end its name in .csv"),
        ("nowhere/old.csv", TYPED, "folder does not exist"),
        ("old.xlsx", pl.DataFrame({"n": range(1_048_576)}), "1,048,575 rows"),
        ("old.xlsx", pl.DataFrame({"members": [["pupil"] * 6000]}), "32,767 characters"),
    ],
)
def test_a_failure_leaves_the_old_file(tmp_path, name, frame, message):
    (tmp_path / "old.xlsx").write_text("old")
    with pytest.raises(InputError, match=message):
        write_table(frame, tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@st.composite
def records(draw):
    odd = [*RISKY, "7", "Lee, J", 'a "b" ;c', "# x", "a\tb", "a\nb", "2024-03-18", "é"]
    ids = draw(st.lists(st.sampled_from(odd), min_size=2, max_size=5, unique=True))
    zones = ["UTC", "Europe/Paris", "Asia/Kathmandu", "Etc/GMT+3"]
    clock = draw(st.sampled_from([Clock(), Clock("daily"), *(Clock("dated", z) for z in zones)]))
    clocks_go_back = 1_729_990_800 * SECOND
    base = clocks_go_back if clock.kind == "dated" else draw(st.sampled_from([0, 3000 * DAY]))
    step = draw(st.sampled_from([1, MILLISECOND, 20 * SECOND, HOUR]))
    steps = draw(st.lists(st.integers(-30, 2000), min_size=1, max_size=8))
    rows = pl.DataFrame({"time": [base + step * n for n in steps]}).with_columns(
        i=pl.int_range(pl.len(), dtype=pl.Int32) % len(ids),
        j=(pl.int_range(pl.len(), dtype=pl.Int32) + 1) % len(ids),
    )
    kind, windows = draw(st.sampled_from(["instants", "intervals", "windows"])), None
    if kind == "intervals":
        rows = rows.with_columns(end=pl.col("time") + 40 * step * pl.col("i").cast(pl.Int64))
    elif kind == "windows":
        rows, clock, windows = rows.with_columns(time=pl.Series(steps).abs() * 5), Clock(), 20_000
    return Contacts(rows, pl.DataFrame({"id": ids}), clock, ReadReport(rows.height), windows)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.slow
@settings(max_examples=25)
@given(contacts=records())
def test_contacts_read_back_with_no_options(tmp_path_factory, format, contacts):
    path = tmp_path_factory.getbasetemp() / f"contacts.{format.upper()}"
    write_table(contacts_table(contacts), path)
    back = read(path, None, ReadOptions())
    assert back.rows["time"].equals(contacts.rows["time"])
    graphs = [record.cut(7 * MINUTE) for record in (contacts, back)]
    ours, theirs = ({(w, frozenset(pair)) for w, *pair in g.edges.rows()} for g in graphs)
    assert (ours, graphs[0].n_windows) == (theirs, graphs[1].n_windows)
    assert back.clock == contacts.clock


def test_a_saved_csv_opens_in_excel_with_its_accents(read_text):
    frame = pl.DataFrame({"time": [20], "i": ["Zoé"], "j": ["太郎"]})
    content = table_bytes(frame, "csv")
    as_excel_reads_it = content.decode("utf-8-sig" if content[:3] == b"\xef\xbb\xbf" else "cp1252")
    assert as_excel_reads_it == "time,i,j\n20,Zoé,太郎\n"
    assert read_text(content).people["id"].to_list() == ["Zoé", "太郎"]
