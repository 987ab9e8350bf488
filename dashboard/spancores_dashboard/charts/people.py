"""The charts that show people: one span-core, one moment, and one person."""

from functools import partial

import plotly.graph_objects as go
import polars as pl

from spancores.analysis.networks import core_edges
from spancores.analysis.person import companions, highest_orders
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError, timed, with_minutes
from spancores_dashboard.drawing.curves import person_orders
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
from spancores_dashboard.state.narrative import lasting
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.selection import Drawing, Selection, select
from spancores_dashboard.state.view import Core

# Up to this many people, everyone has a fixed seat in the picture of a moment.
_MOST_SEATS = 1000
_MOST_ALIVE = 100


def selected(scene: Scene) -> Selection:
    """The span-core that the view selects."""
    if scene.view.core is None:
        raise NothingToDrawError("No span-core is selected.")
    core, anchor = scene.view.core, scene.view.anchor
    return scene.stored(("selection", core, anchor), partial(select, scene.cores, core, anchor))


def draw_selection(scene: Scene, selection: Selection, style: Style, absent: str) -> go.Figure:
    """A span-core as a network. The legend calls the rest of its anchor `absent`."""
    if not selection.drawing.people.height:
        raise NothingToDrawError("Nobody holds together at this order and span.")
    people = selection.drawing.coloured(scene.recorded.graph.people, scene.colour[0])
    height = round(min(0.8 * style.width, 400))
    return network(people, selection.drawing.edges, scene.colour, style, height, absent=absent)


def describe_selection(scene: Scene, selection: Selection) -> str:
    """Its order and interval, and how much of it is drawn if not all."""
    order, start, end = selection.core
    interval = scene.recorded.graph.timeline.interval_label(start, end)
    drawn, members = int(selection.drawing.people["member"].sum()), selection.size
    part = f"; {drawn:,} of its {members:,} members are drawn" if drawn < members else ""
    return f"Order {order}, {interval} ({lasting(scene, end - start + 1)}){part}"


def edge_list(scene: Scene, edges: pl.DataFrame) -> pl.DataFrame:
    """`edges` by the people's ids."""
    ids = scene.recorded.graph.people["id"]
    return pl.DataFrame({"i": ids.gather(edges["u"]), "j": ids.gather(edges["v"])})


SPAN_CORE = Chart(
    name="span-core",
    title="Selected span-core",
    caption="Lines are the contacts that last the whole span. Hollow dots and faint lines have "
    "dropped out since you picked it.",
    draw=lambda scene, style: draw_selection(scene, selected(scene), style, "Left"),
    numbers=lambda scene: edge_list(scene, selected(scene).edges),
    height=270,
    follows=("days",),
    subject=lambda scene: describe_selection(scene, selected(scene)),
)


def _alive(scene: Scene) -> pl.DataFrame:
    spanning = (pl.col("start") <= scene.cursor) & (pl.col("end") >= scene.cursor)
    return scene.filtered(scene.maximal.filter(spanning))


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
    name, values = scene.colour
    tables: dict[str | None, list[int]] = {value: [] for value in (*values, None)}
    for person, value in enumerate(scene.graph.people[name or "id"]):
        tables[value if value in tables else None].append(person)
    return seat([table for table in tables.values() if table], aspect=2.2)


def _draw_moment(scene: Scene, style: Style) -> go.Figure:
    graph = Network(_alive_edges(scene).head(MOST_EDGES).iter_rows())
    if seated := scene.graph.n_people <= _MOST_SEATS:
        places = _seats(scene)
    elif graph:
        graph = capped(graph)
        places = place_groups(graph, aspect=1.9)
    else:
        raise NothingToDrawError("No span-core is alive at this moment.")
    drawing = Drawing.of(graph, places, scene.graph.people)
    people = drawing.coloured(scene.graph.people, scene.colour[0])
    return network(
        people,
        drawing.edges,
        scene.colour,
        style,
        min(380, round(0.65 * style.width)),
        seated=seated,
    )


def _describe_moment(scene: Scene) -> str:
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
    draw=_draw_moment,
    numbers=lambda scene: edge_list(scene, _alive_edges(scene)),
    height=380,
    follows=("days", "filters"),
    subject=_describe_moment,
)


def _chosen(scene: Scene) -> int:
    if scene.person is None:
        raise NothingToDrawError("Choose a person above, or click one in a network.")
    return scene.person


def _orders(scene: Scene) -> pl.DataFrame:
    return highest_orders(scene.cores, _chosen(scene), scene.view.min_span, scene.time.windows)


def _describe_person(scene: Scene) -> str:
    facts = scene.graph.people.row(_chosen(scene), named=True)
    known = [f"{name} {value}" for name, value in facts.items() if value is not None]
    return ", ".join([f"Person {facts['id']}", *known[1:]])


def companion_table(scene: Scene) -> pl.DataFrame:
    """Who shares maximal span-cores with the chosen person, longest first."""
    shared = companions(scene.cores, _chosen(scene), scene.view.min_span, scene.windows)
    ids = scene.graph.people["id"].gather(shared["person"])
    return with_minutes(scene, shared.with_columns(person=ids), "windows")


PERSON = Chart(
    name="person",
    title="One person’s day",
    caption="The highest order of any span-core that has this person in it, at each time.",
    draw=lambda scene, style: person_orders(_orders(scene), scene.time, style),
    numbers=lambda scene: timed(scene, _orders(scene)),
    height=180,
    follows=("days", "selection"),
    subject=_describe_person,
)
