from dataclasses import replace

import pytest

import spancores as sc
from graphs import graph_of
from spancores.nulls.caveats import midnight_caveat, no_verdict
from spancores.record.clock import Clock
from spancores.record.durations import DAY, HOUR


def hourly(windows, width=HOUR, kind="daily"):
    """Two edges in each of `windows`, whose partners change from each to the next."""
    edges = [(w, i, j) for n, w in enumerate(windows) for i, j in ((0, 1 + n % 2), (3, 4))]
    graph = graph_of(edges, width)
    return replace(graph, timeline=replace(graph.timeline, clock=Clock(kind)))


def reason(graph, model):
    return no_verdict(graph, model, changed=sc.run_ensemble(graph, model, 10).changed)


@pytest.mark.parametrize("model", ["times", "sequence"])
def test_a_model_that_works_by_day_gives_no_verdict_on_windows_of_a_day(model):
    assert "a window is a day or longer" in reason(hourly(range(6), DAY), model)
    assert "needs two windows in one day" in reason(hourly([9, 33, 57]), model)
    assert reason(hourly([9, 10, 33]), model) == ""


def test_degree_gives_no_verdict_where_no_edges_can_trade_partners():
    star = graph_of((window, 0, leaf) for window in range(3) for leaf in (1, 2, 3))
    assert "can trade partners" in reason(star, "degree")
    assert reason(hourly(range(6), DAY), "degree") == ""


@pytest.mark.parametrize(
    ("windows", "kind", "words"),
    [
        ([9, 17, 33], "daily", None),
        ([0, 23], "daily", None),
        ([22, 26], "dated", None),
        ([22, 25], "dated", "run through midnight"),
        ([9, 17, 33], "elapsed", "start is unknown"),
    ],
)
def test_midnight_matters_where_it_is_unknown_or_no_pause(windows, kind, words):
    graph = hourly(windows, kind=kind)
    for model in ("times", "sequence"):
        caveat = midnight_caveat(graph, model)
        assert words in caveat if words else caveat == ""
    assert midnight_caveat(graph, "degree") == ""
