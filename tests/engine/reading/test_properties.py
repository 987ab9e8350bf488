"""Random contacts in random forms read back the same, and damage gives only `InputError`."""

import bz2
import csv
import gzip
import io
import lzma
from datetime import UTC, datetime, timedelta, timezone
from pathlib import Path

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spancores import InputError
from spancores.formats.writing import table_bytes
from spancores.reading.options import ReadOptions
from spancores.reading.preview import preview
from spancores.reading.reader import read
from spancores.record.durations import MINUTE

MIDNIGHT = datetime(2024, 3, 18, tzinfo=UTC)
IDS = [
    ["1", "2", "3", "15", "16", "240"],
    ["7", "07", "007", "70", "A7"],
    ["Zoé", "Jean Luc", "O'Neil", "Lee, J", 'Bo "B"', "a;b|c", "#4"],
]
TIMES = [
    lambda moment: f"{(moment - MIDNIGHT).total_seconds():.0f}",
    lambda moment: f"{moment.timestamp():.0f}",
    lambda moment: f"{moment.timestamp() * 1000:.0f}",
    lambda moment: f"{moment:%Y-%m-%d %H:%M:%S}",
    lambda moment: f"{moment:%d/%m/%Y %H:%M:%S}",
    lambda moment: f"{moment:%m/%d/%y %I:%M:%S %p}",
    lambda moment: moment.replace(tzinfo=timezone(timedelta(hours=-4))).isoformat(),
]
HEADERS = [("t", "i", "j"), ("Timestamp", "Source", "Target"), ("heure", "id_1", "id_2")]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("forms") / "contacts"


@st.composite
def contact_lists(draw):
    pair = st.lists(
        st.sampled_from(draw(st.sampled_from(IDS))), min_size=2, max_size=2, unique=True
    )
    steps = draw(st.lists(st.integers(1440, 6000), min_size=3, max_size=25, unique=True))
    return [(20 * step, *draw(pair)) for step in steps]


@st.composite
def files(draw, contacts):
    spell = draw(st.sampled_from(TIMES))
    rows = [(spell(MIDNIGHT + timedelta(seconds=t)), i, j) for t, i, j in contacts]
    if header := draw(st.none() | st.sampled_from(HEADERS)):
        order = draw(st.permutations(range(4)))[: draw(st.sampled_from([4, None]))]
        rows = [(*header, "rssi"), *((*row, -60 - n % 7) for n, row in enumerate(rows))]
    else:
        order = draw(st.sampled_from([(0, 1, 2), (1, 2, 0)]))
    text = io.StringIO()
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    text.write(draw(st.sampled_from(["", f"# 3 days{end}", f"Contacts{end}{end}"])))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    separator = draw(st.sampled_from("\t,;| "))
    writer = csv.writer(text, delimiter=separator, lineterminator=end, quoting=quoting)
    writer.writerows([row[n] for n in order] for row in rows)
    data = text.getvalue().encode(draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    return draw(st.sampled_from([bytes, gzip.compress, bz2.compress, lzma.compress]))(data)


@given(contact_lists(), st.data())
def test_any_form_reads_back_the_same_graph(path, contacts, data):
    path.write_bytes(data.draw(files(contacts)))
    graph = read(path, None, ReadOptions()).cut(5 * MINUTE)
    first = min(t for t, _, _ in contacts) // 300
    expected = {(t // 300 - first, frozenset(pair)) for t, *pair in contacts}
    assert {(window, frozenset(pair)) for window, *pair in graph.edges.rows()} == expected


def sound_files():
    texts = [
        file.read_bytes() for file in sorted((Path(__file__).parent / "inputs").glob("[a-z]*"))
    ]
    frame = pl.DataFrame({"t": [20, 40, 60], "i": ["1", "2", "3"], "j": ["2", "3", "1"]})
    tables = [table_bytes(frame, format) for format in ("json", "xlsx", "parquet")]
    return [*texts, *tables, gzip.compress(texts[0], mtime=0), b"id,class\n1,1A\n2,1B\n3,1A\n"]


JUNK = st.binary(max_size=4) | st.sampled_from(
    [b'"', b"\n", b",", b" ", b"\t", b"-", b":", b".", b"9" * 25, b"e+9", b"#", b"NA", b"\xc3\xa9"]
)
OPTIONS = st.fixed_dictionaries(
    {"skip_bad_lines": st.booleans()},
    optional={
        "columns": st.sampled_from(["time,i,j", "i,j,time,end", "window,i,j", "i,j,duration,time"]),
        "unit": st.sampled_from(["ns", "d"]),
        "zone": st.just("America/Sao_Paulo"),
        "start": st.sampled_from(["08:00", "2024-03-18 08:00"]),
        "header": st.sampled_from(["yes", "no"]),
    },
)


@pytest.mark.slow
@settings(max_examples=150)
@given(st.sampled_from(sound_files()), st.booleans(), st.just({}) | OPTIONS, st.data())
def test_damage_gives_only_our_own_error(path, content, is_people, options, data):
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(content)))
        lost = data.draw(st.sampled_from([0, 1, 1, 3, 20, len(content)]))
        content = content[:at] + data.draw(JUNK) + content[at + lost :]
    path.write_bytes(content)
    sources = (Path(__file__).parent / "inputs/plain.tsv", path) if is_people else (path, None)
    messages = []
    try:
        preview(sources[0], ReadOptions(**options))
        contacts = read(*sources, ReadOptions(**options))
        assert contacts.clock.label(contacts.rows["time"].max())
        assert (contacts.rows["i"] != contacts.rows["j"]).all()
        messages += contacts.report.warnings
    except InputError as error:
        messages.append(str(error))
    assert all(message.endswith(".") and "\n" not in message for message in messages)
