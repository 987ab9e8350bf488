"""The number and size of span-cores, by order and by span."""

import polars as pl

from spancores.analysis.characterization import characterize
from spancores.record.durations import MINUTE
from spancores_dashboard.charts.chart import TOO_SHORT, Chart, NothingToDrawError
from spancores_dashboard.drawing.curves import curve, grid, thinned
from spancores_dashboard.drawing.figure import Figure, axis, figure, x_axis
from spancores_dashboard.drawing.theme import Spec, Style
from spancores_dashboard.drawing.time_axis import on_panel
from spancores_dashboard.drawing.units import SpanUnit, log_ticks
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached

# In pixels: on a page this wide, the four panels stand in one row of this height.
_ONE_ROW, _ROW_HEIGHT = 920, 210


@cached
def _characterize(study: Study, min_span: int) -> pl.DataFrame:
    return characterize(study.cores, min_span)


def _sums(scene: Scene) -> pl.DataFrame:
    sums = _characterize(scene.study, scene.view.min_span)
    if not sums.height:
        raise NothingToDrawError(TOO_SHORT)
    return sums


def _numbers(scene: Scene) -> pl.DataFrame:
    """A `value` is an order or a span in windows, so spans get a column of their own too."""
    minutes = pl.col("value") * (scene.view.width / MINUTE)
    return _sums(scene).with_columns(span_minutes=pl.when(pl.col("by") == "span").then(minutes))


def _unit(scene: Scene) -> SpanUnit:
    longest = _sums(scene).filter(by="span")["value"].to_numpy().max()
    return SpanUnit.for_spans(longest, scene.view.width)


def _draw(scene: Scene, style: Style) -> Figure:
    """The `count` and `mean_size` of each `kind` of span-core, `by` order and by span."""
    sums, unit = _sums(scene), _unit(scene).agreed(style)
    panels: list[tuple[Spec, Spec]] = []
    traces = []
    for measure, title in (("count", "Span-cores"), ("mean_size", "Mean size (people)")):
        for by, scale in (("order", 1), ("span", unit.per_window)):
            rows = sums.filter(by=by)
            for n, kind in enumerate(("all", "maximal")):
                points = thinned(rows.filter(kind=kind))
                x = points["value"].to_numpy() * scale
                trace = curve(x, points[measure], kind.capitalize(), n, style)
                traces.append(trace | on_panel(len(panels)) | {"showlegend": not panels})
            few = {"dtick": 1} if by == "order" and rows["value"].to_numpy().max() <= 10 else {}
            values = rows[measure].to_numpy()
            y = log_ticks(values.min(), values.max())
            x_title = "Order" if by == "order" else unit.title
            panels.append((x_axis(style, x_title, **few), axis(style, title, **y)))
    if style.interactive and style.width >= _ONE_ROW:
        return figure(style, traces, grid(panels, len(panels), style) | {"height": _ROW_HEIGHT})
    return figure(style, traces, grid(panels, 2, style))


CHARACTERIZATION = Chart(
    name="characterization",
    title="Number and size of span-cores",
    caption="How many span-cores the whole record has of each order and span, and how many people "
    "they hold. A maximal one is not part of a longer or tighter one, so those are far fewer.",
    draw=_draw,
    numbers=_numbers,
    unit=_unit,
    height=380,
)
