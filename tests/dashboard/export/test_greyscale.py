"""In greyscale, every series differs from the others, and its key shows the mark that is drawn."""

import re
from itertools import combinations
from typing import NamedTuple

import pytest

from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.drawing.theme import GREY, Style
from spancores_dashboard.export.fitting.panels import keyed

STYLE = Style(GREY, interactive=False)
KEY_PIXELS = 30
OTHER_VIEWS = [
    ("heatmap", {"show": "beyond"}),
    ("mixing", {"mixing": "expected"}),
    ("span-lengths", {"bands": False}),
    ("timeline", {"bars": "order"}),
]


class Look(NamedTuple):
    """The kind of a mark, its dashes, symbol or pattern, and how light it is on white."""

    kind: str
    shape: object
    lightness: float

    def differs_from(self, other):
        return self[:2] != other[:2] or abs(self.lightness - other.lightness) >= 25


def lightness(colour):
    if colour.startswith("#"):
        channels, opacity = bytes.fromhex(colour[1:]), 1
    else:
        *channels, opacity = map(float, re.findall(r"[\d.]+", colour))
    assert len(set(channels)) == 1, f"{colour} is not grey"
    return 255 - (255 - channels[0]) * opacity


def look(trace):
    line, marker, mode = trace.get("line", {}), trace.get("marker", {}), trace.get("mode", "")
    if "fillcolor" in trace:
        return Look("area", line.get("width", 0) > 1, lightness(trace["fillcolor"]))
    is_swatch = marker.get("symbol", "").startswith("square") and trace.get("x", [0])[0] is None
    if trace["type"] == "bar" or is_swatch:
        pattern = marker.get("pattern", {})
        shape = pattern.get("shape") and (pattern["shape"], pattern.get("size"))
        is_outlined = marker.get("symbol") == "square-open"
        return Look("area", shape or is_outlined, lightness(marker["color"]))
    if "lines" in mode:
        if line.get("width", 0) > 5:
            return Look("area", False, lightness(line["color"]))
        return Look("line", line.get("dash", "solid"), lightness(line["color"]))
    return Look("dot", marker.get("symbol", "circle"), lightness(marker["color"]))


@pytest.mark.parametrize(("name", "view"), [*((name, {}) for name in CHARTS), *OTHER_VIEWS])
def test_keys_differ_and_show_what_is_drawn(full_scene, name, view):
    figure = CHARTS[name].draw(full_scene.changed(**view), STYLE)
    data, layout = figure.data, figure.layout
    for one, other in combinations(keyed(data), 2):
        assert look(one).differs_from(look(other)), (one["name"], other["name"])

    drawn = [t for t in data if len(t["x"]) and t["x"][0] is not None and t.get("mode") != "text"]
    boxes = [shape for shape in layout.get("shapes", ()) if "fillcolor" in shape]
    marks = {look(mark)[:2] for mark in (*drawn, *(box for box in boxes if "layer" not in box))}
    # Whiskers and thin bars look like lines, and a line may lie on an area.
    marks |= {("line", "solid") for trace in drawn if "error_x" in trace or "width" in trace}
    marks |= {("area", True) for kind, _ in marks if kind == "line" and ("area", False) in marks}
    for key in keyed(data):
        assert look(key)[:2] in marks, key["name"]


def test_the_most_series_that_a_legend_can_have_all_differ():
    """A record shows up to 33 values, and a chart up to 11 lines."""
    rest = ("Others", "Unknown")
    dots = [*map(STYLE.marker, range(33)), *map(STYLE.rest, rest)]
    bars = [*map(STYLE.fill, range(33)), *(STYLE.rest(name, bars=True) for name in rest)]
    for traces in (
        [{"type": "scatter", "mode": "markers", "marker": marker} for marker in dots],
        [{"type": "bar", "marker": marker} for marker in bars],
        [{"type": "scatter", "mode": "lines", "line": STYLE.line(n)} for n in range(11)],
    ):
        assert all(a.differs_from(b) for a, b in combinations(map(look, traces), 2))


def test_a_key_has_room_for_its_dashes_twice():
    for dash in {STYLE.line(n)["dash"] for n in range(11)} - {"solid"}:
        assert 2 * sum(float(part.removesuffix("px")) for part in dash.split(",")) <= KEY_PIXELS
