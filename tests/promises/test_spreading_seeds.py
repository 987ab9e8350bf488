"""A seed keeps giving the same outbreaks and the same removals. Change no value here."""

import hashlib
import json

import pytest

import spancores as sc
from spancores_dashboard.cli import main

REMOVALS = {
    "order": "32f116945318352d",
    "span": "3fdaffb21689a841",
    "busiest": "cc6b66848117ac20",
    "random": "039a6c72f033071f",
}


def digest(frame):
    return hashlib.sha256(frame.write_csv().encode()).hexdigest()[:16]


def test_a_seed_gives_the_outbreaks_that_it_gave(demo):
    columns = ["size", "large", "first_case", "window"]
    padded = sc.outbreaks(demo.graph, 0.01, runs=200, seed=7)[columns]
    packed = sc.outbreaks(demo.graph, 0.3, "10m", runs=200, seed=7, skip_empty=True)[columns]
    assert (digest(padded), digest(packed)) == ("c551e3919f2fcb1c", "293449ee227ddc77")


@pytest.mark.parametrize("action", REMOVALS)
def test_a_seed_removes_the_edges_that_it_removed(demo, action):
    assert digest(sc.intervene(demo, action, seed=7).edges) == REMOVALS[action]


def test_a_seed_gives_the_comparison_that_it_gave(capsys):
    assert (
        main(
            [
                "spread",
                "demo-school",
                "--transmission",
                "0.01",
                "--runs",
                "100",
                "--seed",
                "7",
                "--json",
            ]
        )
        == 0
    )
    sizes = [row["mean_size"] for row in json.loads(capsys.readouterr().out)]
    assert sizes == [156.83, 136.35, 138.08, 125.36, 131.1, 12.34]
