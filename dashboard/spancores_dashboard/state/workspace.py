"""What one server holds for all its browser tabs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from spancores.record.durations import format_duration
from spancores_dashboard.state.running.jobs import Jobs
from spancores_dashboard.state.running.store import Store
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.study import Study
from spancores_dashboard.state.view import View

# Stands in a URL for the threshold that the record suggests, until the page writes that in.
_SUGGESTED = "suggested"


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
        query = {**self.defaults, **query}
        if query.get("longer_than") == _SUGGESTED:
            study = self.scene(query | {"longer_than": ""}).study
            query["longer_than"] = format_duration(study.suggestion.longer_than * study.view.width)
        return Scene(Study(View.parse(query), self.sources, self.store), widths)
