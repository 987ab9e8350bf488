"""What the day page needs to know of a tab."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash.development.base_component import Component

from spancores.lazy import cached_property
from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.components.card import charts_in
from spancores_dashboard.components.props import Props
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene


@dataclass(frozen=True, kw_only=True)
class Tab:
    """A tab, which is laid out, computed and drawn only while it is open.

    The page draws every chart in its `layout` but those that it `conceals` in this scene, and
    `render` fills the rest. A URL that names no tab opens this one if it sets any of its `fields`.
    A tab that `selects` groups has the inspector beside it. `waits` gives any background work that
    it shows outside its charts.
    """

    name: str
    label: str
    layout: Callable[[], list[Component]]
    render: Callable[[Scene], Props] = lambda _: {}
    conceals: Callable[[Scene], Sequence[Chart]] | None = None
    fields: Sequence[str] = ()
    selects: bool = False
    waits: Callable[[Scene], Sequence[Later[Any]]] = lambda _: ()

    @cached_property
    def charts(self) -> list[Chart]:
        """The charts in its layout."""
        return charts_in(self.layout())

    def drawn(self, scene: Scene) -> list[Chart]:
        """Those of them that it shows in this scene."""
        concealed = self.conceals(scene) if self.conceals else ()
        return [chart for chart in self.charts if chart not in concealed]
