from datetime import datetime, timedelta

import polars as pl
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import spancores as sc
from spancores.cleaning.anomalies import clean
from spancores.cleaning.kept_contacts import kept_contacts
from spancores.formats.writing import contacts_table, write_table
from spancores.record.durations import MINUTE

MORNING = datetime(2024, 3, 4, 8)

pairs = st.sampled_from([("a", "b"), ("b", "a"), ("b", "c"), ("c", "007"), ("007", "7")])
records = st.lists(
    st.tuples(pairs, st.integers(0, 60), st.integers(1, 30)), min_size=1, max_size=12
)


def contacts_of(record, lasting=True):
    """From `((i, j), minute, minutes)`: one contact that lasts, or one in each of its minutes."""

    def at(minute):
        return MORNING + timedelta(minutes=minute)

    if lasting:
        rows = [(*pair, at(start), at(start + length)) for pair, start, length in record]
        return sc.read_contacts(pl.DataFrame(rows, ["i", "j", "start", "end"], orient="row"))
    rows = [(*pair, at(start + n)) for pair, start, length in record for n in range(length)]
    return sc.read_contacts(
        pl.DataFrame(rows, ["i", "j", "time"], orient="row"), columns="i,j,time"
    )


def edges_on_the_clock(graph):
    return {(graph.timeline.time(w), frozenset(pair)) for w, *pair in graph.edges.rows()}


def minutes_in_contact(contacts):
    ids = contacts.people["id"]
    return {
        (time, frozenset((ids[row["i"]], ids[row["j"]])))
        for row in contacts.rows.iter_rows(named=True)
        for time in range(row["time"], row.get("end", row["time"] + 1), MINUTE)
    }


@given(records, st.booleans(), st.sampled_from(["10m", "20m", "30m"]))
@pytest.mark.filterwarnings("ignore:The whole record lasts")
def test_exactly_the_time_on_kept_edges_is_kept(record, lasting, longer_than):
    contacts = contacts_of(record, lasting)
    cleaning = clean(sc.decompose(contacts.to_graph("5m")), longer_than, ratio=2)
    assume(cleaning.graph.n_edges)
    kept, edges = cleaning.contacts(contacts), edges_on_the_clock(cleaning.graph)

    assert minutes_in_contact(kept) == {
        (time, pair)
        for time, pair in minutes_in_contact(contacts)
        if (time - time % (5 * MINUTE), pair) in edges
    }
    assert edges_on_the_clock(kept.to_graph("5m")) == edges
    assert set(kept.people["id"]) == {person for _, pair in edges for person in pair}


def test_a_contact_that_lasts_is_split_only_where_windows_are_removed():
    contacts = contacts_of([(("a", "b"), 1, 28)])
    graph = contacts.to_graph("5m")
    kept = kept_contacts(contacts, graph.keeping(graph.arrays.window_of_edges() != 2))
    minutes = kept.rows.select((pl.col("time", "end") - graph.timeline.origin) // MINUTE)
    assert minutes.rows() == [(1, 10), (15, 29)]


@pytest.mark.parametrize("name", ["primary-school", "workplace", "malawi-village"])
def test_cleaned_contacts_read_back_to_the_cleaned_graph(real_data, tmp_path, name):
    contacts = sc.load(name)
    cleaning = clean(sc.decompose(contacts.to_graph("5m")), "10m")
    write_table(contacts_table(cleaning.contacts(contacts)), tmp_path / "clean.csv")
    again = sc.read_contacts(tmp_path / "clean.csv").to_graph("5m")

    def labelled(graph):
        label = {w: graph.timeline.label(w) for w in graph.activity["window"]}
        return {(label[w], frozenset(pair)) for w, *pair in graph.edges.rows()}

    assert labelled(again) == labelled(cleaning.graph)


@pytest.mark.parametrize(("window", "shifts"), [("5m", False), ("7m", True)])
def test_losing_the_first_day_keeps_the_windows_or_warns(window, shifts):
    contacts = contacts_of([(("a", "b"), 0, 200), (("b", "c"), 24 * 60, 10)])
    cleaning = clean(sc.decompose(contacts.to_graph(window)))
    kept = cleaning.contacts(contacts)
    same = edges_on_the_clock(kept.to_graph(window)) == edges_on_the_clock(cleaning.graph)
    assert same != shifts
    assert any("whole first day" in warning for warning in kept.report.warnings) == shifts


def test_removing_everything_is_reported():
    contacts = contacts_of([(("a", "b"), 0, 200)])
    with pytest.raises(sc.InputError, match="leaves no contacts"):
        clean(sc.decompose(contacts.to_graph())).contacts(contacts)


def test_other_contacts_are_refused():
    cleaning = clean(sc.decompose(contacts_of([(("a", "b"), 0, 10)]).to_graph()))
    with pytest.raises(sc.InputError, match="not the contacts"):
        cleaning.contacts(contacts_of([(("a", "c"), 0, 10)]))
