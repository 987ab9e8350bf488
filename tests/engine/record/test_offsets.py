from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from spancores.record.durations import DAY, HOUR, SECOND
from spancores.record.offsets import changes, offsets_at
from spancores.record.zones import from_wall

ZONES = ["Europe/Paris", "Australia/Lord_Howe", "Africa/Casablanca", "Pacific/Apia"]


def times_around_changes(zone):
    times = np.random.default_rng(0).integers(40 * 365 * DAY, 43 * 365 * DAY, 200)
    starts, _ = changes(zone, times)
    return np.concatenate([times // SECOND * SECOND, starts, starts - SECOND, starts + HOUR])


@pytest.mark.parametrize("zone", ZONES)
@pytest.mark.parametrize("far", [[], [-3000 * DAY, 900_000 * DAY]])
def test_offsets_are_those_of_each_moment(zone, far):
    times = np.append(times_around_changes(zone), far).astype(np.int64)
    moments = [datetime.fromtimestamp(time // SECOND, ZoneInfo(zone)) for time in times.tolist()]
    expected = [moment.utcoffset().total_seconds() * SECOND for moment in moments]
    assert offsets_at(zone, times).tolist() == expected


@pytest.mark.parametrize("zone", ZONES)
def test_times_on_the_wall_lead_back_to_their_moments(zone):
    times = times_around_changes(zone)
    assert np.array_equal(from_wall(times + offsets_at(zone, times), zone, "", times), times)
