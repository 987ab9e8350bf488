import re
from contextlib import suppress

import numpy as np
import pytest

from figures import dotted
from spancores.errors import InputError
from spancores_dashboard import chart
from spancores_dashboard.charts.chart import NothingToDrawError
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.drawing.text import text_width, unmarked
from spancores_dashboard.export.fitting.panels import axes, domain
from spancores_dashboard.export.notes import unselected
from spancores_dashboard.export.panel import Panel
from spancores_dashboard.export.sheet import SIZES, Sheet, compose

OF_THE_SELECTION = {"span-core", "moment", "anomaly"}


@pytest.fixture
def scene(full_scene):
    return full_scene


def sheet_of(scene, *names, size="two-columns", selection=False, title="", **options):
    charts = [CHARTS[name] for name in names]
    panels = [Panel(each, scene if selection else unselected(each, scene)) for each in charts]
    parts = compose(panels, SIZES.get(size, size), title=title, **options)
    return [part._replace(figure=dotted(part.figure)) for part in parts]


def notes(parts):
    return " ".join(unmarked(parts[0].figure.layout.annotations[-1].text))


@pytest.mark.parametrize("name", sorted(CHARTS.keys() - OF_THE_SELECTION))
def test_the_selection_leaves_no_trace_unless_it_is_asked_for(scene, name):
    (plain,) = sheet_of(scene.changed(core=None, anomaly=None), name)
    np.testing.assert_equal(sheet_of(scene, name)[0].figure, plain.figure)


@pytest.mark.parametrize("name", ["heatmap", "cleaning"])
def test_a_selection_that_is_asked_for_is_marked_and_named(scene, name):
    parts = sheet_of(scene, name, selection=True)
    assert "selected" in [shape.name for shape in parts[0].figure.layout.shapes]
    assert re.search("Selected.*order [12] on", notes(parts))


def test_a_notebook_that_names_a_selection_gets_its_mark():
    shapes = chart("heatmap", "demo-school", core="2-44-46").layout.shapes
    assert [(shape.x0, shape.x1) for shape in shapes if shape.name == "selected"] == [(44, 47)]


@pytest.mark.parametrize("name", ["heatmap", "purity", "characterization"])
def test_one_column_stacks_what_two_set_side_by_side(scene, name):
    def lefts(size):
        figure = sheet_of(scene, name, size=size)[0].figure
        return {(axis.domain or (0, 1))[0] for axis in axes(figure.layout, "x")}

    assert (len(lefts("one-column")), len(lefts("two-columns"))) == (1, 2)


def test_small_multiples_share_their_axes_and_say_how_many_days_fit(workspace_of):
    rows = (
        f"2024-03-{day:02} {hour:02}:{m:02},a,b"
        for day in range(1, 29)
        for hour in (8, 17)
        for m in (0, 5)
    )
    scene = workspace_of("\n".join(["time,i,j", *rows])).scene({})
    for size, days in (("slide", 28), ("one-column", 28), (Sheet.custom(85, 60), 8)):
        figure = sheet_of(scene, "all-days", size=size)[0].figure
        across, down = axes(figure.layout, "x"), axes(figure.layout, "y")
        texts = " ".join(note.text for note in figure.layout.annotations)
        assert texts.count(" Mar") == len(across) == days
        assert (f"the first {days} of 28 days" in texts) == (days < 28)
        for alike in (across, down):
            assert sum(axis.showticklabels for axis in alike) == len(set(map(domain, alike)))


def test_several_charts_are_lettered_and_share_one_set_of_notes(scene):
    names = ("heatmap", "purity", "characterization")
    sheet, *panels = parts = sheet_of(scene, *names, across=2)
    titles = [panel.figure.layout.annotations[-1].text for panel in panels]
    assert titles == [
        f"<b>({a}) {CHARTS[n].title_in(scene)}</b>" for a, n in zip("abc", names, strict=True)
    ]
    boxes = np.array([(x, y, x + f.layout.width, y + f.layout.height) for f, x, y, _ in panels])
    assert boxes[0, 2] < boxes[1, 0] < boxes[1, 2] <= boxes[2, 2] == sheet.figure.layout.width
    assert boxes[0, 3] == boxes[1, 3] == boxes[2, 1] < boxes[2, 3] < sheet.figure.layout.height
    said = notes(parts)
    assert said.count("Windows of 5 min") == said.count("Simulated data") == 1
    assert said.index("Simulated data") < said.index(f"(a, b) {scene.days_label}")
    assert re.search(r"\(a\)[^(]* Reshuffled, keeping.*\(b\)[^(]* Attributes permuted", said)
    assert notes(sheet_of(scene, *names, notes=False)) == "Simulated data."


def test_names_that_find_no_room_are_counted(scene):
    def lanes(size):
        (part,) = sheet_of(scene, "timeline", size=size, notes=False)
        return len(part.figure.layout.yaxis.ticktext), part.left_out

    (every, none), (some, others) = lanes("two-columns"), lanes(Sheet.custom(140, 45))
    assert (none, some + others) == (0, every)
    assert others


@pytest.mark.parametrize("name", CHARTS)
def test_an_extreme_size_is_met_or_refused(scene, name):
    for sheet in (Sheet.custom(60, 30), Sheet.custom(60, 1000), Sheet.custom(1000, 45)):
        with suppress(InputError):
            (part,) = sheet_of(scene, name, size=sheet)
            assert part.figure.layout.height == sheet.pixels(sheet.height)


def test_a_bare_record_gets_each_sheet_or_the_reason_why_not(workspace_of):
    scene, reasons = workspace_of("time,i,j\n0,a,b\n300,a,b\n").scene({"runs": "20"}), {}
    for name in CHARTS:
        try:
            sheet_of(scene, name)
        except NothingToDrawError as reason:
            reasons[name] = str(reason)
    assert "heatmap" not in reasons
    assert "attributes" in reasons["mixing"]


def test_a_sheet_names_the_chart_that_it_cannot_draw(scene):
    with pytest.raises(InputError, match=f"no room for “{CHARTS['heatmap'].title}”"):
        sheet_of(scene, "heatmap", "purity", size=Sheet.custom(85, 60))
    with pytest.raises(InputError, match=rf"Panel \(b\), “{CHARTS['span-core'].title}”, is empty"):
        sheet_of(scene.changed(core=None), "heatmap", "span-core")


def test_a_period_is_named_over_itself_or_not_at_all(scene):
    periods = "Arrival of all 08:30-08:50, Mathematics and science 08:50-11:00, Break 11:00-11:30"
    timeline = scene.graph.timeline
    figure = sheet_of(scene.changed(periods=periods), "in-contact", size="one-column")[0].figure
    names = [note for note in figure.layout.annotations if note.xref == "x"]
    assert [note.text[:5] for note in names] == ["Mathe", "Break"]
    assert "08:50" < timeline.time_label(int(names[0].x)) < "11:00"


@pytest.mark.parametrize("size", SIZES)
def test_the_names_of_rings_hide_nobody(scene, size):
    figure = sheet_of(scene, "moment", size=size)[0].figure
    layout, names = figure.layout, [note for note in figure.layout.annotations if not note.xref]
    dots = np.hstack([(trace.x, trace.y) for trace in figure.data if "markers" in trace.mode])
    pixels = min(
        (layout.width - layout.margin.l - layout.margin.r) / np.ptp(layout.xaxis.range),
        (layout.height - layout.margin.t - layout.margin.b) / np.ptp(layout.yaxis.range),
    )
    assert "Teachers" in [note.text for note in names]
    for note in names:
        across, down = np.abs(dots - [[note.x], [note.y]]) * pixels
        assert not ((across < text_width(note.text) / 2 + 2) & (down < 8)).any(), note.text
