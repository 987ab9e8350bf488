import io
import zipfile
from datetime import datetime, time, timedelta

import pytest

from packing import workbook, zipped
from spancores import InputError, read_contacts

ROWS = [(20, "Zoé", "Noël"), (40, "Zoé", "007")]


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


def test_hidden_sheets_are_passed_over_unless_named(read_text, triples):
    old = [(60, "x", "y"), (80, "x", "y")]
    content = workbook(hidden=["Old contacts"], **{"Old contacts": old, "Data": ROWS})
    assert triples(read_text(content)) == ROWS
    assert triples(read_text(content, sheet="Old contacts")) == old


@pytest.mark.parametrize(("hidden", "value"), [("Old people", "shown"), ("People", "hidden")])
def test_hidden_sheets_of_people(read_text, hidden, value):
    sheets = {
        hidden: [["id", "class"], ["Zoé", "hidden"]],
        "A": [["id", "class"], ["Zoé", "shown"]],
    }
    contacts = read_text(workbook(Data=ROWS), workbook(hidden=[hidden], **sheets))
    assert contacts.people["class"].drop_nulls().to_list() == [value]


@pytest.mark.parametrize("date_1904", [False, True])
def test_dates_and_lengths_in_either_date_system(read_text, triples, date_1904):
    lengths = [timedelta(days=days, seconds=20.5) for days in (0, 1, 31, 59, 60, 400, 2000)]
    start = datetime(2024, 3, 18, 8)
    rows = [["time", "i", "j", "duration"], *([start, "a", "b", length] for length in lengths)]
    people = [["id", "born"], ["a", datetime(1935, 5, 6)]]
    contacts = read_text(*(workbook(date_1904=date_1904, A=sheet) for sheet in (rows, people)))
    first = 1_710_748_800
    assert triples(contacts) == [(first, "a", "b", first + n.total_seconds()) for n in lengths]
    assert contacts.people["born"][0].startswith("1935-05-06")

    rows = [["time", "i", "j"], [time(8), "a", "b"], [timedelta(days=40), "a", "b"]]
    contacts = read_text(workbook(date_1904=date_1904, A=rows))
    assert triples(contacts) == [(28_800, "a", "b"), (40 * 86_400, "a", "b")]
    assert contacts.clock.kind == "daily"


@pytest.mark.parametrize("error", [b"#DIV/0!", b"#SPILL!"])
def test_an_error_cell_spoils_only_itself(read_text, triples, error):
    content = workbook(Data=[*ROWS, (60, "Zoé", "=1/0")], Notes=[["=1/0"]])
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sound, faulty = b"><f>1/0</f><v>0<", b' t="e"><f>1/0</f><v>%s<' % error
    assert sum(sound in xml for xml in parts.values()) == 2
    content = zipped(**{name: xml.replace(sound, faulty) for name, xml in parts.items()})
    with pytest.raises(InputError, match=r"Row 3 of contacts\.txt"):
        read_text(content)
    assert triples(read_text(content, skip_bad_lines=True)) == ROWS
