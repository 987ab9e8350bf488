"""The median and the central 95% of what reshuffles give.

Each bound is a value that some reshuffle gave: the least one with that share at or below it.
"""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from spancores.arrays import Floats, Int32s, Int64s
from spancores.kernels import kernel

SHARES = {"low": 0.025, "median": 0.5, "high": 0.975}

_LINK = np.dtype([("value", np.int32), ("count", np.int32), ("next", np.uint32)])


def bands_of_columns(values: Floats) -> pl.DataFrame:
    """`low`, `median` and `high` for each column of `values`, which has a row per reshuffle."""
    ranked = np.sort(values, axis=0)
    # Polars would keep a mere view of a row, and with it every reshuffle.
    return pl.DataFrame({name: ranked[_rank(name, len(values)) - 1].copy() for name in SHARES})


class Tally:
    """The bands of many cells, from one reshuffle at a time, without keeping the reshuffles.

    Each cell has a chain of the distinct values that it has seen, rising, each with its count.
    Values are small whole numbers that repeat, so memory hardly grows with the reshuffles.
    """

    def __init__(self, cells: int) -> None:
        # Link `c` heads the chain of cell `c`, and counts its zeros.
        self._links = np.zeros(2 * cells, _LINK)
        self._cells = self._used = cells
        self._reshuffles = 0

    def add(self, values: Int64s) -> None:
        """Count one reshuffle's value in each cell. None is negative."""
        if len(self._links) < self._used + self._cells:
            links = np.zeros(self._used * 3 // 2 + self._cells, _LINK)
            links[: self._used] = self._links[: self._used]
            self._links = links
        self._used = _count(self._links, self._used, values)
        self._reshuffles += 1

    def bands(self) -> pl.DataFrame:
        """`low`, `median` and `high` for each cell."""
        ranks = {name: _rank(name, self._reshuffles) for name in SHARES}
        return pl.DataFrame({n: _ranked(self._links, self._cells, r) for n, r in ranks.items()})


@kernel
def _count(links: NDArray[np.void], used: int, values: Int64s) -> int:
    """Count `values`, in time linear in their chains, and return how many links are then `used`.

    Invariant: a chain's values rise, and the `next` of its last link is 0.
    """
    for cell in range(len(values)):
        at, value = cell, values[cell]
        while links[at]["next"] and links[links[at]["next"]]["value"] <= value:
            at = links[at]["next"]
        if links[at]["value"] < value:
            links[used]["value"], links[used]["next"] = value, links[at]["next"]
            links[at]["next"] = at = used
            used += 1
        links[at]["count"] += 1
    return used


@kernel
def _ranked(links: NDArray[np.void], cells: int, rank: int) -> Int32s:
    """The `rank`th least value of each cell, in time linear in the links."""
    values = np.empty(cells, np.int32)
    for cell in range(cells):
        at, seen = cell, links[cell]["count"]
        while seen < rank:
            at = links[at]["next"]
            seen += links[at]["count"]
        values[cell] = links[at]["value"]
    return values


def _rank(bound: str, reshuffles: int) -> int:
    return int(np.ceil(round(SHARES[bound] * reshuffles, 9)))
