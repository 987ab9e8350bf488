"""Which of a view's settings shape a result. This is found by trying, so none can be forgotten."""

from collections.abc import Callable, Iterable
from dataclasses import fields

from spancores.errors import InputError
from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import View, as_text

_DEFAULTS = {field.name: field.default for field in fields(View)}

# Another value of these would mean another graph or another long run, so they are never tried.
# An export's notes state them by what the chart `follows`.
COSTLY = frozenset(
    {"data", "window", "shift", "min_contact", "min_span", "compare"}
    | {"null", "model", "attribute", "seed", "reshuffles", "bands", "within"}
    | {"clean", "longer_than", "ratio", "rule"}
    | {"infectious", "contagious", "share", "apart", "during", "runs", "simulate"}
)


def chosen(view: View) -> dict[str, str]:
    """The settings that are not at their default, as the parameters of a link."""
    values = {name: getattr(view, name) for name in _DEFAULTS}
    return {name: as_text(value) for name, value in values.items() if value != _DEFAULTS[name]}


def without(scene: Scene, *names: str) -> Scene:
    """`scene` with these settings at their default."""
    return scene.changed(**{name: _DEFAULTS[name] for name in names})


def shaping(scene: Scene, names: Iterable[str], result: Callable[[Scene], object]) -> list[str]:
    """Those of the settings `names` that are chosen, and without which the `result` changes."""
    wanted = set(names)
    tried = [name for name in chosen(scene.view) if name in wanted]
    if not tried:
        return []
    whole = result(scene)

    def is_needed(*names: str) -> bool:
        try:
            return result(without(scene, *names)) != whole
        except InputError:
            return True

    # Often none matters, which one try shows.
    return list(filter(is_needed, tried)) if len(tried) == 1 or is_needed(*tried) else []


def drawing(chart: Chart) -> Callable[[Scene], str]:
    """The `result` that stands for the figure of `chart`."""
    return lambda scene: chart.draw(scene, Style(interactive=False)).to_json()
