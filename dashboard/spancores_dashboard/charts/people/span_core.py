"""The selected span-core or group, as a network."""

from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.numbers import dated_intervals, edge_list
from spancores_dashboard.drawing.figure import Figure
from spancores_dashboard.drawing.network import network
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.state.people.selection import Selection, select
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words.narrative import lasting


def selected(scene: Scene) -> Selection:
    """The span-core or group that the view selects."""
    if scene.view.core is None:
        raise NothingToDrawError("No span-core is selected.")
    member = scene.number(scene.view.group) if scene.view.group else None
    return select(scene.study, scene.view.core, scene.view.anchor, member)


def draw_selection(scene: Scene, selection: Selection, style: Style, absent: str) -> Figure:
    """A span-core as a network. The legend calls the rest of its anchor `absent`."""
    if not selection.drawing.people.height:
        raise NothingToDrawError("Nobody holds together at this order and span.")
    people = selection.drawing.coloured(scene.study.recorded.graph.people, scene.colour[0])
    height = round(min((0.53 if style.interactive else 0.62) * style.width, 400))
    return network(people, selection.drawing.edges, scene.colour, style, height, absent=absent)


def describe_selection(scene: Scene, selection: Selection) -> str:
    """Its order and interval, and how much of it is drawn if not all."""
    order, start, end = selection.core
    interval = dated_intervals(scene.study.recorded.graph.timeline, [start], [end])[0]
    drawn, members = int(selection.drawing.people["member"].sum()), selection.size
    part = f"; {drawn:,} of its {members:,} members are drawn" if drawn < members else ""
    kind = "" if selection.whole else " group"
    return f"Order {order}{kind}, {interval} ({lasting(scene, end - start + 1)}){part}"


def _caption(scene: Scene) -> str:
    lines = "Lines are contacts that last the whole span."
    if scene.view.core is None or selected(scene).drawing.people["member"].all():
        return lines
    return f"{lines} Hollow dots have dropped out."


SPAN_CORE = Chart(
    name="span-core",
    title="Selected people",
    caption=_caption,
    draw=lambda scene, style: draw_selection(scene, selected(scene), style, "Left"),
    numbers=lambda scene: edge_list(scene, selected(scene).edges),
    height=200,
    follows=("days", "selected"),
    subject=lambda scene: describe_selection(scene, selected(scene)),
)
