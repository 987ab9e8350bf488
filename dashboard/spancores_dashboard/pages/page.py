"""What the app needs to know of a page."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dash import Dash
from dash.development.base_component import Component

from spancores_dashboard.components.props import Props
from spancores_dashboard.jobs import Task
from spancores_dashboard.scene import Scene


@dataclass(frozen=True, kw_only=True)
class Page:
    """A page of the dashboard. `register` binds its controls.

    The browser asks for its `stages` one after another and paints each as it comes, so the first
    holds what a click is waiting for. `task` gives any background work that the page still needs.
    """

    path: str
    title: str
    layout: Callable[[], list[Component]]
    register: Callable[[Dash], None]
    stages: Sequence[Callable[[Scene], Props]] = ()
    task: Callable[[Scene], Task | None] | None = None
