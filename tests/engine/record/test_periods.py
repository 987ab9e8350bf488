import pytest

from spancores import InputError
from spancores.record.durations import DAY, HOUR, MINUTE
from spancores.record.periods import Period, parse_periods

BREAK = Period("Break", 9 * HOUR + 45 * MINUTE, 10 * HOUR + 15 * MINUTE)
LUNCH = Period("Lunch", 12 * HOUR, 14 * HOUR)


@pytest.mark.parametrize(
    "text",
    [
        "Break 09:45-10:15, Lunch 12:00-14:00",
        "Break 9:45 – 10:15; Lunch 12:00—14:00;",
        "Break: 9.45 to 10.15\r\n  Lunch=12-14\n",
        "Break 9h45-10h15,Lunch\t12h-14h",
    ],
)
def test_dashes_separators_and_times_may_be_written_many_ways(text):
    assert parse_periods(text) == [BREAK, LUNCH]


def test_a_name_may_hold_digits_and_a_period_may_end_at_midnight():
    assert parse_periods("Shift 2 16:00-24:00") == [Period("Shift 2", 16 * HOUR, DAY)]


def test_blank_text_has_no_periods():
    assert parse_periods(" \n") == []


@pytest.mark.parametrize(
    "text",
    [
        "Lunch",
        "12:00-14:00",
        "Lunch 12:00",
        "Lunch 12:60-14:00",
        "Lunch 12:00-24:01",
        "Lunch 112:00-14:00",
        "Lunch 11:00:05-14:00",
        "Lunch 1:5-14:00",
        "Break 10:00-10:30 Lunch 12:00-14:00",
    ],
)
def test_anything_else_is_refused_with_an_example(text):
    with pytest.raises(InputError, match="such as Lunch 12:00-14:00"):
        parse_periods(text)


@pytest.mark.parametrize("text", ["Lunch 14:00-12:00", "Lunch 12:00-12:00"])
def test_a_period_must_end_after_it_starts(text):
    with pytest.raises(InputError, match="end after it starts"):
        parse_periods(text)
