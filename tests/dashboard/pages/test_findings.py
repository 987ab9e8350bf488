"""The top of the day page: its sentences are read back, and checked against the plain edges."""

import json
import re
from collections import Counter, defaultdict
from dataclasses import replace

import networkx as nx
import numpy as np
import polars as pl
import pytest

import spancores as sc
from figures import figure_of
from rendering import shown
from spancores.datasets.catalogue import catalogue
from spancores_dashboard.charts.day.heatmap import HEATMAP
from spancores_dashboard.charts.day.purity import PURITY
from spancores_dashboard.charts.people.span_core import selected
from spancores_dashboard.pages.day.page import PAGE
from spancores_dashboard.state import ranges
from spancores_dashboard.state.people import circles, groups
from spancores_dashboard.state.sources import Sources, from_contacts
from spancores_dashboard.state.words.findings import findings
from spancores_dashboard.state.words.narrative import headline_ranges
from spancores_dashboard.state.workspace import Workspace

PUBLISHED = [key for key in catalogue() if not key.startswith("demo")]


def record(*stretches):
    """The text of contacts, from stretches of (pairs, first window, windows), once a minute."""
    rows = (
        f"{60 * minute},{i},{j}\n"
        for pairs, first, span in stretches
        for i, j in pairs.split()
        for minute in range(5 * first, 5 * (first + span))
    )
    return "t,i,j\n" + "".join(rows)


def said(scene):
    return {finding.topic: finding.text for finding in findings(scene)}


def check_against_the_edges(scene):
    """Work out each finding of one day's 5-minute windows with sets and NetworkX."""
    found = {finding.topic: finding for finding in findings(scene)}
    edges, clock = defaultdict(set), scene.graph.timeline.time_label
    for window, i, j in scene.graph.edges.iter_rows():
        edges[window].add((i, j))

    def held(start, span):
        return nx.Graph(list(set.intersection(*(edges[start + n] for n in range(span)))))

    orders = {w: max(nx.core_number(held(w, 2)).values(), default=0) for w in scene.windows}
    highest = max(orders.values())
    assert ("tightest" in found) == (highest > 1)
    if highest > 1:
        text, starts = found["tightest"].text, [w for w in orders if orders[w] == highest]
        assert f"at least {highest} others" in text
        times = re.findall(r"\d\d:\d\d", text)
        assert times[0] == clock(starts[0])
        assert set(times) <= set(map(clock, starts))

    def has_group(start, span):
        return any(len(part) > 2 for part in nx.connected_components(held(start, span)))

    core, member = (found["longest"].link[name] for name in ("core", "group"))
    span = len(core.windows)
    size = len(nx.node_connected_component(nx.k_core(held(core.start, span), core.order), member))
    assert not any(has_group(start, span + 1) for start in scene.windows)
    assert f"had {size} members" in found["longest"].text
    assert f"from {clock(core.start)} to {clock(core.end + 1)}" in found["longest"].text

    if "Only pairs lasted longer" in found["longest"].text:
        assert any(held(start, span + 1) for start in scene.windows)

    assert ("within" in found) == bool(scene.graph.attributes)
    if "within" in found:
        value = dict(scene.graph.people.select("id", scene.colour[0]).drop_nulls().iter_rows())

        def share(windows):
            known = [(i, j) for w in windows for i, j in edges[w] if i in value and j in value]
            return np.mean([value[i] == value[j] for i, j in known])

        heard = {person for w in scene.windows for edge in edges[w] for person in edge}
        sizes = Counter(value[person] for person in heard & value.keys())
        pairs = sum(n * (n - 1) for n in sizes.values()) / (sizes.total() * (sizes.total() - 1))
        shares = [share(scene.windows), pairs]
        if lowest := re.search(r"lowest from (\S+)", found["within"].text):
            start = next(w for w in scene.windows if clock(w) == lowest[1])
            shares.append(share(range(start, start + 12)))
        assert re.findall(r"\d+%", found["within"].text) == [f"{one:.0%}" for one in shares]

    count = sc.circles(scene.cores).height
    assert ("circles" in found) == (count > 0)
    assert not count or f" {count} circle" in found["circles"].text
    return {topic: finding.text for topic, finding in found.items()}


@pytest.mark.parametrize("data", PUBLISHED)
def test_the_findings_are_true_of_each_published_record(workspace, real_data, data):
    assert {"tightest", "longest", "circles"} <= check_against_the_edges(
        workspace.scene({"data": data})
    ).keys()


def test_primary_school_in_words(workspace, real_data):
    first, second = (said(workspace.scene({"data": "primary-school", "day": d})) for d in "12")
    assert "4 different times between 12:30 and 13:15 (Lunch)" in first["tightest"]
    assert "90 min, from 12:00 to 13:30. It is steady" in first["longest"]
    assert first["longest"].endswith("Only pairs lasted longer, up to 135 min.")
    assert "90 min, from 08:35 to 10:05. It is not steady" in second["longest"]
    assert "72 circles" in first["circles"]
    whole = said(workspace.scene({"data": "primary-school", "day": "1-2"}))
    assert whole["within"].startswith("69% of edges")
    assert "on Thu 1 Oct (1 other lasted as long)" in whole["longest"]


@pytest.mark.parametrize("model", ["degree", "sequence"])
def test_a_reshuffle_is_credited_with_no_more_than_it_has(demo, model):
    edges = sc.reshuffle(demo.graph, model, 1).edges
    contacts = sc.read_contacts(edges.select(time=300 * pl.col("window"), i="i", j="j"))
    people = contacts.people.join(demo.graph.people, on="id", maintain_order="left")
    workspace = Workspace(Sources(from_contacts(replace(contacts, people=people))))
    texts = check_against_the_edges(workspace.scene({}))
    assert "lowest" not in texts["within"]
    assert "steady" not in texts["longest"]  # Each window has one signal, so a shift tests nothing.
    if model == "degree":
        assert "circles" not in texts
        verdict = said(workspace.scene({"null": "on", "reshuffles": "40"}))["chance"]
        assert verdict.startswith("No span-core is")


def test_a_record_without_attributes_or_dates_names_no_person(workspace_of):
    triangle = "XY YZ XZ"
    text = record((triangle, 120, 3), ("XQ YQ", 140, 6), (triangle, 408, 3))
    assert said(workspace_of(text).scene({"day": "1-2"})) == {
        "tightest": "The tightest groups formed at 10:00 on Day 1 and 10:00 on Day 2: every member "
        "stayed in contact with at least 2 others.",
        "longest": "The longest group of three or more had 3 members and lasted 30 min, from 11:40 "
        "to 12:10 on Day 1. It is steady: shifted windows find it too.",
        "circles": "In the whole record, 1 circle, of 3 people, held together on 2 different days.",
    }


def test_what_the_numbers_do_not_support_is_left_out(workspace_of):
    (pairs,) = said(workspace_of(record(("ab", 0, 4), ("cd", 2, 2))).scene({})).values()
    assert pairs == "Only pairs formed and lasted 10 min or more: no group of three did."
    fleeting = shown(workspace_of(record(("ab", 0, 1), ("cd", 2, 1))))
    assert all(fleeting[f"finding-{topic}.hidden"] for topic in ("tightest", "longest", "circles"))
    assert fleeting["no-findings.children"].startswith("No contact here lasts")
    one_class = workspace_of("t,i,j,class_i,class_j\n0,a,b,x,x\n300,a,b,x,x\n").scene({})
    assert (one_class.colour[0], said(one_class).keys()) == ("class", {"longest"})


def test_a_group_from_the_night_before_is_not_said_to_form(workspace_of):
    workspace = workspace_of(record(("ab ac ad bc bd cd", 286, 6), ("xy yz xz", 400, 2)))
    assert "tightest" not in said(workspace.scene({"day": "2"}))


def test_findings_ignore_the_filters_and_their_links_clear_them(workspace):
    narrow = {"min_order": "4", "only": "class=3B", "zoom": "0-5"}
    assert said(workspace.scene(narrow)) == said(workspace.scene({}))
    page = shown(workspace, **narrow)
    assert page["findings-note.children"].endswith("the filter on class 3B and the zoom")

    def followed(topic):
        query = narrow | json.loads(page[f"finding-{topic}.data-view"])
        return workspace.scene({name: text for name, text in query.items() if text is not None})

    texts = said(workspace.scene({}))
    assert f"had {selected(followed('longest')).size} members" in texts["longest"]
    listed = groups.listed(followed("tightest"))
    assert f"at {listed['start'].n_unique()} different times" in texts["tightest"]
    assert [followed(topic).view.tab for topic in ("within", "circles")] == ["mixing", "meetings"]


def test_ranges_are_those_of_the_shifted_records(workspace, real_data):
    school = workspace.scene({"data": "high-school", "day": "1-5"})
    assert headline_ranges(school, ranges.ranges(school)) == {
        "Maximal span-cores": "273–283",
        "Longest span": "205–250 min",
        "Highest order": "4–5",
    }
    hospital = workspace.scene({"data": "hospital", "day": "1-5"})
    assert headline_ranges(hospital, ranges.ranges(hospital))["Longest span"] == "155–275 min"


@pytest.mark.parametrize("window", ["5m", "1d"])
def test_each_shifted_grid_covers_the_same_contacts_from_midnight_on(workspace_of, window):
    workspace = workspace_of(record(("ab", 0, 3), ("cd ef", 400, 3)))
    scene = workspace.scene({"window": window, "day": "1-2"})
    grids = ranges.grids(scene.study, scene.windows)
    assert [ranges.figures(*grid, 1).people for grid in grids] == [6] * 5


def test_a_large_record_shows_its_findings_before_any_long_work(workspace_of, monkeypatch):
    monkeypatch.setattr(ranges, "_QUICK_EDGES", 0)
    monkeypatch.setattr(circles, "_QUICK_EDGES", 0)
    workspace = workspace_of(record(("ab bc ac", 120, 3), ("ab bc ac", 408, 3)))

    def page():
        scene = workspace.scene({})
        return str([PAGE.stages[name](scene) for name in ("findings", "words", "circles")])

    before = page()
    for later in PAGE.waits(workspace.scene({})):
        later.wait()
    assert "of three or more" in before
    for words in ("It is steady", "1 circle", "15–20 min"):
        assert (words in before, words in page()) == (False, True)


FLATTENED = record(("ab", 0, 80), ("cd de ce", 10, 4), ("fg", 30, 10))


@pytest.mark.parametrize(
    ("query", "top"), [({}, 40), ({"max_span": "1h"}, 60), ({"max_span": "1m"}, 10)]
)
def test_the_span_axis_is_limited_and_what_is_cut_is_marked(workspace_of, query, top):
    scene = workspace_of(FLATTENED).scene(query)
    figure = figure_of("heatmap", scene, interactive=False)
    assert top <= figure.layout.yaxis.range[1] < top + 5
    (arrows,) = (trace for trace in figure.data if trace.name == "Longer")
    assert (arrows.showlegend, arrows.customdata[0]) == (True, "core=1-0-79&group=")
    assert max(arrows.x) < 80 - top / 5
    assert HEATMAP.describe(scene).endswith("of up to 6 h 40 min")
    assert HEATMAP.table(scene)["span_minutes"].max() == 400


def test_the_span_axis_is_whole_on_request_or_where_nothing_is_flattened(workspace, workspace_of):
    pairs_alone = workspace_of(record(("ab", 0, 80), ("cd", 90, 2))).scene({})
    assert HEATMAP.describe(pairs_alone) == HEATMAP.describe(workspace.scene({})) == ""
    assert HEATMAP.describe(workspace_of(FLATTENED).scene({"max_span": "all"})) == ""


def test_purity_speaks_of_the_records_attributes_and_only_of_what_is_drawn(workspace):
    page = shown(workspace)
    assert page["purity-title.children"] == "Share of members of the same class or gender"
    assert "random" not in page["purity-caption.children"]
    assert "random" in PURITY.caption_in(workspace.scene({"null": "on"}))
