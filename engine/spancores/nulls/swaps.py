"""The double edge swap, on which every null model but `sequence` is built."""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Int32s, Int64s, Integers
from spancores.kernels import kernel, step
from spancores.nulls.keyset import add, empty_set, holds, remove

ATTEMPTS_PER_EDGE = 10
# Random numbers are drawn for this many attempts at a time. A call to the generator between two
# swaps would spill their registers, and leave nothing to do after a mispredicted branch.
_DRAWN_AHEAD = 512


class Links(NamedTuple):
    """Links `(a, b)` in blocks that are shuffled apart: block `n` is `bounds[n]:bounds[n + 1]`.

    Every `b` is below `stride`. If `symmetric`, `(a, b)` and `(b, a)` are one link, and `(a, a)`
    is not allowed. If not, `a` and `b` are things of two kinds. Unless `values` is empty, it
    has a number for each end, and two ends with the same number may not be linked.
    """

    a: Int32s
    b: Int32s
    bounds: Int64s
    stride: int
    symmetric: bool
    values: Int32s = np.empty(0, np.int32)


def shuffle(links: Links, random: np.random.Generator) -> None:
    """Rewire `links` in place, keeping how often each end occurs in each block."""
    if not len(links.a):
        return
    possible_keys = (links.stride if links.symmetric else int(links.a.max()) + 1) * links.stride
    _swap_ends(links, empty_set(possible_keys, int(np.diff(links.bounds).max())), random)


@step
def _key(a: int, b: int, stride: int, symmetric: bool) -> int:
    return min(a, b) * stride + max(a, b) if symmetric else a * stride + b


@kernel
def _swap_ends(links: Links, present: Integers, random: np.random.Generator) -> None:
    """Try to turn `(u, v), (w, z)` into `(u, z), (w, v)`, a fixed number of times for each link.

    Invariant: `present` holds exactly the links of the current block, and they are distinct.
    A refused swap counts as an attempt. That bounds the time, which is linear in the links, and
    makes the chain symmetric, so that every legal graph is equally likely in the long run.
    """
    bounds, stride, symmetric, values = links.bounds, links.stride, links.symmetric, links.values
    ones, draws = np.empty(_DRAWN_AHEAD, np.uint32), np.empty(_DRAWN_AHEAD, np.uint32)
    for block in range(len(bounds) - 1):
        here = slice(bounds[block], bounds[block + 1])
        a, b = links.a[here], links.b[here]
        count = len(a)
        for link in range(count):
            add(present, _key(a[link], b[link], stride, symmetric))
        for left in range(ATTEMPTS_PER_EDGE * count, 0, -_DRAWN_AHEAD):
            attempts = min(left, _DRAWN_AHEAD)
            for i in range(attempts):
                ones[i], draws[i] = int(random.random() * count), int(random.random() * 2 * count)
            for i in range(attempts):
                _attempt(a, b, ones[i], draws[i], stride, symmetric, values, present)
        for link in range(count):
            remove(present, _key(a[link], b[link], stride, symmetric))


@step
def _attempt(
    a: Int32s,
    b: Int32s,
    one: int,
    draw: int,
    stride: int,
    symmetric: bool,
    values: Int32s,
    present: Integers,
) -> None:
    """Swap the ends of the links `one` and `draw // 2`, unless a new link is not allowed."""
    other = np.uint32(draw >> 1)
    u, v, w, z = a[one], b[one], a[other], b[other]
    # The draw's last bit turns the second link round. It is applied by arithmetic, and the reasons
    # to refuse are joined by `|`, because each branch would often be mispredicted.
    turn = (z - w) * (draw & symmetric)
    w, z = w + turn, z - turn
    new_one, new_other = _key(u, z, stride, symmetric), _key(w, v, stride, symmetric)
    loop = symmetric & ((u == z) | (w == v))
    alike = len(values) > 0 and (values[u] == values[z]) | (values[w] == values[v])
    if loop | alike | holds(present, new_one) | holds(present, new_other):
        return
    remove(present, _key(u, v, stride, symmetric))
    remove(present, _key(w, z, stride, symmetric))
    add(present, new_one)
    add(present, new_other)
    b[one], a[other], b[other] = z, w, v
