"""What the app needs to know of a page."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from dash import Dash
from dash.development.base_component import Component

from spancores_dashboard.components.props import Props
from spancores_dashboard.state.jobs import Task
from spancores_dashboard.state.scene import Scene


@dataclass(frozen=True, kw_only=True)
class Page:
    """A page of the dashboard. `register` binds its controls.

    The browser asks for its named `stages` one after another, and paints each as it comes. The
    first holds what most clicks wait for. `task` gives any background work that is still needed.
    """

    path: str
    title: str
    layout: Callable[[], list[Component]]
    register: Callable[[Dash], None]
    stages: Mapping[str, Callable[[Scene], Props]] = field(default_factory=dict)
    task: Callable[[Scene], Task | None] | None = None
