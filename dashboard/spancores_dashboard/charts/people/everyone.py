"""Everyone's day: a row for each person, coloured by their highest order.

Order 0 stands for contact that is in no span-core of the minimum span and order.
"""

import math
from urllib.parse import urlencode

import numpy as np
import polars as pl

from spancores.analysis.person import order_grid
from spancores.arrays import Flags
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.drawing.bars import bars, swatch
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.lanes import Lanes, by_order
from spancores_dashboard.drawing.links import answering
from spancores_dashboard.drawing.text import LINE_HEIGHT
from spancores_dashboard.drawing.theme import (
    CLEAR,
    GREY,
    Spec,
    Style,
    plain,
    translucent,
    value_kinds,
)
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.people.presence import present
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import order_scale
from spancores_dashboard.state.words import narrative

_MOST_PEOPLE = 500
_MOST_NAMED = 30
_MOST_CELLS = 60_000

# In the grid of orders, no contact at all.
_SILENT = -1


def _eligible(scene: Scene) -> Flags:
    return present(scene) if scene.among is None else present(scene) & scene.among


def _step(scene: Scene) -> int:
    """How many windows are drawn as one: with many rows, more than in other charts."""
    rows = min(int(_eligible(scene).sum()), _MOST_PEOPLE)
    return max(scene.time.bin, math.ceil(len(scene.time.windows) * rows / _MOST_CELLS))


def _people(scene: Scene) -> pl.DataFrame:
    """Who has a row: their `number`, their id as `person`, and their `value` of the colour."""
    numbers, attribute = lasting.busiest(scene, _eligible(scene), _MOST_PEOPLE), scene.colour[0]
    if not len(numbers):
        raise NothingToDrawError("Nobody who passes the filter has a contact here.")
    value = pl.col(attribute) if attribute else pl.lit(None, pl.String)
    return scene.graph.people[numbers].select(number=pl.Series(numbers), person="id", value=value)


def _stretches(scene: Scene, people: pl.DataFrame) -> pl.DataFrame:
    """`people` with each stretch `start..end` through which they keep one highest `order`."""
    view, windows = scene.view, scene.time.windows
    bounds = np.append(windows[:: _step(scene)], windows.stop)
    numbers = people["number"].to_numpy()
    grid = order_grid(scene.cores, numbers, view.min_span, bounds)
    heard = order_grid(scene.cores, numbers, 1, bounds) > 0
    grid = np.where(grid >= view.min_order, grid, np.where(heard, 0, _SILENT))
    grid = np.pad(grid, [(0, 0), (1, 1)], constant_values=_SILENT)
    row, column = np.nonzero(np.diff(grid))
    # Every row ends in silence, so a change to any order is followed by one in the same row.
    changes = np.flatnonzero(grid[row, column + 1] != _SILENT)
    if not len(changes):
        raise NothingToDrawError("Nobody has any contact here.")
    return people[row[changes]].with_columns(
        start=bounds[column[changes]],
        end=bounds[column[changes + 1]] - 1,
        order=grid[row, column + 1][changes],
    )


def _numbers(scene: Scene) -> pl.DataFrame:
    rows, stamps = _stretches(scene, _people(scene)), scene.graph.timeline.stamps
    return rows.select(
        "person",
        *(["value"] if scene.colour[0] else []),
        "start",
        "end",
        start_time=stamps(rows["start"].to_numpy()),
        end_time=stamps(rows["end"].to_numpy() + 1),
        order="order",
    )


def _lanes(scene: Scene, style: Style) -> Lanes:
    """A lane for each value of the colour, or for each person if they are few."""
    people, (attribute, values) = _people(scene), scene.colour
    kinds = {
        name if attribute else "": some
        for name, chosen, _ in value_kinds("value", values)
        if (some := people.filter(chosen)).height
    }
    if people.height <= _MOST_NAMED:
        kinds = {_name(one): one for some in kinds.values() for one in some.iter_slices(1)}
    rows = {name: some.with_columns(row=pl.int_range(pl.len())) for name, some in kinds.items()}
    return Lanes.of(rows, style, room=456, thickest=LINE_HEIGHT)


def _draw(scene: Scene, style: Style) -> Figure:
    """Each person's stretches along their row. The page outlines the chosen row."""
    lanes = _lanes(scene, style)
    brief = "Brief contact" if scene.view.min_order == 1 else "Lower or brief"
    levels = [
        *by_order(order_scale(scene), style),
        (brief, pl.col("order") == 0, {"color": translucent(style.colour(1), 0.25)}),
    ]
    stretches, time = _stretches(scene, lanes.placed), scene.time
    layout, traces = lanes.ruled(time.side_by_side(style, [""], lanes.axis(style)), style), []
    if style.palette is GREY:
        # A shaded period would look like brief contact, where there is none at all.
        outline = {"fillcolor": CLEAR, "line": {"color": GREY.muted, "width": 1, "dash": "dot"}}
        layout["shapes"] = [
            shape | outline if shape["type"] == "rect" and shape.get("layer") == "below" else shape
            for shape in layout["shapes"]
        ]
    for name, level, look in levels:
        if (some := stretches.filter(level)).height:
            layout["shapes"].append(_boxes(some, look["color"]))
            traces.append(swatch(name, look))
    if style.interactive:
        traces.append(_targets(lanes.placed, time.windows))
    return figure(style, traces, layout, "Highest order")


def _name(one: pl.DataFrame) -> str:
    return plain(" · ".join(filter(None, one.select("value", "person").row(0))))


def _boxes(stretches: pl.DataFrame, colour: str) -> Spec:
    """One shape for them all. As a trace, each would be an element of its own, and slow to draw."""
    top, bottom = ((pl.col("y") + side).round(2) for side in (-0.5, 0.5))
    box = pl.format("M{},{}H{}V{}H{}Z", "start", top, pl.col("end") + 1, bottom, "start")
    path = stretches.select(box.str.join()).item()
    return {"type": "path", "path": path, "fillcolor": colour, "line": {"width": 0}}


def _targets(people: pl.DataFrame, windows: range) -> Spec:
    """An invisible bar along each row, which answers the pointer."""
    rows = people.select("person", "value").rows()
    hover = (f"<b>{plain(person)}</b> {plain(value or '')}" for person, value in rows)
    links = (urlencode({"person": person}) for person, _ in rows)
    invisible = bars(people["y"], windows.start, len(windows), {"color": CLEAR})
    return invisible | answering(hover, links)


def _subject(scene: Scene) -> str:
    count, attribute = int(_eligible(scene).sum()), scene.colour[0]
    text = counted(count, "person", "people") + (
        " of {} {}".format(*scene.only) if scene.only else ""
    )
    if count > _MOST_PEOPLE:
        text = f"The {_MOST_PEOPLE} with most lasting contact among {text}"
    if attribute:
        text += f", by {attribute}"
    text += f"; groups that held {lasting.terms(scene)}"
    if (step := _step(scene)) > 1:
        text += f". The highest in each {narrative.lasting(scene, step)}"
    return text


EVERYONE = Chart(
    name="everyone",
    title="Everyone’s day",
    caption="A row is a person: the higher the order, the tighter their group. Brief contact did "
    "not last. Blank is no contact at all: they may have been away, alone or without a badge.",
    draw=_draw,
    numbers=_numbers,
    height=620,
    follows=("days", "filters", "selection"),
    subject=_subject,
)
