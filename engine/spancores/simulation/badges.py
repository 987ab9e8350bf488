"""What the badges report. Time is in *ticks* of the sensors' period, from the first midnight."""

from typing import NamedTuple

import numpy as np

from spancores.arrays import Floats, Int64s
from spancores.record.durations import SECOND

TICK = 20 * SECOND


class Links(NamedTuple):
    """Pairs of badges `i < j` within range from the tick `start` up to, but not including, `end`.

    At each tick a pair is reported with the probability `strength`.
    """

    i: Int64s
    j: Int64s
    start: Int64s
    end: Int64s
    strength: Floats


def reports(random: np.random.Generator, links: Links) -> tuple[Int64s, Int64s, Int64s]:
    """The tick and the two badges of every report."""
    link, step = unroll(links.end - links.start)
    heard = random.random(len(link)) < links.strength[link]
    link = link[heard]
    return links.start[link] + step[heard], links.i[link], links.j[link]


def unroll(counts: Int64s) -> tuple[Int64s, Int64s]:
    """Every `(n, k)` with `k < counts[n]`, in order.

    >>> [part.tolist() for part in unroll(np.array([2, 0, 1]))]
    [[0, 0, 2], [0, 1, 0]]
    """
    n = np.repeat(np.arange(len(counts)), counts)
    return n, np.arange(len(n)) - (np.cumsum(counts) - counts)[n]
