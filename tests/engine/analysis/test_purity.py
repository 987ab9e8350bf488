from collections import Counter
from dataclasses import replace
from itertools import permutations, product
from statistics import mean

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import graph_of, temporal_graphs
from spancores.analysis.purity import coded_attributes, commonest_values
from spancores.nulls import purity_bands as module
from spancores.nulls.purity_bands import purity_bands
from spancores.seeds import stream


def with_values(graph, values):
    return replace(graph, people=graph.people.with_columns(team=pl.Series(values, dtype=pl.String)))


@st.composite
def labelled_graphs(draw):
    graph = draw(temporal_graphs())
    values = st.sampled_from(["a", "b", "c", None])
    return with_values(graph, [draw(values) for _ in range(graph.n_people)])


kinds = st.sampled_from(["span-cores", "groups"])


def naive_curve(graph, min_span, of="span-cores"):
    shares = {}
    cores = [(*core, members) for core, members in oracle.maximal_span_cores(graph).items()]
    for _, start, end, members in oracle.maximal_groups(graph) if of == "groups" else cores:
        known = Counter(graph.people["team"].gather(list(members)).drop_nulls())
        if known and end - start + 1 >= min_span:
            for window in range(start, end + 1):
                shares.setdefault(window, []).append(max(known.values()) / known.total())
    return {window: mean(values) for window, values in shares.items()}


def naive_permuted(graph, seed, number):
    values = graph.people["team"].to_list()
    drawn = iter(stream(seed, number).permutation([value for value in values if value]).tolist())
    return with_values(graph, [value and next(drawn) for value in values])


def curve(frame):
    return dict(frame.select("window", "purity").rows())


@given(labelled_graphs(), st.integers(1, 3), kinds)
def test_purity_equals_brute_force(graph, min_span, of):
    found = sc.purity(sc.decompose(graph), min_span, of=of)
    assert curve(found) == pytest.approx(naive_curve(graph, min_span, of))


@given(labelled_graphs(), kinds)
def test_the_null_permutes_among_people_with_a_value(graph, of):
    found = sc.purity(sc.decompose(graph), 1, seed=4, of=of)
    assert curve(found) == pytest.approx(naive_curve(naive_permuted(graph, 4, 0), 1, of))


def test_purity_of_anything_else_is_refused(demo):
    with pytest.raises(sc.InputError, match="'span-cores' or of 'groups', not of 'people'"):
        sc.purity(demo, of="people")


@settings(max_examples=20)
@given(labelled_graphs(), kinds)
def test_bands_equal_brute_force_when_made_in_parts(graph, of):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(module, "_POINTS", 15)
        found = purity_bands(sc.decompose(graph), 1, permutations=5, seed=2, of=of)
    curves = [naive_curve(naive_permuted(graph, 2, number), 1, of) for number in range(5)]
    assert found["window"].to_list() == sorted(curves[0])
    for window, _, *bounds in found.rows():
        assert bounds == pytest.approx(sorted(curve[window] for curve in curves)[::2])


def test_progress_follows_the_work_to_its_end(monkeypatch):
    monkeypatch.setattr(module, "_POINTS", 8)
    graph, shares = graph_of([(w, 0, 1) for w in range(5)], team=["a", "b"]), []
    purity_bands(sc.decompose(graph), 1, permutations=2, seed=0, progress=shares.append)
    assert shares == [0.4, 0.8, 0.9, 1]


def test_permuting_within_an_attribute_gives_every_such_permutation_equally_often():
    graph = graph_of([], room=[*"xxxyy", None, None, "y"], team=[*"abcdefg", None])
    team = coded_attributes(graph, "room")["team"]
    seen = Counter(tuple(team.permuted(0, number)) for number in range(2400))
    rooms = product(permutations([0, 1, 2]), permutations([3, 4]), permutations([5, 6]))
    assert set(seen) == {(*x, *y, *unknown, -1) for x, y, unknown in rooms}
    assert 60 < min(seen.values()) <= max(seen.values()) < 140


def test_purity_that_comes_only_from_classes_is_chance_within_them():
    pairs = [(window, n, n + 1) for window, n in enumerate(range(0, 12, 2))]
    cores = sc.decompose(graph_of(pairs, room=[*"xxxxxxyyyyyy"], team=[*"aaaaaabbbbbb"]))
    plain, within = (sc.purity(cores, 1, seed=1, within=name) for name in (None, "room"))
    team = pl.col("attribute") == "team"
    assert plain.filter(team)["purity"].mean() < within.filter(team)["purity"].mean() == 1
    assert within.filter(~team).equals(plain.filter(~team))
    assert (purity_bands(cores, 1, 20, 0, within="room").filter(team)["low"] == 1).all()


def test_within_needs_a_seed_and_an_attribute():
    cores = sc.decompose(graph_of([(0, 0, 1)], team=["a", "b"]))
    with pytest.raises(sc.InputError, match="give a `seed` too"):
        sc.purity(cores, within="team")
    with pytest.raises(sc.InputError, match="'room' to permute within: choose from 'team'"):
        sc.purity(cores, seed=0, within="room")
    with pytest.raises(sc.InputError, match="no other attribute"):
        sc.purity(cores, seed=0, within="team")


def test_commonest_values_break_ties_by_name_and_skip_unknowns():
    values = pl.Series(["b", "a", None, "b"])
    lists = np.array([0, 2, 3, 7]), np.array([0, 1, 2, 0, 1, 2, 3], dtype=np.int32)
    assert commonest_values(values, *lists).rows() == [("a", 0.5), (None, None), ("b", 2 / 3)]


def test_no_attributes_give_an_empty_frame_with_its_columns():
    found = sc.purity(sc.decompose(graph_of([(0, 0, 1), (1, 0, 1)])))
    assert (found.height, found.columns) == (0, ["window", "time", "attribute", "purity"])


@pytest.mark.parametrize(
    ("of", "hours", "by_class", "by_gender"),
    [
        ("span-cores", (9, 10), 0.98, 0.65),
        ("span-cores", (12, 14), 0.79, 0.93),
        ("groups", (9, 10), 0.93, 0.77),
        ("groups", (12, 14), 0.73, 0.90),
    ],
)
def test_primary_school_mixes_by_class_in_lessons_and_by_gender_at_lunch(
    primary_school, of, hours, by_class, by_gender
):
    time = pl.col("time").dt
    means = (
        sc.purity(sc.decompose(primary_school), of=of)
        .filter(time.day() == 1, time.hour().is_between(*hours, closed="left"))
        .group_by("attribute")
        .agg(pl.col("purity").mean().round(2))
    )
    assert dict(means.rows()) == {"class": by_class, "gender": by_gender}
