"""The comparison of records and days, against the library's answers."""

import networkx as nx
import polars as pl
import pytest

import spancores as sc
from figures import figure_of
from spancores_dashboard.charts.index import CHARTS, LISTINGS
from spancores_dashboard.state.sources import Source, Sources
from spancores_dashboard.state.workspace import Workspace


@pytest.fixture(scope="module")
def with_steps():
    """A workspace that also has a record that came in windows, with no attributes."""
    contacts = sc.from_networkx([nx.complete_graph(3)] * 3)
    steps = Source(key="steps", name="Steps", read=lambda: contacts, files=list, arguments=())
    return Workspace(Sources(steps), {"data": "demo-school", "compare": "demo-school:2,steps"})


def second_day(contacts, shift):
    """The figures of the table, from the public functions alone."""
    graph = contacts.to_graph("5m", shift=shift)
    cores, (first, last) = sc.decompose(graph), graph.days.select("first", "last").row(1)
    edges = graph.edges.filter(pl.col("window").is_between(first, last))
    on_day = pl.col("start").is_between(first, last)
    groups, maximal = cores.groups(min_size=3).filter(on_day), cores.maximal().filter(on_day)
    classes = dict(graph.people.select("id", "class").rows())
    people = len({*edges["i"], *edges["j"]})
    steady = sc.steadiness(contacts, groups, "5m", shift) == 4
    within = [classes[i] == classes[j] for i, j in edges.select("i", "j").rows()]
    return {
        "people": people,
        "groups_of_3_or_more_per_person_day": groups.height / people,
        "percent_of_groups_of_3_or_more_steady": 100 * steady.mean(),
        "longest_span_minutes": 5 * (maximal["end"] - maximal["start"] + 1).max(),
        "highest_order": maximal["order"].max(),
        "percent_of_edges_within": 100 * sum(within) / len(within),
    }


def test_a_row_has_each_figure_with_its_range_over_the_shifted_grids(with_steps):
    row = LISTINGS["comparison"].table(with_steps.scene({})).row(0, named=True)
    contacts = sc.load("demo-school")
    grids = pl.DataFrame([second_day(contacts, f"{minutes}m") for minutes in range(5)])
    for column in grids:
        found = [row[column.name + end] for end in ("", "_shifted_low", "_shifted_high")]
        assert found == pytest.approx([column[0], column.min(), column.max()]), column.name
    date = pl.col("start_time").dt.date()
    seconds = sc.contact_events(contacts).filter(date.rank("dense") == 2)["seconds"].sum()
    assert row["measured_minutes_per_person_day"] == pytest.approx(seconds / 30 / row["people"])


def test_a_whole_record_is_given_per_person_per_day(with_steps, demo):
    table = LISTINGS["comparison"].table(with_steps.scene({"compare": "demo-school"}))
    days = LISTINGS["comparison"].table(with_steps.scene({}).changed(compare=None))
    expected = demo.groups(min_size=3).height / days["people"].sum()
    assert table["groups_of_3_or_more_per_person_day"].item() == pytest.approx(expected)


def test_an_unknown_figure_is_blank_and_the_notes_say_why(with_steps):
    row = LISTINGS["comparison"].table(with_steps.scene({})).row(1, named=True)
    known = {name: value for name, value in row.items() if value is not None}
    notes = known.pop("notes")
    assert known == {
        "series": "Steps",
        "people": 3,
        "groups_of_3_or_more_per_person_day": pytest.approx(1 / 3),
        "longest_span_minutes": 15,
        "highest_order": 2,
    }
    for reason in ("Measured time is unknown", "Steadiness is unknown", "no attributes"):
        assert reason in notes


@pytest.mark.parametrize("setting", ["shift", "min_contact"])
def test_a_record_that_cannot_take_a_setting_is_left_out_and_named(with_steps, setting):
    scene, chart = with_steps.scene({setting: "1m"}), CHARTS["compared-span-lengths"]
    kept, left_out = LISTINGS["comparison"].table(scene).rows(named=True)
    assert (kept["people"] > 0, left_out["people"]) == (True, None)
    assert f"leave out {setting}" in left_out["notes"]
    assert chart.numbers(scene)["series"].unique().to_list() == [kept["series"]]
    assert chart.describe(scene).endswith("Steps")


def test_groups_are_called_fairer_only_beside_span_cores_of_several_records(with_steps):
    chart, scene = CHARTS["compared-span-lengths"], with_steps.scene({})
    assert "fairer" in chart.describe(scene)
    assert chart.describe(scene.changed(lengths="groups")) == ""
    assert chart.describe(scene.changed(compare=None)) == ""


def test_groups_are_set_against_the_groups_of_a_reshuffle(workspace, demo):
    scene = workspace.scene({"lengths": "groups", "null": "on", "reshuffles": "2", "day": "1-3"})
    scene.chance.work[0].wait()
    table = CHARTS["span-lengths"].numbers(scene)
    shown = {"Observed": demo, "Reshuffled": sc.decompose(sc.reshuffle(demo.graph, "degree", 0))}
    assert table.select("series", "span", "count", "percent").rows() == [
        (name, *row)
        for name, cores in shown.items()
        for row in sc.span_lengths(cores, of="groups").rows()
    ]
    assert "no bands for groups" in CHARTS["span-lengths"].describe(scene)


def test_windows_shorter_than_the_minimum_contact_are_not_tried(workspace_of):
    rows = "".join(f"{time},a,b\n" for time in range(0, 1200, 20))
    workspace, chart = workspace_of("time,i,j\n" + rows), CHARTS["window-length"]
    chart.finish(scene := workspace.scene({"min_contact": "90s", "shift": "2m"}))
    assert chart.numbers(scene)["window_seconds"].min() == 120
    assert "shorter windows are left out" in chart.describe(scene)


def test_one_very_long_pair_does_not_flatten_every_day(workspace_of):
    pair = [(time, "x", "y") for time in range(0, 30_000, 300)]
    trio = [(time, *two) for time in (86_400, 86_700) for two in ("ab", "bc", "ac")]
    scene = workspace_of("".join(f"{t},{i},{j}\n" for t, i, j in pair + trio)).scene({})
    chart = CHARTS["all-days"]
    figure = figure_of(chart.name, scene)
    assert 20 <= figure.layout.yaxis.range[1] < 25
    assert [list(trace.x) for trace in figure.data if trace.name == "Longer"] == [[0.5]]
    assert chart.describe(scene).endswith("of up to 8 h 20 min")
    assert chart.describe(scene.changed(max_span="all")) == ""
