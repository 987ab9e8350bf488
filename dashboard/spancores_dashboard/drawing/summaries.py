"""Small charts of a whole record: its characterization, and how settings change the result."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.record.durations import MINUTE, SECOND, format_duration
from spancores_dashboard.drawing.theme import Spec, Style, axis, figure, x_axis
from spancores_dashboard.drawing.time_axis import on_panel, stretch, suffix
from spancores_dashboard.drawing.units import SpanUnit, log_ticks, whole_ticks

_MOST_POINTS = 500


def characterization(sums: pl.DataFrame, width: int, style: Style) -> go.Figure:
    """The `count` and `mean_size` of each `kind` of span-core, `by` order and by span."""
    longest = sums.filter(by="span")["value"].to_numpy().max()
    unit = SpanUnit.for_spans(longest, width)
    panels: list[tuple[Spec, Spec]] = []
    traces = []
    for measure, title in (("count", "Span-cores"), ("mean_size", "Mean size (people)")):
        for by, scale in (("order", 1), ("span", unit.per_window)):
            rows = sums.filter(by=by)
            for n, kind in enumerate(("all", "maximal")):
                points = _thinned(rows.filter(kind=kind))
                x = points["value"].to_numpy() * scale
                trace = _curve(x, points[measure], kind.capitalize(), n, style)
                traces.append(trace | on_panel(len(panels)) | {"showlegend": not panels})
            few = {"dtick": 1} if by == "order" and rows["value"].to_numpy().max() <= 10 else {}
            values = rows[measure].to_numpy()
            y = log_ticks(values.min(), values.max())
            x_title = "Order" if by == "order" else unit.title
            panels.append((x_axis(style, x_title, **few), axis(style, title, **y)))
    return figure(style, traces, _grid(panels, 2, style))


def window_sensitivity(results: pl.DataFrame, current: int, style: Style) -> go.Figure:
    """`longest_span`, `max_order` and `maximal_span_cores` by `width`, with `current` marked."""
    widths = results["width"].to_numpy()
    lengths = results["longest_span"].to_numpy() * widths
    unit = SpanUnit.for_spans(math.ceil(lengths.max() / MINUTE), MINUTE)
    measures = [
        (f"Longest span ({unit.name})", lengths / MINUTE * unit.per_window),
        ("Highest order", results["max_order"].to_numpy()),
        ("Maximal span-cores", results["maximal_span_cores"].to_numpy()),
    ]
    ticks = {20: "20 s", 60: "1 min", 300: "5 min", 900: "15 min", 3600: "1 h"}
    x = log_ticks(widths.min() / SECOND, widths.max() / SECOND)
    x |= {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    hover = {
        "hovertext": [format_duration(width) for width in widths.tolist()],
        "hovertemplate": "<b>Windows of %{hovertext}</b><br>%{y:,.6~g}<extra></extra>",
    }
    traces, panels = [], []
    for n, (title, values) in enumerate(measures):
        traces.append(_curve(widths / SECOND, values, title, 0, style) | hover | on_panel(n))
        y = axis(style, title, **whole_ticks(values.max()))
        panels.append((x_axis(style, "Window length", **x), y))
    layout = (
        _grid(panels, 3, style) if style.width > 700 else _grid(panels, 1, style) | {"height": 520}
    )
    layout["shapes"] = [_rule(n, current / SECOND, style) for n in range(len(panels))]
    return figure(style, traces, layout)


def threshold_scores(curve: pl.DataFrame, threshold: float, width: int, style: Style) -> go.Figure:
    """`precision` and `recall` after each `step`, by the threshold `longer_than` in windows."""
    thresholds = np.append(curve["longer_than"].to_numpy(), threshold)
    unit = SpanUnit.for_spans(int(thresholds.max()), width)
    traces = []
    for n, measure in enumerate(("precision", "recall")):
        for dash, ((step,), rows) in zip(
            ("dot", "solid"), curve.group_by("step", maintain_order=True), strict=True
        ):
            rows = _thinned(rows)
            x = rows["longer_than"].to_numpy() * unit.per_window
            trace = _curve(x, rows[measure], f"{measure.capitalize()}, {step} filter", n, style)
            line = style.line(n) | {"dash": dash, "shape": "hv"}
            traces.append(trace | {"mode": "lines", "line": line, "showlegend": True})
    low, high = thresholds[thresholds > 0].min(), thresholds.max()
    x_ticks = log_ticks(low * unit.per_window, high * unit.per_window)
    layout = {
        "xaxis": x_axis(style, f"Threshold ({unit.name})", **x_ticks),
        "yaxis": axis(style, "Precision or recall", range=[0, 1.04]),
        "shapes": [_rule(0, threshold * unit.per_window, style)],
    }
    return figure(style, traces, layout)


def _thinned(points: pl.DataFrame) -> pl.DataFrame:
    """At most a few hundred rows, most densely at the start, where these curves change fastest."""
    if points.height <= _MOST_POINTS:
        return points
    rows = np.unique(np.geomspace(1, points.height, _MOST_POINTS).round().astype(int)) - 1
    return points.select(pl.all().gather(rows))


def _curve(x: np.ndarray, y: np.ndarray | pl.Series, name: str, n: int, style: Style) -> Spec:
    return {
        "x": x,
        "y": np.asarray(y, dtype=np.float64),
        "name": name,
        "mode": "lines+markers",
        "line": style.line(n) | {"width": 1.3},
        "marker": style.marker(n) | {"size": 5 if len(x) < 60 else 2},
        "hovertemplate": "%{fullData.name} at %{x:.4~g}: %{y:,.4~r}<extra></extra>",
    }


def _rule(panel: int, at: float, style: Style) -> Spec:
    accent = style.palette.accent
    line = {"color": accent, "width": 1.5, "dash": "dash"}
    height = f"y{suffix(panel)} domain"
    return stretch(f"x{suffix(panel)}", at, at, accent, type="line", line=line, yref=height)


def _grid(panels: Sequence[tuple[Spec, Spec]], columns: int, style: Style) -> Spec:
    """Pairs of axes in a grid. Only the last row has titles on its horizontal axes."""
    rows = len(panels) // columns
    gap = 72 / (style.width / columns)
    grid = {"rows": rows, "columns": columns, "pattern": "independent", "xgap": gap, "ygap": 0.2}
    layout: Spec = {"grid": grid}
    for n, (x, y) in enumerate(panels):
        layout[f"xaxis{suffix(n)}"] = (
            x if n >= len(panels) - columns else x | {"title": {"text": ""}}
        )
        layout[f"yaxis{suffix(n)}"] = y
    return layout
