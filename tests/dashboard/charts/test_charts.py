from datetime import datetime
from itertools import combinations
from zoneinfo import ZoneInfo

import networkx as nx
import numpy as np
import plotly.graph_objects as go
import polars as pl
import pytest

import spancores as sc
from figures import figure_of
from spancores.record.clock import Clock, Timeline
from spancores.record.durations import HOUR, MINUTE, SECOND
from spancores.record.periods import parse_periods
from spancores_dashboard import chart
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.drawing.placement import place_groups
from spancores_dashboard.drawing.theme import DARK, GREY, LIGHT, OrderScale, Style
from spancores_dashboard.drawing.time_axis import BINS, TimeAxis
from spancores_dashboard.export.sheet import SIZES, finished


@pytest.mark.parametrize("name", CHARTS)
def test_every_chart_is_valid_plotly_and_has_numbers(full_scene, name):
    drawn = CHARTS[name].draw(full_scene, Style(DARK))
    assert go.Figure(drawn.to_plotly_json()).data
    assert CHARTS[name].numbers(full_scene).height


@pytest.mark.parametrize("name", CHARTS)
@pytest.mark.parametrize("size", SIZES)
def test_every_export_is_valid_vector_white_and_labelled_simulated(full_scene, name, size):
    drawn = finished(CHARTS[name], full_scene, SIZES[size], notes=False)
    figure = go.Figure(drawn.data, drawn.layout)
    assert {trace.type for trace in figure.data} <= {"scatter", "bar"}
    assert figure.layout.paper_bgcolor == "#ffffff"
    assert "Simulated data" in figure.layout.annotations[-1].text


def test_the_charts_follow_the_minimum_span_the_minimum_order_and_the_scale(workspace):
    def drawn(name, **query):
        return figure_of(name, workspace.scene(query))

    assert min(x for x in drawn("compared-span-lengths", min_span="3").data[0].x if x) == 15
    assert "Order 1" in [trace.name for trace in drawn("heatmap").data]
    assert "Order 1" not in [trace.name for trace in drawn("heatmap", min_order="2").data]
    assert drawn("span-lengths").layout.yaxis.type == "log"
    assert drawn("span-lengths", scale="linear").layout.yaxis.type != "log"


def test_purity_is_drawn_beside_the_reshuffles_and_the_permutations(workspace):
    def beside(**query):
        scene = workspace.scene({"null": "on", "reshuffles": "20"} | query)
        CHARTS["purity"].finish(scene)
        return [trace for trace in figure_of("purity", scene).data if trace.xaxis == "x2"]

    assert len(beside(model="times")) == 6
    permuted = {trace.name for trace in beside(within="class") if np.any(np.nan_to_num(trace.y))}
    assert "gender" in permuted
    assert "class" not in permuted


def test_a_notebook_can_read_the_numbers_of_its_figure(demo):
    (dots,) = chart("heatmap", "demo-school", day=range(1, 4)).select_traces({"name": "Maximal"})
    assert sorted(dots.x) == sorted(demo.maximal()["start"] + 0.5)


def inside(trace, x, y):
    """Whether a point lies in a filled outline, by counting the outline's crossings above it."""
    xs, ys = np.asarray(trace.x), np.asarray(trace.y)
    return np.sum(((xs[:-1] < x) != (xs[1:] < x)) & (ys[:-1] == ys[1:]) & (ys[1:] > y)) % 2 == 1


def test_the_staircases_cover_exactly_the_cells_of_their_order(workspace, demo):
    figure = figure_of("heatmap", workspace.scene({"zoom": "30-60"}), interactive=False)
    outlines = [trace for trace in figure.data if trace.fill]
    assert len(outlines) == 5
    for order, trace in enumerate(outlines, start=1):
        for start in range(30, 61):
            drawn = [n for n in range(1, 30) if inside(trace, start + 0.5, 5 * n - 2.5)]
            assert drawn == [n for n in range(2, 30) if demo.members(order, start, start + n - 1)]


def test_ticks_and_periods_follow_the_clock_through_a_daylight_saving_change():
    midnight = int(datetime(2024, 10, 27, tzinfo=ZoneInfo("Europe/Paris")).timestamp()) * SECOND
    timeline = Timeline(Clock("dated", "Europe/Paris"), midnight, HOUR)
    time = TimeAxis(timeline, range(7), parse_periods("Dawn 05:00-06:00"))
    layout = time.side_by_side(Style(), [""], {})
    ticks = dict(zip(layout["xaxis"]["ticktext"], layout["xaxis"]["tickvals"], strict=True))
    assert (ticks["01:00"], ticks["03:00"]) == (1, 4)
    assert [(shape["x0"], shape["x1"]) for shape in layout["shapes"]] == [(6, 7)]


def test_a_long_axis_is_binned_without_losing_a_peak():
    time = TimeAxis(Timeline(Clock(), 0, MINUTE), range(5, 1_000_000))
    frame = pl.DataFrame({"window": [0, 5, 6, 999_999], "edges": [99, 1, 7, 3]})
    values = time.peaks(frame, "edges")
    assert (len(values), values[0], values[-1], values.sum()) == (BINS, 7, 3, 10)


def test_groups_are_drawn_apart_and_always_alike():
    graph = nx.disjoint_union_all(
        [nx.wheel_graph(n) for n in (4, 9, 5, 14)] + [nx.path_graph(2)] * 3
    )
    places = place_groups(graph)
    boxes = [np.array([places[p] for p in group]) for group in nx.connected_components(graph)]
    for one, other in combinations(boxes, 2):
        assert ((one.max(0) < other.min(0)) | (other.max(0) < one.min(0))).any()
    again = place_groups(nx.Graph(reversed(list(graph.edges))))
    assert all(np.allclose(places[person], again[person]) for person in graph)


@pytest.mark.parametrize("palette", [LIGHT, DARK, GREY])
@pytest.mark.parametrize("highest", [1, 5, 12, 100])
def test_order_colours_differ_in_lightness_alone(palette, highest):
    scale = OrderScale(highest)
    colours = [bytes.fromhex(scale.colour(level[0], palette)[1:]) for level in scale.levels()]
    lightness = np.array([list(colour) for colour in colours]) @ [0.299, 0.587, 0.114]
    assert [order for level in scale.levels() for order in level] == list(range(1, highest + 1))
    assert (np.diff(lightness) * (1 if palette is DARK else -1) > 5).all()


def test_contacts_from_the_catalogue_keep_their_credit_even_when_cleaned(demo):
    contacts = sc.load("demo-school")
    for given in (contacts, sc.clean(demo).contacts(contacts)):
        notes = chart("activity", given).layout.annotations[-1].text.replace("<br>", " ")
        assert "Simulated data" in notes
        assert "Data: Simulated by spancores" in notes


def test_counts_have_whole_ticks_however_few(workspace_of):
    scene = workspace_of("t,i,j\n0,a,b\n300,a,b\n").scene({})
    for name in ("activity", "cleaning", "in-contact"):
        assert figure_of(name, scene).layout.yaxis.dtick == 1


def test_a_notebook_draws_from_contacts_and_gets_clear_errors(inputs):
    contacts = sc.read_contacts(inputs / "plain.tsv")
    assert chart("span-lengths", contacts, min_span=1).data[0].name == "Observed"
    with pytest.raises(sc.InputError, match=r"choose from .*heatmap"):
        chart("pie", contacts)
    with pytest.raises(sc.InputError, match="no setting 'minspan'"):
        chart("heatmap", contacts, minspan=1)
    with pytest.raises(sc.InputError, match="Purity needs attributes"):
        chart("purity", contacts)
