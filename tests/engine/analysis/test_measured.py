from collections import Counter
from itertools import groupby

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spancores as sc
from records import contacts_of
from spancores.analysis.measured import (
    StudySummary,
    basis_of_measured_time,
    contact_events,
    measure,
    study_summary,
)
from spancores.record.durations import SECOND

pytestmark = pytest.mark.filterwarnings("ignore::spancores.InputWarning")

PERIOD = 3
DAY = 86_400

pairs = st.sampled_from(["ab", "ba", "bc", "ac"])
signals = st.builds(lambda step, pair: (1 + PERIOD * step, *pair), st.integers(0, 20), pairs)
intervals = st.builds(
    lambda start, pair, length: (start, *pair, start + length),
    st.integers(0, 60),
    pairs,
    st.integers(1, 25),
)
records = st.lists(signals, min_size=1) | st.lists(intervals, min_size=1)


def seconds_in_contact(rows):
    """Each `(i, j, second)` of contact, with the time that decides which window it counts for."""
    return {
        (*sorted((i, j)), second): second if end else time
        for time, i, j, *end in rows
        for second in range(time, end[0] if end else time + PERIOD)
    }


@given(records)
def test_events_are_the_unbroken_runs_of_seconds(rows):
    seconds = enumerate(sorted(seconds_in_contact(rows)))
    runs = [
        [second for _, second in run]
        for _, run in groupby(seconds, lambda each: (*each[1][:2], each[1][2] - each[0]))
    ]
    expected = sorted((run[0][2], *run[0][:2], run[-1][2] + 1, len(run)) for run in runs)
    events = contact_events(contacts_of(rows, PERIOD))
    found = events.with_columns(pl.col("start_time", "end_time").dt.total_seconds())
    assert found.select("start_time", "i", "j", "end_time", "seconds").rows() == expected


@given(records, st.integers(1, 20), st.integers(0, 30), st.floats(0, 1))
def test_edges_have_the_seconds_in_their_window_and_need_min_contact(rows, width, shift, share):
    contacts, least = contacts_of(rows, PERIOD), round(share * width)
    first = (min(row[0] for row in rows) - shift) // width
    expected = Counter(
        ((time - shift) // width - first, i, j)
        for (i, j, _), time in seconds_in_contact(rows).items()
    )
    whole, graph = contacts.to_graph(width, shift), contacts.to_graph(width, shift, least)
    seconds = (measure(contacts, graph).minutes(graph) * 60).round(9)
    assert list(zip(graph.edges.rows(), seconds, strict=True)) == sorted(
        (edge, length) for edge, length in expected.items() if length >= least
    )
    assert (graph.timeline, graph.n_windows) == (whole.timeline, whole.n_windows)
    assert graph.people.equals(whole.people)


def test_a_contact_of_no_length_is_an_edge_with_no_time():
    contacts = contacts_of([(0, "a", "b", 60), (60, "a", "b", 60), (70, "a", "c", 70)])
    graph = contacts.to_graph("1m")
    assert measure(contacts, graph).minutes(graph).tolist() == [1, 0, 0]


def test_a_cleaned_graph_and_its_contacts_have_the_same_measured_time():
    stuck = [(time, "a", "b") for time in range(0, 3600, 20)]
    real = [(time, "c", "d") for time in (4000, 4020, 4040, 4400, 4700, 4720)]
    contacts, cut = contacts_of(stuck + real, 20), ("5m", "1m", "40s")
    cleaning = sc.clean(sc.decompose(contacts.to_graph(*cut)), "30m")
    assert measure(contacts, cleaning.graph).minutes(cleaning.graph).tolist() == [1, 2 / 3]
    kept = cleaning.contacts(contacts)
    assert contact_events(kept)["seconds"].to_list() == [60, 40]
    assert kept.to_graph(*cut).edges["window"].to_list() == [0, 2]


def test_a_reshuffle_has_no_measured_time():
    contacts = sc.load("demo-school")
    graph = contacts.to_graph()
    with pytest.raises(sc.InputError, match="as a reshuffle does"):
        measure(contacts, graph).minutes(sc.reshuffle(graph))


@pytest.mark.parametrize(
    ("record", "cause"), [({}, "no regular period"), ({"given_windows": 8}, "came in windows")]
)
def test_unknown_measured_time_is_refused_with_its_cause(record, cause):
    contacts = contacts_of([(0, "a", "b"), (7, "a", "b")], **record)
    assert cause in basis_of_measured_time(contacts)
    with pytest.raises(sc.InputError, match=cause):
        contact_events(contacts)
    with pytest.raises(sc.InputError, match=f"{cause}.*leave out min_contact"):
        contacts.to_graph("5s", min_contact="1s")


def test_the_period_assumed_is_stated():
    assert "20 s" in basis_of_measured_time(contacts_of([(0, "a", "b")], 20))
    assert "to its end" in basis_of_measured_time(contacts_of([(0, "a", "b", 20)]))


def test_the_summary_of_a_study():
    times = {"ab": [0, 20, 40, 600, DAY], "bc": [0]}
    rows = [(time, *pair) for pair in times for time in times[pair]]
    contacts = contacts_of(rows, 20)
    graph = contacts.to_graph("5m")
    # a, b and c are present on the first day, and a and b on the second.
    whole = pytest.approx(StudySummary(3, 2, 4, 30, 20, 6 / 5, 4 / 5))
    assert study_summary(contacts, graph) == whole
    assert study_summary(contacts, contacts.to_graph("7d")) == whole
    assert study_summary(contacts, graph, range(1, 10)) == (2, 1, 1, 20, 20, 1, 1 / 3)
    assert study_summary(contacts, graph, range(5, 10)) == StudySummary(0, 0, 0)

    unmeasured = contacts_of(rows)
    assert study_summary(unmeasured, graph) == StudySummary(3, 2, partners_per_day=6 / 5)
    assert study_summary(unmeasured, unmeasured.to_graph("7d")) == StudySummary(3)


def test_primary_school_has_the_events_of_its_paper(real_data):
    """Table 2 of Stehlé et al. (2011) has the counts within 1A, and between 1A and 1B."""
    contacts = sc.load("primary-school")
    classes = dict(contacts.people.select("id", "class").rows())
    pairs = contact_events(contacts).select(pl.col("i", "j").replace(classes)).rows()
    counts = Counter(tuple(sorted(pair)) for pair in pairs)
    assert (len(pairs), counts["1A", "1A"], counts["1A", "1B"]) == (77_521, 4_505, 1_051)
    graph = contacts.to_graph()
    seconds = np.sum(measure(contacts, graph).minutes(graph)) * 60
    assert round(seconds) * SECOND == contacts.rows.height * contacts.report.period
