"""The flagged intervals and people: the cells of their grids, and the same rows saved."""

import polars as pl

from spancores_dashboard.charts.chart import Listing
from spancores_dashboard.charts.numbers import dated_intervals, in_unit, timed, with_minutes
from spancores_dashboard.drawing.units import SpanUnit
from spancores_dashboard.state import grid
from spancores_dashboard.state.cleaning import cleaning_of
from spancores_dashboard.state.scene import Scene

_SPAN = pl.col("end") - pl.col("start") + 1


def span_unit(scene: Scene) -> SpanUnit:
    """The unit of both tables."""
    spans = cleaning_of(scene).intervals.select(_SPAN).to_numpy()
    return SpanUnit.for_spans(spans.max(initial=1), scene.view.width)


def interval_cells(scene: Scene) -> pl.DataFrame:
    """Each `row` of the intervals, longest first, with its `span` in the unit shown."""
    return _cells(scene, _intervals(scene), "span", "span")


def people_cells(scene: Scene) -> pl.DataFrame:
    """Each `row` of the people, with the `time` for which they are flagged, longest first."""
    return _cells(scene, cleaning_of(scene).people, "windows", "time")


def _intervals(scene: Scene) -> pl.DataFrame:
    intervals = cleaning_of(scene).intervals.rename({"size": "people"}).with_columns(span=_SPAN)
    return intervals.sort("span", descending=True, maintain_order=True)


def _cells(scene: Scene, table: pl.DataFrame, windows: str, shown: str) -> pl.DataFrame:
    starts, ends = table["start"].to_list(), table["end"].to_list()
    labels = dated_intervals(scene.study.recorded.graph.timeline, starts, ends)
    return table.with_row_index("row").with_columns(
        (pl.col(windows) * span_unit(scene).per_window).round(6).alias(shown),
        interval=pl.Series(labels, dtype=pl.String),
    )


def _saved(scene: Scene, table: pl.DataFrame, windows: str, cells: pl.DataFrame) -> pl.DataFrame:
    rows = with_minutes(scene, timed(scene, table[cells["row"]], "start"), windows)
    return in_unit(rows, span_unit(scene)).with_columns(cells["interval"])


def _saved_intervals(scene: Scene) -> pl.DataFrame:
    cells = grid.arranged(interval_cells(scene), scene.view, "intervals_")
    return _saved(scene, _intervals(scene), "span", cells)


def _saved_people(scene: Scene) -> pl.DataFrame:
    cells = grid.arranged(people_cells(scene), scene.view, "suspects_")
    return _saved(scene, cleaning_of(scene).people, "windows", cells)


INTERVALS = Listing("anomalous-intervals", _saved_intervals, ("recorded",))
SUSPECTS = Listing("anomalous-people", _saved_people, ("recorded",))
