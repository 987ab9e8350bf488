"""Actions against an outbreak. Each removes edges, and nothing takes their place.

All but `apart` put the edges in batches, and remove batch after batch up to a count. Every edge and
every batch draws one lot, which settles ties and samples the last batch.
"""

import numpy as np

from spancores.analysis.purity import UNKNOWN, value_codes, value_names, values_of
from spancores.arrays import Flags, Int32s, Int64s
from spancores.cores.decomposition import Decomposition
from spancores.errors import InputError, check_share, check_whole
from spancores.kernels import kernel
from spancores.record.graph import EdgeArrays, TemporalGraph
from spancores.record.opening_hours import parse_opening_hours
from spancores.seeds import stream
from spancores.spreading.names import ACTIONS
from spancores.wording import listed, quoted

_NO_BATCH = np.iinfo(np.int32).max


def intervene(
    cores: Decomposition,
    action: str,
    share: float = 0.2,
    seed: int = 0,
    *,
    attribute: str | None = None,
    value: str | None = None,
    hours: str | None = None,
) -> TemporalGraph:
    """Remove some contact from the graph of `cores`, as a measure against an outbreak would.

    The result is a graph with the same people and windows, to give to `outbreaks` or
    `epidemic_threshold`. Four actions remove a `share` of the edges, with ties settled by `seed`:

    - "order" and "span": every edge of a member of a maximal span-core during its span, from the
      highest order or the longest span down. If these run out, the rest are drawn at random.
    - "busiest": the edges of the people who have most.
    - "random": edges drawn uniformly.

    "apart" removes every edge between two different known values of `attribute`, such as between
    classes. With a `value`, it keeps only those people apart from the rest. With `hours`, such as
    "12:00-14:00", it acts only in the windows that start then.

    >>> import spancores as sc
    >>> cores = sc.decompose(sc.load("demo-school").to_graph("5m"))
    >>> round(sc.intervene(cores, "order", share=0.25).n_edges / cores.graph.n_edges, 3)
    0.75
    """
    if action not in ACTIONS:
        raise InputError(f"There is no action {action!r}: choose from {', '.join(ACTIONS)}.")
    check_whole("seed", seed, 0)
    graph = cores.graph
    count = count_of(graph, share)
    if action == "apart":
        return graph.keeping(~between(graph, attribute, value, hours))
    if (attribute, value, hours) != (None, None, None):
        raise InputError(
            f"Only the action apart takes an attribute, a value or hours, not {action}."
        )
    return graph.keeping(~targeted(cores, action, count, stream(seed, 0)))


def count_of(graph: TemporalGraph, share: float) -> int:
    """The number of edges that make up `share` of them."""
    check_share("share of edges removed", share)
    return round(float(share) * graph.n_edges)


def targeted(cores: Decomposition, action: str, count: int, random: np.random.Generator) -> Flags:
    """The `count` edges that `action` removes first."""
    graph = cores.graph
    turn = random.random(graph.n_edges)
    if action != "random":
        batch = _batches(cores, action, count, random)
        # Only the last batch is sampled. Adding lots to batch numbers would round them.
        last = np.partition(batch, count - 1)[count - 1] if count else -1
        turn += np.sign(batch - np.int64(last))
    removed = np.zeros(graph.n_edges, np.bool_)
    if count:
        removed[np.argpartition(turn, count - 1)[:count]] = True
    return removed


def in_span_cores(cores: Decomposition) -> int:
    """The most edges that `order` and `span` can remove before they go on at random."""
    return int((_batches(cores, "order", cores.graph.n_edges, stream(0, 0)) != _NO_BATCH).sum())


def between(
    graph: TemporalGraph, attribute: str | None, value: str | None = None, hours: str | None = None
) -> Flags:
    """The edges that `apart` removes."""
    values = values_of(graph, checked_attribute(graph, attribute))
    codes = value_codes(values)
    u, v = graph.arrays.u, graph.arrays.v
    known = codes != UNKNOWN
    removed: Flags = (codes[u] != codes[v]) & known[u] & known[v]
    if value is not None:
        has_it = (values == str(value)).fill_null(False).to_numpy()
        if not has_it.any():
            raise InputError(
                f"Nobody has the value {quoted(str(value))} of {quoted(str(attribute))}: "
                f"choose from {listed(value_names(values).to_list())}."
            )
        removed &= has_it[u] | has_it[v]
    if hours is not None:
        within = parse_opening_hours(hours).is_open(graph.timeline, graph.arrays.windows)
        removed &= np.repeat(within, np.diff(graph.arrays.offsets))
    return removed


def checked_attribute(graph: TemporalGraph, attribute: str | None) -> str:
    """`attribute`, if the people have it."""
    if not graph.attributes:
        raise InputError(
            "Keeping people apart needs an attribute, and this record has none: add a people file."
        )
    if attribute not in graph.attributes:
        cause = f"There is no attribute {attribute!r}" if attribute else "Name an attribute"
        raise InputError(f"{cause} to keep apart: choose from {listed(graph.attributes)}.")
    return str(attribute)


def _batches(cores: Decomposition, action: str, count: int, random: np.random.Generator) -> Int32s:
    """The first batch that holds each edge. Those beyond `count` edges may be left out."""
    edges, n_people = cores.graph.arrays, cores.graph.n_people
    if action == "busiest":
        degree = np.bincount(edges.u, minlength=n_people) + np.bincount(edges.v, minlength=n_people)
        rank = np.argsort(np.lexsort((random.random(n_people), -degree))).astype(np.int32)
        return np.minimum(rank[edges.u], rank[edges.v])
    top, offsets, people = cores.maximal_members(min_span=1)
    turns = np.lexsort((random.random(len(top.start)), -getattr(top, action)))
    first = np.searchsorted(edges.windows, top.start)  # A span has no empty window.
    slots = np.stack([first, first + top.span])
    batch = np.full(len(edges.u), _NO_BATCH, np.int32)
    _cover(edges, edges.offsets[slots], offsets, people, turns, count, n_people, batch)
    return batch


@kernel
def _cover(
    edges: EdgeArrays,
    during: Int64s,
    offsets: Int64s,
    people: Int32s,
    turns: Int64s,
    count: int,
    n_people: int,
    batch: Int32s,
) -> None:
    """Give each edge the first turn whose span-core has one of its people then, up to `count`.

    Span-core `n` lasts through the edges `during[0, n]:during[1, n]`, and each is visited.
    """
    member_in = np.zeros(n_people, np.int64)
    for turn in range(1, len(turns) + 1):
        if count <= 0:
            return
        core = turns[turn - 1]
        for member in range(offsets[core], offsets[core + 1]):
            member_in[people[member]] = turn
        for edge in range(during[0, core], during[1, core]):
            touched = member_in[edges.u[edge]] == turn or member_in[edges.v[edge]] == turn
            if touched and batch[edge] == _NO_BATCH:
                batch[edge] = turn
                count -= 1
