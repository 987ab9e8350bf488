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
from rendering import shown
from spancores.analysis.person import highest_orders
from spancores_dashboard.charts.chart import NothingToDrawError
from spancores_dashboard.charts.index import CHARTS, LISTINGS
from spancores_dashboard.charts.people import everyone
from spancores_dashboard.drawing.placement import seat
from spancores_dashboard.drawing.text import text_height, text_width
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.people import groups

STRICT = {"min_span": "3", "min_order": "2"}


@pytest.fixture
def school(workspace, real_data):
    return lambda **query: workspace.scene({"data": "primary-school", **query})


@pytest.fixture(scope="module")
def strict_edges(demo):
    return sc.lasting_edges(demo, 3, 2)


def minutes_of(scene):
    cells = CHARTS["mixing"].numbers(scene).filter(pl.col("minutes") > 0)
    return {(a, b): minutes for a, b, minutes, *_ in cells.rows()}


def test_the_moment_draws_every_lasting_edge(workspace, strict_edges):
    scene, expected = workspace.scene(STRICT | {"cursor": "46"}), strict_edges.filter(window=46)
    assert CHARTS["moment"].numbers(scene).equals(expected.drop("window"))
    assert len(CHARTS["moment"].draw(scene, Style()).data[1].x) == 3 * expected.height > 0
    people = len({*expected["i"], *expected["j"]})
    assert CHARTS["in-contact"].numbers(scene).filter(window=46)["people"].item() == people


def test_the_moment_at_half_past_twelve(school):
    assert CHARTS["moment"].subject(school(cursor="46")).startswith("At 12:30: 107 people")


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
    layout = CHARTS["moment"].draw(workspace.scene({}), Style(width=width)).layout
    assert (bool(layout.annotations), layout.showlegend) == (named, not named)
    pixels = min(width / np.ptp(layout.xaxis.range), layout.height / np.ptp(layout.yaxis.range))
    for one, other in combinations(layout.annotations, 2):
        beside = abs(one.x - other.x) * pixels > (text_width(one.text) + text_width(other.text)) / 2
        assert beside or abs(one.y - other.y) * pixels > text_height(one.text)


def test_companions_are_those_in_direct_contact(school):
    table = LISTINGS["companions"].numbers(school(day="2", person="1613"))
    assert table.columns == ["person", "span_cores", "windows", "windows_minutes"]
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
    assert drawn == {
        (person, window): order
        for number, person in enumerate(demo.graph.people["id"])
        for window, order in highest_orders(demo, number, 3, range(30, 71)).rows()
        if order >= 2
    }
    shapes = CHARTS["everyone"].draw(scene, Style()).select_shapes({"type": "path"})
    boxes = re.findall(r"M(\d+),[\d.]+H(\d+)", "".join(shape.path for shape in shapes))
    assert sorted((int(a), int(b) - 1) for a, b in boxes) == sorted(
        stretches["start", "end"].rows()
    )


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


def test_the_matrix_of_every_day_is_the_librarys(workspace, demo):
    expected = sc.mixing(demo, "gender", 3, 2).rows()
    found = minutes_of(workspace.scene(STRICT | {"day": "1-9", "colour": "gender"}))
    assert found == {pair: m for a, b, m in expected for pair in ((a, b), (b, a))}


def test_which_classes_mixed_at_lunch(school):
    scene = school(period="Lunch", zoom="3-9")
    between = [(m, a, b) for (a, b), m in minutes_of(scene).items() if a < b]
    most = [(1565, "1A", "1B"), (1560, "5A", "5B"), (1165, "2A", "2B")]
    assert sorted(between, reverse=True)[:3] == most
    assert minutes_of(scene) == minutes_of(school(zoom="40-63"))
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
    assert CHARTS["mixing"].numbers(scene).rows() == [
        ("x", "x", 10, 3, pytest.approx(10 / 3)),
        ("x", "y", 5, 3, pytest.approx(5 / 3)),
        ("y", "x", 5, 3, pytest.approx(5 / 3)),
        ("y", "y", 0, 0, None),
    ]
    bars = CHARTS["mixing"].draw(scene, Style()).data
    assert {bar.name: list(bar.text) for bar in bars} == {"1–2": ["1.7"] * 2, "2–5": ["3.3"]}


def test_a_cell_leads_to_the_groups_with_both_values_in_its_period(school):
    bars = CHARTS["mixing"].draw(school(period="Lunch"), Style()).data
    (link,) = (link for bar in bars for link in bar.customdata if link.endswith("=1A%2C1B"))
    scene = school(**dict(parse_qsl(link)))
    found, classes = groups.listed(scene), dict(scene.graph.people["id", "class"].rows())
    assert (scene.view.tab, scene.time.windows, found.height > 0) == ("groups", range(40, 64), True)
    assert all({"1A", "1B"} <= set(map(classes.get, members)) for members in found["members"])


def test_did_the_same_children_meet_again(school):
    scene, chart = school(together="1613,1767", zoom="3-9"), CHARTS["meetings"]
    assert chart.numbers(scene)["day"].to_list() == [1] * 13 + [2] * 15
    assert re.match(r"28 meetings of 1613 and 1767 .* on 2 of 2 days", chart.subject(scene))
    windows = {
        w
        for start, end in chart.numbers(scene)["start", "end"].rows()
        for w in range(start, end + 1)
    }
    assert chart.subject(scene).endswith(f"cover {5 * len(windows)} min in all")
    links = [link for bar in chart.draw(scene, Style()).data for link in bar.customdata or ()]
    assert sorted(dict(parse_qsl(link))["day"] for link in links) == ["1"] * 13 + ["2"] * 15


@pytest.mark.parametrize("window", ["5m", "6h"])
def test_meetings_follow_both_minimums(workspace, window):
    cores = workspace.scene({"window": window}).cores
    people = cores.groups().filter(pl.col("order") > 1)["members"][0][:2]
    scene = workspace.scene({"window": window, "min_order": "2", "together": ",".join(people)})
    expected = cores.meetings(people).filter(pl.col("order") > 1)
    assert CHARTS["meetings"].numbers(scene).select(expected.columns).equals(expected)
    bars = [trace for trace in CHARTS["meetings"].draw(scene, Style()).data if trace.type == "bar"]
    assert sum(len(bar.x) for bar in bars) == expected.height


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
        CHARTS["meetings"].draw(scene, Style())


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
