"""Span-length distributions."""

from collections.abc import Iterable, Mapping

import numpy as np
import polars as pl

from spancores_dashboard.drawing.figure import Figure, axis, figure, x_axis
from spancores_dashboard.drawing.steps import BAND, MEDIAN
from spancores_dashboard.drawing.theme import Spec, Style, plain, translucent
from spancores_dashboard.drawing.time_axis import stretch
from spancores_dashboard.drawing.units import SpanUnit, log_ticks


def unit_for(frames: Iterable[pl.DataFrame], width: int, threshold: float = 0) -> SpanUnit:
    """The unit for the `span` of these distributions or bands, and for a `threshold` in windows."""
    drawn = (frame.filter(pl.col("high") > 0) if "high" in frame else frame for frame in frames)
    longest = max(frame["span"].to_numpy().max(initial=1) for frame in drawn)
    return SpanUnit.for_spans(int(max(longest, threshold)), width)


def span_lengths(
    series: Mapping[str, pl.DataFrame],
    unit: SpanUnit,
    style: Style,
    *,
    of: str = "span-cores",
    log: bool = True,
    cumulative: bool = False,
    reshuffled: pl.DataFrame | None = None,
    bands: pl.DataFrame | None = None,
    threshold: float | None = None,
) -> Figure:
    """The `percent` `of` maximal span-cores or groups by `span`, which is drawn in this `unit`.

    `bands`, or else one `reshuffled` distribution, lie under the named `series`. A `threshold`,
    in windows, shades the spans beyond it. If `cumulative`, `percent_at_least` is drawn, as steps.
    """
    share, draw = ("percent_at_least", _steps) if cumulative else ("percent", _points)
    unit = unit.agreed(style)
    null = bands.rename({"high": share}) if bands is not None else reshuffled
    frames = [*series.values(), *([] if null is None else [null])]
    points = pl.concat(frame.select(pl.col("span", share).cast(float)) for frame in frames)
    spans, percents = points.filter(pl.col(share) > 0).to_numpy().T
    if threshold is not None:
        spans = np.append(spans, threshold)
    least = percents.min() / 1.5 if log else 0

    traces = []
    for n, (name, frame) in enumerate(series.items()):
        look = {"marker": style.marker(n), "line": style.line(n)}
        traces.append(draw(plain(name), frame, share, unit, look))
    grey = {"color": style.palette.null}
    look = {"marker": grey | {"symbol": "diamond-open"}, "line": grey | {"dash": "dot"}}
    if bands is not None:
        median = draw(MEDIAN, bands.filter(pl.col("median") > 0), "median", unit, look)
        bands = bands.filter(pl.col("high") > 0)
        if cumulative:  # Each value holds from just after the span before.
            bands = pl.concat([bands, bands.with_columns(pl.col("span").shift())[1:]]).sort(
                "span", maintain_order=True
            )
        traces += [_band(bands, least / 1000, unit, style), median]
    elif reshuffled is not None:
        traces.append(draw("Reshuffled", reshuffled, share, unit, look))

    low, high = spans.min() * unit.per_window, spans.max() * unit.per_window
    x = log_ticks(low, high) if log else {"range": [0, high * 1.04]}
    if log and low == high:  # No round number need lie near a single span.
        x |= {"tickvals": [low], "ticktext": [f"{low:,g}"]}
    y = log_ticks(least, percents.max()) if log else {"rangemode": "tozero"}
    layout: Spec = {
        "xaxis": x_axis(style, unit.title, **x),
        "yaxis": axis(
            style,
            f"{of.capitalize()} at least this long (%)" if cumulative else f"Maximal {of} (%)",
            **y,
        ),
    }
    if threshold is not None:
        layout |= _threshold(threshold * unit.per_window, high * 2, log, style)
    return figure(style, [trace | {"showlegend": len(traces) > 1} for trace in traces], layout)


def _points(name: str, frame: pl.DataFrame, column: str, unit: SpanUnit, look: Spec) -> Spec:
    """Markers, joined only where no span lies between them, since that span's share is zero."""
    spans, values = (frame[name].cast(float).to_numpy() for name in ("span", column))
    gaps = np.flatnonzero(np.diff(spans) > 1) + 1
    return {
        "x": np.insert(spans, gaps, np.nan) * unit.per_window,
        "y": np.insert(values, gaps, np.nan),
        "name": name,
        "mode": "lines+markers" if frame.height <= 60 else "markers",
        "marker": look["marker"] | {"size": 6 if frame.height <= 60 else 4},
        "line": look["line"] | {"width": 1.2},
        "hovertemplate": f"<b>%{{x:.4~g}} {unit.name}</b><br>"
        "%{fullData.name}: %{y:.3~g}%<extra></extra>",
    }


def _steps(name: str, frame: pl.DataFrame, column: str, unit: SpanUnit, look: Spec) -> Spec:
    """One unbroken line, which drops just after each span."""
    return _points(name, frame, column, unit, look) | {
        "x": frame["span"].to_numpy() * unit.per_window,
        "y": frame[column].to_numpy(),
        "marker": look["marker"] | {"size": 4},
        "mode": "lines+markers" if frame.height <= 60 else "lines",
        "line": look["line"] | {"shape": "vh"},
    }


def _band(bands: pl.DataFrame, floor: float, unit: SpanUnit, style: Style) -> Spec:
    """A bound of zero has no place on a logarithmic axis, so it is drawn at a low `floor`."""
    x = bands["span"].to_numpy() * unit.per_window
    low = np.maximum(bands["low"].to_numpy(), floor)
    fill = translucent(style.palette.null, 0.3)
    return {
        "x": np.concatenate([x, x[::-1]]),
        "y": np.concatenate([bands["high"].to_numpy(), low[::-1]]),
        "name": BAND,
        "mode": "lines",
        "line": {"width": 1, "color": fill},
        "fill": "toself",
        "fillcolor": fill,
        "hoverinfo": "skip",
    }


def _threshold(at: float, far: float, log: bool, style: Style) -> Spec:
    accent = style.palette.accent
    line = {"color": accent, "width": 1.5, "dash": "dash"}
    note = {"text": "Threshold", "font": {"color": accent}, "showarrow": False, "xanchor": "right"}
    place = {"x": np.log10(at) if log else at, "yref": "paper", "y": 1, "yanchor": "top"}
    return {
        "shapes": [
            stretch("x", at, far, translucent(accent, 0.08), layer="below"),
            stretch("x", at, at, accent, type="line", line=line, name="threshold"),
        ],
        "annotations": [note | place],
    }
