"""Bars across, with intervals and labels."""

from collections.abc import Sequence

import polars as pl

from spancores_dashboard.drawing.figure import legend_entry
from spancores_dashboard.drawing.theme import Spec, Style, translucent


def bars(
    rows: pl.DataFrame, measure: str, colour: str, style: Style, *, width: float, name: str = ""
) -> list[Spec]:
    """A bar at each row's `y`, any interval `measure`_low to `measure`_high, and its `label`."""
    x, y = rows[measure].fill_null(0), rows["y"].to_list()
    low, high = (
        rows.get_column(f"{measure}_{end}", default=x).fill_null(x) for end in ("low", "high")
    )
    bar = {"type": "bar", "orientation": "h", "x": x.to_list(), "y": y, "width": width}
    # Pale enough for a whisker to show on it, even in black.
    bar |= {"marker": {"color": translucent(colour, 0.65)}, "name": name, "showlegend": bool(name)}
    bar["hoverinfo"] = "skip"
    if (high > low).any():
        ends = {"array": (high - x).to_list(), "arrayminus": (x - low).to_list()}
        bar["error_x"] = ends | {"color": style.palette.ink, "thickness": 1, "width": 2}
        texts = [f"95% interval: {a:,.1f} to {b:,.1f}" for a, b in zip(low, high, strict=True)]
        bar |= {"hovertext": texts, "hoverinfo": "text"}
    labels = {"mode": "text", "text": [f"\N{NO-BREAK SPACE}{text}" for text in rows["label"]]}
    place = {"x": high.clip(0).to_list(), "y": y, "textposition": "middle right"}
    return [bar, labels | place | {"cliponaxis": False, "hoverinfo": "skip"}]


def whisker_key(traces: Sequence[Spec], style: Style) -> list[Spec]:
    """What the legend says of the intervals, if `traces` have any."""
    key = legend_entry("95% interval", mode="lines", line={"color": style.palette.ink, "width": 1})
    return [key] if any("error_x" in trace for trace in traces) else []


def with_room(values: pl.Series, label_pixels: float, pixels: float) -> list[float]:
    """The range of an axis of `pixels` that leaves room for a label after the longest bar."""
    known = values.drop_nulls().to_numpy()
    low, high = float(known.min(initial=0)), float(known.max(initial=1))
    return [low, low + (high - low) / max(1 - label_pixels / pixels, 0.3)]
