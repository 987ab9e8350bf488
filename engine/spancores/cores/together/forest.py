"""Disjoint sets, as trees in one array: a root is its own parent, and its set's highest node."""

import numpy as np

from spancores.arrays import Int32s
from spancores.kernels import step

# Callers widen a narrower number, or Numba would compile each step again for it.
Node = int | np.int64


@step
def root(parent: Int32s, node: Node) -> Node:
    """The root of `node`. Halving the path on the way makes that O(log nodes), amortised."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@step
def join(parent: Int32s, one: Node, other: Node) -> None:
    """Make one set of the two nodes' sets."""
    one, other = root(parent, one), root(parent, other)
    parent[min(one, other)] = max(one, other)
