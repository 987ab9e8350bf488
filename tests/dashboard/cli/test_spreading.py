import json

import pytest

import spancores as sc
from spancores_dashboard.cli import main

ACTIONS = ["none", "order", "span", "busiest", "random"]


def test_each_action_has_a_row_at_three_times_the_threshold(capfd, demo):
    assert main(["spread", "demo-school", "--runs", "60", "--share", "0.1", "--json"]) == 0
    output, notes = capfd.readouterr()
    rows = json.loads(output)
    assert list(rows[0])[:5] == ["action", "removed", "threshold", "mean_size", "large"]
    assert [row["action"] for row in rows] == [*ACTIONS, "apart"]
    assert {row["removed"] for row in rows[1:5]} == {round(demo.graph.n_edges / 10)}
    transmission = float(f"{3 * sc.epidemic_threshold(demo.graph):.3g}")
    sizes = sc.outbreaks(demo.graph, transmission, runs=60)["size"]
    assert rows[0]["mean_size"] == pytest.approx(sizes.mean())
    assert f"probability {transmission}, 3 times the threshold" in notes
    assert "thought experiment and no forecast" in notes


def test_a_record_without_attributes_or_a_threshold(capfd, inputs):
    words = ["spread", str(inputs / "plain.tsv"), "--infectious", "5m", "--runs", "1", "--json"]
    assert main(words) == 2
    assert "no epidemic threshold" in capfd.readouterr().err
    assert main([*words, "--transmission", "1"]) == 0
    rows = json.loads(capfd.readouterr().out)
    assert [(row["action"], row["threshold"]) for row in rows] == [(a, None) for a in ACTIONS]


@pytest.mark.parametrize(
    ("flag", "cause"),
    [
        ("--share=20", "from 0 to 1"),
        ("--runs=100001", "from 1 to 100,000"),
        ("--infectious=2000d", "limit of 365 days"),
        ("--apart=age", "no attribute 'age'"),
        ("--during=noon", "not a period"),
    ],
)
def test_a_bad_option_is_named(capfd, flag, cause):
    assert main(["spread", "demo-school", flag]) == 2
    assert cause in capfd.readouterr().err
