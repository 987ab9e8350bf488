"""Every chart at every size, measured as Chromium draws it: no text may cover other text."""

from datetime import datetime, timedelta
from itertools import combinations
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from plotly.io.json import to_json_plotly

import spancores as sc
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.export.panel import Panel
from spancores_dashboard.export.sheet import SIZES, Part, compose
from spancores_dashboard.server.plotly_script import plotly_script
from spancores_dashboard.state.sources import Source, Sources
from spancores_dashboard.state.span_cores import longest_core
from spancores_dashboard.state.workspace import Workspace

# A line's box reaches this many pixels above and below its letters.
SLACK = 1.5

MEASURE = """async (parts) => {
    document.body.innerHTML = await spancores.drawSheet(JSON.parse(parts));
    const sides = ["left", "top", "right", "bottom"];
    const box = (node) => sides.map((side) => node.getBoundingClientRect()[side]);
    const lines = [...document.querySelectorAll("text:not(:has(.line)), text .line")];
    const shown = lines.filter((line) => line.textContent.trim() && line.getBBox().width);
    return [box(document.querySelector("svg")), shown.map((line) => [line.textContent, box(line)])];
}"""


def scene_of(name, ids, attributes, days, hours, **query):
    """Simulated groups of four that meet for a while, and one whose sensors are stuck."""
    random, first, rows = np.random.default_rng(0), datetime(2024, 9, 2, 8), []
    meetings = [(first, 36, ids[:8]), (first + timedelta(hours=1), 4, ids[:12])]
    for day in range(days):
        for start in random.integers(0, hours * 12 - 8, 6 * hours):
            nearby = np.roll(ids, random.integers(len(ids)))[:4]
            at = first + timedelta(days=day, minutes=5 * int(start))
            meetings.append((at, random.integers(1, 9), nearby))
    for at, span, members in meetings:
        times = [at + timedelta(minutes=5 * n) for n in range(span)]
        rows += [(time, str(i), str(j)) for time in times for i, j in combinations(members, 2)]
    contacts = sc.read_contacts(
        pl.DataFrame(rows, ["time", "i", "j"], orient="row"),
        people=pl.DataFrame({"id": ids, **attributes}),
    )
    source = Source(
        key="made", name=name, read=lambda: contacts, files=list, arguments=(), simulated=True
    )
    workspace = Workspace(Sources(source))
    query |= {"null": "on", "reshuffles": "20", "person": ids[0], "hours": "08:30-10:00"}
    query |= {"together": ",".join(ids[:2]), "runs": "20", "bars": "attribute"}
    query |= {"compare": ",".join(f"made:{day + 1}" for day in range(min(days, 6)))}
    core = str(longest_core(workspace.scene(query)))
    scene = workspace.scene(query | {"core": core, "anomaly": core})
    for chart in CHARTS.values():
        chart.finish(scene)
    return scene


def short():
    ids = [str(n) for n in range(12)]
    attributes = {"class": list("AABC") * 3, "gender": list("FFM") * 4}
    return scene_of("Morning", ids, attributes, 1, 3, periods="Break 09:00-09:15")


def long():
    ids = [f"participant-2024-autumn-{n:03}" for n in range(56)]
    attributes = {
        "Department or clinical service of the participant": [
            f"Department of Paediatric Intensive Care, ward {n // 4 + 1}" for n in range(56)
        ],
        "Professional role at the time of enrolment": ["Registered nurse", "Medical doctor"] * 28,
    }
    periods = (
        "Morning handover between the shifts 08:00-08:30, Ward round with consultants 08:30-11:00, "
        "Lunch in the staff canteen 12:00-13:00, Evening handover between the shifts 19:30-20:00"
    )
    name = "University Hospital of Saint-Étienne, paediatric wards, autumn 2024"
    return scene_of(name, ids, attributes, 28, 12, periods=periods)


@pytest.fixture(scope="module", params=[short, long])
def scene(request):
    return request.param()


@pytest.fixture(scope="module")
def faults(browser):
    """Draws a sheet as the dialog does, on a page that has nothing else, and lists its faults."""
    page = browser.new_page()
    page.add_script_tag(content=plotly_script().decode())
    for script in ("figures.js", "export.js"):
        page.add_script_tag(path=Path(__file__).parents[2] / "assets" / script)

    def find(parts):
        sheet, lines = page.evaluate(MEASURE, to_json_plotly([part._asdict() for part in parts]))
        assert lines
        found = [
            f"{text!r} leaves the sheet"
            for text, box in lines
            if min(*np.subtract(box, sheet)[:2], *np.subtract(sheet, box)[2:]) < -SLACK
        ]
        for (one, a), (other, b) in combinations(lines, 2):
            across, down = (min(a[n + 2], b[n + 2]) - max(a[n], b[n]) for n in (0, 1))
            if across > 0.5 and down > SLACK:
                found.append(f"{one!r} covers {other!r}")
        return found

    return find


def test_the_measure_finds_text_that_overlaps_or_leaves(faults, scene):
    (part,) = compose([Panel(CHARTS["activity"], scene)], SIZES["one-column"], title="Twice")
    assert "'Twice' covers 'Twice'" in faults([part, Part(part.figure, 5, 5)])
    assert "'Twice' leaves the sheet" in faults([part, Part(part.figure, -20, 0)])


@pytest.mark.parametrize("name", CHARTS)
def test_no_text_of_a_chart_overlaps_or_leaves_the_sheet(faults, scene, name):
    chart, has_short_names = CHARTS[name], scene.graph.days.height == 1
    for size, sheet in SIZES.items():
        parts = compose([Panel(chart, scene)], sheet)
        assert parts[0].figure.layout["height"] <= sheet.pixels(sheet.height or 230)
        if has_short_names:  # Leaving text out is then no way to pass.
            assert (size, parts[0].left_out) == (size, 0)
        assert (size, faults(parts)) == (size, [])


@pytest.mark.parametrize(
    ("size", "names"),
    [
        ("one-column", ["heatmap", "span-lengths"]),
        ("two-columns", ["heatmap", "purity", "span-lengths", "heatmap", "all-days"]),
        ("slide", ["heatmap", "span-lengths"]),
    ],
)
def test_nor_does_that_of_several_on_one_sheet(faults, scene, size, names):
    panels = [Panel(CHARTS[name], scene) for name in names]
    assert faults(compose(panels, SIZES[size], title="All")) == []
