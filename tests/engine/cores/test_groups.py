"""Maximal groups and meetings, against brute force and the published records."""

from hashlib import sha256

import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import graph_of, temporal_graphs
from spancores.cores import sweep
from spancores.cores.listing import frame_of

PRIMARY_SCHOOL_GROUPS = "c5b1032d21a9aa069147940bd02b8226074ac295a6fb67ffe754c3ace2513149"

min_spans = st.integers(1, 3)
min_sizes = st.sampled_from([2, 3, 3, 4, 5, 7])
methods = st.sampled_from(["sweep", "naive", "bottom-up"])


def listing(frame):
    rows = frame.select("start", "end", "order", "members").rows()
    return [(*core, [int(person) for person in members]) for *core, members in rows]


def expected(groups, min_span):
    return sorted((s, e, k, sorted(who)) for k, s, e, who in groups if e - s + 1 >= min_span)


@given(temporal_graphs(max_people=12), min_spans, methods)
def test_groups_equal_brute_force(graph, min_span, method):
    found = sc.decompose(graph, method).groups(min_span)
    assert listing(found) == expected(oracle.maximal_groups(graph), min_span)


@given(temporal_graphs(max_people=12), min_spans, st.integers(3, 7), methods)
def test_groups_of_at_least_a_size_equal_brute_force(graph, min_span, min_size, method):
    found = sc.decompose(graph, method).groups(min_span, min_size)
    assert listing(found) == expected(oracle.maximal_groups(graph, min_size), min_span)


def test_a_trio_is_found_although_one_of_its_pairs_lasts_longer():
    cores = sc.decompose(graph_of([(0, 0, 1), (1, 0, 1), (2, 0, 1), (0, 1, 2), (1, 1, 2)]))
    assert listing(cores.groups()) == [(0, 2, 1, [0, 1])]
    assert listing(cores.groups(min_size=3)) == [(0, 1, 1, [0, 1, 2])]
    with pytest.raises(sc.InputError, match="minimum size must be a whole number of at least 2"):
        cores.groups(min_size=1)


@given(temporal_graphs(), min_spans, min_sizes, st.integers(0, 10), st.integers(0, 5))
def test_some_starts_give_their_part_however_they_are_cut(graph, min_span, min_size, first, count):
    cores, starts = sc.decompose(graph), range(first, first + count)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sweep, "EDGES_PER_PART", 7)
        part = frame_of(graph, *cores.group_members(min_span, starts, min_size))
    whole = listing(cores.groups(min_span, min_size))
    assert listing(part) == [row for row in whole if row[0] in starts]


@given(temporal_graphs(max_people=12), min_spans, methods, st.data())
def test_meetings_equal_brute_force(graph, min_span, method, data):
    chosen = data.draw(st.lists(st.integers(0, graph.n_people - 1), min_size=1, max_size=3))
    found = sc.decompose(graph, method).meetings(map(str, chosen), min_span)
    assert listing(found) == expected(oracle.meetings(graph, set(chosen)), min_span)


@pytest.mark.parametrize("bridged", range(1, 10))
def test_a_meeting_ends_with_the_edge_that_joins_two_longer_groups(bridged):
    pairs = [(window, *pair) for window in range(9) for pair in [(0, 1), (2, 3)]]
    cores = sc.decompose(graph_of(pairs + [(window, 1, 2) for window in range(bridged)]))
    assert listing(cores.meetings(["0", "3"], 1)) == [(0, bridged - 1, 1, [0, 1, 2, 3])]


@pytest.mark.parametrize("edges", [[], [(0, 0, 1)]])
def test_finding_none_keeps_the_columns(edges):
    cores = sc.decompose(graph_of(edges))
    groups = [cores.groups(), cores.groups(10**30), cores.groups(1, 10**30)]
    for found in (*groups, cores.meetings(["0", "1"])):
        assert (found.height, found.schema) == (0, cores.maximal().schema)


@pytest.mark.parametrize(
    ("people", "message"),
    [([], "at least one person"), (["0", "x"], "the id 'x'"), ("01", r"such as \['01'\]")],
)
def test_meetings_of_nobody_are_refused(people, message):
    with pytest.raises(sc.InputError, match=message):
        sc.decompose(graph_of([(0, 0, 1)])).meetings(people)


def test_a_method_that_keeps_only_maximal_span_cores_cannot_give_groups():
    with pytest.raises(sc.InputError, match="finds only the maximal"):
        sc.decompose(graph_of([(0, 0, 1)]), "top-down").groups()


@pytest.mark.usefixtures("real_data")
@pytest.mark.parametrize(
    ("name", "of_any_span", "by_order", "in_maximal"),
    [
        ("primary-school", 4714, [2403, 701, 222, 37, 5], 298),
        ("high-school", 7299, [3863, 584, 96, 8, 2], 338),
    ],
)
def test_the_schools_have_the_known_groups(name, of_any_span, by_order, in_maximal):
    cores = sc.decompose(sc.load(name).to_graph("5m"))
    groups = cores.groups()
    assert cores.groups(min_span=1).height == of_any_span
    assert groups["order"].value_counts().sort("order")["count"].to_list() == by_order
    assert groups.join(cores.maximal(), on=["start", "end", "order"]).height == in_maximal


@pytest.mark.usefixtures("real_data")
@pytest.mark.parametrize(
    ("name", "counts", "longest_minutes"),
    [
        ("primary-school", [2347, 1268], [90, 90]),
        ("high-school", [2362, 670], [70, 115, 155, 120, 115]),
    ],
)
def test_the_schools_have_the_known_larger_groups(name, counts, longest_minutes):
    cores = sc.decompose(sc.load(name).to_graph("5m"))
    assert [cores.groups(min_size=size).height for size in (3, 5)] == counts
    days = cores.groups(min_size=3).group_by(pl.col("start_time").dt.date(), maintain_order=True)
    longest = days.agg(minutes=5 * (pl.col("end") - pl.col("start") + 1).max())
    assert longest["minutes"].to_list() == longest_minutes


def test_every_group_of_primary_school_from_order_two(primary_school):
    groups = sc.decompose(primary_school).groups().filter(pl.col("order") >= 2)
    lines = sorted(" ".join(map(str, [*core, *who])) + "\n" for *core, who in listing(groups))
    assert len(lines) == 965
    assert sha256("".join(lines).encode()).hexdigest() == PRIMARY_SCHOOL_GROUPS


def test_two_children_meet_again_on_the_second_day(primary_school):
    days = sc.decompose(primary_school).meetings(["1613", "1767"])["start_time"].dt.day()
    assert (len(days), (days == 2).sum()) == (28, 15)
