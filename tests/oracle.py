"""Span-cores and their groups by brute force, straight from the definitions, with NetworkX."""

import networkx as nx

from graphs import edge_sets


def span_cores(graph):
    """`{(order, start, end): frozenset of person numbers}` for every span-core."""
    edges_in = edge_sets(graph)
    cores = {}
    for start, lasting in edges_in.items():
        end = start
        while lasting:
            numbers = nx.core_number(nx.Graph(list(lasting)))
            for order in range(1, max(numbers.values()) + 1):
                cores[order, start, end] = frozenset(p for p in numbers if numbers[p] >= order)
            end += 1
            lasting = lasting & edges_in.get(end, set())
    return cores


def maximal_span_cores(graph):
    """The span-cores that no other one dominates, in the same form."""
    cores = span_cores(graph)
    return {
        core: members
        for core, members in cores.items()
        if not any(_dominates(other, core) for other in cores)
    }


def edges_throughout(graph, start, end):
    """The pairs that have an edge in each of the windows `start..end`."""
    edges_in = edge_sets(graph)
    return set.intersection(*(edges_in[window] for window in range(start, end + 1)))


def groups(graph):
    """`(order, start, end, members)` for each connected part of each span-core."""
    return [
        (*core, frozenset(part))
        for core, members in span_cores(graph).items()
        for part in nx.connected_components(
            nx.Graph(list(edges_throughout(graph, *core[1:]))).subgraph(members)
        )
    ]


def maximal_groups(graph, min_size=2):
    """The groups of at least that size that share no member with one that dominates them."""
    large = [group for group in groups(graph) if len(group[3]) >= min_size]
    return [
        group
        for group in large
        if not any(group[3] & other[3] and _dominates(other[:3], group[:3]) for other in large)
    ]


def meetings(graph, chosen):
    """The groups that hold all of `chosen`, and that no other such group dominates."""
    holding = [group for group in groups(graph) if chosen <= group[3]]
    return [g for g in holding if not any(_dominates(other[:3], g[:3]) for other in holding)]


def lasting_edges(graph, min_span, min_order):
    """`(window, u, v)` for each edge of each span-core of at least that span and order."""
    return {
        (window, *edge)
        for (order, start, end), members in span_cores(graph).items()
        if order >= min_order and end - start + 1 >= min_span
        for edge in edges_throughout(graph, start, end)
        if members.issuperset(edge)
        for window in range(start, end + 1)
    }


def holds(graph, people, order, start, end):
    """Whether the edges among `people` that last `start..end` connect them all at that order."""
    edges_in, among = edge_sets(graph), nx.empty_graph(people)
    lasting = set.intersection(*(edges_in.get(w, set()) for w in range(start, end + 1)))
    among.add_edges_from(edge for edge in lasting if set(edge) <= set(people))
    return nx.is_connected(among) and min(degree for _, degree in among.degree) >= order


def _dominates(one, other):
    (order, start, end), (other_order, other_start, other_end) = one, other
    return one != other and order >= other_order and start <= other_start and end >= other_end
