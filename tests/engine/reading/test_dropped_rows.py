"""Rows with nobody, and rows that `where` leaves out."""

import pytest

import spancores as sc
from spancores import InputError

SCANS = "t,i,j,RSSI (dBm),place\n0,1,2,-70,hall\n20,1,3,-80.5,bed and bath\n40,2,3,-90,\n"


def partners(*ids):
    return "t,i,j\n0,1,2\n" + "".join(f"20,1,{id}\n" for id in ids)


@pytest.mark.parametrize(
    "ids", [["-1", "-2"], ["-1.0"], ["-999"], ["\N{MINUS SIGN}1"], ["NA"], ["null", "-1"]]
)
def test_nobody_is_dropped_and_counted(read_text, ids):
    contacts = read_text(partners(*ids))
    report = contacts.report
    assert (contacts.people["id"].to_list(), report.nobody) == (["1", "2"], len(ids))
    assert (report.rows, report.self_contacts) == (1 + len(ids), 0)
    assert "nobody (--nobody) to none" in report.warnings[0]
    told = read_text(partners(*ids), **report.guesses)
    assert (told.rows.equals(contacts.rows), told.report.warnings) == (True, ())


def test_other_negative_ids_make_them_all_people(read_text):
    assert read_text(partners("-1", "-37")).people.height == 4


def test_nobody_is_stated_or_undone(read_text):
    text = partners("0", "0.0", "-1")
    assert read_text(text, nobody="0").people["id"].to_list() == ["-1", "1", "2"]
    assert read_text(partners("-1"), nobody="none").people.height == 3
    assert "no effect" in read_text(text, nobody="77").report.warnings[-1]
    with pytest.raises(InputError, match="Every row"):
        read_text(text, nobody="1")


def test_an_error_cell_is_not_nobody(read_text):
    with pytest.raises(InputError, match=r"Line 3 .* '#REF!' in place of a person"):
        read_text(partners("#REF!"))


@pytest.mark.parametrize(
    ("where", "times"),
    [
        ("RSSI (dBm) >= -80.5", [0, 20]),
        ("rssi (dbm)>-80.5", [0]),
        ("column 4 = -90.0", [40]),
        ('"RSSI (dBm)" < -70 and t <= 20', [20]),
        ("place == hall", [0]),
        ("place != 'bed and bath'", [0, 40]),
    ],
)
def test_where_keeps_rows(read_text, triples, where, times):
    contacts = read_text(SCANS, where=where)
    assert [row[0] for row in triples(contacts)] == times
    assert (contacts.report.rows, contacts.report.filtered) == (3, 3 - len(times))


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("power > 3", "no column 'power'.*column 1 to column 5"),
        ("t", "such as rssi >= -80"),
        ("0 < t < 40", "such as rssi >= -80"),
        ("t > 0 or t < 9", "such as rssi >= -80"),
        ("t > len('ab')", "needs a number"),
        ("t > 40", "No row .* is left"),
    ],
)
def test_where_is_only_a_comparison(read_text, where, message):
    with pytest.raises(InputError, match=message):
        read_text(SCANS, where=where)


def test_where_reports_what_it_cannot_compare_and_hides_no_damage(read_text):
    contacts = read_text(SCANS + "60,1,2,NA,hall\n", where="column 4 < 0")
    assert "no number to compare in 1 row" in contacts.report.warnings[0]
    with pytest.raises(InputError, match=r"Line 5 .* 2 fields"):
        read_text(SCANS + "60,1\n", where="column 4 < 0")


def test_where_finds_its_column_in_each_file(file_of):
    files = [
        file_of("t,i,j,dist\n0,a,b,1\n", "a.csv"),
        file_of("dist,t,i,j\n5,20,a,c\n1,40,a,d\n", "b.csv"),
    ]
    assert sc.read_contacts(files, where="dist < 2").people["id"].to_list() == ["a", "b", "d"]
