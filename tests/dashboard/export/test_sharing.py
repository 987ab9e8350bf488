"""Panels of one chart can be compared by eye."""

from itertools import combinations

import numpy as np
import polars as pl
import pytest

import spancores as sc
from figures import dotted
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.drawing.text import unmarked
from spancores_dashboard.export.notebook import opening
from spancores_dashboard.export.panel import Panel, titles
from spancores_dashboard.export.sheet import SIZES, compose


def record(size, first, hours, window, **attributes):
    """`size` people who stay together for some `hours`, from the hour `first` of a day."""
    ids = [str(n) for n in range(size)]
    times = [f"2024-03-{size:02} {first + n // 12:02}:{n % 12 * 5:02}" for n in range(hours * 12)]
    rows = [(time, *pair) for time in times for pair in combinations(ids, 2)]
    people = pl.DataFrame({"id": ids, **attributes})
    contacts = sc.read_contacts(pl.DataFrame(rows, ["time", "i", "j"], orient="row"), people)
    workspace, query = opening(contacts, {"window": window})
    return workspace.scene(query)


@pytest.fixture(scope="module")
def brief():
    return record(3, 6, 1, "5m", team=list("AAB"), role=list("xyy"))


@pytest.fixture(scope="module")
def long():
    """It has a higher order, longer windows, and spans that are drawn in hours."""
    return record(8, 9, 14, "30m", role=list("xxxxyyyz"), age=list("yyyyoooo"))


def figures(name, *scenes, **options):
    panels = [Panel(CHARTS[name], scene) for scene in scenes]
    return [dotted(part.figure) for part in compose(panels, SIZES["two-columns"], **options)[1:]]


def keys(figure):
    return [trace.name for trace in figure.data if trace.showlegend]


def named(figure, name):
    return next(trace for trace in figure.data if trace.name == name and trace.x[0] is not None)


def test_heatmaps_have_one_unit_one_range_one_colour_for_an_order_and_one_legend(brief, long):
    a, b = figures("heatmap", brief, long)
    assert a.layout.yaxis.title.text == b.layout.yaxis.title.text == "Span (h)"
    assert a.layout.yaxis.range == b.layout.yaxis.range
    assert [np.nanmax(named(f, "Order 2").y) for f in (a, b)] == pytest.approx([1, 14])
    assert named(a, "Order 2").fillcolor == named(b, "Order 2").fillcolor
    assert (keys(a), keys(b)) == ([*"1234567", "Maximal"], [])
    assert (a.layout.height, a.layout.margin.t) == (b.layout.height, b.layout.margin.t)

    a, b = figures("heatmap", brief, long, shared=False)
    assert a.layout.yaxis.title.text == "Span (min)"
    assert named(a, "Order 2").fillcolor != named(b, "Order 2").fillcolor
    assert keys(b)


def hours(scene, figure):
    return [scene.graph.timeline.time_label(round(end)) for end in figure.layout.xaxis.range]


def test_time_axes_cover_the_same_hours_unless_they_are_zoomed(brief, long):
    a, b = figures("in-contact", brief, long)
    assert hours(brief, a) == hours(long, b) == ["06:00", "23:00"]
    assert a.layout.xaxis.ticktext == b.layout.xaxis.ticktext
    _, b = figures("in-contact", brief, long.changed(zoom=range(2, 4)))
    assert hours(long, b) == ["10:00", "11:00"]


def test_an_axis_that_cuts_its_data_off_is_not_widened(long):
    capped, whole = figures("heatmap", long.changed(max_span="2h"), long)
    assert capped.layout.yaxis.range[1] < 3 < 14 < whole.layout.yaxis.range[1]


@pytest.mark.parametrize("scale", ["log", "linear"])
def test_a_distribution_keeps_its_values_in_the_common_unit(brief, long, scale):
    a, b = figures("span-lengths", brief.changed(scale=scale), long.changed(scale=scale))
    assert [list(f.data[0].x) for f in (a, b)] == [[1], [14]]
    assert (a.layout.xaxis, a.layout.yaxis) == (b.layout.xaxis, b.layout.yaxis)
    low, high = (10**end if scale == "log" else end for end in a.layout.xaxis.range)
    assert low < 1 < 14 < high < 20


def test_a_name_has_one_colour_and_no_other_name_has_it(brief, long):
    a, b = figures("purity", brief, long)
    assert sorted(keys(a)) == ["age", "role", "team"]
    colours = {trace.name: trace.line.color for trace in a.data if trace.showlegend}
    assert len(set(colours.values())) == 3
    for figure, names in ((a, ("team", "role")), (b, ("role", "age"))):
        assert [named(figure, name).line.color for name in names] == [colours[n] for n in names]


def test_legends_of_different_things_stay_apart(long):
    by_role, by_age = (long.changed(bars="attribute", colour=name) for name in ("role", "age"))
    assert all(map(keys, figures("timeline", by_role, by_age)))


@pytest.mark.parametrize("name", CHARTS)
def test_a_chart_beside_itself_draws_the_same_data_in_the_same_ranges(full_scene, name):
    shared, own = (
        figures(name, full_scene, full_scene, across=2, notes=False, shared=on)[0]
        for on in (True, False)
    )
    assert keys(shared) == keys(own)
    for one, other in zip(shared.data, own.data, strict=False):
        np.testing.assert_equal((one.x, one.y), (other.x, other.y))
    for axis in (name for name in own.layout if "axis" in name):
        if own.layout[axis].range and not own.layout[axis].autorange:
            assert shared.layout[axis].range == pytest.approx(own.layout[axis].range)


def test_a_panel_with_no_title_says_what_sets_it_apart(workspace):
    def titled(*panels):
        return titles([Panel(CHARTS[name], workspace.scene(query)) for name, query in panels])

    heatmap = CHARTS["heatmap"].title
    assert titled(("heatmap", {})) == [heatmap]
    assert titled(("heatmap", {}), ("heatmap", {"day": "2"}))[1] == "Tue 17 Sep 2024"
    mixed = titled(("heatmap", {}), ("heatmap", {"window": "1h"}), ("activity", {}))
    assert mixed[1:] == [f"Windows of 1 h: {heatmap}", CHARTS["activity"].title]


def test_a_title_stays_text(brief):
    text = '<a href="x">A</a> & <b>B</b>'
    _, part, _ = compose([Panel(CHARTS["heatmap"], brief, text)] * 2, SIZES["slide"])
    assert unmarked(dotted(part.figure).layout.annotations[-1].text) == [f"(a) {text}"]
