"""Give a name the same colour in every panel, and the panels one legend."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count

from spancores_dashboard.drawing.figure import Figure
from spancores_dashboard.drawing.theme import Spec, Style
from spancores_dashboard.export.fitting.panels import keyed, legend_of

# Colours that stand for the numbers of the series, and that no figure has otherwise.
_NUMBERS = tuple(f"#01fe{number:02x}" for number in range(256))

_LOOK = ("type", "orientation", "mode", "marker", "line", "fill", "fillcolor", "opacity")


def series_of(draw: Callable[[Style], Figure], style: Style) -> dict[str, int]:
    """The number of the series that each name of a legend has, in the figure that `draw` gives."""
    drawn = draw(replace(style, palette=replace(style.palette, series=_NUMBERS)))
    return {
        key["name"]: _NUMBERS.index(colour)
        for key in keyed(drawn.data)
        for colour in _colours(key)
        if colour in _NUMBERS
    }


def renumbered(series: Sequence[dict[str, int]]) -> list[dict[int, int]]:
    """For each panel's `series`, new numbers with which every name has one of its own.

    >>> renumbered([{"class": 0, "gender": 1}, {"gender": 0, "role": 1}])
    [{0: 0, 1: 1}, {0: 1, 1: 2}]
    """
    common: dict[str, int] = {}
    for own in series:
        for name, number in own.items():
            if name not in common:
                common[name] = next(n for n in count(number) if n not in common.values())
    return [{number: common[name] for name, number in own.items()} for own in series]


def common_keys(figures: Sequence[Figure]) -> list[Spec] | None:
    """The keys of one legend for all the `figures`, or None if their legends contradict it."""
    legends = [(keyed(each.data), each.layout["legend"]["title"]["text"]) for each in figures]
    if len({title for keys, title in legends if keys}) > 1:
        return None
    merged: list[Spec] = []
    for keys, _ in legends:
        place = len(merged)
        for key in reversed(keys):
            same = [n for n, other in enumerate(merged) if other["name"] == key["name"]]
            if same and _look(merged[same[0]]) == _look(key):
                place = same[0]
            elif same or any(_look(other) == _look(key) for other in merged):
                return None
            else:
                merged.insert(place, key)
    return merged


def set_keys(drawn: Figure, keys: Sequence[Spec], title: str) -> None:
    """Make `keys` the legend of a figure, in place of its own."""
    data, layout = drawn.data, drawn.layout
    before = legend_of(data, layout).height
    for trace in data:
        trace.update(showlegend=False, legendgroup="")
    nowhere = {"x": [None], "y": [None], "showlegend": True}
    data += [
        {part: key[part] for part in (*_LOOK, "name", "legendgroup") if part in key} | nowhere
        for key in keys
    ]
    layout["showlegend"], layout["legend"]["title"]["text"] = bool(keys), title
    grown = legend_of(data, layout).height - before
    layout["margin"]["t"] += grown
    if "height" in layout:
        layout["height"] += grown


def _colours(key: Spec) -> Iterable[str]:
    colours = (key.get(part, {}).get("color") for part in ("marker", "line"))
    return [colour for colour in colours if isinstance(colour, str)]


def _look(key: Spec) -> str:
    """What tells a key from others. A mark's size does not, as it follows the room in a panel."""
    marker, line = key.get("marker", {}), key.get("line", {})
    shapes = marker.get("symbol"), marker.get("pattern"), line.get("dash"), line.get("width")
    return str((_colours(key), key.get("fillcolor"), key.get("opacity"), shapes))
