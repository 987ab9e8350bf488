"""What the app needs to know of a page."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dash.development.base_component import Component

from spancores_dashboard.components.props import Props
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene


@dataclass(frozen=True, kw_only=True)
class Page:
    """A page of the dashboard.

    The browser asks for its named `stages` one after another, and paints each as it comes. The
    first holds what most clicks wait for, and `leads` names those to go first when a field changes.
    `implies` gives fields to write into a URL that lacks them.
    `waits` gives the long work that the page shows.
    """

    path: str
    title: str
    layout: Callable[[], list[Component]]
    stages: Mapping[str, Callable[[Scene], Props]] = field(default_factory=dict)
    leads: Mapping[str, Sequence[str]] = field(default_factory=dict)
    implies: Callable[[Scene], Mapping[str, str]] = lambda _: {}
    waits: Callable[[Scene], Iterable[Later[Any]]] | None = None
