"""Each filter of the day page keeps what brute force says that it should."""

from collections import Counter
from itertools import combinations

import numpy as np
import polars as pl
import pytest

import oracle
import spancores as sc
from spancores_dashboard.charts.index import CHARTS, LISTINGS
from spancores_dashboard.export.notebook import opening

CLASS = "AAABBBCC"

FILTERS = {
    "none": {},
    "span": {"min_span": 3},
    "order": {"min_order": 2},
    "attribute": {"only": "class=C"},
    "zoom": {"zoom": range(3, 8)},
    "size": {"min_size": 4},
    "all": {"min_span": 1, "min_order": 2, "only": "class=A", "zoom": range(2, 9), "min_size": 2},
}


@pytest.fixture(scope="module")
def contacts():
    random = np.random.default_rng(3)
    rows = [
        (300 * window, i, j)
        for window in range(12)
        for i, j in combinations(range(len(CLASS)), 2)
        if random.random() < (0.8 if CLASS[i] == CLASS[j] else 0.3)
    ]
    people = pl.DataFrame({"id": range(len(CLASS)), "class": list(CLASS)})
    return sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"), people)


@pytest.mark.parametrize("name", FILTERS)
def test_the_numbers_under_a_filter_are_those_of_the_oracle(contacts, name):
    workspace, query = opening(contacts, FILTERS[name] | {"cursor": 5, "person": 0})
    scene, graph = workspace.scene(query), contacts.to_graph()
    view = scene.view
    windows = view.zoom or range(12)
    wanted = {n for n, value in enumerate(CLASS) if view.only in (None, f"class={value}")}

    def saved(name, *columns):
        return (CHARTS | LISTINGS)[name].table(scene).select(columns).rows()

    def passes(order, start, end, members):
        return order >= view.min_order and end - start + 1 >= view.min_span and members & wanted

    def listed(found):
        in_sight = (g for g in found if g[2] >= windows.start and g[1] < windows.stop)
        return sorted((*group[:3], len(group[3])) for group in in_sight if passes(*group))

    columns = "order", "start", "end", "size"
    groups = listed(oracle.maximal_groups(graph, view.min_size or 3))
    assert sorted(saved("groups", *columns)) == sorted(saved("timeline", *columns)) == groups != []
    cores = [(*core, members) for core, members in oracle.maximal_span_cores(graph).items()]
    assert sorted(saved("span-cores", *columns)) == listed(cores)

    longest = {}
    for (order, start, end), members in sorted(oracle.span_cores(graph).items()):
        if start in windows and passes(order, start, end, members):
            longest[start, order] = end - start + 1
    assert {row[:2]: row[2] for row in saved("heatmap", "start", "order", "span")} == longest

    every = oracle.lasting_edges(graph, view.min_span, view.min_order)
    edges = [edge for edge in every if edge[0] in windows]
    kept = [edge for edge in edges if wanted & set(edge[1:])]
    people = Counter(window for window, _ in {(w, p) for w, *pair in kept for p in pair})
    assert +Counter(dict(saved("in-contact", "window", "people"))) == people
    assert set(saved("moment", "i", "j")) == {(str(u), str(v)) for w, u, v in kept if w == 5}
    assert {
        int(person) for person, order in saved("everyone", "person", "order") if order
    } == wanted & {person for _, *pair in edges for person in pair}

    # These two ignore the attribute filter, and say so.
    between = Counter((CLASS[u], CLASS[v]) for _, u, v in edges)
    cells = saved("mixing", "a", "b", "minutes")
    assert {(a, b): minutes / 5 for a, b, minutes in cells if a <= b and minutes} == between
    companions = Counter(str(v) for _, u, v in edges if u == 0)
    assert dict(saved("companions", "person", "windows")) == companions
