"""One span-core or group, looked at closely: its members, its groups and its drawing."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from spancores.analysis.networks import core_edges
from spancores.cores.decomposition import Decomposition
from spancores.errors import InputError
from spancores.record.graph import TemporalGraph
from spancores_dashboard.drawing.placement import (
    Network,
    Places,
    capped,
    groups,
    network_of,
    place_around,
    place_groups,
)
from spancores_dashboard.state.study import Study, cached
from spancores_dashboard.state.view import Core

_ASPECT = 1.9  # The inspector's drawing is wide and low, and labels need room above and below.


@dataclass(frozen=True)
class Drawing:
    """People at their places, and the edges between them, as `drawing.network` takes them."""

    people: pl.DataFrame
    edges: pl.DataFrame

    @classmethod
    def of(
        cls, graph: Network, places: Places, people: pl.DataFrame, wider: "Network | None" = None
    ) -> "Drawing":
        """`graph` at `places`, over the people and edges that only a `wider` graph has."""
        numbers = sorted(places)
        x, y = np.array([places[person] for person in numbers]).reshape(-1, 2).T
        columns = {"person": numbers, "x": x, "y": y, "member": [p in graph for p in numbers]}
        placed = pl.DataFrame(columns, schema_overrides={"person": pl.Int64, "member": pl.Boolean})
        every = network_of([*wider.subgraph(places).edges, *graph.edges]) if wider else graph
        rows = [(u, v, graph.has_edge(u, v)) for u, v in every.edges]
        edges = pl.DataFrame(
            rows, {"u": pl.Int64, "v": pl.Int64, "holds": pl.Boolean}, orient="row"
        )
        return cls(placed.with_columns(id=people["id"].gather(placed["person"])), edges)

    def coloured(self, people: pl.DataFrame, attribute: str) -> pl.DataFrame:
        """Its people, each with their `value` of `attribute`, if there is one."""
        values = people[attribute].gather(self.people["person"]) if attribute else None
        return self.people.with_columns(value=pl.lit(values, dtype=pl.String))


@dataclass(frozen=True)
class Selection:
    """A selected span-core, or only some of its groups if it is not `whole`. It may be empty.

    `groups` are its connected parts, largest first, as lists of people's row numbers.
    `outdone_by` is the size of the largest group in which one of its members holds together at a
    higher order or for longer. It is 0 if there is none, which makes the selection maximal.
    """

    core: Core
    edges: pl.DataFrame
    groups: list[list[int]]
    whole: bool
    outdone_by: int
    drawing: Drawing

    @property
    def size(self) -> int:
        """The number of members."""
        return sum(map(len, self.groups))

    def graphml(self, graph: TemporalGraph) -> bytes:
        """The selection as a file for Gephi. Its nodes have a label, a group and attributes."""
        import networkx as nx

        interval = graph.timeline.interval_label(self.core.start, self.core.end)
        named: nx.Graph[str] = nx.Graph(order=self.core.order, interval=interval)
        table = graph.people
        for own in ("label", "group"):
            name = own
            while name in table:
                name += " (attribute)"
            table = table.rename({own: name}, strict=False)
        for group, people in enumerate(self.groups, start=1):
            for row in table[people].iter_rows(named=True):
                person = row.pop("id")
                known = {name: value for name, value in row.items() if value is not None}
                named.add_nodes_from([(person, {"label": person, "group": group, **known})])
        ids = graph.people["id"]
        named.add_edges_from(zip(*(ids.gather(ends) for ends in self.edges), strict=True))
        head = '<?xml version="1.0" encoding="UTF-8"?>'
        return "\n".join([head, *nx.generate_graphml(named), ""]).encode()


@cached
def select(study: Study, core: Core, anchor: Core | None, member: int | None) -> Selection:
    """The members, the groups and the drawing of `core`.

    The `anchor` is the span-core from which the user stepped to this one. Its members keep their
    places in the drawing, so that it shows who has left. With a `member`, only that person's group
    of the anchor is selected, as far as it still holds in `core`.
    """
    cores = study.cores
    if core.end >= cores.graph.n_windows:
        raise InputError("The selected span-core lies beyond the end of this record.")
    edges = core_edges(cores, *core)
    now = network_of(edges.iter_rows())
    anchor = anchor or core
    before = now if anchor == core else network_of(core_edges(cores, *anchor).iter_rows())
    if member is not None:
        before = _touching(before, {member})
        now = _touching(now, {member, *before})
        edges = edges.filter(pl.col("u").is_in(list(now)))
    drawn = capped(now)
    if anchor == core:
        wider, places = None, place_groups(drawn, _ASPECT)
    else:
        wider = capped(before)
        settled = place_groups(wider, _ASPECT)
        # A member who is not drawn must not look like one who has left.
        settled = {p: at for p, at in settled.items() if p in drawn or p not in now}
        places = place_around(drawn, settled)
    drawing = Drawing.of(drawn, places, cores.graph.people, wider)
    return Selection(
        core, edges, groups(now), member is None, _outdone_by(cores, core, now), drawing
    )


def _touching(graph: Network, people: set[int]) -> Network:
    """The groups of `graph` that have any of `people`."""
    parts = (part for part in groups(graph) if not people.isdisjoint(part))
    return network_of(graph.edges([person for part in parts for person in part]))


def _outdone_by(cores: Decomposition, core: Core, selected: Network) -> int:
    order, start, end = core
    sizes = [0]
    for beyond in [(order + 1, start, end), (order, start - 1, end), (order, start, end + 1)]:
        if beyond[1] >= 0 and any(p in selected for p in cores.member_numbers(*beyond).tolist()):
            parts = groups(network_of(core_edges(cores, *beyond).iter_rows()))
            sizes += [len(part) for part in parts if any(person in selected for person in part)]
    return max(sizes)
