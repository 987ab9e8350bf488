"""Give the margins, and the gaps between panels, the room that their text takes."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from spancores_dashboard.drawing.margins import Legend, room_above, room_below, room_left
from spancores_dashboard.drawing.text import wrapped
from spancores_dashboard.drawing.theme import Spec

Letter = Literal["x", "y"]
Domain = tuple[float, float]

_GAP = 10


class Panel(NamedTuple):
    """A pair of axes."""

    x: Spec
    y: Spec


def axis_named(layout: Spec, reference: str) -> Spec:
    """The axis that traces call `reference`, such as "y2"."""
    axis: Spec = layout.setdefault(f"{reference[0]}axis{reference[1:]}", {})
    return axis


def axes(layout: Spec, letter: str) -> list[Spec]:
    """The horizontal or the vertical axes."""
    return [axis for name, axis in layout.items() if name.startswith(f"{letter}axis")]


def partner(layout: Spec, axis: Spec, letter: str) -> Spec:
    """The axis that `axis`, which runs along `letter`, is anchored to."""
    return axis_named(layout, axis.get("anchor", "y" if letter == "x" else "x"))


def domain(axis: Spec) -> Domain:
    """The share of the plot from which and to which an axis runs."""
    low, high = axis.get("domain", (0, 1))
    return round(low, 6), round(high, 6)


def plot_pixels(layout: Spec, letter: Letter) -> float:
    """The width or the height within the margins."""
    side, ends = ("width", "lr") if letter == "x" else ("height", "tb")
    return float(layout[side] - sum(layout["margin"][end] for end in ends))


def length(layout: Spec, axis: Spec, letter: Letter) -> float:
    """An axis's length in pixels."""
    low, high = domain(axis)
    return (high - low) * plot_pixels(layout, letter)


def gaps_down(layout: Spec) -> list[float]:
    """What each gap between two rows of panels needs, from the bottom up."""
    panels, gaps = list(_panels(layout)), []
    for lower, upper in pairwise(_domains(layout, "y")):
        covered = {domain(x) for x, y in panels if domain(y) == lower}
        ticks = [
            room_below(x)
            for x, y in panels
            if domain(y) == upper and domain(x) in covered and partner(layout, x, "x") is y
        ]
        notes = [
            room_above(note)
            for note in layout.get("annotations", ())
            if note.get("yref") == "paper" and abs(note["y"] - lower[1]) < 1e-4
        ]
        gaps.append(max(max(ticks, default=0) + max(notes, default=0) + _GAP / 2, 2 * _GAP))
    return gaps


def space(data: Sequence[Spec], layout: Spec) -> None:
    """Set the margins and the gaps of a figure that has its final `width` and `height`."""
    margin, before = layout["margin"], legend_of(data, layout)
    margin["b"] = max(margin["b"], *(room_below(x) + 2 for x in axes(layout, "x")))
    _respace(layout, "y", gaps_down(layout))
    for y in axes(layout, "y"):
        _wrap_title(y, length(layout, y, "y") + _GAP)

    def room(column: Domain) -> int:
        beside = (y for x, y in _panels(layout) if domain(x) == column)
        return max(map(room_left, beside), default=0)

    first, *columns = _domains(layout, "x")
    margin["l"] = max(margin["l"], room(first) + 4)
    # Ticks that Plotly chooses may fall on the very end of an axis, and cannot be thinned.
    bare = 0 if all("tickvals" in x for x in axes(layout, "x")) else _GAP + 4
    gaps = [_GAP + (pixels + 8 if pixels else bare) for pixels in map(room, columns)]
    _respace(layout, "x", gaps)
    for x in axes(layout, "x"):
        _wrap_title(x, length(layout, x, "x") + _GAP)
    _shorten_headings(layout)

    legend = legend_of(data, layout)  # A wider margin leaves it less room.
    margin["t"] += legend.height - before.height
    layout["legend"]["title"] |= {"side": legend.side}
    for trace, name in zip(keyed(data), legend.names, strict=True):
        trace["name"] = name


def _panels(layout: Spec) -> Iterator[Panel]:
    """Each axis with the one that it is anchored to."""
    yield from (Panel(x, partner(layout, x, "x")) for x in axes(layout, "x"))
    yield from (Panel(partner(layout, y, "y"), y) for y in axes(layout, "y"))


def _domains(layout: Spec, letter: Letter) -> list[Domain]:
    return sorted(set(map(domain, axes(layout, letter))))


def _respace(layout: Spec, letter: Letter, gaps: Sequence[float]) -> None:
    """Give the gaps these pixels. Whatever was placed on the paper moves with the panels."""
    old = np.ravel(_domains(layout, letter))
    if not gaps or (np.diff(old) < 0).any():  # Panels of several widths are left as they are.
        return
    steps = np.diff(old)
    steps[1::2] = np.array(gaps) / max(plot_pixels(layout, letter), sum(gaps) + 1)
    steps[::2] *= (1 - steps[1::2].sum()) / steps[::2].sum()
    new = np.append(0, np.cumsum(steps)).clip(0, 1)

    def moved(share: float) -> float:
        return round(float(np.interp(share, old, new)), 6) if 0 <= share <= 1 else share

    for axis in axes(layout, letter):
        axis["domain"] = list(map(moved, domain(axis)))
    for placed in (*layout.get("annotations", ()), *layout.get("shapes", ())):
        if placed.get(f"{letter}ref") == "paper":
            _change(placed, (letter, f"{letter}0", f"{letter}1"), moved)


def _change(placed: Spec, keys: Sequence[str], change: Callable[[float], float]) -> None:
    placed |= {key: change(placed[key]) for key in keys if key in placed}


def _wrap_title(axis: Spec, pixels: float) -> None:
    if text := axis.get("title", {}).get("text"):
        axis["title"] = axis["title"] | {"text": wrapped(text, pixels, lines=3)}


def _shorten_headings(layout: Spec) -> None:
    """A heading may run up to the next panel, or to the edge."""
    pixels = plot_pixels(layout, "x")
    starts = [low for low, _ in _domains(layout, "x")] + [1 + layout["margin"]["r"] / pixels]
    for note in layout.get("annotations", ()):
        if (note.get("xref"), note.get("xanchor")) == ("paper", "left") and room_above(note):
            end = next(start for start in starts if start > note["x"] + 1e-4)
            lines = note["text"].count("<br>") + 1
            note["text"] = wrapped(note["text"], (end - note["x"]) * pixels - 4, lines)


def keyed(data: Sequence[Spec]) -> list[Spec]:
    """The traces that have a key in the legend."""
    return [trace for trace in data if trace.get("showlegend")]


def legend_of(data: Sequence[Spec], layout: Spec) -> Legend:
    """The legend of a figure that has its final `width`, as it fits."""
    names, title = [trace["name"] for trace in keyed(data)], layout["legend"]["title"]["text"]
    return Legend.fitted(names, title, layout["width"], plot_pixels(layout, "x"))
