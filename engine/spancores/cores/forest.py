"""Disjoint sets, as trees in one array: a root is its own parent, and its set's highest node."""

from spancores.arrays import Int32s
from spancores.kernels import step


@step
def root(parent: Int32s, node: int) -> int:
    """The root of `node`. Halving the path on the way makes that O(log nodes), amortised."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@step
def join(parent: Int32s, one: int, other: int) -> None:
    """Make one set of the two nodes' sets."""
    one, other = root(parent, one), root(parent, other)
    parent[min(one, other)] = max(one, other)
