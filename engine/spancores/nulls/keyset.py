"""A set of non-negative integers for kernels, in memory proportional to its size.

The set is one array. With few possible keys it has a byte for each. Otherwise it is a hash table
with linear probing, whose invariant is that no free cell lies between a key's home and its cell.
"""

import numpy as np

from spancores.arrays import Integers
from spancores.kernels import step

# Up to this many possible keys, a byte for each is small, and several times faster than hashing.
DIRECT_KEYS = 1 << 22

_FREE = -1
_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)


def empty_set(possible_keys: int, capacity: int) -> Integers:
    """A set for up to `capacity` keys at a time, each below `possible_keys`."""
    if possible_keys <= DIRECT_KEYS:
        return np.zeros(possible_keys, np.int8)
    return np.full(1 << (4 * capacity).bit_length(), _FREE, np.int64)


@step
def _home(cells: Integers, key: int) -> int:
    return int(np.int64((np.uint64(key) * _GOLDEN_RATIO) >> np.uint64(32))) & (len(cells) - 1)


@step
def _cell(cells: Integers, key: int) -> int:
    """The cell that holds `key`, or the free one that would. Constant expected time."""
    cell = _home(cells, key)
    while cells[cell] != key and cells[cell] != _FREE:
        cell = (cell + 1) & (len(cells) - 1)
    return cell


@step
def _vacate(cells: Integers, hole: int) -> None:
    """Free a cell, moving back the later keys that could no longer be found past it."""
    mask = len(cells) - 1
    cell = (hole + 1) & mask
    while cells[cell] != _FREE:
        if (cell - _home(cells, cells[cell])) & mask >= (cell - hole) & mask:
            cells[hole] = cells[cell]
            hole = cell
        cell = (cell + 1) & mask
    cells[hole] = _FREE


@step
def holds(keys: Integers, key: int) -> bool:
    """Whether `key` is in the set."""
    if keys.itemsize == 1:
        return bool(keys[np.uint64(key)])
    return bool(keys[_cell(keys, key)] == key)


@step
def add(keys: Integers, key: int) -> None:
    """Put `key` in the set."""
    if keys.itemsize == 1:
        keys[np.uint64(key)] = 1
    else:
        keys[_cell(keys, key)] = key


@step
def remove(keys: Integers, key: int) -> None:
    """Take out `key`, which must be in the set."""
    if keys.itemsize == 1:
        keys[np.uint64(key)] = 0
    else:
        _vacate(keys, _cell(keys, key))
