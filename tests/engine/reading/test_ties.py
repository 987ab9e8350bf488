"""Starts and stops in rows of their own, ties with no end, sets of times, and outlying ends."""

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spancores as sc
from spancores import InputError
from spancores.reading.options import ReadOptions
from spancores.reading.reader import read

TIES = [(0, "a", "b", 60), (20, "b", "c", 40), (80, "a", "b", 100)]


def switched(start, stop):
    rows = sorted(
        [(t, i, j, start) for t, i, j, _ in TIES] + [(e, j, i, stop) for _, i, j, e in TIES]
    )
    return "t,i,j,what\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("words", ["up down", "+ -", "Connect DISCONNECT", "start end", "1 -1"])
def test_words_for_start_and_stop_are_known(read_text, triples, words):
    contacts = read_text(switched(*words.split()))
    assert (triples(contacts), contacts.report.rows, contacts.report.warnings) == (TIES, 6, ())


@pytest.mark.parametrize("words", ["1 0", "0 2", "an aus"])
def test_any_two_words_do_if_the_role_is_given(read_text, triples, words):
    assert triples(read_text(switched(*words.split()), columns="time,i,j,switch")) == TIES


def test_signs_that_do_not_take_turns_are_no_switch(read_text):
    contacts = read_text("t,i,j,sign\n0,a,b,+\n20,a,b,+\n40,a,c,-\n60,a,c,-\n80,a,b,-\n")
    assert (contacts.report.guesses["columns"], contacts.report.warnings) == ("time,i,j,-", ())


def test_a_third_word_is_a_bad_line(read_text):
    with pytest.raises(InputError, match=r"Line 8 .* 'lost', which is neither"):
        read_text(switched("up", "down") + "120,a,b,lost\n", columns="time,i,j,switch")


def test_both_people_may_log_a_tie(read_text, triples):
    contacts = read_text("0 a b up\n20 b a up\n60 a b down\n80 b a down\n")
    assert triples(contacts) == [(0, "a", "b", 60), (20, "b", "a", 80)]


def test_rows_with_no_effect_are_counted_and_make_no_people(read_text, triples):
    text = "0 c d down 2B 2B\n20 e a up 3C 1A\n40 e a up 3C 1A\n60 e a down 3C 1A\n"
    contacts = read_text(text, columns="time,i,j,switch,class,class")
    assert triples(contacts) == [(20, "e", "a", 60)]
    assert contacts.people.rows() == [("a", "1A"), ("e", "3C")]
    assert contacts.report.warnings[0].startswith("2 rows")


@settings(max_examples=25)
@given(st.lists(st.tuples(st.sampled_from(["ab", "ac", "bc"]), st.booleans()), max_size=12))
def test_pairing_follows_each_pair_through_time(changes):
    rows = [(20 * n, *pair, up) for n, (pair, up) in enumerate([("ab", True), *changes])]
    since, expected = {}, set()
    for time, i, j, up in rows:
        if up:
            since.setdefault((i, j), time)
        elif (i, j) in since:
            expected |= {(t, i, j) for t in range(since.pop((i, j)), time, 20)}
    end = rows[-1][0] + 20 * (rows[-1][0] in since.values())
    expected |= {(t, *pair) for pair, start in since.items() for t in range(start, end, 20)}
    frame = pl.DataFrame(rows[::-1], ["t", "i", "j", "up"], orient="row")
    edges = read(frame, None, ReadOptions(columns="time,i,j,switch")).cut(20_000_000).edges
    assert {(20 * window, i, j) for window, i, j in edges.rows()} == expected


@pytest.mark.parametrize("gap", ["", "NA", "Inf", "infinity", "NaT"])
@pytest.mark.parametrize("name", ["end", "duration"])
def test_a_tie_with_no_end_lasts_or_is_dropped(read_text, triples, gap, name):
    text = f"i,j,start,{name}\na,b,0,100\nb,c,20,{gap}\n"
    assert triples(read_text(text))[1] == (20, "b", "c", 100)
    dropped = read_text(text, no_end="drop")
    assert (dropped.people["id"].to_list(), len(dropped.report.warnings)) == (["a", "b"], 1)
    assert read_text(text, skip_bad_lines=True).report.skipped_lines == 1
    assert read_text(text, skip_bad_lines=True, no_end="last").rows.height == 2


def test_an_end_that_is_mistyped_is_not_a_missing_one(read_text):
    with pytest.raises(InputError, match=r"Line 3 .* the end '1O0'"):
        read_text("i,j,start,end\na,b,0,100\nb,c,20,1O0\n")


def test_a_timeset_holds_intervals_or_moments(read_text, triples):
    head = "Source,Target,Id,timeset\n"
    intervals = 'a,b,0,"<[0.0, 60.0]; [80.0, Infinity)>"\nb,c,1,"<(20.0, 100.0]>"\n'
    assert triples(read_text(head + intervals)) == [*TIES[::2], (20, "b", "c", 100)]
    moments = 'a,b,0,"<[0.0, 60.0]>"\nb,c,1,"<[20.0]>"\n'
    assert triples(read_text(head + moments)) == [(0, "a", "b"), (60, "a", "b"), (20, "b", "c")]
    with pytest.raises(InputError, match=r"Line 4 .* 'empty'"):
        read_text(head + intervals + "a,c,2,<empty>\n")


def test_timesets_of_dates_in_several_files(file_of):
    cell = '"<[2024-03-{0}T08:00:00.000Z, 2024-03-{0}T08:10:00.000Z]>"'
    one = file_of(f"Source,Target,Time Interval\na,b,{cell.format(18)}\n", "one.csv")
    other = file_of(f"Time Interval,Source,Target\n{cell.format(19)},a,c\n", "other.csv")
    assert sc.read_contacts([one, other]).to_graph().edges["window"].to_list() == [0, 1, 288, 289]


def test_a_role_given_twice_names_an_attribute(read_text):
    people = read_text("20 1 2 x y\n", columns="time,i,j,Switch,Switch").people
    assert people["Switch"].to_list() == ["x", "y"]


@pytest.mark.parametrize(
    ("duration", "warning"),
    [
        (40 * 86_400, "Line 2 of contacts.txt ends 30 days after the rest"),
        (2 * 86_400, "Line 2 of contacts.txt lasts 2 days where the rest last up to 10 minutes"),
        (7200, None),
    ],
)
def test_a_far_outlying_duration_is_warned_of(read_text, duration, warning):
    rest = "".join(f"{day * 86_400},a,c,{60 * day}\n" for day in range(1, 11))
    found = read_text(f"t,i,j,duration\n0,a,b,{duration}\n{rest}").report.warnings
    assert [warning in text for text in found] == [True] * bool(warning)
