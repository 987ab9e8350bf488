"""The views of people, against the library's answers and the published record."""

import re
from itertools import combinations
from urllib.parse import parse_qsl

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import spancores as sc
from figures import figure_of
from rendering import shown
from spancores.analysis.person import highest_orders
from spancores_dashboard.charts.chart import NothingToDrawError
from spancores_dashboard.charts.index import CHARTS, LISTINGS
from spancores_dashboard.charts.people import everyone
from spancores_dashboard.drawing.placement import seat
from spancores_dashboard.drawing.text import text_height, text_width
from spancores_dashboard.drawing.theme import CLEAR, GREY
from spancores_dashboard.pages.day.panel import fill as shown_in
from spancores_dashboard.state.people import circles

STRICT = {"min_span": "3", "min_order": "2"}


@pytest.fixture(scope="module")
def strict_edges(demo):
    return sc.lasting_edges(demo, 3, 2)


def test_the_moment_draws_every_lasting_edge(workspace, strict_edges):
    scene, expected = workspace.scene(STRICT | {"cursor": "46"}), strict_edges.filter(window=46)
    assert CHARTS["moment"].numbers(scene).equals(expected.drop("window"))
    assert len(figure_of("moment", scene).data[1].x) == 3 * expected.height > 0
    people = len({*expected["i"], *expected["j"]})
    assert CHARTS["in-contact"].numbers(scene).filter(window=46)["people"].item() == people


def test_the_moment_at_half_past_twelve(primary):
    assert CHARTS["moment"].subject(primary(cursor="46")).startswith("At 12:30: 107 people")


@given(st.lists(st.integers(1, 300), min_size=2, max_size=35), st.floats(1, 2.4))
def test_rings_never_overlap(sizes, aspect):
    tables = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])
    places = seat([table.tolist() for table in tables], aspect)
    rings = [np.array([places[person] for person in table]) for table in tables]
    discs = [(ring.mean(0), np.hypot(*(ring[0] - ring.mean(0)))) for ring in rings]
    for (centre, radius), (other, other_radius) in combinations(discs, 2):
        assert np.hypot(*(centre - other)) > radius + other_radius


@pytest.mark.parametrize(("width", "named"), [(1100, True), (150, False)])
def test_rings_are_named_apart_or_else_in_a_legend(workspace, width, named):
    layout = figure_of("moment", workspace.scene({}), width=width).layout
    assert (bool(layout.annotations), layout.showlegend) == (named, not named)
    pixels = min(width / np.ptp(layout.xaxis.range), layout.height / np.ptp(layout.yaxis.range))
    for one, other in combinations(layout.annotations, 2):
        beside = abs(one.x - other.x) * pixels > (text_width(one.text) + text_width(other.text)) / 2
        assert beside or abs(one.y - other.y) * pixels > text_height(one.text)


def test_companions_are_those_in_direct_contact(primary):
    table = LISTINGS["companions"].numbers(primary(day="2", person="1613"))
    assert table.columns == [
        "person",
        "span_cores",
        "windows",
        "windows_minutes",
        "measured_minutes",
    ]
    minutes = dict(table.select("person", "windows_minutes").rows())
    assert list(minutes.items())[:3] == [("1907", 240), ("1628", 195), ("1708", 115)]
    assert "1477" not in minutes


def test_companions_follow_the_zoom_and_both_minimums(workspace, strict_edges):
    edges = strict_edges.filter(pl.col("window").is_between(40, 60))
    person = edges["i"][0]
    others = pl.concat([edges.filter(i=person)["j"], edges.filter(j=person)["i"]])
    table = LISTINGS["companions"].numbers(
        workspace.scene(STRICT | {"zoom": "40-60", "person": person})
    )
    assert dict(table.select("person", "windows").rows()) == dict(others.value_counts().rows())


def test_everyones_day_is_each_persons_own(workspace, demo):
    scene = workspace.scene(STRICT | {"zoom": "30-70"})
    stretches = CHARTS["everyone"].numbers(scene)
    drawn = {
        (person, window): order
        for person, start, end, order in stretches["person", "start", "end", "order"].rows()
        for window in range(start, end + 1)
    }
    edges = demo.graph.edges.filter(pl.col("window").is_between(30, 70))
    heard = {(person, window): 0 for window, *pair in edges.rows() for person in pair}
    assert drawn == heard | {
        (person, window): order
        for number, person in enumerate(demo.graph.people["id"])
        for window, order in highest_orders(demo, number, 3, range(30, 71)).rows()
        if order >= 2
    }
    shapes = [shape for shape in figure_of("everyone", scene).layout.shapes if shape.type == "path"]
    boxes = re.findall(r"M(\d+),[\d.]+H(\d+)", "".join(shape.path for shape in shapes))
    assert sorted((int(a), int(b) - 1) for a, b in boxes) == sorted(
        stretches["start", "end"].rows()
    )


def test_in_greyscale_no_shaded_period_passes_for_brief_contact(workspace):
    figure = figure_of("everyone", workspace.scene({}), palette=GREY)
    assert {shape.fillcolor for shape in figure.layout.shapes if shape.type == "rect"} == {CLEAR}


def test_many_rows_share_fewer_steps_and_say_so(workspace, monkeypatch):
    monkeypatch.setattr(everyone, "_MOST_CELLS", 2500)
    scene = workspace.scene({"zoom": "30-69"})
    assert set(CHARTS["everyone"].numbers(scene)["start"]) == set(range(30, 70, 4))
    assert CHARTS["everyone"].subject(scene).endswith("The highest in each 20 min")


def test_of_too_many_people_the_busiest_get_a_row(workspace, demo, monkeypatch):
    monkeypatch.setattr(everyone, "_MOST_PEOPLE", 1)
    scene = workspace.scene({"day": "1-9"})
    busiest = sc.lasting_edges(demo).drop("window").unpivot()["value"].mode()
    assert set(CHARTS["everyone"].numbers(scene)["person"]) <= set(busiest)
    assert CHARTS["everyone"].subject(scene).startswith("The 1 with most lasting contact among")


def test_did_the_same_children_meet_again(primary):
    scene, chart = primary(together="1613,1767", zoom="3-9"), CHARTS["meetings"]
    assert chart.numbers(scene)["day"].to_list() == [1] * 13 + [2] * 15
    assert chart.subject(scene).startswith(
        "1613 and 1767 were in one group on 7 occasions, for 185 min in all, on 2 of 2 days"
    )
    assert len(set(figure_of(chart.name, scene).data[0].y)) == 2
    links = figure_of(chart.name, scene).data[0].customdata
    assert sorted(dict(parse_qsl(link))["day"] for link in links) == ["1"] * 4 + ["2"] * 3


@pytest.mark.parametrize("window", ["5m", "6h"])
def test_meetings_follow_both_minimums(workspace, window):
    cores = workspace.scene({"window": window}).cores
    people = cores.groups().filter(pl.col("order") > 1)["members"][0][:2]
    scene = workspace.scene({"window": window, "min_order": "2", "together": ",".join(people)})
    expected = cores.meetings(people).filter(pl.col("order") > 1)
    assert CHARTS["meetings"].numbers(scene).select(expected.columns).equals(expected)
    covered = {w for start, end in expected["start", "end"].rows() for w in range(start, end + 1)}
    drawn = figure_of("meetings", scene).data[0]
    assert len(drawn.x) == sum(window - 1 not in covered for window in covered)


def test_a_chosen_circle_shows_the_days_and_minutes_of_its_row(primary):
    page = shown_in(primary(tab="meetings"))
    first = page["circle-rows"]["rowData"][0]
    assert page["circles-subject"]["children"].startswith("72 circles")
    assert (first["members"], first["made_of"]) == ("1437, 1457, 1563", "5B (2), 5A (1)")
    for row in page["circle-rows"]["rowData"][::12]:
        scene = primary(**dict(parse_qsl(row["link"])))
        said = f"for {row['minutes']:.0f} min in all, on {row['days']} of 2 days"
        assert said in CHARTS["meetings"].subject(scene).split(". ")[0]
        assert LISTINGS["occasions"].table(scene)["close_knit_minutes"].sum() == row["minutes"]
        assert shown_in(scene)["circle-rows"]["selectedRows"] == {"ids": [row["link"]]}


def test_direct_contact_is_a_pairs_own_lasting_edges(workspace, demo):
    edges = sc.lasting_edges(demo)
    i, j, windows = edges.group_by("i", "j").len().sort("len", "i", "j").row(-1)
    saved = LISTINGS["occasions"].table(workspace.scene({"together": f"{i},{j}"}))
    assert saved["direct_minutes"].sum() == 5 * windows <= saved["minutes"].sum()
    assert saved["close_knit_minutes"].sum() == 0


def test_an_occasion_through_midnight_is_one_bar_in_its_first_days_lane(workspace_of):
    scene = workspace_of("time,end,i,j\n0,60,a,c\n85800,87000,a,b\n").scene({"together": "a,b"})
    assert "1 occasion, for 20 min in all, starting on 1 of 2" in CHARTS["meetings"].subject(scene)
    (start,) = figure_of("meetings", scene).data[0].base
    assert start == pytest.approx(85_800 / 3600)


def test_the_saved_circles_are_the_librarys_in_the_order_of_the_grid(workspace, demo):
    saved = LISTINGS["circles"].table(workspace.scene({"circles_sort": "minutes:asc"}))
    expected = sc.circles(demo).sort("minutes", maintain_order=True)
    assert expected.height > 1
    assert saved.drop("members_class").equals(expected)


def test_on_a_large_record_the_circles_come_in_the_background(workspace, monkeypatch):
    monkeypatch.setattr(circles, "_QUICK_EDGES", 0)
    query = {"tab": "meetings", "window": "7m"}
    assert shown_in(workspace.scene(query))["circles-subject"]["children"].startswith("Finding")
    assert shown(workspace, **query)["circle-rows.rowData"]


def test_ten_minutes_at_a_stretch_can_be_forty_seconds(workspace, real_data):
    scene = workspace.scene({"data": "hospital", "together": "1115,1245"})
    direct = LISTINGS["occasions"].table(scene).filter(pl.col("direct_minutes") > 0)
    assert (10, 0.666667) in direct["direct_minutes", "measured_minutes"].rows()
    assert "each signal stands for 20 s" in CHARTS["meetings"].caption_in(scene)


def test_a_pairs_measured_time_stands_wherever_its_minutes_do(workspace_of):
    rows = ["0,30,a,b", "300,310,a,b", "1200,1400,a,b", "0,600,b,c"]
    workspace = workspace_of("\n".join(["time,end,i,j", *rows]))
    scene = workspace.scene({"person": "a", "together": "a,b"})
    for name in ("companions", "table-of-meetings", "occasions"):
        assert LISTINGS[name].table(scene)[:, -1].to_list() == [pytest.approx(2 / 3, abs=1e-6)]
    assert CHARTS["meetings"].subject(scene).endswith("measured contact in that time is 40 s")
    assert "40 s measured" in str(shown(workspace, person="a")["companions.children"])


def test_who_had_no_contact_at_lunch(primary):
    page = shown_in(primary(tab="people", period="Lunch"))
    said = page["participation-subject"]["children"]
    assert "of the 236 people seen that day, 107 had no contact at all" in said
    cells = [row["lasting_minutes_day1"] for row in page["participation-rows"]["rowData"]]
    assert cells.count(None) == 107 + 242 - 236
    assert f"and {cells.count(0)} had contact but none that held" in said
    assert cells.count(0) > 0


def test_participation_is_the_librarys_with_the_days_side_by_side(workspace, demo):
    table, expected = LISTINGS["participation"].table, sc.participation(demo)
    every = table(workspace.scene({"day": "1-9"}))
    assert every.select(expected.columns).equals(expected)
    daily = every.select("^lasting_minutes_day.*$")
    assert daily.sum_horizontal().to_list() == every["lasting_minutes"].to_list()
    assert table(workspace.scene({"day": "2"}))["lasting_minutes"].equals(daily[:, 1])


def test_a_zoom_compares_the_same_hours_of_each_day(primary):
    table = LISTINGS["participation"].table
    assert table(primary(zoom="40-63")).equals(table(primary(period="Lunch")))


@pytest.mark.parametrize("name", ["mixing", "mixing-shares", "person", "meetings"])
def test_a_chart_says_that_it_ignores_the_filter_by_value(workspace, name):
    scene = workspace.scene({"only": "class=1A", "person": "1", "together": "1"})
    assert CHARTS[name].describe(scene).endswith("Ignores the filter on class 1A")


@pytest.mark.parametrize("tab", ["mixing", "people", "meetings", "moment"])
@pytest.mark.parametrize("min_span", ["1", "9"])
def test_a_record_with_no_attributes_and_nothing_lasting_still_shows(workspace_of, tab, min_span):
    workspace = workspace_of("time,i,j\n0,a,b\n300,b,c\n")
    assert shown(workspace, tab=tab, min_span=min_span, person="a", together="a,b")


def test_people_who_never_met_are_told_what_to_try(workspace_of):
    scene = workspace_of("time,i,j\n0,a,b\n300,b,c\n").scene({"together": "a,c"})
    with pytest.raises(NothingToDrawError, match=r"No group held a and c .* Drop one of them"):
        figure_of("meetings", scene)


def test_the_saved_table_of_meetings_follows_its_grid(workspace, demo):
    longer = '{"span": {"filterType": "number", "type": "greaterThan", "filter": 10}}'
    scene = workspace.scene(
        {"together": "1", "meetings_sort": "span:desc", "meetings_filter": longer}
    )
    every = demo.meetings(["1"])
    minutes = (5 * (every["end"] - every["start"] + 1)).sort(descending=True)
    saved = LISTINGS["table-of-meetings"].table(scene)["span_minutes"]
    assert 0 < len(saved) < len(minutes)
    assert saved.to_list() == minutes.filter(minutes > 10).to_list()
