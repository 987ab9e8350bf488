from dataclasses import replace
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spancores import InputError, InputWarning, limits, load
from spancores.record.clock import Clock
from spancores.record.contacts import Contacts, ReadReport
from spancores.record.durations import SECOND


def contacts_at(times, ends=None, clock=None, period=None):
    rows = pl.DataFrame({"time": times} | ({"end": ends} if ends else {})) * SECOND
    rows = rows.with_columns(i=pl.lit(1, pl.Int32), j=pl.lit(0, pl.Int32))
    report = ReadReport(rows.height, period=period)
    return Contacts(rows, pl.DataFrame({"id": ["a", "b"]}), clock or Clock(), report)


def windows(contacts, window="5m"):
    return contacts.to_graph(window).edges["window"].to_list()


def test_windows_are_half_open_and_count_from_midnight():
    graph = contacts_at([29_099, 29_100, 29_399, 30_000]).to_graph()
    assert graph.edges.rows() == [(0, "a", "b"), (1, "a", "b"), (4, "a", "b")]
    assert graph.n_windows == 5


def test_times_before_zero_keep_the_grid():
    assert windows(contacts_at([-301, -1, 0])) == [0, 1, 2]


@given(st.lists(st.tuples(st.integers(0, 200), st.integers(0, 40)), min_size=1), st.integers(1, 30))
@pytest.mark.filterwarnings("ignore:The whole record lasts")
def test_an_interval_is_in_every_window_that_it_overlaps(intervals, width):
    starts, ends = (
        [start for start, _ in intervals],
        [start + length for start, length in intervals],
    )
    seconds = {start + n for start, length in intervals for n in range(max(length, 1))}
    expected = sorted({second // width - min(starts) // width for second in seconds})
    assert windows(contacts_at(starts, ends), width) == expected


@pytest.mark.parametrize("change", [1_711_846_800, 1_729_990_800])
def test_a_change_of_the_clocks_neither_merges_nor_invents_windows(change):
    times = list(range(change - 7200, change + 7200, 300))
    assert windows(contacts_at(times, clock=Clock("dated", "Europe/Paris"))) == list(range(48))


@pytest.mark.parametrize(
    ("days", "start"), [(1, "2024-03-29"), (7, "2024-03-18"), (1, "2024-10-25")]
)
def test_dates_neither_merge_nor_split_when_the_clocks_change(days, start):
    midnight = datetime.fromisoformat(start).replace(tzinfo=ZoneInfo("Europe/Paris"))
    times = [int((midnight + timedelta(days=n * days)).timestamp()) for n in range(6)]
    contacts = contacts_at(times[:-1], times[1:], Clock("dated", "Europe/Paris"))
    assert windows(contacts, f"{days}d") == list(range(5))


def test_a_window_shorter_than_the_period_is_warned_of():
    contacts = contacts_at([0, 20, 40], period=20 * SECOND)
    assert contacts.window_warning(20 * SECOND) is None
    with pytest.warns(InputWarning, match="10 s is shorter than the sensors' period of 20 s"):
        contacts.to_graph("10s")


def test_limits_come_before_the_memory_is_spent():
    with pytest.raises(InputError, match=f"limit of {limits.WINDOWS:,}"):
        contacts_at([0, 10**10]).to_graph("1s")
    with pytest.raises(InputError, match=f"900,000,000 edges.*limit of {limits.EDGES:,}"):
        contacts_at([0], [9 * 10**8]).to_graph("1s")


@pytest.mark.parametrize("shift", ["2m", "7m", "8h 32m", 120, timedelta(minutes=2)])
def test_a_shift_counts_from_midnight_whatever_its_length(shift):
    graph = contacts_at([29_099, 29_100, 29_220]).to_graph("5m", shift)
    assert graph.edges["window"].to_list() == [0, 1]
    assert graph.timeline.interval_label(0, 0) == "08:02–08:07"


@pytest.mark.parametrize("nothing", [None, 0, "0", "0 min", "", timedelta()])
def test_a_length_of_zero_is_the_same_as_none(nothing):
    contacts = replace(contacts_at([0, 0]), given_windows=1)
    assert contacts.to_graph("5m", nothing, nothing).n_edges == 1


def test_a_shift_invents_no_day_before_the_first_contact():
    graph = contacts_at([0, 300, 86_700]).to_graph("5m", "2m")
    assert graph.activity["day"].to_list() == [1, 1, 2]
    assert graph.timeline.day_label(0) == "Day 1"
    assert (graph.timeline.times_of_day(graph.arrays.windows) // SECOND).tolist() == [
        -180,
        120,
        120,
    ]


@pytest.mark.parametrize(
    ("given_windows", "arguments", "cause"),
    [
        (None, {"shift": "-2m"}, "shift cannot be negative"),
        (None, {"shift": -120}, "shift cannot be negative"),
        (None, {"shift": "2"}, "shift '2' is not a length"),
        (None, {"min_contact": timedelta(seconds=-1)}, "minimum contact cannot be negative"),
        (None, {"min_contact": "6m"}, "6 min is longer than a window of 5 min"),
        (1, {"shift": "1m"}, "came in windows.*leave out shift"),
    ],
)
def test_a_cut_that_makes_no_sense_is_refused(given_windows, arguments, cause):
    contacts = replace(contacts_at([0], period=20 * SECOND), given_windows=given_windows)
    with pytest.raises(InputError, match=cause):
        contacts.to_graph("5m", **arguments)


@pytest.mark.parametrize(
    ("name", "shifted", "with_a_minute"),
    [
        ("primary-school", [55_223, 55_229, 55_153, 55_059], 14_391),
        ("high-school", [47_764, 47_686, 47_706, 47_721], 21_956),
    ],
)
def test_the_edges_of_the_schools(real_data, name, shifted, with_a_minute):
    contacts = load(name)
    assert [contacts.to_graph("5m", f"{n}m").n_edges for n in range(1, 5)] == shifted
    assert contacts.to_graph("5m", min_contact="1m").n_edges == with_a_minute
