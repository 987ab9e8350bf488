"""Who is in lasting contact at the time cursor."""

import numpy as np
import polars as pl

from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.numbers import edge_list
from spancores_dashboard.drawing.figure import Figure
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
from spancores_dashboard.state.study import Study, cached

# Up to this many people, everyone has a fixed seat in the picture of a moment.
_MOST_SEATS = 1000
_MOST_EDGES = 10_000
_HEIGHT = 450


def cursor(scene: Scene) -> int:
    """The window of the time cursor. At first it is where the selection starts, or early on."""
    windows, view = scene.time.windows, scene.view
    default = view.core.start if view.core else windows[len(windows) // 8]
    return min(max(default if view.cursor is None else view.cursor, windows[0]), windows[-1])


def _edges_at(study: Study, rule: lasting.Lasting, window: int) -> pl.DataFrame:
    _, _, u, v = lasting.edges(study, rule, range(window, window + 1)).arrays
    return pl.DataFrame({"u": u, "v": v})


def _edges(scene: Scene) -> pl.DataFrame:
    return _edges_at(scene.study, lasting.filtered_rule(scene), cursor(scene))


@cached
def _network_at(study: Study, rule: lasting.Lasting, window: int) -> Network:
    """Every edge. Of more than can be read, an even sample, or with no seats the largest groups."""
    edges = _edges_at(study, rule, window)
    if study.graph.n_people > _MOST_SEATS:
        return capped(network_of(edges.head(_MOST_EDGES).iter_rows()))
    return network_of(edges.gather_every(edges.height // _MOST_EDGES + 1).iter_rows())


def _drawn(scene: Scene) -> Network:
    return _network_at(scene.study, lasting.filtered_rule(scene), cursor(scene))


def _seats(scene: Scene, aspect: float) -> Places:
    name, values = scene.colour
    tables: dict[str | None, list[int]] = {value: [] for value in values}
    others: list[int] = []
    tables[None] = []
    for person, value in enumerate(
        scene.graph.people[name] if name else [None] * scene.graph.n_people
    ):
        tables.get(value, others).append(person)
    return seat([table for table in (*tables.values(), others) if table], aspect)


def _draw(scene: Scene, style: Style) -> Figure:
    graph, height = _drawn(scene), min(_HEIGHT, style.height or _HEIGHT, round(0.8 * style.width))
    if seated := scene.graph.n_people <= _MOST_SEATS:
        places = _seats(scene, min(style.width / height, 2.4))
    elif graph:
        places = place_groups(graph, aspect=1.9)
    else:
        raise NothingToDrawError("Nobody is in lasting contact at this moment.")
    drawing = Drawing.of(graph, places, scene.graph.people)
    people = drawing.coloured(scene.graph.people, scene.colour[0])
    return network(people, drawing.edges, scene.colour, style, height, seated=seated)


def _subject(scene: Scene) -> str:
    edges, timeline = _edges(scene), scene.graph.timeline
    when = (timeline.time_label if len(scene.days) == 1 else timeline.label)(cursor(scene))
    people = counted(len(np.unique(edges.to_numpy())), "person", "people")
    text = f"At {when}: {people} in {counted(edges.height, 'pair')} {lasting.kept(scene)}"
    if (drawn := _drawn(scene).number_of_edges()) < edges.height:
        text += f". {drawn:,} are drawn, and the saved numbers have all"
    return text


def _caption(scene: Scene) -> str:
    text, attribute = "A line is a lasting contact at this moment.", scene.colour[0]
    if scene.graph.n_people > _MOST_SEATS:
        return text
    if attribute:
        text += f" Each {attribute} has its own ring, so a line between two rings is mixing."
    return f"{text} People keep their seats as time goes on, and are hollow while they have none."


MOMENT = Chart(
    name="moment",
    title="Together at one moment",
    caption=_caption,
    draw=_draw,
    numbers=lambda scene: edge_list(scene, _edges(scene)),
    height=_HEIGHT,
    follows=("days", "filters"),
    subject=_subject,
)
