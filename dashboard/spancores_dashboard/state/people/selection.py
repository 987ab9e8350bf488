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
    """A span-core, or if not `whole` some of its groups. It may be empty. People are row numbers.

    `groups` are its connected parts, largest first.
    """

    core: Core
    edges: pl.DataFrame
    groups: list[list[int]]
    whole: bool
    is_maximal: bool
    drawing: Drawing

    @property
    def size(self) -> int:
        """The number of members."""
        return sum(map(len, self.groups))

    def graphml(self, graph: TemporalGraph) -> bytes:
        """It as a file for Gephi, whose nodes have a label, a group and the attributes."""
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


def select(
    cores: Decomposition, core: Core, anchor: Core | None = None, member: int | None = None
) -> Selection:
    """Look at `core`. The members of `anchor` keep their places, so that leavers are seen to go.

    With a `member`, only their group of the anchor counts, and what has become of it in `core`.
    """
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
    is_maximal = bool(now) and _outdoing(cores, core).isdisjoint(now)
    drawing = Drawing.of(drawn, places, cores.graph.people, wider)
    return Selection(core, edges, groups(now), member is None, is_maximal, drawing)


def _touching(graph: Network, people: set[int]) -> Network:
    """The groups of `graph` that have any of `people`."""
    parts = (part for part in groups(graph) if not people.isdisjoint(part))
    return network_of(graph.edges([person for part in parts for person in part]))


def _outdoing(cores: Decomposition, core: Core) -> set[int]:
    """The members of `core` who also hold together at a higher order, or for longer."""
    order, start, end = core
    beyond = [(order + 1, start, end), (order, start - 1, end), (order, start, end + 1)]
    return {p for other in beyond if other[1] >= 0 for p in cores.member_numbers(*other).tolist()}
