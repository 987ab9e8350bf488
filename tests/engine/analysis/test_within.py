from itertools import combinations

import numpy as np
import pytest

import spancores as sc
from graphs import graph_of
from spancores.analysis.findings.homophily import share_within
from spancores.analysis.findings.within import Dip, dip_within, share_of_pairs

CLASSES = list("x" * 6 + "y" * 6)
INSIDE = [(i, j) for i, j in combinations(range(12), 2) if CLASSES[i] == CLASSES[j]]
ACROSS = [(i, j) for i, j in combinations(range(12), 2) if CLASSES[i] != CLASSES[j]]


def day_of(pairs_in_each_window):
    edges = [(w, i, j) for w, pairs in enumerate(pairs_in_each_window) for i, j in pairs]
    return graph_of(edges, kind=CLASSES)


def test_possible_pairs_are_of_people_who_are_heard_and_known():
    graph = graph_of([(0, 0, 1), (0, 2, 3), (1, 0, 5)], kind=["x", "x", "y", None, "x", "x"])
    assert share_of_pairs(graph, "kind") == 3 / 6
    assert share_of_pairs(graph_of([(0, 0, 1)], kind=["x", None]), "kind") is None


def test_the_dip_is_the_hour_of_mixing():
    windows = [INSIDE] * 40 + [INSIDE[:10] + ACROSS[:30]] * 12 + [INSIDE] * 40
    assert dip_within(day_of(windows), "kind") == Dip(40, 51, 0.25, lowest_of_all=True)


def test_each_day_has_its_own_share_and_dip():
    first = [INSIDE] * 40 + [INSIDE[:10] + ACROSS[:30]] * 12 + [INSIDE] * 40
    graph = day_of([*first, *[[]] * 200, INSIDE[:3] + ACROSS[:1]])
    days = sc.shares_within(graph, "kind")
    assert days.select("day", "share", "share_of_pairs", "dip_share").rows() == [
        (1, (80 * 30 + 12 * 10) / (80 * 30 + 12 * 40), 30 / 66, 0.25),
        (2, 3 / 4, 6 / 10, None),
    ]
    assert days["dip_time"].to_list() == [graph.timeline.stamps(np.array([40]))[0], None]
    assert sc.shares_within(day_of([]), "kind").columns == days.columns


def test_an_hour_with_a_few_edges_is_not_the_dip():
    quiet, mixed = [ACROSS[:1]] * 12, [INSIDE[:15] + ACROSS[:15]] * 12
    assert dip_within(day_of([INSIDE] * 40 + quiet + [INSIDE] * 40), "kind") is None
    both = day_of([INSIDE] * 30 + quiet + [INSIDE] * 30 + mixed)
    assert dip_within(both, "kind") == Dip(72, 83, 0.5, lowest_of_all=False)


def test_a_slight_dip_or_a_record_of_under_an_hour_has_none():
    slight = [INSIDE] * 40 + [INSIDE + ACROSS[:2]] * 12 + [INSIDE] * 40
    assert dip_within(day_of(slight), "kind") is None
    assert dip_within(day_of([INSIDE] * 5 + [ACROSS] * 5), "kind") is None


def test_windows_that_mix_at_random_times_seldom_have_a_dip():
    def noisy(seed):
        mixes = np.random.default_rng(seed).random(96) < 0.3
        return day_of([ACROSS if mix else INSIDE for mix in mixes])

    assert sum(dip_within(noisy(seed), "kind") is not None for seed in range(40)) <= 2


def test_homophily_of_all_edges_is_the_share_within(demo):
    same = sc.homophily(demo, "class", min_span=1)["same"].item()
    assert same == pytest.approx(share_within(demo.graph, "class"))
