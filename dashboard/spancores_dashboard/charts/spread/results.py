"""What the charts of outbreaks share: their results, and each action's name and look."""

from collections.abc import Sequence
from typing import Any, TypeVar

import polars as pl

from spancores.spreading.comparison import Comparison
from spancores.spreading.names import TARGETS
from spancores.spreading.verdicts import percent
from spancores_dashboard.charts.chart import NothingToDrawError
from spancores_dashboard.drawing.text import wrapped
from spancores_dashboard.drawing.theme import Spec, Style, plain
from spancores_dashboard.state.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.spread import Spread

Result = TypeVar("Result")

_NAME_PIXELS = 130


def ready(spread: Spread, later: Later[Result]) -> Result:
    """The result, or else why it is missing."""
    if (result := later.result) is None:
        state = "Simulating outbreaks…" if spread.view.simulate else "The simulation was cancelled."
        raise NothingToDrawError(spread.obstacle or state)
    return result


def comparison_of(scene: Scene) -> Comparison:
    """The comparison of actions."""
    spread = Spread(scene.study)
    return ready(spread, spread.comparison)


def the_comparison(scene: Scene) -> Sequence[Later[Any]]:
    """What a chart of it `waits` for."""
    spread = Spread(scene.study)
    return spread.work(spread.comparison)


def only_during(scene: Scene) -> str:
    """The subject of such a chart: what its names leave out."""
    apart = Spread(scene.study).apart
    return f"Apart only during {apart.during}" if apart and apart.during else ""


def name_of(action: str, comparison: Comparison) -> str:
    """An action in a few words."""
    if action == "apart" and comparison.apart:
        return wrapped(plain(f"Apart by {comparison.apart.attribute}"), _NAME_PIXELS, lines=1)
    return TARGETS.get(action, "As recorded" if action == "none" else "At random").capitalize()


def series(action: str, comparison: Comparison, scene: Scene, style: Style) -> Spec:
    """An action's line, named with the share of the edges that it removes."""
    name, palette = name_of(action, comparison), style.palette
    if action == "none":
        return {"name": name, "line": {"color": palette.ink, "width": 3}, "showlegend": True}
    if action in comparison.actions:
        line = style.line(comparison.actions.index(action))
    else:
        line = {
            "color": palette.null,
            "width": 1.8,
            "dash": "dot" if action == "random" else "dashdot",
        }
    name += f", {percent(comparison.removed(action), scene.graph)}"
    return {"name": name, "line": line, "showlegend": True}


def bars(
    rows: pl.DataFrame,
    measure: str,
    y: Sequence[float],
    labels: Sequence[str],
    style: Style,
    **look: Any,
) -> list[Spec]:
    """Bars across, with any intervals `measure`_low to `measure`_high, and a label after each."""
    x = rows[measure].fill_null(0)
    low, high = (
        rows.get_column(f"{measure}_{end}", default=x).fill_null(x) for end in ("low", "high")
    )
    place = {name: look.pop(name) for name in ("xaxis", "yaxis") if name in look} | {"y": list(y)}
    bar = {
        "type": "bar",
        "orientation": "h",
        "x": x.to_list(),
        "hoverinfo": "skip",
        **place,
        **look,
    }
    if (high > low).any():
        ends = {"array": (high - x).to_list(), "arrayminus": (x - low).to_list()}
        bar["error_x"] = ends | {"color": style.palette.ink, "thickness": 1, "width": 2}
        bar["hovertext"] = [
            f"95% interval: {a:,.1f} to {b:,.1f}" for a, b in zip(low, high, strict=True)
        ]
        bar["hoverinfo"] = "text"
    text = {"mode": "text", "text": [f"\N{NO-BREAK SPACE}{label}" for label in labels]}
    after = {"x": high.clip(0).to_list(), "textposition": "middle right", "cliponaxis": False}
    return [bar, {**text, **after, **place, "hoverinfo": "skip"}]


def with_room(values: pl.Series, label_pixels: float, pixels: float) -> list[float]:
    """The range of an axis of `pixels` that leaves room for a label after the longest bar."""
    known = values.drop_nulls().to_numpy()
    low, high = float(known.min(initial=0)), float(known.max(initial=1))
    return [low, low + (high - low) / max(1 - label_pixels / pixels, 0.3)]
