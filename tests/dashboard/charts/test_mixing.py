"""The charts of mixing, against the library's answers and the published record."""

from urllib.parse import parse_qsl

import numpy as np
import polars as pl
import pytest

import spancores as sc
from figures import figure_of
from rendering import shown
from spancores.analysis.findings.homophily import could_be_luck
from spancores_dashboard.charts.chart import NothingToDrawError
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.charts.mixing import homophily
from spancores_dashboard.charts.mixing.shades import around_one
from spancores_dashboard.drawing.theme import DARK, GREY, LIGHT
from spancores_dashboard.state.people import groups

STRICT = {"min_span": "3", "min_order": "2"}


def minutes_of(scene):
    cells = CHARTS["mixing"].numbers(scene).filter(pl.col("minutes") > 0)
    return {(a, b): minutes for a, b, minutes, *_ in cells.rows()}


def test_the_matrix_of_every_day_is_the_librarys(workspace, demo):
    expected = sc.mixing(demo, "gender", 3, 2).rows()
    found = minutes_of(workspace.scene(STRICT | {"day": "1-9", "colour": "gender"}))
    assert found == {pair: m for a, b, m in expected for pair in ((a, b), (b, a))}


def test_which_classes_mixed_at_lunch(primary):
    scene = primary(period="Lunch", zoom="3-9")
    between = [(m, a, b) for (a, b), m in minutes_of(scene).items() if a < b]
    most = [(1565, "1A", "1B"), (1560, "5A", "5B"), (1165, "2A", "2B")]
    assert sorted(between, reverse=True)[:3] == most
    assert minutes_of(scene) == minutes_of(primary(zoom="40-63"))
    assert CHARTS["mixing"].subject(scene).startswith("By class, Lunch, 12:00–14:00")


def test_a_period_over_several_days_leaves_out_the_time_between(workspace):
    def total(day):
        query = {"day": day, "periods": "Tea 10:00-11:00, Tea 13:00-13:30", "period": "Tea"}
        return sum(minutes_of(workspace.scene(query)).values())

    assert total("1-2") == total("1") + total("2")
    assert total("1") < sum(minutes_of(workspace.scene({})).values()) / 2


def test_pairs_are_counted_among_those_present(workspace_of):
    rows = ["0,a,b,x,x", "0,a,c,x,y", "0,b,d,x,x", "86400,e,c,y,y"]
    text = "\n".join(["time,i,j,team_i,team_j", *rows])
    scene = workspace_of(text, columns="time,i,j,team,team").scene(
        {"min_span": "1", "mixing": "per-pair"}
    )
    assert CHARTS["mixing"].numbers(scene)[:, :5].rows() == [
        ("x", "x", 10, 3, pytest.approx(10 / 3)),
        ("x", "y", 5, 3, pytest.approx(5 / 3)),
        ("y", "x", 5, 3, pytest.approx(5 / 3)),
        ("y", "y", 0, 0, None),
    ]
    bars = figure_of("mixing", scene).data
    assert {bar.name: list(bar.text) for bar in bars} == {"1–2": ["1.7"] * 2, "2–5": ["3.3"]}


def test_a_cell_leads_to_the_groups_with_both_values_in_its_period(primary):
    bars = figure_of("mixing", primary(period="Lunch")).data
    (link,) = (link for bar in bars for link in bar.customdata if link.endswith("=1A%2C1B"))
    scene = primary(**dict(parse_qsl(link)))
    found, classes = groups.listed(scene), dict(scene.graph.people["id", "class"].rows())
    assert (scene.view.tab, scene.time.windows, found.height > 0) == ("groups", range(40, 64), True)
    assert all({"1A", "1B"} <= set(map(classes.get, members)) for members in found["members"])


@pytest.mark.parametrize(
    ("query", "legend"),
    [
        ({}, "Minutes"),
        ({"tab": "mixing"}, "× expected"),
        ({"tab": "mixing", "mixing": "minutes"}, "Minutes"),
        ({"tab": "mixing", "mixing": "measured"}, "Measured minutes"),
    ],
)
def test_only_the_tab_opens_against_expected(workspace, query, legend):
    assert figure_of("mixing", workspace.scene(query)).layout.legend.title.text == legend


@pytest.mark.parametrize("among", [None, "class=2A"])
def test_ratios_and_measured_time_are_the_librarys(workspace, demo, among):
    query = {"day": "1-9", "colour": "gender", "among": among or ""}
    found = CHARTS["mixing"].table(workspace.scene(query))
    assert found.columns[:5] == ["a", "b", "minutes", "pairs", "minutes_per_pair"]
    contacts = sc.load("demo-school")
    expected = sc.mixing(demo, "gender", expected=True, among=among, contacts=contacts)
    assert found.filter(pl.col("a") <= pl.col("b")).select(expected.columns).equals(expected)


def test_do_girls_and_boys_keep_apart(primary):
    scene, chart = primary(day="1-2", tab="mixing"), CHARTS["homophily"]
    rows = chart.table(scene)
    same = [0.503, 0.503, 0.693, 0.522, 0.585, 0.548, 0.686, 0.618, 0.670, 0.759]
    assert rows["same"].round(3).to_list() == same
    assert rows["low"][0] < rows["same"][0] < rows["high"][0] < rows["same"][-1]
    assert chart.title_in(scene) == "Do people keep to their own gender?"
    above = (rows["same"] > rows["high"]).sum()
    assert chart.subject(scene).startswith(f"By class: more than by chance in {above} of 10;")

    link = figure_of(chart.name, scene).data[-1].customdata[-1]
    within = primary(day="1-2", tab="mixing", **dict(parse_qsl(link)))
    assert CHARTS["mixing"].subject(within).startswith("By gender within class 5B, ")
    assert (CHARTS["mixing"].table(within)["ratio"] > 1).to_list() == [True, False, False, True]
    assert chart.table(within).equals(rows)


@pytest.mark.parametrize(
    ("outside", "of", "luck"),
    [(0, 9, False), (1, 1, False), (1, 9, True), (2, 9, True), (3, 9, False)],
)
def test_a_few_classes_outside_their_bands_could_be_luck(outside, of, luck):
    rows = pl.DataFrame({"same": [0.9] * outside + [0.5] * (of - outside), "low": 0.4, "high": 0.6})
    assert could_be_luck(rows) is luck


def test_one_class_of_nine_is_not_taken_for_a_finding(workspace, real_data):
    said = CHARTS["homophily"].subject(workspace.scene({"data": "high-school", "day": "3"}))
    assert "more than by chance in 1 of 9" in said
    assert "could be luck" in said


def test_on_a_large_record_homophily_comes_in_the_background(workspace, monkeypatch):
    monkeypatch.setattr(homophily, "_QUICK_EDGES", 0)
    with pytest.raises(NothingToDrawError, match="Comparing with chance"):
        figure_of("homophily", workspace.scene({"seed": "77"}))
    assert shown(workspace, tab="mixing", seed="77")["homophily.figure.data"]


def test_a_limit_that_nobody_meets_is_refused(workspace):
    with pytest.raises(sc.InputError, match="Nobody's class is '9Z'"):
        CHARTS["mixing"].numbers(workspace.scene({"among": "class=9Z"}))


def test_unknown_measured_time_is_said_and_never_shown(workspace_of):
    text = "window,i,j,team,team\n0,a,b,x,y\n1,a,b,x,y\n"
    workspace = workspace_of(text, columns="window,i,j,team,team")
    scene = workspace.scene({})
    for name in ("mixing", "mixing-shares"):
        measured = CHARTS[name].table(scene).select("^measured_.*$").unpivot()["value"]
        assert measured.null_count() == len(measured) > 0
        (bars, *_) = figure_of(name, scene).data
        assert "measured" not in "".join(bars.hovertext)
        assert "Measured time is unknown" in bars.hovertemplate
        with pytest.raises(NothingToDrawError, match="Measured time is unknown"):
            figure_of(name, workspace.scene({"mixing": "measured"}))


def test_the_measured_shares_count_a_pair_within_a_team_for_both(workspace_of):
    text = "time,end,i,j,team,team\n0,60,a,b,x,x\n0,120,a,c,x,y\n"
    workspace = workspace_of(text, columns="time,end,i,j,team,team")
    scene = workspace.scene({"min_span": "1", "mixing": "measured"})
    shares = CHARTS["mixing-shares"].table(scene).filter(value="x")
    assert shares.row(0) == ("x", 15, 5, pytest.approx(100 / 3), 4, 2, 50)
    assert list(figure_of("mixing-shares", scene).data[0].x) == [100, 50]


@pytest.mark.parametrize("palette", [LIGHT, DARK, GREY])
def test_the_shades_of_ratios_are_neutral_at_one_and_all_differ(palette):
    shades = around_one(palette)
    (middle,) = (shade for shade in shades if shade.low < 1 < shade.high)
    assert np.ptp(list(bytes.fromhex(middle.colour[1:]))) < 20
    assert len({str(shade.marker) for shade in shades}) == len(shades)


def test_matrices_on_one_sheet_share_their_shades(workspace):
    def colours(scene):
        return {bar.name: bar.marker.color for bar in figure_of("mixing", scene).data}

    scenes = [workspace.scene({"day": "1-9"}), workspace.scene({"zoom": "40-46"})]
    for scene in scenes:
        scene.peers = scenes
    whole, part = map(colours, scenes)
    common = whole.keys() & part.keys()
    assert common
    assert all(whole[name] == part[name] for name in common)
