from datetime import datetime

import pytest

from spancores.record.clock import Clock, Timeline
from spancores.record.durations import SECOND, parse_duration
from spancores_dashboard.drawing.time_axis import TimeAxis

PARIS, SANTIAGO = "Europe/Paris", "America/Santiago"


@pytest.mark.parametrize(
    ("zone", "start", "window", "count", "ticks"),
    [
        (
            *(PARIS, "2024-10-27T02:30+02:00", "5m", 9),
            {0: "02:30<br>CEST", 3: "02:45<br>CEST", 6: "02:00<br>CET"},
        ),
        (
            *(PARIS, "2024-10-27T01:00+02:00", "1h", 4),
            {0: "01:00", 1: "02:00<br>CEST", 2: "02:00<br>CET", 3: "03:00"},
        ),
        (PARIS, "2024-03-31T01:00+01:00", "1h", 3, {0: "01:00", 1: "03:00", 2: "04:00"}),
        (PARIS, "2024-03-31T00:00+01:00", "1h", 7, {0: "00:00", 3: "04:00", 5: "06:00"}),
        (PARIS, "2024-10-27T12:00+01:00", "1d", 2, {0: "Sun 27 Oct", 1: "Mon 28 Oct"}),
        (SANTIAGO, "2024-09-08T12:00-03:00", "1d", 2, {0: "Sun 8 Sep", 1: "Mon 9 Sep"}),
    ],
)
def test_ticks_are_right_when_the_clocks_change(zone, start, window, count, ticks):
    first = int(datetime.fromisoformat(start).timestamp()) * SECOND
    timeline = Timeline.starting_at(Clock("dated", zone), first, parse_duration(window))
    found = TimeAxis(timeline, range(count)).ticks(pixels=250)
    assert dict(zip(found["tickvals"], found["ticktext"], strict=True)) == ticks
