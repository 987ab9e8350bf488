"""One person's order through the day, and their companions."""

import polars as pl

from spancores.analysis.person import companions, highest_orders
from spancores_dashboard.charts.chart import Chart, Listing, NothingToDrawError
from spancores_dashboard.charts.numbers import in_sight, timed, with_minutes
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.steps import step_area
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.units import whole_ticks
from spancores_dashboard.state.measured import measured_time
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import maximal


def _chosen(scene: Scene) -> int:
    if scene.view.person is None:
        raise NothingToDrawError("Choose a person, or click a row or a dot.")
    return scene.number(scene.view.person)


def _orders(scene: Scene) -> pl.DataFrame:
    orders = highest_orders(scene.cores, _chosen(scene), scene.view.min_span, scene.time.windows)
    return orders.with_columns(pl.col("order") * (pl.col("order") >= scene.view.min_order))


def companion_table(scene: Scene) -> pl.DataFrame:
    """Who has lasting edges in sight with the chosen person, longest first.

    Their `measured_minutes` are null if the record does not tell them.
    """
    measured = measured_time(scene.study)
    found = companions(lasting.edges_in(scene, scene.time.windows), _chosen(scene), measured)
    if measured is None:
        found = found.with_columns(measured_minutes=pl.lit(None, pl.Float64))
    found = found.with_columns(person=scene.graph.people["id"].gather(found["person"]))
    return with_minutes(scene, found, "windows")


def _saved_companions(scene: Scene) -> pl.DataFrame:
    """The same, with how many of the maximal `span_cores` that start in sight have both."""
    members = in_sight(scene, maximal(scene), "start")["members"]
    shared = members.filter(members.list.contains(scene.view.person)).explode().value_counts()
    found = companion_table(scene)
    counts = found["person"].replace_strict(*shared, default=0, return_dtype=pl.UInt32)
    return found.insert_column(1, counts.alias("span_cores"))


def _draw(scene: Scene, style: Style) -> Figure:
    time, values = scene.time, scene.time.peaks(_orders(scene), "order")
    trace = step_area(time, values, "Order %{y}", style.colour(0))
    y = {"title": "Highest order", **whole_ticks(values.max() + 0.2)}
    return figure(style, [trace], time.side_by_side(style, [""], y) | {"hoverdistance": -1})


def _subject(scene: Scene) -> str:
    facts = scene.graph.people.row(_chosen(scene), named=True)
    known = [f"{name} {value}" for name, value in facts.items() if value is not None]
    who = ", ".join([f"Person {facts['id']}", *known[1:]])
    return f"{who}; groups that held {lasting.terms(scene)}"


PERSON = Chart(
    name="person",
    title="One person’s day",
    caption="The higher the curve, the tighter their group: at order 2, everyone in it has "
    "at least two lasting partners.",
    draw=_draw,
    numbers=lambda scene: timed(scene, _orders(scene)),
    height=180,
    follows=("days", "order", "selection"),
    subject=_subject,
)


COMPANIONS = Listing("companions", _saved_companions, ("days",))
