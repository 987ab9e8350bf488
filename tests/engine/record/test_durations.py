from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spancores import InputError
from spancores.record.durations import (
    DAY,
    MILLISECOND,
    SECOND,
    format_duration,
    parse_duration,
    parse_optional_duration,
)


@pytest.mark.parametrize(
    "value",
    ["90s", " 1M 30 S", "1.5 minutes", "0.025h", "90000ms", 90, 90.0, timedelta(seconds=90)],
)
def test_spellings_of_one_length(value):
    assert parse_duration(value) == 90 * SECOND


@pytest.mark.parametrize(
    "value",
    ["", "5", "m", "-5m", "5 months", "5m x", "0s", 0, -1, float("nan"), float("inf"), "9999w"],
)
def test_what_is_no_usable_length_is_refused_by_name(value):
    with pytest.raises(InputError, match="The window "):
        parse_duration(value, "window")


@pytest.mark.parametrize("parse", [parse_duration, parse_optional_duration])
def test_another_kind_of_object_is_refused_by_name(parse):
    with pytest.raises(InputError, match=r"The shift must be a length of time.* but is a list"):
        parse(["5m"], "shift")


@given(st.integers(1, 400 * DAY // MILLISECOND), st.sampled_from([1, 1000, 60_000]))
def test_a_formatted_length_reads_back(milliseconds, grain):
    length = max(milliseconds - milliseconds % grain, grain) * MILLISECOND
    assert parse_duration(format_duration(length)) == length
