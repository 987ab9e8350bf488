from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from spancores import InputError
from spancores.record.clock import Clock, Timeline
from spancores.record.durations import HOUR, MINUTE, SECOND
from spancores.record.opening_hours import parse_opening_hours

PARIS = Clock("dated", "Europe/Paris")
# Ten days of half hours, across the night when the clocks go back.
MONDAY = int(datetime(2024, 10, 21, tzinfo=ZoneInfo("Europe/Paris")).timestamp()) * SECOND
HALF_HOURS, WINDOWS = Timeline(PARIS, MONDAY, 30 * MINUTE), np.arange(480)


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("08:30-17:30", lambda day, hour: 8.5 <= hour < 17.5),
        ("00:00-24:00", lambda day, hour: True),
        ("Mon-Fri 08:30-17:30", lambda day, hour: day < 5 and 8.5 <= hour < 17.5),
        ("monday to Friday: 8h30 – 17h30", lambda day, hour: day < 5 and 8.5 <= hour < 17.5),
        ("Sat-Mon 9-12", lambda day, hour: day in (5, 6, 0) and 9 <= hour < 12),
        ("Mo, We Thurs. 9-12", lambda day, hour: day in (0, 2, 3) and 9 <= hour < 12),
        ("22:00-06:00", lambda day, hour: hour >= 22 or hour < 6),
        ("Sat 22:00-06:00", lambda day, hour: (5, 22) <= (day, hour) < (6, 6)),
        ("Sun 22:00-06:00", lambda day, hour: (day, hour) >= (6, 22) or (day, hour) < (0, 6)),
        (
            "Mon-Fri 8-12, 13-17; Sat 9-12",
            lambda day, hour: (
                (day < 5 and (8 <= hour < 12 or 13 <= hour < 17)) or (day == 5 and 9 <= hour < 12)
            ),
        ),
    ],
)
def test_a_window_is_open_if_it_starts_within_the_hours_on_the_wall(text, rule):
    moments = [PARIS.moment(HALF_HOURS.time(window)) for window in WINDOWS]
    expected = [rule(moment.weekday(), moment.hour + moment.minute / 60) for moment in moments]
    assert parse_opening_hours(text).is_open(HALF_HOURS, WINDOWS).tolist() == expected


def test_times_of_day_need_no_dates_but_weekdays_do():
    timeline, windows = Timeline(Clock("daily"), 8 * HOUR, HOUR), np.array([0, 1, 2, 25])
    is_open = parse_opening_hours("08:30-10:00").is_open(timeline, windows)
    assert is_open.tolist() == [False, True, False, True]
    with pytest.raises(InputError, match="start"):
        parse_opening_hours("Mon-Fri 08:30-10:00").is_open(timeline, windows)


@pytest.mark.parametrize(
    "text",
    ["", "always", "Mon-Fri", "8-12, Sat", "T 8-12", "Mon- 8-12", "Lun 8-12", "8-25", "8-12 13-17"],
)
def test_unreadable_hours_are_refused_with_an_example(text):
    with pytest.raises(InputError, match="Mon-Fri 08:30-17:30"):
        parse_opening_hours(text)


def test_equal_times_are_refused_because_they_could_mean_never_or_always():
    with pytest.raises(InputError, match="00:00-24:00"):
        parse_opening_hours("08:00-08:00")
