"""What the day page says of groups, against the library's answers."""

import io
import json

import networkx as nx
import numpy as np
import polars as pl
import pytest

import spancores as sc
from figures import figure_of
from rendering import replies, shown
from spancores_dashboard.charts.index import LISTINGS
from spancores_dashboard.charts.people.span_core import selected
from spancores_dashboard.pages.day import inspector, panel
from spancores_dashboard.state import steadiness
from spancores_dashboard.state.people import groups
from spancores_dashboard.state.view import View, as_text

# Two triangles for three windows. One of them and a pair go on for a fourth.
TRIANGLES = "t,i,j,group_i,group_j\n" + "".join(
    f"{300 * w},{i},{j},{'xy'[i > 'd']},{'xy'[j > 'd']}\n"
    for w in range(4)
    for i, j in ("ab", "bc", "ac", "de", *(("ef", "df") if w < 3 else ()))
)


def drawn(workspace, name, **query):
    return figure_of(name, workspace.scene(query), interactive=False)


def texts(tree):
    """The words of a tree of components, in order."""
    if isinstance(tree, dict):
        return texts(tree["props"].get("children"))
    return [t for part in tree for t in texts(part)] if isinstance(tree, list) else [tree]


@pytest.mark.parametrize(
    ("query", "tab", "figure"),
    [
        ({"person": "1"}, "people", "person"),
        ({"cursor": "0"}, "moment", "moment"),
        ({"sort": "span:desc"}, "groups", "timeline"),
        ({"filter": "{}"}, "groups", "timeline"),
        ({"person": "1", "tab": "overview"}, None, "purity"),
    ],
)
def test_a_link_opens_the_tab_that_shows_it_and_draws_no_other(workspace, query, tab, figure):
    figures = {key.partition(".")[0] for key in shown(workspace, **query) if ".figure." in key}
    assert figures & {"person", "moment", "timeline", "purity", "extremes"} == {figure}
    assert replies(workspace, "/", query)[0]["implied"].get("tab") == tab


def test_a_group_that_a_longer_one_hides_is_listed_and_can_be_selected(workspace_of):
    workspace = workspace_of(TRIANGLES)

    def members(**query):
        return [row["members"] for row in shown(workspace, tab="groups", **query)["cores.rowData"]]

    assert members() == ["d, e, f", "a, b, c"]
    assert members(pairs="on") == ["d, e, f", "d, e", "a, b, c"]
    assert members(listed="span-cores") == ["a, b, c"]
    assert members(both="x,y") == members(both="y,y") == ["d, e, f"]
    assert members(zoom="3") == ["a, b, c"]

    one = selected(workspace.scene({"core": "2-0-2", "group": "e"}))
    both = selected(workspace.scene({"core": "2-0-2"}))
    assert (one.groups, one.edges.height, one.outdone_by) == ([[3, 4, 5]], 3, 0)
    assert (len(both.groups), both.edges.height, both.outdone_by) == (2, 6, 3)
    stepped = selected(workspace.scene({"core": "1-0-3", "anchor": "2-0-2", "group": "f"}))
    assert stepped.groups == [[3, 4]]


def test_a_trio_counts_even_if_one_of_its_pairs_lasts_longer(workspace_of):
    rows = [f"{300 * n},a,b" for n in range(4)] + [f"{300 * n},b,c" for n in range(3)]
    workspace = workspace_of("\n".join(["t,i,j", *rows]))

    def members(**query):
        return [row["members"] for row in shown(workspace, tab="groups", **query)["cores.rowData"]]

    assert members() == members(pairs="off") == members(pairs="on", min_size="3") == ["a, b, c"]
    assert members(pairs="on") == members(pairs="off", min_size="2") == ["a, b"]
    facts = texts(shown(workspace, core="1-0-2", group="a")["core-facts.children"])
    assert "Yes, among groups of 3 or more" in facts


def test_a_table_is_filtered_by_all_the_members_and_not_only_those_shown(workspace, real_data):
    test = {"members": {"filterType": "text", "type": "contains", "filter": "1920"}}
    query = {"data": "primary-school", "min_span": "1", "pairs": "on", "filter": json.dumps(test)}
    scene = workspace.scene(query)
    wanted = groups.listed(scene).filter(pl.col("members").list.contains("1920")).height
    rows = shown(workspace, **query)["cores.rowData"]
    assert len(rows) == LISTINGS["groups"].table(scene).height == wanted > 50


def test_the_clean_page_does_not_call_real_contact_stuck(workspace, real_data):
    page = shown(workspace, "/clean", data="primary-school")
    assert (page["remedy.hidden"], page["every-span.display"]) == (False, "none")
    said = page["suggestion.children"]
    assert "the 6 flagged intervals look like real contact, and cleaning would remove" in said


def test_the_clean_page_offers_the_stricter_rule_where_badges_look_stuck(workspace_of):
    runs = {"a,b": range(200), "c,d": range(50, 100)} | {
        f"e,{n}": [n, n + 1] for n in range(300, 340)
    }
    rows = [f"{300 * window},{pair}\n" for pair, windows in runs.items() for window in windows]
    page = shown(workspace_of("t,i,j\n" + "".join(rows)), "/clean", ratio="3")
    assert (page["remedy.hidden"], page["every-span.display"]) == (False, "block")


def test_a_bar_lies_in_the_lane_of_its_value_or_else_in_the_mixed_one(workspace_of):
    figure = drawn(workspace_of(TRIANGLES), "timeline")
    axis, (bars,) = figure.layout.yaxis, figure.data
    lanes = [axis.ticktext[np.abs(np.array(axis.tickvals) - y).argmin()] for y in bars.y]
    assert dict(zip(bars.customdata, lanes, strict=True)) == {
        "core=2-0-3&group=a": "x",
        "core=2-0-2&group=d": "<b>Mixed</b>",
    }


def test_a_record_of_pairs_alone_still_has_a_timeline(workspace_of):
    page = shown(workspace_of("t,i,j\n0,a,b\n300,a,b\n"), tab="groups")
    assert (page["min_size.value"], page["timeline-subject.children"]) == (2, "1 maximal group")


def test_a_group_says_what_it_is_made_of(workspace_of):
    workspace = workspace_of(TRIANGLES)
    page = shown(workspace, tab="groups", core="2-0-2")
    assert [row["make_up"] for row in page["cores.rowData"]] == ["y (2), x (1)", "x"]
    assert "group y (2), x (1)" in texts(page["members.children"])
    saved = LISTINGS["groups"].table(workspace.scene({"sort": "make_up:asc"}))
    assert saved["group_make_up", "commonest_group"].rows() == [("x", "x"), ("y (2), x (1)", "y")]


def test_the_table_the_timeline_and_the_switch_agree_with_the_library(workspace):
    query = {"tab": "groups", "shift": "1m", "min_contact": "40s"}
    saved = LISTINGS["groups"].table(workspace.scene(query))
    expected = sc.steadiness(sc.load("demo-school"), saved, "5m", "1m", "40s").to_list()
    assert {0, 4} < set(expected)
    rows = shown(workspace, **query)["cores.rowData"]
    assert saved["steadiness"].to_list() == [row["steadiness"] for row in rows] == expected
    steady = {row["link"] for row in rows if row["steadiness"] == 4}
    *bars, key = drawn(workspace, "timeline", **query).data
    solid = {link for bar in bars for link in np.array(bar.customdata)[bar.marker.opacity == 1]}
    assert (solid, key.name) == (steady, "Not steady")
    assert {
        row["link"] for row in shown(workspace, steady="on", **query)["cores.rowData"]
    } == steady


# a and b are in contact for 20 minutes. c and d have two signals, either side of 00:05.
BRIEF = "t,i,j\n280,c,d\n300,c,d\n" + "".join(f"{t},a,b\n" for t in range(0, 1200, 20))


@pytest.mark.parametrize(
    ("query", "said"),
    [
        ({"core": "1-0-3"}, "Yes: found in all 4 window shifts"),
        ({"core": "1-0-1", "group": "c"}, "No: found in 0 of 4 window shifts"),
        ({"core": "1-0-1"}, "1 of its 2 groups"),
        ({"core": "1-0-1", "window": "20s"}, "Unknown, because windows of 20 s are no longer"),
    ],
)
def test_the_inspector_says_whether_the_selection_is_steady(workspace_of, query, said):
    facts = texts(shown(workspace_of(BRIEF), **query)["core-facts.children"])
    assert facts[facts.index("Steady") + 1].startswith(said)


def test_a_pair_has_its_measured_time_beside_its_span(workspace_of):
    workspace = workspace_of(BRIEF)
    page = shown(workspace, tab="groups", core="1-0-1", group="c")
    assert "2 people; 40 s of measured contact" in texts(page["core-facts.children"])
    rows = {
        row["members"]: (row["span"], row["pair_measured_minutes"]) for row in page["cores.rowData"]
    }
    assert rows == {"a, b": (20, 20), "c, d": (10, pytest.approx(40 / 60))}
    assert LISTINGS["span-cores"].table(workspace.scene({}))["pair_measured_minutes"].to_list() == [
        20
    ]


def test_no_click_waits_for_the_shifted_grids(workspace_of):
    workspace, query = workspace_of(BRIEF), {"core": "1-0-3", "tab": "groups", "steady": "on"}
    scene = workspace.scene(query)
    assert "Checking…" in [
        part.children for part in inspector.render(scene)["core-facts"]["children"]
    ]
    assert panel.fill(scene)["timeline-empty"]["children"].startswith("Checking which")
    assert steadiness.is_pending(workspace.scene(query).study)
    assert [row["members"] for row in shown(workspace, **query)["cores.rowData"]] == ["a, b"]


def test_phases_that_cannot_be_found_say_why_and_leave_the_page_alone(workspace_of):
    page = shown(workspace_of(BRIEF), phases="5")
    assert "ask for at most 2 phases" in page["phases-note.children"]
    assert page["accept-phases.disabled"]
    assert page["model-classes.display"] == "none"


def test_a_chart_that_ignores_the_filters_says_so(workspace):
    page = shown(workspace, min_order="3", only="class=3B")
    for figure in ("purity", "span-lengths"):
        assert (
            "Ignores the minimum order and the filter on class 3B"
            in page[f"{figure}-subject.children"]
        )
    assert "Ignores the minimum order" in texts(
        shown(workspace, "/compare", min_order="3")["title.children"]
    )


@pytest.mark.parametrize(
    "damaged",
    [
        "[1]",
        "{",
        '{"size": 3}',
        '{"nope": {"type": "blank"}}',
        '{"members": {"filterType": "number", "type": "lessThan", "filter": 3}}',
    ],
)
def test_a_filter_that_a_link_has_damaged_is_dropped(workspace_of, damaged):
    workspace = workspace_of(TRIANGLES)
    assert shown(workspace, filter=damaged)["cores.filterModel"] == {}
    assert LISTINGS["groups"].numbers(workspace.scene({"filter": damaged})).height == 2


def test_an_attribute_named_group_survives_in_graphml(workspace_of):
    scene = workspace_of(TRIANGLES).scene({"core": "2-0-2"})
    read = nx.read_graphml(io.BytesIO(selected(scene).graphml(scene.graph)))
    assert read.nodes["f"] == {"label": "f", "group": 2, "group (attribute)": "y"}


def test_nights_are_folded_and_marked(workspace, demo):
    figure = drawn(workspace, "activity")
    days = [trace.x.max() - trace.x.min() for trace in figure.data]
    assert days == pytest.approx((demo.graph.days["last"] - demo.graph.days["first"] + 1).to_list())
    assert sum(days) > 0.9 * figure.layout.xaxis.range[1]
    assert [shape.name for shape in figure.layout.shapes].count("fold") == 2


def test_a_dot_lies_at_its_span_and_the_selection_has_no_height(workspace, demo):
    figure = drawn(workspace, "heatmap", day="1-3", core="2-44-46")
    (dots,) = (trace for trace in figure.data if trace.name == "Maximal")
    assert sorted(dots.y) == sorted(5 * (demo.maximal()["end"] - demo.maximal()["start"] + 1))
    line, ring = figure.layout.shapes[-2:]
    assert (line.x0, line.x1, line.y0, line.y1, ring.yanchor) == (44, 47, 0, 0, 15)


def test_the_cumulative_form_gives_the_share_that_last_at_least_so_long(workspace, demo):
    line = drawn(workspace, "span-lengths", day="1-3", cumulative="on").data[0]
    minutes = 5 * (demo.maximal()["end"] - demo.maximal()["start"] + 1)
    assert list(line.y) == pytest.approx([100 * (minutes >= x).mean() for x in line.x])


def test_ids_with_commas_survive_in_a_link():
    ids = ("Doe, Jane", 'the "other"', "7")
    assert View.parse({"together": as_text(ids)}).together == ids


def test_every_heading_of_participation_names_the_period_that_it_counts(workspace):
    columns = shown(workspace, tab="people", period="Lunch")["participation-rows.columnDefs"]
    headings = [column["headerName"] for column in columns if "children" in column]
    assert headings == ["Lasting contact (min), Lunch", "Mon 16 Sep, Lunch"]


def test_the_page_says_which_parts_follow_the_filters(workspace):
    page = shown(workspace, min_order="2", only="class=3B", colour="gender", tab="groups")
    assert page["filters.children"] == "Only span-cores of order 2 or more, including class 3B"
    ignored = "the minimum order and the filter on class 3B"
    assert page["headline-note.children"].endswith(f"Ignores {ignored}")
    assert page["findings-note.children"] == f"These findings ignore {ignored}"
    assert [choice["label"] for choice in page["bars.data"]] == ["By order", "By gender"]
    assert min(row["order"] for row in page["cores.rowData"]) == 2


def test_one_switch_sets_both_summaries(workspace):
    _, of_groups = shown(workspace)["purity-of.children"]
    page = shown(workspace, **json.loads(of_groups["props"]["data-view"]))
    assert page["span-lengths-title.children"] == "How long groups lasted"
    assert page["purity-subject.children"].startswith("In maximal groups")
