"""Rows that are not simply a time and two people, and files that hold no such rows."""

import io
import re
import zipfile
from datetime import datetime
from itertools import combinations
from pathlib import Path
from zoneinfo import ZoneInfo

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spancores as sc
from packing import workbook
from spancores import InputError, limits
from spancores.formats import unpacking
from spancores.formats.writing import contacts_table, table_bytes
from spancores.reading.options import ReadOptions
from spancores.reading.reader import read
from spancores.record.durations import parse_duration

KINDS = Path(__file__).parent / "kinds"


def kind(names, people=None, **options):
    return read([KINDS / name for name in names.split()], people, ReadOptions(**options))


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return packed.getvalue()


def counts(contacts, window="5m"):
    graph = contacts.cut(parse_duration(window))
    return graph.n_people, graph.n_windows, graph.n_edges


@pytest.mark.parametrize(
    ("names", "columns", "unit", "window", "expected"),
    [
        ("person-place-time.csv", "time,person,place", None, "5m", (4, 2, 4)),
        ("attendance.csv", "place,-,time,person", None, "1d", (4, 3, 7)),
        ("species-and-site.csv", "person,time,place", None, "5m", (5, 9, 12)),
        ("per-logger/1.dat per-logger/2.dat", "j,time,end", None, "5m", (3, 11, 8)),
        ("per-logger/2.dat", "j,time,end", None, "5m", (3, 11, 5)),
        ("per-logger/node-5", "j,-,-,-,time", "20s", "5m", (3, 2, 4)),
        ("two-part-ids.csv", "i,i,j,j,duration,date,hour", None, "1h", (6, 26, 8)),
        ("date-beside-minutes.txt", "-,-,i,j,time", "min", "5m", (4, 5, 6)),
        ("group-lists.csv", "time,members", None, "5m", (4, 3, 10)),
        ("several-recipients.csv", "time,i,-,members", None, "5m", (5, 9, 14)),
        ("members-in-columns.csv", "date,time,-" + ",members" * 4, None, "5m", (5, 6, 17)),
        ("tau-duration.csv", "time,i,j,duration", "20s", "5m", (4, 6, 13)),
        ("greek-tau.csv", "time,i,j,duration", "20s", "5m", (5, 9, 25)),
        ("t-and-e.csv", "i,j,time,end", None, "5m", (5, 9, 25)),
    ],
)
def test_the_first_offer_is_the_right_reading(names, columns, unit, window, expected):
    for options in ({}, {"unit": unit})[: 2 if unit else 1]:
        with pytest.raises(InputError, match=rf"--columns\) to {columns} for {expected[0]} people"):
            kind(names, **options)
    contacts = kind(names, columns=columns, unit=unit)
    assert (counts(contacts, window), contacts.report.warnings) == (expected, ())


@pytest.mark.parametrize(
    ("name", "expected", "attributes", "ignored"),
    [
        ("am-pm-evening.txt", (4, 164, 9), [], ()),
        ("day-month-year.csv", (4, 8641, 7), [], ()),
        ("split-clock-prefixed.csv", (3, 353, 8), [], ()),
        ("split-clock-worded.csv", (3, 353, 8), [], ()),
        ("contacts-and-people.zip", (6, 2, 7), ["female"], ()),
        ("x-y-as-attributes.txt", (4, 2, 5), [], ("ActorPosX", "ActorPosY")),
        ("class-ci-cj.csv", (4, 2, 5), ["class"], ()),
        ("true-seconds.csv", (4, 3, 6), [], ()),
        ("up-down.txt", (4, 4, 7), [], ("column 2",)),
    ],
)
def test_these_need_no_options(name, expected, attributes, ignored):
    guessed = kind(name)
    for contacts in (guessed, kind(name, **guessed.report.guesses)):
        assert (counts(contacts), contacts.people.columns[1:]) == (expected, attributes)
        assert (contacts.report.ignored, contacts.report.warnings) == (ignored, ())


@pytest.mark.parametrize(
    ("name", "message"),
    [
        (
            "dynetx-single-steps.txt",
            "DyNetx writes no - for a contact of one step.*write_snapshots",
        ),
        ("pajek-times.net", "Pajek.*CSV"),
        ("binary.mat", "MATLAB.*CSV"),
        ("binary.dta", "Stata.*CSV"),
        ("badge-scans.jsonl", "nested JSON.*CSV"),
        ("times-as-columns.csv", "a column for each time.*CSV"),
        ("timed-weights-numbers.csv", r"Gephi's lists of \[time, value\].*CSV"),
        ("Source,Target,2021,2022,2023\n1,2,0,3,1\n2,3,1,0,4\n", "a column for each time"),
        ("a,b,week1,week2,week3\nAl,Bo,0,3,1\nBo,Cy,1,0,4\n", "a column for each time"),
        ('Source,Target,kraft\na,b,"<[300, 900]; [600, 950]>"\n', "Gephi's lists"),
    ],
)
def test_other_formats_are_named(read_text, name, message):
    with pytest.raises(InputError, match=message) as refusal:
        read_text(name if "\n" in name else (KINDS / name).read_bytes())
    assert "--columns" not in str(refusal.value)


@pytest.mark.parametrize(
    ("names", "cells", "start", "end"),
    [
        ("Jahr,Monat,Tag,Stunde,Minute", "2024,3,18,14,5", "14:05", None),
        ("day,month,year,time", "18,Mar,24,14:05", "14:05", None),
        ("year,month,day", "2024.0,3.0,18.0", "00:00", None),
        ("date,time,second", "2024-03-18,14:05,20", "14:05:20", None),
        ("date,hour,minute,am/pm", "2024-03-18,12,5,a.m.", "00:05", None),
        ("date,時間帯,time", "2024-03-18,午後,2:05", "14:05", None),
        ("date,time,session", "2024-03-18,14:05,PM", "14:05", None),
        ("date,start_hr,start_min,end_hr,end_min", "2024-03-18,8,5,9,0", "08:05", "09:00"),
        ("date,start,x1,end,x2", "2024-03-18,11:50,AM,1:10,PM", "11:50", "13:10"),
        ("date,start,end,one,two", "2024-03-18,11:50,1:10,AM,PM", "11:50", "13:10"),
        ("date,start,half,end", "2024-03-18,11:50,AM,1:10", "11:50", "13:10"),
        ("start,hour,minute,year,month", "2024-03-18 14:05,14,5,2024,3", "14:05", None),
    ],
)
def test_a_time_in_parts(read_text, triples, names, cells, start, end):
    text = f"i,j,{names}\na,b,{cells}\n"
    times = [datetime.fromisoformat(f"2024-03-18 {t}Z").timestamp() for t in (start, end) if t]
    contacts = read_text(text)
    assert triples(contacts) == [(times[0], "a", "b", *times[1:])]
    assert triples(read_text(text, **contacts.report.guesses)) == triples(contacts)


def test_a_part_that_cannot_be_is_a_bad_line(read_text):
    for row, shown in (("2024,2,30,8,0", "2024-2-30"), ("2024,2,3,8,61", "8, 61")):
        with pytest.raises(InputError, match=f"Line 2 .*{shown}"):
            read_text(
                f"2024,2,1,8,0,a,b\n{row},a,b\n2024,2,4,8,0,a,b\n",
                columns="year,month,day,hour,minute,i,j",
            )


def test_days_and_months_with_no_year_keep_their_distance(read_text):
    contacts = read_text("day,month,time,i,j\n30,4,9:00,a,b\n1,5,9:00,a,b\n")
    assert counts(contacts, "1d") == (2, 2, 2)
    assert "no year" in contacts.report.warnings[0]


@pytest.mark.parametrize("word", ["year", "hour", "Place", "person", "members", "ampm"])
def test_a_role_given_twice_is_still_an_attribute(read_text, word):
    contacts = read_text("0 20 a b 7 8\n", columns=f"time,end,i,j,{word},{word}")
    assert contacts.people[word].to_list() == ["7", "8"]


@pytest.mark.parametrize(
    ("zone", "day", "starts"),
    [("America/Santiago", "2024-09-08", 1), ("America/Havana", "2024-11-03", 0)],
)
def test_a_plain_date_starts_its_day_whatever_becomes_of_midnight(read_text, zone, day, starts):
    contacts = read_text(f"date,i,j\n2024-09-07,a,b\n{day},a,b\n", zone=zone)
    moment = datetime.fromisoformat(day).replace(hour=starts, tzinfo=ZoneInfo(zone))
    assert contacts.rows["time"][1] == moment.timestamp() * 1e6


@pytest.mark.parametrize(
    ("text", "columns", "trio"),
    [
        ("time,members\n0,a b c\n20,a b\n", "time,members", "abc"),
        ("0,1 2 3\n20,1 2", "time,members", "123"),
        ("0,a;b;c;a\n20,a;b\n", "time,members", "abc"),
        ('t,who,n\n0,"a, b c",3\n20,"a,b",2\n', "time,members", "abc"),
        ("0 a b c\n20 a b\n", "time,members", "abc"),
        ("t,m1,m2,m3\n0,a,b,c\n20,a,b\n", "time,members,members,members", "abc"),
        ("0,a,b,c\n20,a,NA,b\n", "time,members,members,members", "abc"),
        ("""t,who\n0,"['a', 'b', 'c']"\n20,"['a', 'b']"\n""", "time,members", "abc"),
        ('{"t": 0, "who": [1, 2, 3]}\n{"t": 20, "who": [1, 2]}\n', "time,members", "123"),
        ("t,who\n0,Al B;Bo C;Cy\n20,Al B; Bo C\n", "time,members", ["Al B", "Bo C", "Cy"]),
    ],
)
def test_forms_of_a_list_of_members(read_text, triples, text, columns, trio):
    contacts = read_text(text, columns=columns)
    assert triples(contacts) == [*((0, *pair) for pair in combinations(trio, 2)), (20, *trio[:2])]
    assert (contacts.report.rows, contacts.report.from_groups) == (2, True)


@settings(max_examples=20)
@given(st.lists(st.lists(st.sampled_from("abcde"), max_size=6), max_size=8), st.booleans())
def test_members_pair_up_as_a_loop_would_pair_them(groups, has_i):
    groups = [["a", "b"], *groups]
    frame = pl.DataFrame({"t": range(len(groups)), "i": "z", "who": groups})
    contacts = read(frame, None, ReadOptions(columns=f"window,{'i' if has_i else '-'},members"))
    expected = {
        (n, *pair)
        for n, group in enumerate(map(sorted, map(set, groups)))
        for pair in ([(id, "z") for id in group] if has_i else combinations(group, 2))
    }
    assert set(contacts.cut(1).edges.rows()) == expected
    assert contacts.rows.height == len(expected)
    assert contacts.report.nobody == sum(len(set(group)) < 2 - has_i for group in groups)


def test_groups_that_make_too_many_contacts_are_refused_by_the_largest(read_text, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 12)
    monkeypatch.setattr(unpacking, "BLOCK_BYTES", 16)
    with pytest.raises(InputError, match=r"Line 2 .* lists 5 people.* make 14 contacts"):
        read_text("0,a b c\n20,a b c d e\n40,a b\n", columns="time,members")


def test_visits_keep_everyone_and_read_back_once_written(read_text):
    text = (
        "t,who,room,door\n0,1,1,in\n20,2,1,in\n40,3,2,in\n400,1,1,out\n700,2,1,out\n700,3,2,out\n"
    )
    contacts = read_text(text, columns="time,person,place,switch")
    written = table_bytes(contacts_table(contacts), "csv")
    for visits in (contacts, read_text(written, columns="time,end,person,place")):
        graph = visits.cut(parse_duration("5m"))
        assert (graph.n_people, graph.edges.rows()) == (3, [(0, "1", "2"), (1, "1", "2")])


@pytest.mark.parametrize(("place", "fault"), [("", "has no place"), ("NA", "in place of a place")])
def test_an_unknown_place_is_not_a_common_one(read_text, place, fault):
    with pytest.raises(InputError, match=f"Line 3 .*{fault}"):
        read_text(f"t,who,room\n0,a,lab\n0,b,{place}\n", columns="time,person,place")


@pytest.mark.parametrize(
    ("name", "partner", "owner"),
    [("tag_05.log.txt", "7", "5"), ("5.csv", "007", "005"), ("J.Doe.csv", "Ann", "J.Doe")],
)
def test_the_owner_is_in_the_name_of_the_file(file_of, triples, name, partner, owner):
    packed = zipped({f"day 1/{name}": f"20,{partner}\n"})
    for path in (file_of(f"20,{partner}\n", name), file_of(packed, "all 3.zip")):
        assert triples(sc.read_contacts(path, columns="time,j")) == [(20, owner, partner)]


def test_a_name_with_two_numbers_has_no_owner(file_of):
    with pytest.raises(InputError, match="does not say whose contacts"):
        sc.read_contacts(file_of("20,7\n", "day1_tag5.csv"), columns="time,j")


def test_the_ids_of_a_people_file_are_those_that_hold_the_contacts(read_text):
    contacts = kind("index-and-id/edges.csv", KINDS / "index-and-id/nodes.csv")
    assert contacts.people.drop("id").to_dict(as_series=False) == {"female": [*"010101"]}
    assert contacts.report.warnings == ()
    both = read_text("t,i,j\n20,0,1\n", "index,id,sex\n0,1,F\n1,0,M\n")
    assert both.people["sex"].to_list() == ["M", "F"]
    assert "both 'id' and 'index' hold ids" in both.report.warnings[0]


def test_the_people_file_of_an_archive_is_named_and_gives_way_to_another():
    assert "nodes.csv in contacts-and-people.zip" in str(kind("contacts-and-people.zip").report)
    own = pl.DataFrame({"id": range(6), "team": "red"})
    assert kind("contacts-and-people.zip", own).people.columns == ["id", "team"]


def test_contacts_that_differ_a_little_from_the_others_are_no_people_file(file_of):
    one, other = (
        "300 1 2 7 x\n300 1 3 9 y\n300 2 3 7 x\n",
        "700 1 2 7 4\n720 1 3 9 4\n740 2 1 7 4\n",
    )
    archive = file_of(zipped({"one": one, "other": other}))
    assert sc.read_contacts(archive, columns="time,i,j").rows.height == 6


def test_a_choice_of_sheets_lists_them_all(read_text):
    rows = [["t", "i", "j"], [20, 1, 2], [40, 2, 3]]
    sheets = dict.fromkeys(["Mon", "Tue", "Wed", "Thu", "Pupils"], rows) | {"Notes": [["none"]]}
    with pytest.raises(InputError, match=re.escape(", ".join(map(repr, sheets)))):
        read_text(workbook(**sheets))


@pytest.mark.parametrize("name", ["^a.*$", "*", "^.*$"])
def test_a_name_is_never_a_pattern(read_text, name):
    contacts = pl.DataFrame({"t": [20], "i": ["a"], "j": ["b"], "x": ["1"], "y": ["2"]})
    people = pl.DataFrame({"id": ["a", "b"], name: ["1", None], "also": ["3", "4"]})
    beside = ReadOptions(columns=f"time,i,j,{name},{name}")
    expected = {"id": ["a", "b"], name: ["1", "2"], "also": ["3", "4"]}
    for listing in (people, f"id,{name},also\na,1,3\nb,,4\n"):
        found = (
            read(contacts, listing, beside)
            if listing is people
            else read_text("20,a,b,1,2\n", listing, columns=beside.columns)
        )
        assert found.people.to_dict(as_series=False) == expected
    assert read_text("20,a,b,1,2\n", "a,1\nb,2\n", columns=beside.columns).people.width == 2
    named = pl.DataFrame({"t": [20], "i": ["a"], "j": ["b"], name: ["=x"]})
    for format in ("csv", "json", "xlsx", "parquet"):
        assert read_text(table_bytes(named, format)).report.ignored == (name,)
    assert read(named, None, ReadOptions(where=f"{name} != y")).rows.height == 1
