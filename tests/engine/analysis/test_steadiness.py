import math
from itertools import combinations

import networkx as nx
import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spancores as sc
from records import contacts_of
from spancores.analysis.steadiness import steadiness, why_no_steadiness
from spancores.record.durations import SECOND

pytestmark = pytest.mark.filterwarnings("ignore:The whole record lasts")


def naive_steadiness(signals, group, start, width, least):
    """From the definition, on `(second, i, j)` signals of 10 s, for a group that starts then."""
    span = group["end"] - group["start"] + 1
    run = max(min(span, 2), math.ceil(span / 2))

    def edges(low):
        pairs = [(i, j) for time, i, j in signals if low <= time < low + width]
        return {pair for pair in pairs if 10 * pairs.count(pair) >= least}

    def holds(windows):
        network = nx.Graph(set.intersection(*windows))
        network.add_nodes_from(group["members"])
        network = network.subgraph(group["members"])
        return nx.is_connected(network) and min(dict(network.degree).values()) >= group["order"]

    found = 0
    for fifths in range(1, 5):
        windows = [edges(start + fifths * width // 5 + (n - 1) * width) for n in range(span + 1)]
        found += any(holds(windows[n : n + run]) for n in range(span + 2 - run))
    return found


@given(
    st.integers(0, 2**32),
    st.sampled_from([0.08, 0.2, 0.5]),
    st.sampled_from([0, 10, 35, 120]),
    st.sampled_from([0, 20]),
)
def test_steadiness_follows_its_definition(seed, density, shift, least):
    random = np.random.default_rng(seed)
    signals = [(0, "a", "b")] + [
        (time, *pair)
        for time in range(10, 400, 10)
        for pair in combinations("abcde", 2)
        if random.random() < density
    ]
    contacts = contacts_of(signals, period=10)
    groups = sc.decompose(contacts.to_graph(50, shift, least)).groups(min_span=1)
    assert steadiness(contacts, groups, 50, shift, least).to_list() == [
        naive_steadiness(signals, group, group["start_time"].total_seconds(), 50, least)
        for group in groups.iter_rows(named=True)
    ]


def test_members_must_be_connected_and_may_be_listed_in_any_order():
    signals = [(time, *pair) for time in range(0, 100, 10) for pair in ("ab", "cd")]
    members = [["b", "a"], ["a", "b", "c", "d"]]
    frame = pl.DataFrame({"start": 0, "end": 1, "order": 1, "members": members})
    assert steadiness(contacts_of(signals, period=10), frame, 50).to_list() == [4, 0]


@pytest.mark.parametrize(
    ("record", "cause"),
    [({"period": 10}, "no longer than the sensors' period"), ({"given_windows": 2}, "in windows")],
)
def test_it_is_null_where_shifting_tests_nothing(record, cause):
    step = record.get("period", 1)
    contacts = contacts_of([(0, "a", "b"), (step, "a", "b")], **record)
    groups = sc.decompose(contacts.to_graph(10)).groups()
    assert steadiness(contacts, groups, 10).to_list() == [None]
    assert cause in why_no_steadiness(contacts, 10 * SECOND)


def test_groups_of_other_windows_or_people_are_refused():
    contacts = contacts_of([(0, "a", "b"), (60, "a", "b")])
    cores = sc.decompose(contacts.to_graph("1m"))
    groups = cores.groups()
    for arguments, cause in [
        ((contacts, groups, "5m"), "same contacts, window and shift"),
        ((contacts, groups, "1m", "10s"), "same contacts, window and shift"),
        ((contacts, groups.with_columns(members=["a", "z"]), "1m"), "nobody with the id 'z'"),
        ((contacts, groups.drop("order"), "1m"), "lacks 'order'"),
    ]:
        with pytest.raises(sc.InputError, match=cause):
            steadiness(*arguments)


@pytest.mark.parametrize(
    ("name", "counts"),
    [("primary-school", [306, 291, 300, 360, 1090]), ("high-school", [249, 261, 264, 350, 1238])],
)
def test_the_schools(real_data, name, counts):
    contacts = sc.load(name)
    groups = sc.decompose(contacts.to_graph()).groups(min_size=3)
    assert np.bincount(steadiness(contacts, groups)).tolist() == counts
