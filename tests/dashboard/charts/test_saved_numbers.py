"""A chart's saved table holds what its figure shows: the same marks, in the same unit.

Each chart in `READERS` is read back twice, from the traces and from the table, as two sets of
marks. A chart that is not listed there gets a general check: the table has every value drawn.
"""

import json
import re
from collections import Counter

import numpy as np
import polars as pl
import pytest

from figures import figure_of
from spancores.reading.options import ReadOptions
from spancores.simulation import simulate_school
from spancores_dashboard.charts.cleaning.flagged import INTERVALS, SUSPECTS
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.charts.mixing.shades import ratio_text
from spancores_dashboard.pages.cleaning import flags
from spancores_dashboard.state.sources import Sources, from_arguments
from spancores_dashboard.state.workspace import Workspace

UNITS = {"s": "seconds", "min": "minutes", "h": "hours", "days": "days"}

# Windows of 10 minutes are few enough to be drawn one by one. The piles' spans are given in hours.
BASE = {"window": "10m", "person": "1", "together": "1", "hours": "08:30-17:30", "runs": "40"}
BASE |= {"core": "1-8-9", "cursor": "8", "rule": "all", "reshuffles": "20"}
VIEWS = {
    "plain": {},
    "narrowed": {"zoom": "4-30", "min_order": "2", "only": "gender=F", "mixing": "per-pair"},
    "null": {"null": "on", "day": "1-2", "zoom": "6-90", "clean": "on", "cumulative": "on"},
    "beyond": {"null": "on", "show": "beyond", "listed": "span-cores", "mixing": "measured"},
}
VIEWS["null"] |= {"tab": "mixing", "among": "class=1A"}


def rounded(marks):
    """A set of tuples. A mark of no height is not drawn, so one that ends in 0 is left out."""
    marks = [mark for mark in marks if mark[-1] and mark[-1] == mark[-1]]
    return {tuple(v if isinstance(v, str) else round(float(v), 4) for v in mark) for mark in marks}


def levels(trace):
    """`(window, y)` for each window that a level stretch of the trace crosses."""
    x, y = np.asarray(trace["x"], float), np.asarray(trace["y"], float)
    ends = [(*sorted(x[n : n + 2]), y[n]) for n in np.flatnonzero(y[1:] == y[:-1])]
    return [(window, y) for low, high, y in ends for window in range(int(low), int(high))]


def steps(traces):
    return [mark for trace in traces for mark in levels(trace)]


def heights(traces):
    """For an axis that is folded, or counts the time of day: how often each height is drawn."""
    return Counter(y for trace in traces for y in trace["y"][::2] if y).items()


def staircases(traces):
    """`(start, order, top)`. The grey outline under the rest has no order in its name."""
    outlines = [trace for trace in traces if trace.get("fill") and len(trace["x"])]
    return [
        (window, trace["name"], top)
        for trace in outlines
        for window, top in dict(sorted(levels(trace))).items()
    ]


def points(traces):
    lines = [trace for trace in traces if not trace.get("fill")]
    return [point for trace in lines for point in zip(trace["x"], trace["y"], strict=True)]


def bars(traces):
    return [trace for trace in traces if trace.get("type") == "bar"]


def lengths(traces):
    return [(length,) for trace in bars(traces) for length in trace["x"]]


def measures(traces):
    """The length of each bar that lies across, or else the height of each point."""
    return lengths(traces) or [(y,) for trace in traces for y in trace["y"]]


def stretches(traces):
    """The start and the whole length of each bar, which is drawn a little short."""
    pairs = [zip(trace["base"], np.ceil(trace["x"]), strict=True) for trace in bars(traces)]
    return Counter(f"{start} {length:.0f}" for some in pairs for start, length in some).items()


def boxes(shapes):
    ends = re.findall(r"M(\d+),[-\d.]+H(\d+)", "".join(shape["path"] for shape in shapes))
    return Counter(f"{start} {int(stop) - 1}" for start, stop in ends).items()


def cells(traces):
    return [
        (column, row, text)
        for trace in bars(traces)
        for column, row, text in zip(trace["base"].round(), trace["y"], trace["text"], strict=True)
    ]


def lines(traces):
    """The ids at both ends of each line of a network that is not faint."""
    dots = [trace for trace in traces if "text" in trace]
    places = np.hstack([[trace["x"], trace["y"]] for trace in dots]).T
    ids = np.hstack([trace["text"] for trace in dots])
    strong = [trace for trace in traces if trace["name"] == "Edges"][-1]
    ends = np.column_stack([strong["x"], strong["y"]]).reshape(-1, 3, 2)[:, :2]
    nearest = np.linalg.norm(ends[:, :, None] - places, axis=-1).argmin(axis=-1)
    return [sorted(pair) for pair in ids[nearest].tolist()]


def pairs(x, y):
    """The columns that the patterns `x` and `y` name, where {unit} is that of the figure's axis."""

    def read(table, unit):
        xs, ys = (
            [name for name in table.columns if re.fullmatch(pattern.format(unit=unit), name)]
            for pattern in (x, y)
        )
        return [row for a in xs for b in ys for row in table.select(a, b).drop_nulls().rows()]

    return read


def counts(*columns):
    """How often each value of `columns` occurs."""
    values = lambda table: table.select(*columns).to_numpy().ravel().tolist()  # noqa: E731
    return lambda table, _: Counter(filter(None, values(table))).items()


def values(pattern):
    return lambda table, _: table.select(pl.col(pattern)).unpivot().select("value").rows()


def edges(table, _):
    return [sorted(pair) for pair in table.select("i", "j").rows()]


def stairs(table, unit):
    name = pl.format("Order {}", "order")
    if "series" in table:
        name = pl.when(pl.col("series") == "Within chance").then("series").otherwise(name)
    return table.select("start", name.alias("name"), f"span_{unit}").rows()


def sums(table, unit):
    x = pl.coalesce(f"span_{unit}", "value").alias("x")
    return pairs("x", "count|mean_size")(table.with_columns(x), unit)


def matrix(column):
    def read(table, _):
        row, across = np.divmod(np.arange(table.height), table["a"].n_unique())
        texts = [n and (f"{n:,.0f}" if n >= 10 else f"{n:.2g}") for n in table[column]]
        return zip(across, row, texts, strict=True)

    return read


def ratios(table, _):
    row, across = np.divmod(np.arange(table.height), table["a"].n_unique())
    return zip(across, row, map(ratio_text, table["ratio"]), strict=True)


def dots_and_bands(traces):
    band, *dots = traces
    shares = {y: x for trace in dots for x, y in zip(trace["x"], trace["y"], strict=True)}
    ends = zip(band["y"], band["base"], band["base"] + band["x"], strict=True)
    return [(y, low / 100, high / 100, shares[y] / 100) for y, low, high in ends]


def homophily(table, _):
    return table.select(pl.int_range(pl.len()), "low", "high", "same").rows()


def hours(traces):
    """The hour at which each occasion starts, and its length in windows, six to the hour."""
    return zip(traces[0]["base"], np.round(6 * traces[0]["x"]), strict=True)


def meetings(table, _):
    start, span = pl.col("start_time").min().dt, pl.col("end").max() - pl.col("start").min() + 1
    merged = table.group_by("occasion").agg(start.hour() + start.minute() / 60, span)
    return merged.drop("occasion").rows()


EXTREMES = "longest_span(_low|_median|_high)?_{unit}|highest_order(_low|_median|_high)?"
READERS = {
    "activity": (heights, counts("edges")),
    "actions": (lengths, values("^(mean_size|percent_large|percent_threshold_rise)$")),
    "all-days": (staircases, stairs),
    "anomaly": (lines, edges),
    "characterization": (points, sums),
    "cleaning": (steps, pairs("window", "recorded|after_.*")),
    "compared-span-lengths": (points, pairs("span_{unit}", "percent")),
    "everyone": (boxes, counts(pl.format("{} {}", "start", "end"))),
    "extremes": (steps, pairs("window", EXTREMES)),
    "heatmap": (staircases, stairs),
    "homophily": (dots_and_bands, homophily),
    "in-contact": (steps, pairs("window", "people")),
    "meetings": (hours, meetings),
    "mixing": (cells, matrix("minutes")),
    "moment": (lines, edges),
    "outbreak-sizes": (points, pairs("size", "percent_at_least")),
    "person": (steps, pairs("window", "order")),
    "precision-recall": (points, pairs("longer_than_{unit}", "precision|recall")),
    "purity": (steps, pairs("window", "purity|low|median|high")),
    "removals": (heights, counts(pl.exclude("time_of_day"))),
    "span-core": (lines, edges),
    "span-lengths": (points, pairs("span_{unit}", "percent|median")),
    "threshold": (points, pairs("span_{unit}", "percent")),
    "timeline": (stretches, counts(pl.format("{} {}", "start", "span"))),
    "window-length": (points, pairs("window_seconds", "longest_span_{unit}|max.*")),
}

# Where a view's switch has the figure draw another column.
AT_LEAST = pairs("span_{unit}", "(percent|median)_at_least")
SWITCHED = {
    ("narrowed", "mixing"): matrix("minutes_per_pair"),
    ("beyond", "mixing"): matrix("measured_minutes"),
    ("null", "mixing"): ratios,
    ("null", "span-lengths"): AT_LEAST,
    ("null", "compared-span-lengths"): AT_LEAST,
}


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    simulated = simulate_school(classes=4, days=2, stuck_badges=True)
    contacts, people = simulated.write(tmp_path_factory.mktemp("school"))
    return Workspace(Sources(from_arguments([str(contacts)], people, ReadOptions())), BASE)


@pytest.mark.parametrize("name", CHARTS)
@pytest.mark.parametrize("view", VIEWS)
def test_the_saved_numbers_are_the_drawn_ones(school, view, name):
    chart, scene = CHARTS[name], school.scene(VIEWS[view])
    chart.finish(scene)
    figure = figure_of(name, scene, interactive=False)
    unit = re.search(rf"\(({'|'.join(UNITS)})\)", str(figure.layout))
    traces = [trace for trace in figure.data if any(x is not None for x in trace.x)]
    if name not in READERS:
        numbers = chart.table(scene).select(pl.selectors.numeric().cast(float)).unpivot()
        assert set() < rounded(measures(traces)) <= rounded(numbers.select("value").rows())
        return
    from_figure, from_table = READERS[name]
    from_table = SWITCHED.get((view, name), from_table)

    paths = [shape for shape in figure.layout.shapes or () if shape.type == "path"]
    drawn = rounded(from_figure(paths if from_figure is boxes else traces))
    assert drawn
    assert rounded(from_table(chart.table(scene), unit and UNITS[unit[1]])) == drawn


def test_the_clean_pages_tables_are_saved_as_their_grids_are_arranged(school):
    long = {"filterType": "number", "type": "greaterThan", "filter": 10}
    query = {"intervals_sort": "people:asc", "intervals_filter": json.dumps({"span": long})}
    scene = school.scene(query | {"suspects_filter": json.dumps({"time": long})})
    shown = flags.render(scene)
    for grid, listing, column, saved_as in (
        ("intervals", INTERVALS, "span", "span_hours"),
        ("suspects", SUSPECTS, "time", "windows_hours"),
    ):
        rows = pl.DataFrame(shown[grid]["rowData"])
        passing = rows.filter(pl.col(column) > 10)
        passing = passing.sort("people", maintain_order=True) if grid == "intervals" else passing
        saved = listing.table(scene)
        every = listing.table(school.scene({})).height
        assert 0 < saved.height < every
        assert saved["interval"].to_list() == passing["interval"].to_list()
        assert saved[saved_as].to_list() == pytest.approx(passing[column].to_list())
        assert shown[f"{grid}-note"]["children"].startswith(f"{saved.height} of {every} ")
