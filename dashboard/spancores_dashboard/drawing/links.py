"""What a point of a figure says under the pointer, and where a click on it leads."""

from collections.abc import Iterable
from urllib.parse import urlencode

import polars as pl

from spancores.record.clock import Timeline
from spancores.record.durations import format_duration
from spancores_dashboard.drawing.theme import Spec


def answering(hover: Iterable[str], links: Iterable[str] = (), note: str = "") -> Spec:
    """The part of a trace that gives each point its `hover` text, over a `note`, and any link."""
    template = "<br>".join(filter(None, ["%{hovertext}", note])) + "<extra></extra>"
    return {"hovertext": list(hover), "hovertemplate": template, "customdata": list(links) or None}


def describe(cores: pl.DataFrame, timeline: Timeline) -> list[str]:
    """Hover text for span-cores with a `start`, `span`, `order` and `size`."""
    start, span, order, size = (
        cores[name].to_list() for name in ("start", "span", "order", "size")
    )
    lengths = {n: format_duration(n * timeline.width) for n in set(span)}
    intervals = timeline.interval_labels(start, (cores["start"] + cores["span"] - 1).to_list())
    return [
        f"<b>{interval}</b> ({lengths[n]})<br>Order {k}, {people:,} people"
        for interval, n, k, people in zip(intervals, span, order, size, strict=True)
    ]


def links(cores: pl.DataFrame) -> pl.Series:
    """For each of those, the change of view that selects it, or its `group` if it has one."""
    end = pl.col("start") + pl.col("span") - 1
    whole = cores.select(pl.format("core={}-{}-{}&", "order", "start", end)).to_series()
    if "group" not in cores:
        return whole + "group="
    encoded = {one: urlencode({"group": one}) for one in cores["group"].unique()}
    return whole + cores["group"].replace_strict(encoded, return_dtype=pl.String)
