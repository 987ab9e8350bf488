"""What one server holds for all its browser tabs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from spancores.record.durations import format_duration
from spancores_dashboard.state.cleaning import suggestion_for
from spancores_dashboard.state.running.jobs import Jobs
from spancores_dashboard.state.running.results import Results
from spancores_dashboard.state.running.store import Store
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.view import View

# Stands in a URL for the threshold that the record suggests, until the page writes that in.
_SUGGESTED = "suggested"


@dataclass(frozen=True)
class Workspace:
    """The data sets, the cache and the background jobs. What a tab shows follows from its URL.

    `defaults` are URL parameters that the command line set.
    """

    sources: Sources = field(default_factory=Sources)
    defaults: Mapping[str, str] = field(default_factory=dict)
    store: Store = field(default_factory=Store)
    jobs: Jobs = field(default_factory=Jobs)

    def scene(
        self,
        query: Mapping[str, str],
        widths: Mapping[str, int] | None = None,
        tab: str | None = None,
    ) -> Scene:
        """The scene that a URL's parameters describe, for charts of these `widths`.

        If a browser `tab` asks, the cache keeps what the scene uses until that tab has moved on.
        """
        query, results = {**self.defaults, **query}, Results(self.store)
        if tab is not None:
            self.store.protect(tab, results.used)
        if query.get("longer_than") == _SUGGESTED:
            plain = Scene(View.parse(query | {"longer_than": ""}), self.sources, results)
            suggested = suggestion_for(plain).longer_than * plain.view.width
            query["longer_than"] = format_duration(suggested)
        return Scene(View.parse(query), self.sources, results, widths)
