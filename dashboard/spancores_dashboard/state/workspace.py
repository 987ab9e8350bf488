"""What one server holds for all its browser tabs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from spancores_dashboard.state.jobs import Jobs
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.store import Store
from spancores_dashboard.state.study import Study
from spancores_dashboard.state.view import View


@dataclass(frozen=True)
class Workspace:
    """None of it belongs to a tab: what a tab shows follows from its URL alone.

    `defaults` are URL parameters that the command line set.
    """

    sources: Sources = field(default_factory=Sources)
    defaults: Mapping[str, str] = field(default_factory=dict)
    store: Store = field(default_factory=Store)
    jobs: Jobs = field(default_factory=Jobs)

    def scene(self, query: Mapping[str, str], widths: Mapping[str, int] | None = None) -> Scene:
        """The scene that a URL's parameters describe, for charts of these `widths`."""
        view = View.parse({**self.defaults, **query})
        return Scene(Study(view, self.sources, self.store), widths)
