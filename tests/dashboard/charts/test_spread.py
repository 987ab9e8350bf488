import numpy as np
import polars as pl
import pytest

import spancores as sc
from figures import figure_of
from spancores_dashboard.charts.chart import NothingToDrawError
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.export.sheet import finished
from spancores_dashboard.pages.spread import PAGE
from spancores_dashboard.state.spread import Spread

NAMES = ["actions", "apart-ranking", "outbreak-sizes", "removals"]
PAIR = "time,i,j\n2024-01-01 09:00,a,b\n2024-01-01 09:05,a,b\n"


def done(workspace, **query):
    scene = workspace.scene({"runs": "40"} | query)
    for later in PAGE.waits(scene):
        later.wait()
    return scene


def shown(scene):
    return {id: props for stage in PAGE.stages.values() for id, props in stage(scene).items()}


@pytest.fixture(scope="module")
def scene(workspace):
    return done(workspace, during="Lunch 12:00-14:00")


def test_the_page_fills_only_components_that_it_has(scene):
    assert shown(scene).keys() <= set().union(*PAGE.layout())


def traces(name, scene, **wanted):
    return [trace for trace in figure_of(name, scene).data if wanted.items() <= trace.items()]


def test_the_saved_actions_are_the_bars_and_their_whiskers(scene):
    rows = CHARTS["actions"].numbers(scene)
    rows = pl.concat([rows.filter(~pl.col("at_random")), rows.filter("at_random")])
    panels = {"x": "mean_size", "x2": "percent_large", "x3": "percent_threshold_rise"}
    for panel, measure in panels.items():
        bars = traces("actions", scene, type="bar", xaxis=panel)
        assert [x for bar in bars for x in bar.x] == rows[measure].to_list()
        if panel != "x3":
            highs = np.concatenate([np.add(bar.x, bar.error_x.array) for bar in bars])
            assert highs == pytest.approx(rows[f"{measure}_high"].to_numpy())
    assert rows.group_by("action").n_unique()["percent_removed"].to_list() == [1] * 5


def test_the_saved_ranking_and_sizes_are_what_is_drawn(scene):
    bars = traces("apart-ranking", scene, type="bar")
    drawn = [x for _, x in sorted(pair for bar in bars for pair in zip(bar.y, bar.x, strict=True))]
    assert drawn == CHARTS["apart-ranking"].numbers(scene)["prevented"].to_list()
    assert drawn == sorted(drawn, reverse=True)
    lines = figure_of("outbreak-sizes", scene).data
    saved = CHARTS["outbreak-sizes"].numbers(scene)
    assert [y for line in lines for y in line.y] == saved["percent_at_least"].to_list()


def test_keeping_apart_at_lunch_removes_contact_only_then(scene, demo):
    saved = CHARTS["removals"].numbers(scene)
    lines = figure_of("removals", scene).data
    assert [list(line.y[::2]) for line in lines] == [c.to_list() for c in saved[:, 1:]]
    hours = saved.filter(pl.col("removed_by_apart") > 0)["time_of_day"].dt.total_hours()
    assert set(hours) == {12, 13}
    left = sc.intervene(demo, "apart", attribute="class", hours="12:00-14:00")
    assert saved["edges"].sum() - saved["removed_by_apart"].sum() == left.n_edges


@pytest.mark.parametrize("name", NAMES)
def test_no_export_leaves_out_that_it_is_a_thought_experiment(scene, name):
    bare, full = (
        finished(CHARTS[name], scene, notes=notes)
        .layout["annotations"][-1]["text"]
        .replace("<br>", " ")
        for notes in (False, True)
    )
    assert "thought experiment and no forecast" in bare
    assert "40 outbreaks each, seed 0" in full
    assert "during Lunch 12:00-14:00" in full
    assert "minimum span" not in full


def test_it_follows_the_window_and_cleaning_but_not_the_minimum_span(workspace, scene):
    def threshold(**query):
        return Spread(workspace.scene(query)).start.result.threshold

    cleaned = {"clean": "on", "longer_than": "60m"}
    assert threshold(**cleaned) == sc.epidemic_threshold(workspace.scene(cleaned).graph)
    assert len({threshold(), threshold(window="1h"), threshold(**cleaned)}) == 3
    assert Spread(scene.changed(min_span=9)).comparison.result is not None


@pytest.mark.parametrize(
    ("query", "reason"),
    [
        ({"infectious": "10m"}, "no epidemic threshold"),
        ({"window": "3d"}, "shorter than a window of 3 d"),
        ({"simulate": "off"}, "ancelled"),
    ],
)
def test_what_stops_the_outbreaks_is_said_beside_the_controls(workspace_of, query, reason):
    scene = done(workspace_of(PAIR), **query)
    assert PAGE.waits(scene) == []
    page = shown(scene)
    assert reason in page["helped"]["children"]
    assert reason in page["actions-empty"]["children"]


@pytest.mark.parametrize(
    "query", [{}, {"share": "1"}, {"share": "0", "contagious": "0"}, {"runs": "1", "window": "1d"}]
)
def test_two_people_with_no_attributes(workspace_of, query):
    scene = done(workspace_of(PAIR), **query)
    assert "of 2 people" in shown(scene)["helped"]["children"]
    assert CHARTS["actions"].numbers(scene)["action"].n_unique() == 4
    assert traces("actions", scene)
    with pytest.raises(NothingToDrawError, match="needs an attribute"):
        CHARTS["apart-ranking"].numbers(scene)


def test_the_outbreaks_follow_the_seed(workspace):
    spread = Spread(workspace.scene({"window": "1h", "runs": "40", "seed": "7"}))
    transmission = spread.start.wait().transmission
    sizes = sc.outbreaks(spread.study.graph, transmission, runs=40, seed=7)["size"]
    assert spread.comparison.wait().row("none")["mean_size"] == pytest.approx(sizes.mean())
