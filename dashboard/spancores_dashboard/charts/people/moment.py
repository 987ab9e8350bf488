"""Who is in lasting contact at the time cursor."""

import numpy as np
import plotly.graph_objects as go
import polars as pl

from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.numbers import edge_list
from spancores_dashboard.drawing.network import network
from spancores_dashboard.drawing.placement import (
    Network,
    Places,
    capped,
    network_of,
    place_groups,
    seat,
)
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.people.selection import Drawing
from spancores_dashboard.state.scene import Scene

# Up to this many people, everyone has a fixed seat in the picture of a moment.
_MOST_SEATS = 1000
_MOST_EDGES = 10_000
_HEIGHT = 460


def _edges(scene: Scene) -> pl.DataFrame:
    moment = lasting.edges_in(scene, range(scene.cursor, scene.cursor + 1))
    _, _, u, v = lasting.filtered(scene, moment).arrays
    return pl.DataFrame({"u": u, "v": v})


def _drawn(scene: Scene) -> Network:
    """Every edge. Of more than can be read, an even sample, or with no seats the largest groups."""

    def compute() -> Network:
        edges = _edges(scene)
        if scene.graph.n_people > _MOST_SEATS:
            return capped(network_of(edges.head(_MOST_EDGES).iter_rows()))
        return network_of(edges.gather_every(edges.height // _MOST_EDGES + 1).iter_rows())

    return scene.stored(("moment", scene.cursor, scene.view.min_order, scene.only), compute)


def _seats(scene: Scene, aspect: float) -> Places:
    name, values = scene.study.colour
    tables: dict[str | None, list[int]] = {value: [] for value in values}
    others: list[int] = []
    tables[None] = []
    for person, value in enumerate(
        scene.graph.people[name] if name else [None] * scene.graph.n_people
    ):
        tables.get(value, others).append(person)
    return seat([table for table in (*tables.values(), others) if table], aspect)


def _draw(scene: Scene, style: Style) -> go.Figure:
    graph, height = _drawn(scene), min(_HEIGHT, style.height or _HEIGHT, round(0.8 * style.width))
    if seated := scene.graph.n_people <= _MOST_SEATS:
        places = _seats(scene, min(style.width / height, 2.4))
    elif graph:
        places = place_groups(graph, aspect=1.9)
    else:
        raise NothingToDrawError("Nobody is in lasting contact at this moment.")
    drawing = Drawing.of(graph, places, scene.graph.people)
    people = drawing.coloured(scene.graph.people, scene.study.colour[0])
    return network(people, drawing.edges, scene.study.colour, style, height, seated=seated)


def _subject(scene: Scene) -> str:
    edges, timeline = _edges(scene), scene.graph.timeline
    when = (timeline.time_label if len(scene.days) == 1 else timeline.label)(scene.cursor)
    people = counted(len(np.unique(edges.to_numpy())), "person", "people")
    text = f"At {when}: {people} in {counted(edges.height, 'pair')} {lasting.kept(scene)}"
    if (drawn := _drawn(scene).number_of_edges()) < edges.height:
        text += f". {drawn:,} are drawn, and the saved numbers have all"
    return text


MOMENT = Chart(
    name="moment",
    title="Together at one moment",
    caption="Every lasting contact at the time cursor. Everyone keeps their seat, on a ring for "
    "their attribute value, so a line between rings is mixing. Hollow dots have none.",
    draw=_draw,
    numbers=lambda scene: edge_list(scene, _edges(scene)),
    height=_HEIGHT,
    follows=("days", "filters"),
    subject=_subject,
)
