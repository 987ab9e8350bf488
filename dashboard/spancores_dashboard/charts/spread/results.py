"""What the charts of outbreaks share: their results, and each action's name and look."""

from functools import partial
from typing import TypeVar

from spancores.spreading.comparison import Comparison
from spancores.spreading.names import TARGETS
from spancores.spreading.verdicts import percent
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.drawing.text import text_width, wrapped
from spancores_dashboard.drawing.theme import GREY, Spec, Style, plain
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.spread import Spread

Result = TypeVar("Result")

LEGEND_TITLE = "Action, edges removed"

_NAME_PIXELS = 130


def ready(spread: Spread, later: Later[Result]) -> Result:
    """The result, or else why it is missing."""
    if (result := later.result) is None:
        state = "Simulating outbreaks…" if spread.view.simulate else "The simulation was cancelled."
        raise NothingToDrawError(spread.obstacle or state)
    return result


def comparison_of(scene: Scene) -> Comparison:
    """The comparison of actions."""
    spread = Spread(scene)
    return ready(spread, spread.comparison)


def _how_apart(scene: Scene) -> str:
    """What the names of the actions leave out."""
    apart = Spread(scene).apart
    if apart is None:
        return ""
    name = f"Apart by {apart.attribute}"
    if apart.during:
        return f"{name} only during {apart.during}"
    return name if text_width(plain(name)) > _NAME_PIXELS else ""


# Makes a `Chart` of the comparison.
comparison_chart = partial(
    Chart,
    follows=("outbreaks",),
    subject=_how_apart,
    waits=lambda scene: Spread(scene).work(ranking=False),
)


def name_of(action: str, comparison: Comparison) -> str:
    """An action in a few words."""
    if action == "apart" and comparison.apart:
        return wrapped(plain(f"Apart by {comparison.apart.attribute}"), _NAME_PIXELS, lines=1)
    return TARGETS.get(action, "No action" if action == "none" else "At random").capitalize()


def series(action: str, comparison: Comparison, scene: Scene, style: Style) -> Spec:
    """An action's line, named with the share of the edges that it removes."""
    name, palette = name_of(action, comparison), style.palette
    if action == "none":
        return {"name": name, "line": {"color": palette.ink, "width": 3}, "showlegend": True}
    if action in comparison.actions:
        line = style.line(comparison.actions.index(action) + (palette is GREY))  # Black is taken.
    else:
        dash = "solid" if action == "random" else "2px,2px,2px,7px"
        line = {"color": palette.null, "width": 1.8, "dash": dash}
    name += f", {percent(comparison.removed(action), scene.graph)}"
    return {"name": name, "line": line, "showlegend": True}
