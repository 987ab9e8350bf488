"""A small file for each kind that is easy to misread, with 5-minute windows."""

from pathlib import Path

import pytest

from spancores import InputError
from spancores.reading.options import ReadOptions
from spancores.reading.reader import read
from spancores.record.durations import MINUTE

KINDS = Path(__file__).parent / "kinds"
EDGES = [(window, *pair) for window in (0, 1) for pair in ((0, 1), (0, 2), (1, 2))] + [(3, 2, 3)]


def kind(name, people=None, **options):
    return read(KINDS / name, people, ReadOptions(**options))


def counts(contacts):
    graph = contacts.cut(5 * MINUTE)
    return graph.n_people, graph.n_windows, graph.n_edges


@pytest.mark.parametrize(
    ("name", "options", "warning"),
    [
        ("up-down.txt", {}, None),
        ("plus-minus.txt", {}, None),
        ("gephi-timeset.csv", {}, None),
        ("begin-end.csv", {}, None),
        ("steps-of-20s.txt", {"unit": "20s"}, None),
        ("nobody-negative.csv", {}, "dropped 7 rows"),
        ("nobody-na.csv", {}, "dropped 5 rows"),
    ],
)
def test_kinds_of_one_graph(name, options, warning):
    contacts = kind(name, **options)
    assert [warning in found for found in contacts.report.warnings] == [True] * bool(warning)
    for reading in (contacts, kind(name, **options, **contacts.report.guesses)):
        edges = reading.cut(5 * MINUTE).arrays
        assert list(zip(edges.window_of_edges(), edges.u, edges.v, strict=True)) == EDGES
        assert counts(reading) == (4, 4, 7)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("nobody-negative.csv", {"where": "rssi >= -80"}, (4, 4, 6)),
        ("konect-commas.edges", {}, (3, 2, 5)),
        ("observer.csv", {}, (3, 2, 5)),
        ("open-ended.csv", {}, (4, 4, 12)),
        ("step-first.csv", {"columns": "window,i,j"}, (5, 4, 9)),
    ],
)
def test_people_windows_and_edges(name, options, expected):
    assert counts(kind(name, **options)) == expected


@pytest.mark.parametrize(
    ("name", "warning"),
    [
        ("steps-of-20s.txt", "set unit (--unit) to the length of one"),
        ("open-ended.csv", "no end for 2 contacts, taken to last until the record ends"),
        ("mistyped-end.csv", "Line 4 of mistyped-end.csv ends 1 year after the rest"),
    ],
)
def test_warnings(name, warning):
    (found,) = kind(name).report.warnings
    assert warning in found


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("gephi-no-time.csv", "No column .* holds times"),
        ("one-person-and-room.csv", r"no two columns hold the same kind.* to time,person,place"),
        ("people-as-contacts.tsv", "no two columns hold the same kind.*like a people file"),
        ("household-ages.csv", r"--columns\) to -,i,-,j,-,-,-,-,duration,date,hour for 7 [^,]*$"),
        ("step-first.csv", r"--columns\) to window,i,j for 5 people over 4 windows, or"),
    ],
)
def test_refusals(name, message):
    with pytest.raises(InputError, match=message):
        kind(name)


def test_a_people_file_whose_header_is_a_comment():
    people = kind("up-down.txt", KINDS / "hash-header-people.csv").people
    assert people.to_dict(as_series=False) == {"id": [*"1234"], "female": [*"1010"]}
