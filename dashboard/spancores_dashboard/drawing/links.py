"""What a span-core in a figure says under the pointer, and where a click on it leads."""

from urllib.parse import urlencode

import polars as pl

from spancores.record.clock import Timeline
from spancores.record.durations import format_duration
from spancores_dashboard.drawing.theme import Texts, texts


def describe(cores: pl.DataFrame, timeline: Timeline) -> Texts:
    """Hover text for span-cores with a `start`, `span`, `order` and `size`."""
    start, span, order, size = (
        cores[name].to_list() for name in ("start", "span", "order", "size")
    )
    lengths = {n: format_duration(n * timeline.width) for n in set(span)}
    intervals = timeline.interval_labels(start, (cores["start"] + cores["span"] - 1).to_list())
    return texts(
        f"<b>{interval}</b> ({lengths[n]})<br>Order {k}, {people:,} people"
        for interval, n, k, people in zip(intervals, span, order, size, strict=True)
    )


def links(cores: pl.DataFrame) -> Texts:
    """For each of those, the change of view that selects it, or its `group` if it has one."""
    end = pl.col("start") + pl.col("span") - 1
    whole = cores.select(pl.format("core={}-{}-{}&", "order", "start", end)).to_series()
    if "group" not in cores:
        return texts(whole + "group=")
    encoded = {one: urlencode({"group": one}) for one in cores["group"].unique()}
    return texts(core + encoded[one] for core, one in zip(whole, cores["group"], strict=True))
