"""The comparison of actions, the ranking of values, and the sentences about both."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import polars as pl
import pytest

import spancores as sc
from graphs import graph_of
from spancores.record.durations import DAY
from spancores.spreading import outbreaks, ranking, trials
from spancores.spreading.comparison import Apart, compare
from spancores.spreading.profiles import by_time_of_day, reach
from spancores.spreading.ranking import rank
from spancores.spreading.trials import Infection, margin, share_interval
from spancores.spreading.verdicts import what_helped, which_is_best


def cliques(sizes, bridges):
    """Teams a, b, ... in which all meet daily. Each bridge joins the first people of two teams."""
    firsts = np.cumsum([0, *sizes])
    pairs = [p for n in range(len(sizes)) for p in combinations(range(*firsts[n : n + 2]), 2)]
    pairs += [(firsts[a], firsts[b]) for a, b in bridges]
    teams = [chr(ord("a") + n) for n, size in enumerate(sizes) for _ in range(size)]
    return graph_of([(0, *pair) for pair in pairs], DAY, team=teams)


def test_primary_school(primary_school):
    """The reference's means are of 5,000 outbreaks too, and its ties fell once."""
    found = compare(sc.decompose(primary_school), Infection(0.005, runs=5000), 0.2, Apart("class"))
    reference = {
        "none": (0, 0.001650, 88.4, 0.49),
        "order": (11_009, 0.00209, 55.4, 0.40),
        "span": (11_009, 0.00222, 56.6, 0.39),
        "busiest": (11_009, 0.00216, 56.2, 0.39),
        "random": (11_009, 0.00205, 58.7, 0.40),
        "apart": (17_061, 0.001905, 6.7, 0.01),
        "random_as_apart": (17_061, None, 39.2, 0.32),
    }
    for action, (removed, threshold, size, large) in reference.items():
        row = found.row(action)
        assert row["removed"] == removed
        assert threshold is None or row["threshold"] == pytest.approx(threshold, rel=0.025)
        assert row["mean_size"] == pytest.approx(size, rel=0.06)
        assert row["large"] == pytest.approx(large, abs=0.025)
    assert [found.row(action)["threshold"] for action in ("none", "apart")] == [0.001650, 0.001905]
    sentence = what_helped(found, primary_school)
    assert sentence.startswith(
        "Keeping people apart by class does clearly better than removing as much contact at "
        "random. The average outbreak falls from 91.1 people to 6.8. Cutting the contacts of the "
        "densest span-cores does only slightly better than random removal."
    )


def test_the_comparison_is_made_of_the_public_functions(demo):
    found = compare(demo, Infection(0.01, runs=50, seed=5), 0.3, Apart("class", "12:00-14:00"))
    graphs = {"none": demo.graph}
    graphs["apart"] = sc.intervene(demo, "apart", attribute="class", hours="12:00-14:00")
    graphs |= {
        a: sc.intervene(demo, a, 0.3, seed=5) for a in ("order", "span", "busiest", "random")
    }
    for action, graph in graphs.items():
        trial, runs = found.trials[action], 50 if action in ("none", "apart") else 5
        assert list(trial.sizes[:runs]) == list(
            sc.outbreaks(graph, 0.01, runs=runs, seed=5)["size"]
        )
        assert trial.thresholds[0] == pytest.approx(sc.epidemic_threshold(graph), rel=1e-5)
        assert found.removed(action) == demo.graph.n_edges - graph.n_edges
    assert found.removed("random_as_apart") == found.removed("apart")
    assert len(set(found.trials["random"].thresholds)) == trials.DRAWS
    table = found.table()
    assert table["action"].to_list() == ["none", "order", "span", "busiest", "random", "apart"]
    controls = [found.row(name)["mean_size"] for name in ("random", "random_as_apart")]
    assert table["mean_size_at_random"].to_list() == [None, *[controls[0]] * 3, None, controls[1]]


def test_the_cores_change_nothing_and_progress_can_stop_it(monkeypatch):
    cores, infection = sc.decompose(cliques([5, 5], [(0, 1)])), Infection(0.2, runs=40)
    tables, shares = [], []
    for count in (1, 5):
        for module in (trials, outbreaks):
            monkeypatch.setattr(module, "core_count", lambda count=count: count)
        shares.clear()
        tables.append(compare(cores, infection, 0.2, Apart("team"), shares.append).table())
        assert (shares == sorted(shares), shares[-1]) == (True, 1)
    assert tables[0].equals(tables[1])
    with pytest.raises(ZeroDivisionError):
        compare(cores, infection, progress=lambda share: 1 / (share < 0.3))


@pytest.mark.parametrize("between_draws", [0, 1])
def test_an_interval_covers_the_truth_whichever_kind_of_chance_is_larger(between_draws):
    random = np.random.default_rng(0)
    samples = random.normal(size=(1000, 10, 20)) + between_draws * random.normal(size=(1000, 10, 1))
    covered = [abs(values.mean()) <= margin(values.ravel(), drawn=True) for values in samples]
    assert 0.93 < np.mean(covered) < 0.99


def test_no_large_outbreak_is_not_certainty():
    assert share_interval(np.zeros(100, bool)) == pytest.approx((0, 0.037), abs=1e-3)


def test_the_sentence_reports_what_comes_out():
    def sentence(graph, share, apart=None, runs=400):
        infection = Infection(0.9, "3d", runs)
        return what_helped(compare(sc.decompose(graph), infection, share, apart), graph)

    chain = cliques([8, 8, 8], [(0, 1), (1, 2)])
    assert "apart by team does clearly better" in sentence(chain, 0, Apart("team"))
    assert "people to 8.0." in sentence(chain, 0, Apart("team"))
    assert "the other actions remove no contact" in sentence(chain, 0)
    assert "during 12:00-13:00 removes no contact" in sentence(
        chain, 0.2, Apart("team", "12:00-13:00")
    )
    assert "better" not in sentence(chain, 0.2, Apart("team"), runs=3)
    # A dense knot hides a long path from the span-cores, and only the path's edges are all needed.
    knot = [(0, *pair) for pair in combinations(range(6), 2)]
    path = graph_of(knot + [(0, n, n + 1) for n in range(6, 60)], DAY)
    assert "does worse than" in sentence(path, 0.2)
    assert "Only 22% of the edges touch a maximal span-core" in sentence(path, 0.5)


def test_the_hub_is_best_to_keep_apart():
    graph = cliques([6] * 5, [(2, other) for other in (0, 1, 3)])
    found = rank(graph, Infection(0.9, "3d", 500), Apart("team"))
    assert found.table["value", "removed", "as_good_as_best"].row(0) == ("c", 3, True)
    assert sorted(found.table["value"]) == list("abcd")
    alone = sc.intervene(sc.decompose(graph), "apart", attribute="team", value="c")
    sizes = [sc.outbreaks(g, 0.9, "3d", 500)["size"].mean() for g in (graph, alone)]
    assert found.table["prevented"][0] == pytest.approx(sizes[0] - sizes[1])
    assert which_is_best(found).startswith("It is best to keep team c apart")


def test_equal_values_are_within_the_noise_and_many_are_cut_short(monkeypatch):
    ring = cliques([4] * 6, [(n, (n + 1) % 6) for n in range(6)])

    def verdict(transmission, seed=0, hours=None):
        infection = Infection(transmission, "3d", 300, seed)
        return which_is_best(rank(ring, infection, Apart("team", hours)))

    assert sum("all the others is within the noise" in verdict(0.5, s) for s in range(20)) >= 18
    assert verdict(0).startswith("Keeping any one team apart prevents nothing")
    assert "nothing to rank" in verdict(0.5, hours="12:00-13:00")
    monkeypatch.setattr(ranking, "MOST_VALUES", 2)
    assert "Of 6 values, only the 2 with most edges" in verdict(0.5)


@pytest.mark.parametrize("name", ["team", "^a.*$", "*"])
def test_two_values_that_meet_only_each_other_are_one_action(name):
    def ranked(*bridges):
        graph = cliques([3] * 5, bridges)
        people = pl.DataFrame({"id": graph.people["id"], name: graph.people["team"]})
        return rank(replace(graph, people=people), Infection(0.9, "3d", 50), Apart(name))

    assert ranked((0, 1)).table.is_empty()
    assert "joins a and b. Keeping either apart is the same action" in which_is_best(ranked((0, 1)))
    assert sorted(ranked((0, 1), (2, 3), (3, 4)).table["value"]) == ["a and b", "c", "d", "e"]


def test_the_profiles_are_counts_of_the_runs_and_of_the_removed_edges():
    """Windows of 6 hours, on two days. Only the pair 0, 1 is in one team."""
    edges = [(1, 0, 1), (1, 1, 2), (3, 0, 2), (5, 0, 2), (5, 1, 2)]
    graph = graph_of(edges, DAY // 4, team=["a", "a", "b"])
    found = compare(sc.decompose(graph), Infection(0.5, runs=50), 0.4, Apart("team", "Dawn 6-7"))
    for action, size, at_least in reach(found).rows():
        assert at_least == np.mean(found.trials[action].sizes >= size)
    assert reach(found)["size"].unique().sort().to_list() == [1, 2, 3, 4]
    day = by_time_of_day(found, graph, DAY // 4)
    assert day["step", "edges", "apart"].rows() == [(1, 4, 3), (2, 0, 0), (3, 1, 0)]
    assert [day[action].sum() for action in ("order", "random")] == pytest.approx([2, 2])


@pytest.mark.parametrize("during", ["noon", "Lunch 12-12", "Break 10-11, Lunch 12-14"])
def test_hours_that_are_no_period(demo, during):
    with pytest.raises(sc.InputError, match="is not a period"):
        compare(demo, Infection(0.5), apart=Apart("class", during))
