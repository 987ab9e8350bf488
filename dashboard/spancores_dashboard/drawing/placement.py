"""Where people stand in a drawing of a network. One unit is about the length of an edge.

NetworkX is imported where it is used, because the first heatmap needs none and would wait for it.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from spancores.arrays import Floats

if TYPE_CHECKING:
    import networkx as nx

Network: TypeAlias = "nx.Graph[int]"
Places = dict[int, Floats]

# A drawing with more than this is unreadable, and slow to lay out.
MOST_PEOPLE = 250
MOST_EDGES = 3000


def network_of(edges: Iterable[tuple[int, ...]] = ()) -> Network:
    """The graph of `edges`."""
    import networkx as nx

    return nx.from_edgelist(edges)


def groups(graph: Network) -> list[list[int]]:
    """The connected parts of `graph`, largest first."""
    import networkx as nx

    parts = (sorted(part) for part in nx.connected_components(graph))
    return sorted(parts, key=lambda part: (-len(part), part[0]))


def capped(graph: Network) -> Network:
    """As much of `graph` as can be drawn: its largest groups, each from one person outwards."""
    import networkx as nx

    if len(graph) <= MOST_PEOPLE and graph.number_of_edges() <= MOST_EDGES:
        return graph
    outwards = (
        p for part in groups(graph) for layer in nx.bfs_layers(graph, part[0]) for p in layer
    )
    part = network_of()
    for person in islice(outwards, MOST_PEOPLE):
        edges = [(person, other) for other in graph[person] if other in part]
        if part.number_of_edges() + len(edges) > MOST_EDGES:
            break
        part.add_node(person)
        part.add_edges_from(edges)
    return part


def place_groups(graph: Network, aspect: float = 1.1) -> Places:
    """Each group laid out by springs, with the groups apart. One graph always gets one layout."""
    return _packed((_spring(graph, part) for part in groups(graph)), aspect)


def place_around(graph: Network, settled: Places) -> Places:
    """Places for `graph` in which the `settled` people stay where they are."""
    places, apart = dict(settled), []
    for part in groups(graph):
        known = [person for person in part if person in settled]
        if not known:
            apart.append(_spring(graph, part))
        elif len(known) < len(part):
            jitter = np.random.default_rng(0).normal(scale=0.5, size=(len(part), 2))
            centre = np.mean([settled[person] for person in known], axis=0)
            start = dict(zip(part, centre + jitter, strict=True)) | {p: settled[p] for p in known}
            places |= _sprung(graph, part, k=0.6, pos=start, fixed=known)
    if not apart or not places:
        return places or _packed(apart, 1.1)
    corners = np.array(list(places.values()))
    below = np.array([corners[:, 0].min(), corners[:, 1].min() - 0.8])
    return places | {person: at + below for person, at in _packed(apart, 1.8).items()}


def seat(tables: Sequence[Sequence[int]], aspect: float) -> Places:
    """Each list of people on a ring of its own, so that nobody moves as time runs.

    The rings stand round an ellipse `aspect` wide to high, and edges between them cross its middle.
    No two come closer than one unit.
    """
    sizes = np.array([len(table) for table in tables])
    radii = np.maximum(sizes, max(20, sizes.max() / 3)) / 14  # Even the smallest holds its name.
    rings = [_ring(table, radius) for table, radius in zip(tables, radii, strict=True)]
    if len(rings) <= 4:
        return _packed(rings, aspect)
    angles = np.linspace(np.pi, -np.pi, 200)
    ellipse = np.column_stack([aspect * np.cos(angles), np.sin(angles)])
    along = np.append(0, np.cumsum(np.hypot(*np.diff(ellipse, axis=0).T)))
    room = 2 * radii + 1
    middles = (np.cumsum(room) - room / 2) / room.sum() * along[-1]
    centres = np.column_stack([np.interp(middles, along, c) for c in ellipse.T])
    # The ellipse grows until the two rings that are closest for their size have room.
    one, other = np.triu_indices(len(rings), 1)
    apart = np.hypot(*(centres[one] - centres[other]).T)
    centres *= ((room[one] + room[other]) / 2 / apart).max()
    return {
        p: at + centre
        for ring, centre in zip(rings, centres, strict=True)
        for p, at in ring.items()
    }


def _ring(people: Sequence[int], radius: float) -> Places:
    angles = np.pi * (2 * np.arange(len(people)) / len(people) + 0.5 * (len(people) > 2))
    return dict(
        zip(people, radius * np.column_stack([np.cos(angles), np.sin(angles)]), strict=True)
    )


def _sprung(graph: Network, people: list[int], **options: Any) -> Places:
    """Lays out a copy of one group, whose order, and so whose layout, depends on nothing else."""
    import networkx as nx

    part: Network = nx.empty_graph(people)
    part.add_edges_from(graph.edges(people))
    return dict(nx.spring_layout(part, seed=0, **options))


def _spring(graph: Network, people: list[int]) -> Places:
    if len(people) <= 3:
        return _ring(people, 0.5)
    return _sprung(graph, people, scale=0.45 * math.sqrt(len(people)))


def _packed(parts: Iterable[Places], aspect: float) -> Places:
    """`parts` in rows from the origin, right and down, to fill a frame `aspect` wide to high."""
    boxes = [(part, np.array(list(part.values()))) for part in parts]
    if not boxes:
        return {}
    sizes = np.array([np.ptp(points, axis=0) + 1 for _, points in boxes])
    widths = math.sqrt(aspect * sizes.prod(axis=1).sum()) * np.linspace(0.8, 1.6, 9)
    corners = min(
        (_shelved(sizes, width) for width in widths),
        key=lambda corners: ((corners + sizes).max(axis=0) / [aspect, 1]).max(),
    )
    places: Places = {}
    for (part, points), corner in zip(boxes, corners, strict=True):
        top_left = [points[:, 0].min(), points[:, 1].max()]
        places |= dict(zip(part, points - top_left + corner * [1, -1], strict=True))
    return places


def _shelved(sizes: Floats, width: float) -> Floats:
    """How far right and down each box lies, in rows of at most `width`."""
    corners = []
    x = y = row_height = 0.0
    for across, down in sizes.tolist():
        if x and x + across > width:
            x, y, row_height = 0, y + row_height, 0
        corners.append((x, y))
        x, row_height = x + across, max(row_height, down)
    return np.array(corners)
