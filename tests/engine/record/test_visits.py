from dataclasses import replace
from itertools import combinations

import polars as pl
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import spancores as sc
from records import contacts_of, visits_of
from spancores import limits
from spancores.analysis.measured import contact_events, study_summary
from spancores.analysis.steadiness import steadiness
from spancores.record.durations import MINUTE

pytestmark = pytest.mark.filterwarnings("ignore::spancores.InputWarning")

scans = st.tuples(st.integers(0, 40), st.sampled_from("abcde"), st.sampled_from("XYZ"))
stays = st.builds(lambda scan, length: (*scan, scan[0] + length), scans, st.integers(1, 40))
records = st.lists(scans, min_size=4, max_size=40) | st.lists(stays, min_size=4, max_size=12)


def edges_on_the_clock(graph):
    return {(graph.timeline.time(window), *pair) for window, *pair in graph.edges.rows()}


@given(records, st.integers(1, 15), st.integers(0, 5))
def test_people_at_one_place_in_one_window_have_an_edge(rows, width, shift):
    first = (min(row[0] for row in rows) - shift) // width
    present = {
        ((second - shift) // width - first, place, person)
        for time, person, place, *end in rows
        for second in range(time, end[0] if end else time + 1)
    }
    pairs = combinations(sorted(present), 2)
    graph = visits_of(rows).to_graph(width, shift)
    assert graph.edges.rows() == sorted({(a[0], a[2], b[2]) for a, b in pairs if a[:2] == b[:2]})
    assert set(graph.people["id"]) == {row[1] for row in rows}
    assert graph.n_windows == max(present)[0] + 1


def test_visits_may_come_in_windows():
    visits = visits_of([(1, "a", "X"), (1, "b", "X"), (2, "a", "X")], given_windows=4)
    assert (visits.to_graph().edges.rows(), visits.to_graph().n_windows) == ([(1, "a", "b")], 4)


@given(records, st.integers(0, 4), st.sampled_from([5, 10, 20]))
def test_cleaned_visits_give_the_cleaned_graph(rows, shift, longer_than):
    visits = visits_of(rows)
    cleaning = sc.clean(sc.decompose(visits.to_graph(5, shift)), longer_than, ratio=3)
    assume(cleaning.graph.n_edges)
    kept = cleaning.contacts(visits)
    assert edges_on_the_clock(kept.to_graph(5, shift)) == edges_on_the_clock(cleaning.graph)
    assert kept.caveat == visits.caveat


def test_visits_have_steadiness_but_no_measured_time():
    visits = visits_of([(0, "a", "X", 900), (0, "b", "X", 900), (0, "c", "Y", 60)])
    assert repr(visits) == "<Contacts: 3 visits by 3 people to 2 places>"
    with pytest.warns(sc.InputWarning, match="orders measure how many people a place held"):
        graph = visits.to_graph()
    assert visits.warnings(5 * MINUTE) == [visits.caveat]
    assert steadiness(visits, sc.decompose(graph).groups()).to_list() == [4]
    assert study_summary(visits, graph).events is None
    for refused in (lambda: contact_events(visits), lambda: visits.to_graph(min_contact="1m")):
        with pytest.raises(sc.InputError, match=r"Measured time is unknown.*who was at a place"):
            refused()


def test_pairs_from_listed_groups_have_a_caveat_too():
    contacts = contacts_of([(0, "a", "b", 900)])
    assert contacts.warnings(MINUTE) == []
    listed = replace(contacts, report=replace(contacts.report, from_groups=True))
    assert "size of the groups" in listed.warnings(MINUTE)[0]


def test_a_crowd_is_refused_by_its_place_before_it_is_paired():
    rows = [(0, f"p{n}", "Hall") for n in range(50_000)] + [(0, "p1", "Lab"), (0, "p2", "Lab")]
    with pytest.raises(sc.InputError, match="1,249,975,000, come from 'Hall', with up to 50,000"):
        visits_of(rows).to_graph()


def test_a_pair_that_shares_many_places_counts_once_toward_the_limit(monkeypatch):
    visits = visits_of([(0, person, place) for person in "abc" for place in "XYZ"])
    monkeypatch.setattr(limits, "EDGES", 3)
    assert visits.to_graph().n_edges == 3
    monkeypatch.setattr(limits, "EDGES", 2)
    with pytest.raises(sc.InputError, match="more than the 2 edges"):
        visits.to_graph()


def test_a_visit_with_a_mistyped_year_is_named():
    rows = [(n, "a", "X", n + 60) for n in range(200)] + [(0, "b", "Y", 80 * 365 * 86_400)]
    with pytest.raises(sc.InputError, match="The visit of 'b' to 'Y' lasts 80 years"):
        visits_of(rows).to_graph("1m")


@pytest.mark.parametrize("name", ["^a.*$", "*"])
def test_an_attribute_named_like_a_pattern_survives_cleaning(name):
    visits = visits_of(
        [(0, "a", "X", 9000), (0, "b", "X", 9000), (0, "c", "Y", 9), (0, "d", "Y", 9)]
    )
    visits = replace(visits, people=pl.DataFrame({"id": list("abcd"), name: list("1234")}))
    kept = sc.clean(sc.decompose(visits.to_graph()), ratio=2).contacts(visits)
    assert kept.people.to_dict(as_series=False) == {"id": ["c", "d"], name: ["3", "4"]}


def test_a_graph_with_no_edges_says_why():
    with pytest.warns(sc.InputWarning, match="No two people are at the same place"):
        visits_of([(0, "a", "X", 900), (0, "b", "Y", 900)]).to_graph()
    with pytest.warns(sc.InputWarning, match="No pair has the minimum contact"):
        contacts_of([(290, "a", "b", 310)]).to_graph(min_contact="20s")
