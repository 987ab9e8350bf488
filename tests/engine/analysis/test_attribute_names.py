"""An attribute may be named like one of our own columns, or like a pattern."""

import polars as pl

import spancores as sc
from graphs import graph_of
from spancores.analysis.findings import homophily as homophily_module
from spancores.analysis.findings.homophily import homophily, share_within_by_window
from spancores.analysis.purity import commonest_values
from spancores.analysis.ranges import with_ranges

PATTERNS = ["^a.*$", "*", "^(a$"]
OUR_OWN = ["a", "value", "window", "minutes", "purity", "attribute", "people", "core", "day", "i"]


def results(name):
    edges = [(window, n, n + 1) for window in range(3) for n in range(13)]
    graph = graph_of(edges, **{name: [*"AAB" * 4, "A", None], "other": [*"XY" * 7]})
    cores, ages = sc.decompose(graph), pl.Series(name, list(map(str, range(14))))
    frames = [
        cores.maximal(),
        cores.groups(min_size=3),
        sc.purity(cores, seed=0, of="groups", within=name).drop("attribute"),
        sc.mixing(cores, name, expected=True),
        sc.mixing(cores, "other", expected=True, among=f"{name}=A"),
        homophily(cores, name, by="other"),
        homophily(cores, "other", by=name),
        share_within_by_window(graph, name),
        sc.shares_within(graph, name),
        commonest_values(graph.people[name], *cores.group_members()[1:]),
        with_ranges(pl.DataFrame([graph.people["id"], ages])),
    ]
    return [frame.rows() for frame in frames]


def test_no_result_depends_on_the_name_of_an_attribute(monkeypatch):
    monkeypatch.setattr(homophily_module, "PERMUTATIONS", 2)
    plain = results("plain")
    for name in PATTERNS + OUR_OWN:
        assert results(name) == plain, name


def test_the_purity_of_an_attribute_named_like_a_pattern():
    graph = graph_of([(window, 0, 1) for window in range(3)], **{"^a.*$": ["A", "B"]})
    found = sc.purity(sc.decompose(graph)).drop("time")
    assert found.rows() == [(window, "^a.*$", 0.5) for window in range(3)]
