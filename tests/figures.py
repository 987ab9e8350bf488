"""Read a figure's dictionaries with dots, as in `figure.layout.xaxis.range`."""

from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.drawing.figure import Figure
from spancores_dashboard.drawing.theme import Style


class Dotted(dict):
    """A dictionary whose keys are attributes too. One that it lacks is None."""

    __getattr__ = dict.get


def dotted(value):
    if isinstance(value, Figure):
        value = vars(value)
    if isinstance(value, dict):
        return Dotted({name: dotted(part) for name, part in value.items()})
    return list(map(dotted, value)) if isinstance(value, list) else value


def figure_of(name, scene, **style):
    """The chart `name`, as the page has it unless `style` says otherwise."""
    return dotted(CHARTS[name].draw(scene, Style(**style)))
