from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest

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
        ("Europe/Paris", "2024-10-27", ["00:00", "01:00", "02:00", "02:00"], 25),
        ("America/Sao_Paulo", "2018-11-04", ["01:00", "02:00", "03:00", "04:00"], 23),
        ("America/Havana", "2024-11-03", ["00:00", "00:00", "01:00", "02:00"], 25),
    ],
)
def test_a_day_on_which_the_clocks_change(zone, day, first_hours, length):
    clock = Clock("dated", zone)
    timeline = Timeline(clock, clock.midnight(at(f"{day} 12:00", clock)), HOUR)
    assert [timeline.time_label(window) for window in range(4)] == first_hours
    assert timeline.days(np.arange(length + 1)).tolist() == [1] * length + [2]


def test_days_of_an_undated_clock_count_from_its_zero():
    timeline = Timeline.starting_at(Clock("daily"), DAY + 23 * HOUR, HOUR)
    assert timeline.days(np.array([0, 1, 49])).tolist() == [2, 3, 5]
    assert timeline.label(0) == "Day 2 23:00"
