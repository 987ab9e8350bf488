from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spancores.record.clock import Clock, Timeline
from spancores.record.durations import DAY, HOUR, MILLISECOND, MINUTE, SECOND

PARIS = Clock("dated", "Europe/Paris")


def at(text, clock=PARIS):
    return (
        int(datetime.fromisoformat(text).replace(tzinfo=ZoneInfo(clock.zone)).timestamp()) * SECOND
    )


def test_stamps_are_datetimes_only_on_a_dated_clock():
    assert Clock("daily").stamps(np.array([25 * HOUR]))[0] == timedelta(hours=25)
    stamp = PARIS.stamps(np.array([at("2009-10-01 08:40")]))[0]
    assert stamp.isoformat() == "2009-10-01T08:40:00+02:00"


def test_labels():
    assert PARIS.label(at("2009-10-01 00:40:20")) == "Thu 1 Oct 2009 00:40:20"
    assert Clock().label(DAY + 20 * SECOND) == "Day 2 00:00:20"
    timeline = Timeline(PARIS, at("2009-10-01 23:50"), 5 * MINUTE)
    assert timeline.interval_label(0, 1) == "23:50–00:00"
    assert timeline.interval_label(1, 2) == "Thu 1 Oct 23:55 – Fri 2 Oct 00:05"
    assert Timeline(Clock(), 0, 20 * SECOND).time_label(1) == "00:00:20"
    assert Timeline(Clock(), 0, 250 * MILLISECOND).time_label(1) == "00:00:00.250"
    assert Timeline(Clock(), 0, DAY).interval_label(0, 2) == "Day 1 – Day 3"


@pytest.mark.parametrize("clock", [PARIS, Clock("dated", "Asia/Kathmandu"), Clock("dated")])
def test_windows_count_from_local_midnight(clock):
    timeline = Timeline.starting_at(clock, at("2024-03-18 00:20", clock), 7 * MINUTE)
    assert timeline.label(0) == "Mon 18 Mar 00:14"


@pytest.mark.parametrize(
    ("zone", "day", "first_hours", "length"),
    [
        ("Europe/Paris", "2024-03-31", ["00:00", "01:00", "03:00", "04:00"], 23),
        ("Europe/Paris", "2024-10-27", ["00:00", "01:00", "02:00 CEST", "02:00 CET"], 25),
        ("America/Sao_Paulo", "2018-11-04", ["01:00", "02:00", "03:00", "04:00"], 23),
        ("America/Havana", "2024-11-03", ["00:00 CDT", "00:00 CST", "01:00", "02:00"], 25),
    ],
)
def test_a_day_on_which_the_clocks_change(zone, day, first_hours, length):
    clock = Clock("dated", zone)
    timeline = Timeline(clock, clock.midnight(at(f"{day} 12:00", clock)), HOUR)
    assert [timeline.time_label(window) for window in range(4)] == first_hours
    assert timeline.days(np.arange(length + 1)).tolist() == [1] * length + [2]


@pytest.mark.parametrize(
    ("zone", "start", "label"),
    [
        ("Europe/Paris", "2024-10-27 02:30", "02:30 CEST–02:15 CET"),
        ("America/Santiago", "2024-04-06 23:30", "23:30 UTC-03–23:15 UTC-04"),
        ("Europe/Moscow", "2014-10-26 01:30", "01:30 UTC+04–01:15 UTC+03"),
    ],
)
def test_the_two_passes_of_a_repeated_hour_are_told_apart(zone, start, label):
    clock = Clock("dated", zone)
    assert Timeline(clock, at(start, clock), 15 * MINUTE).interval_label(0, 2) == label


@given(
    st.sampled_from(["Europe/Paris", "America/Santiago", "America/Havana", "Australia/Lord_Howe"]),
    st.sampled_from(["03-10", "03-31", "04-07", "09-08", "10-06", "10-27", "11-03"]),
    st.integers(-50, 30),
    st.sampled_from([1, 2, 7]),
    st.sampled_from([0, 0.5, 2.5, 23.5, 30]),
)
def test_windows_of_whole_days_follow_the_calendar(zone, date, hours, days, shift):
    clock = Clock("dated", zone)
    first = at(f"2024-{date}", clock) + hours * HOUR
    timeline = Timeline.starting_at(clock, first, days * DAY, int(shift * HOUR))
    laid = datetime.combine(clock.moment(first), datetime.min.time()) + timedelta(hours=shift)
    starts = [at(str(laid + timedelta(days=days * n)), clock) for n in range(-3, 300 // days)]
    starts = np.array(starts[sum(start <= first for start in starts) - 1 :])
    windows = np.arange(len(starts))

    assert timeline.times(windows).tolist() == list(map(timeline.time, windows)) == list(starts)
    assert timeline.windows_at(starts).tolist() == list(windows)
    assert timeline.windows_at(starts - 1).tolist() == list(windows - 1)
    assert timeline.position((starts[2] + starts[3]) // 2) == 2.5


def test_windows_of_whole_days_are_named_by_their_dates_unless_shifted():
    first = at("2024-10-25 12:00")
    assert Timeline.starting_at(PARIS, first, DAY).interval_label(4, 6) == (
        "Tue 29 Oct 2024 – Thu 31 Oct 2024"
    )
    assert Timeline.starting_at(PARIS, first, DAY, 6 * HOUR).interval_label(1, 1) == (
        "Sat 26 Oct 06:00 – Sun 27 Oct 06:00"
    )


def test_days_of_an_undated_clock_count_from_its_zero():
    timeline = Timeline.starting_at(Clock("daily"), DAY + 23 * HOUR, HOUR)
    assert timeline.days(np.array([0, 1, 49])).tolist() == [2, 3, 5]
    assert timeline.label(0) == "Day 2 23:00"
