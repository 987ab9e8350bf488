"""Span-cores by brute force, straight from their definition, with NetworkX."""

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


def _dominates(one, other):
    (order, start, end), (other_order, other_start, other_end) = one, other
    return one != other and order >= other_order and start <= other_start and end >= other_end
