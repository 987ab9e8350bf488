"""The sample files, the published data, and the public function."""

import subprocess
import sys
from dataclasses import fields, replace
from inspect import signature
from pathlib import Path

import pytest

import spancores as sc
from spancores.reading.options import ReadOptions
from spancores.reading.reader import read
from spancores.record.durations import MINUTE, SECOND

INPUTS = Path(__file__).parent / "inputs"
TRIANGLE = [(1, 2), (1, 3), (2, 3)]
EDGES = {
    *((window, *pair) for window in (0, 1, 2) for pair in TRIANGLE),
    *((window, 3, 4) for window in (1, 2, 3)),
    *((window, 5, 6) for window in (0, 5)),
}
NUMBERS = ["1", "2", "3", "4", "5", "6"]
SAME_GRAPH = {
    "plain.tsv": NUMBERS,
    "time-last.txt": NUMBERS,
    "weighted-konect.txt": NUMBERS,
    "named-columns.csv": NUMBERS,
    "milliseconds.csv": NUMBERS,
    "utf16.txt": NUMBERS,
    "untidy.txt": NUMBERS,
    "intervals.csv": NUMBERS,
    "french-excel.csv": ["Zoé", "Noël", "Anaïs", "Jean Luc", "Inès", "Maël"],
    "leading-zeros.csv": ["7", "007", "07", "70", "5", "6"],
    "text-stays-text.csv": ["=1+1", "<b>Ann</b>", "O'Neil", "Lee, J", "@home", "6"],
}


def sample(name, **options):
    return read(INPUTS / name, None, ReadOptions(**options))


@pytest.mark.parametrize(("name", "ids"), SAME_GRAPH.items())
def test_every_form_holds_the_same_graph(name, ids):
    graph = sample(name).to_graph("5m")
    found = {(w, *sorted((ids.index(i) + 1, ids.index(j) + 1))) for w, i, j in graph.edges.rows()}
    assert (found, graph.n_windows, graph.n_people) == (EDGES, 6, 6)


@pytest.mark.parametrize("name", SAME_GRAPH)
def test_guesses_given_back_read_the_same(name):
    guessed = sample(name)
    told = sample(name, **guessed.report.guesses)
    assert told.rows.equals(guessed.rows)
    assert (told.people.rows(), told.clock) == (guessed.people.rows(), guessed.clock)
    assert told.report.guesses == {}


def test_the_report_counts_self_contacts_and_repeats():
    report = sample("untidy.txt").report
    assert (report.rows, report.self_contacts, report.repeats) == (21, 1, 6)
    assert report.period == 20 * SECOND


def test_repeats_are_counted_across_the_pieces_of_a_long_record(read_text):
    text = "".join(f"{20 * (n // 7)} {n % 3} 9\n" for n in range(70_000))
    assert read_text(text).report.repeats == 40_000


def test_repeats_of_intervals_need_the_same_end(read_text):
    assert read_text("i,j,start,end\n1,2,0,20\n2,1,0,20\n1,2,0,40\n").report.repeats == 1


def test_a_person_with_only_self_contacts_is_left_out(read_text):
    assert read_text("t,i,j\n0,a,b\n20,c,c\n").people["id"].to_list() == ["a", "b"]


def test_time_300_opens_a_window():
    assert sample("from-zero.txt").to_graph().edges["window"].to_list() == [0, 1, 3]


def test_a_short_line_is_refused_or_skipped_and_counted():
    with pytest.raises(sc.InputError, match=r"Line 7 of short-line.tsv .*--skip-bad-lines"):
        sample("short-line.tsv")
    report = sample("short-line.tsv", skip_bad_lines=True).report
    assert (report.rows, report.skipped_lines) == (13, 1)
    assert "Line 7" in report.warnings[0]


def test_ambiguous_dates_need_the_option():
    with pytest.raises(sc.InputError, match=r"date_order \(--date-order\)"):
        sample("ambiguous-dates.csv")
    for order, days in [("day-first", 1), ("month-first", 31)]:
        assert sample("ambiguous-dates.csv", date_order=order).to_graph("1d").n_windows == days + 1


def test_a_reset_clock_is_a_warning_of_the_public_function():
    with pytest.warns(sc.InputWarning, match="Line 2 of reset-clock.csv lies 54 years before"):
        contacts = sc.read_contacts(INPUTS / "reset-clock.csv")
    assert contacts.to_graph().n_edges == 15


def test_the_function_takes_every_option():
    keywords = list(signature(sc.read_contacts).parameters)[2:]
    assert keywords == [field.name for field in fields(ReadOptions)]
    assert all(field.metadata["help"].endswith(".") for field in fields(ReadOptions))


def test_options_are_checked_and_blank_means_guess():
    assert ReadOptions(zone=" ", unit=" ms") == ReadOptions(unit="ms")
    with pytest.raises(sc.InputError, match="day-first or month-first"):
        ReadOptions(date_order="dmy")
    with pytest.raises(sc.InputError, match="must be text"):
        ReadOptions(columns=["time", "i", "j"])


def test_options_import_nothing_heavy():
    code = "import sys, spancores.reading.options; assert not {'polars', 'numpy'} & {*sys.modules}"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("primaryschool.csv.gz", (242, 125_773, 390, 55_043)),
        ("HighSchool2013_proximity_net.csv.gz", (327, 188_508, 1212, 47_589)),
        ("hospital_lyon_contacts.dat.gz", (75, 32_424, 1159, 9822)),
        ("workplace_InVS15_tij.dat.gz", (217, 78_249, 3312, 23_862)),
        ("SFHH_tij.dat.gz", (403, 70_261, 382, 20_706)),
        ("ht2009_contact_list.dat.gz", (113, 20_818, 708, 7430)),
        ("tnet_malawi_pilot.csv.gz", (86, 102_293, 3853, 23_425)),
        ("baboons_proximity_data.txt.gz", (13, 63_095, 7975, 24_863)),
    ],
)
def test_published_files_need_no_options(real_data, name, counts):
    contacts = read(real_data / name, None, ReadOptions())
    graph = contacts.cut(5 * MINUTE)
    assert (graph.n_people, contacts.report.rows, graph.n_windows, graph.n_edges) == counts
    assert (contacts.report.period, contacts.report.warnings) == (20 * SECOND, ())


def test_high_school_follows_its_people_file(real_data):
    files = [
        real_data / f"HighSchool2013_{end}" for end in ("proximity_net.csv.gz", "metadata.txt")
    ]
    contacts = read(*files, ReadOptions())
    assert contacts.people.columns == ["id", "class", "gender"]
    assert contacts.people["gender"].null_count() == 7
    idle, torn = contacts.report.warnings
    assert "2 people with no contacts" in idle
    assert "class of 1 person ('28')" in torn
    pinned = replace(ReadOptions(), **contacts.report.guesses)
    assert read(*files, pinned).people.equals(contacts.people)
