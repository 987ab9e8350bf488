"""One person's order through the day, and their companions."""

import plotly.graph_objects as go
import polars as pl

from spancores.analysis.person import companions, highest_orders
from spancores_dashboard.charts.chart import Chart, Listing, NothingToDrawError
from spancores_dashboard.charts.numbers import timed, with_minutes
from spancores_dashboard.drawing.steps import step_area
from spancores_dashboard.drawing.theme import Style, figure
from spancores_dashboard.drawing.time_axis import TimeAxis
from spancores_dashboard.drawing.units import whole_ticks
from spancores_dashboard.state.scene import Scene


def _chosen(scene: Scene) -> int:
    if scene.person is None:
        raise NothingToDrawError("Choose a person above, or click one in a network.")
    return scene.person


def _orders(scene: Scene) -> pl.DataFrame:
    return highest_orders(scene.cores, _chosen(scene), scene.view.min_span, scene.time.windows)


def companion_table(scene: Scene) -> pl.DataFrame:
    """Who shares maximal span-cores with the chosen person, longest first."""
    shared = companions(scene.cores, _chosen(scene), scene.view.min_span, scene.windows)
    ids = scene.graph.people["id"].gather(shared["person"])
    return with_minutes(scene, shared.with_columns(person=ids), "windows")


def _figure(orders: pl.DataFrame, time: TimeAxis, style: Style) -> go.Figure:
    """One person's highest `order` in each `window`."""
    values = time.peaks(orders, "order")
    trace = step_area(time, values, "Order %{y}", style.colour(0))
    y = {"title": "Highest order", **whole_ticks(values.max() + 0.2)}
    return figure(style, [trace], time.side_by_side(style, [""], y) | {"hoverdistance": -1})


def _subject(scene: Scene) -> str:
    facts = scene.graph.people.row(_chosen(scene), named=True)
    known = [f"{name} {value}" for name, value in facts.items() if value is not None]
    return ", ".join([f"Person {facts['id']}", *known[1:]])


PERSON = Chart(
    name="person",
    title="One person’s day",
    caption="The highest order of any span-core that has this person in it, at each time.",
    draw=lambda scene, style: _figure(_orders(scene), scene.time, style),
    numbers=lambda scene: timed(scene, _orders(scene)),
    height=180,
    follows=("days", "selection"),
    subject=_subject,
)


COMPANIONS = Listing("companions", companion_table, ("days",))
