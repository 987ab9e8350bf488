"""Who is together at the time cursor."""

from functools import partial

import plotly.graph_objects as go
import polars as pl

from spancores.analysis.networks import core_edges
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.numbers import edge_list
from spancores_dashboard.drawing.network import network
from spancores_dashboard.drawing.placement import (
    MOST_EDGES,
    MOST_PEOPLE,
    Network,
    Places,
    capped,
    place_groups,
    seat,
)
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.selection import Drawing
from spancores_dashboard.state.view import Core

# Up to this many people, everyone has a fixed seat in the picture of a moment.
_MOST_SEATS = 1000
_MOST_ALIVE = 100


def _alive(scene: Scene) -> pl.DataFrame:
    spanning = (pl.col("start") <= scene.cursor) & (pl.col("end") >= scene.cursor)
    return scene.filtered(scene.study.maximal.filter(spanning))


def _alive_edges(scene: Scene) -> pl.DataFrame:
    """The edges of the maximal span-cores alive at the cursor, highest orders first."""
    cores = _alive(scene).sort("order", descending=True, maintain_order=True).head(_MOST_ALIVE)
    edges = [
        scene.stored(("edges", core), partial(core_edges, scene.cores, *core))
        for core in map(Core._make, cores.select(Core._fields).iter_rows())
    ]
    none = pl.DataFrame(schema={"u": pl.Int64, "v": pl.Int64})
    return pl.concat([none, *edges]).unique(maintain_order=True)


def _seats(scene: Scene) -> Places:
    name, values = scene.study.colour
    tables: dict[str | None, list[int]] = {value: [] for value in (*values, None)}
    for person, value in enumerate(scene.graph.people[name or "id"]):
        tables[value if value in tables else None].append(person)
    return seat([table for table in tables.values() if table], aspect=2.2)


def _draw(scene: Scene, style: Style) -> go.Figure:
    graph = Network(_alive_edges(scene).head(MOST_EDGES).iter_rows())
    if seated := scene.graph.n_people <= _MOST_SEATS:
        places = _seats(scene)
    elif graph:
        graph = capped(graph)
        places = place_groups(graph, aspect=1.9)
    else:
        raise NothingToDrawError("No span-core is alive at this moment.")
    drawing = Drawing.of(graph, places, scene.graph.people)
    people = drawing.coloured(scene.graph.people, scene.study.colour[0])
    return network(
        people,
        drawing.edges,
        scene.study.colour,
        style,
        min(380, round(0.65 * style.width)),
        seated=seated,
    )


def _subject(scene: Scene) -> str:
    alive = _alive(scene)
    people = alive["members"].explode().drop_nulls().n_unique()
    crowded = scene.graph.n_people > _MOST_SEATS and people > MOST_PEOPLE
    part = crowded or alive.height > _MOST_ALIVE or _alive_edges(scene).height > MOST_EDGES
    timeline = scene.graph.timeline
    when = (timeline.time_label if len(scene.days) == 1 else timeline.label)(scene.cursor)
    counts = f"{counted(alive.height, 'maximal span-core')}, {counted(people, 'person', 'people')}"
    return f"At {when}: {counts}{'; a part is drawn' * part}"


MOMENT = Chart(
    name="moment",
    title="Alive at one moment",
    caption="The maximal span-cores alive at the time cursor. Everyone keeps their seat, on a ring "
    "for their attribute value, so a line between rings is mixing. Hollow dots are in none.",
    draw=_draw,
    numbers=lambda scene: edge_list(scene, _alive_edges(scene)),
    height=380,
    follows=("days", "filters"),
    subject=_subject,
)
