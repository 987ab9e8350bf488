"""Names that overrule values, signs of a wrong guess, and the advice in a refusal."""

import re

import numpy as np
import pytest

from spancores import InputError
from spancores.formats import unpacking


def record(header, template, rows=1200, people=40):
    """Simulated contacts in order of `step`, with two small counts and a distance in each row."""
    random = np.random.default_rng(0)
    lines = [header] if header else []
    for n in range(rows):
        i, j = np.sort(random.choice(people, 2, replace=False)) + 1
        c, d, far = *random.integers(0, 5, 2), random.integers(0, 50)
        step = 1 + n // 30
        lines.append(template.format(t=20 * step, step=step, i=i, j=j, c=c, d=d, far=far, n=n))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    "names",
    [
        "n1,n2,indid1,indid2",
        "no_contacts1,no_contacts2,indid1,indid2",
        "count_a,count_b,wer,wen",
        "age1,age2,wer,wen",
        "room_id_1,room_id_2,household_member_1,household_member_2",
    ],
)
def test_people_are_preferred_to_counts_and_things(read_text, names):
    contacts = read_text(record(f"t,{names}", "{t},{c},{d},{i},{j}"))
    assert (contacts.report.guesses["columns"], contacts.report.warnings) == ("time,-,-,i,j", ())


@pytest.mark.parametrize(
    "name", ["Id", "edge_id", "age", "room", "n_contacts", "Weight", "birth year"]
)
def test_a_name_that_says_otherwise_is_no_time_unless_the_option_says_so(read_text, name):
    text = record(f"source,target,{name}", "{i},{j},{t}", rows=60)
    with pytest.raises(InputError, match="holds times"):
        read_text(text)
    assert read_text(text, columns="i,j,time").rows.height == 60


@pytest.mark.parametrize("name", ["V3", "scan_time", "frame_id", "wann", "class_start"])
def test_other_names_may_be_times(read_text, name):
    contacts = read_text(record(f"source,target,{name}", "{i},{j},{t}", rows=90))
    assert (contacts.report.guesses["columns"], contacts.report.warnings) == ("i,j,time", ())


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (record("t,source,target", "{t},{c},{d}"), "of 1,200 rows have the same person twice"),
        (record("", "{t} {i} {j}", people=9), "1,200 rows have only 9 people"),
        (record("t,wer,wen,k1,k2", "{t},{i},{j},{j},{i}"), "'k1' and 'k2' may be the people"),
        (record("source,target,staerke", "{i},{j},{far}5"), "that it holds times"),
        (record("t,source,zimmer", "{t},p{i},z{c}", rows=12, people=5), "no id in common"),
        (
            "t,i,j,z\n" + "".join(f"{20 * n},a,b,{1 - n % 2}\n" for n in range(12)),
            "to time,i,j,switch",
        ),
        ("t,i,j,z\n0,a,b,down\n20,a,b,down\n40,a,b,up\n", "to time,i,j,switch"),
    ],
    ids=lambda value: value[:20],
)
def test_signs_of_a_wrong_guess_name_the_option(read_text, text, warning):
    report = read_text(text).report
    assert any(warning in found and "(--columns)" in found for found in report.warnings)
    assert read_text(text, **report.guesses).report.warnings == ()


@pytest.mark.parametrize(
    "header",
    [
        "step,node_label_1,node_label_2,x",
        "scan,group_member,other,x",
        "seq,Name,With,room",
        "index,tag,seen,x",
    ],
)
def test_ordinary_names_are_not_overruled(read_text, header):
    template = "17000{t:05},{i},{j},A" if "index" in header else "{step},14{i:02},14{j:02},A"
    assert read_text(record(header, template, rows=300)).report.guesses["columns"] == "time,i,j,-"


@pytest.mark.parametrize("ids", ["1{n:02},5{n:02}", "P{n},Name{n}"])
def test_a_people_file_is_known_whatever_its_ids(read_text, ids):
    with pytest.raises(InputError, match="looks like a people file"):
        read_text(record("id,name,start,sex", ids + ",{t},F", rows=20))


def test_rows_with_ids_of_their_own_are_no_people_file(read_text):
    text = record("id,t,wer,wen,class", "row{n},{t},{i},{j},1A", rows=60)
    assert read_text(text).report.guesses["columns"] == "-,time,i,j,-"


def test_numbered_groups_of_times_are_windows_unless_they_have_a_unit(read_text):
    text = record("timegroup,ID1,ID2", "{step},{i},{j}", rows=90)
    assert (read_text(text).given_windows, read_text(text, unit="min").given_windows) == (4, None)


def test_the_id_of_something_else_is_not_paired_with_a_person(read_text):
    text = record("Video id,Subject,Behavior,Modifier,t", "v{step},P{i},play,P{j},{t}", rows=90)
    assert read_text(text).report.guesses["columns"] == "-,i,-,j,time"


@pytest.mark.parametrize("header", ["time,observer,subject", "t,household1,household2"])
def test_observers_or_households_meet_if_nobody_else_could(read_text, header):
    assert read_text(record(header, "{t},{i},{j}")).report.guesses["columns"] == "time,i,j"


def test_a_family_with_named_ids_is_not_doubted(read_text):
    assert read_text(record("t,id1,id2", "{t},{i},{j}", people=4)).report.warnings == ()


@pytest.mark.parametrize(
    ("header", "template", "first"),
    [
        ("", "{step},{i},{j},{far}", "window,i,j for 40 people over 41 windows"),
        ("t,k1,k2,m1,m2", "{t},{c},{d},{i},{j}", "time,-,-,i,j for 40 people over 13 minutes"),
        ("", "{t} {i} {j} {far}", "time,i,j for 40 people"),
        ("t,room,with", "{t},{i},{j}", "time,i,j for 40 people"),
    ],
)
def test_each_suggestion_gives_what_it_says(read_text, header, template, first):
    text = record(header, template)
    with pytest.raises(InputError, match=rf"--columns\) to {first}") as refusal:
        read_text(text)
    for columns, people in re.findall(r"to (\S+) for (\d+) people", str(refusal.value)):
        assert read_text(text, columns=columns).people.height == int(people)


def test_a_suggestion_that_fails_is_not_made(read_text):
    with pytest.raises(InputError, match=r"--columns\) to time,i,j for [^,]*$"):
        read_text("20 1 2 5\n40 1 3 9\n60 2 3 7\n80 2 3 late\n")


def test_one_bad_line_does_not_silence_every_suggestion(read_text):
    with pytest.raises(InputError, match=r"to time,i,j,end for 3 people .* with skip_bad_lines"):
        read_text("t,i,j,e\n0,a,b,60\n20,a,,80\n40,b,c,100\n")


def test_a_suggestion_names_what_else_it_needs(read_text):
    with pytest.raises(InputError, match=r"10 minutes with date_order \S+ set to day-first"):
        read_text("i,j,start,minutes\na,b,03/04/2024 08:00,10\n")


def test_the_order_that_keeps_the_record_short_comes_first(read_text):
    with pytest.raises(InputError, match="month-first for 2 people over 1 day, or to day-first"):
        read_text("t,i,j\n03/04/2024,a,b\n03/05/2024,a,b\n")


def test_a_long_record_is_tried_at_its_start(read_text, monkeypatch):
    monkeypatch.setattr(unpacking, "BLOCK_BYTES", 4000)
    with pytest.raises(InputError, match=r"for the start of the record\.$"):
        read_text(record("", "{t} {i} {j} {far}"))


def test_a_people_file_with_no_header_is_suspected(read_text):
    text = "".join(f"{1400 + n}\t{n % 5 + 1}A\t{'MF'[n % 2]}\n" for n in range(100))
    assert "give this file as people" in " ".join(read_text(text).report.warnings)
