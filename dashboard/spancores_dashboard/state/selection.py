"""One span-core, looked at closely: its members, its groups and its drawing."""

from dataclasses import dataclass

import networkx as nx
import numpy as np
import polars as pl

from spancores.analysis.networks import core_edges
from spancores.analysis.purity import commonest_values
from spancores.cores.decomposition import Decomposition
from spancores.errors import InputError
from spancores.record.graph import TemporalGraph
from spancores_dashboard.drawing.placement import (
    Network,
    Places,
    capped,
    groups,
    place_around,
    place_groups,
)
from spancores_dashboard.state.view import Core


@dataclass(frozen=True)
class Drawing:
    """People at their places, and the edges between them, as `drawing.network` takes them."""

    people: pl.DataFrame
    edges: pl.DataFrame

    @classmethod
    def of(
        cls, graph: Network, places: Places, people: pl.DataFrame, wider: Network | None = None
    ) -> "Drawing":
        """`graph` at `places`, over the people and edges that only a `wider` graph has."""
        numbers = sorted(places)
        x, y = np.array([places[person] for person in numbers]).reshape(-1, 2).T
        columns = {"person": numbers, "x": x, "y": y, "member": [p in graph for p in numbers]}
        placed = pl.DataFrame(columns, schema_overrides={"person": pl.Int64, "member": pl.Boolean})
        every = nx.compose(wider.subgraph(places), graph) if wider else graph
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
    """A span-core, which may be empty. People are row numbers.

    `groups` are its connected parts, largest first. `purities` has, for each attribute that a
    member has, the commonest value and its share.
    """

    core: Core
    edges: pl.DataFrame
    groups: list[list[int]]
    purities: dict[str, tuple[str, float]]
    is_maximal: bool
    drawing: Drawing

    @property
    def size(self) -> int:
        """The number of members."""
        return sum(map(len, self.groups))

    def graphml(self, graph: TemporalGraph) -> bytes:
        """It as a file for Gephi, whose nodes have a label, a group and the attributes."""
        interval = graph.timeline.interval_label(self.core.start, self.core.end)
        named: nx.Graph[str] = nx.Graph(order=self.core.order, interval=interval)
        for group, people in enumerate(self.groups, start=1):
            for row in graph.people[people].iter_rows(named=True):
                person = row.pop("id")
                known = {name: value for name, value in row.items() if value is not None}
                named.add_nodes_from([(person, {"label": person, "group": group, **known})])
        ids = graph.people["id"]
        named.add_edges_from(zip(*(ids.gather(ends) for ends in self.edges), strict=True))
        head = '<?xml version="1.0" encoding="UTF-8"?>'
        return "\n".join([head, *nx.generate_graphml(named), ""]).encode()


def select(cores: Decomposition, core: Core, anchor: Core | None = None) -> Selection:
    """Look at `core`. The members of `anchor` keep their places, so that leavers are seen to go."""
    people = cores.graph.people
    if core.end >= cores.graph.n_windows:
        raise InputError("The selected span-core lies beyond the end of this record.")
    edges = core_edges(cores, *core)
    whole = Network(edges.iter_rows())
    drawn = capped(whole)
    if anchor is None or anchor == core:
        wider, places = None, place_groups(drawn)
    else:
        wider = capped(Network(core_edges(cores, *anchor).iter_rows()))
        settled = place_groups(wider)
        # A member who is not drawn must not look like one who has left.
        settled = {p: at for p, at in settled.items() if p in drawn or p not in whole}
        places = place_around(drawn, settled)
    members = cores.member_numbers(*core)
    purities = {
        name: commonest_values(people[name], np.array([0, len(members)]), members).row(0)
        for name in cores.graph.attributes
    }
    return Selection(
        core,
        edges,
        groups(whole),
        {name: (value, share) for name, (value, share) in purities.items() if value},
        bool(whole) and not _is_outdone(cores, core),
        Drawing.of(drawn, places, people, wider),
    )


def _is_outdone(cores: Decomposition, core: Core) -> bool:
    order, start, end = core
    beyond = [(order + 1, start, end), (order, start - 1, end), (order, start, end + 1)]
    return any(len(cores.member_numbers(*other)) for other in beyond if other[1] >= 0)
