"""From visits to pairs: two people have an edge in each window in which both are at one place.

A place with n people makes n(n - 1)/2 edges, so a small file can make a huge graph. The edges are
therefore counted, and refused if there are too many, before any is stored.
"""

from typing import NamedTuple

import numpy as np
import polars as pl

from spancores.arrays import Int32s, Int64s, Integers
from spancores.errors import InputError
from spancores.kernels import kernel
from spancores.record.clock import Timeline
from spancores.record.durations import format_duration
from spancores.record.fitting import Work, most_edges
from spancores.wording import option, quoted


class Presences(NamedTuple):
    """Each `person` at each `place` in each `window`, once, sorted by window, place and person.

    The people at one place in one window are a *crowd*. The crowd of presence `n` ends just
    before `crowd_end[n]`. `by_person` lists the presences in the order of window and person.
    """

    window: Int32s
    place: Int32s
    person: Int32s
    crowd_end: Int64s
    by_person: Int64s


def presences(window: Integers, person: Integers, place: Integers) -> Presences:
    """The presences among visits of one window each, which may repeat and come in any order."""
    visits = pl.DataFrame({"window": window, "place": place, "person": person}).cast(pl.Int32)
    visits = visits.unique().sort("window", "place", "person")
    sizes = visits.group_by("window", "place", maintain_order=True).len()["len"].to_numpy()
    by_person = visits.select(pl.arg_sort_by("window", "person")).to_series()
    return Presences(
        window=np.array(visits["window"]),
        place=np.array(visits["place"]),
        person=np.array(visits["person"]),
        crowd_end=np.repeat(np.cumsum(sizes, dtype=np.int64), sizes),
        by_person=np.array(by_person, np.int64),
    )


def pairs_of(
    present: Presences, places: pl.Series, timeline: Timeline, work: Work
) -> tuple[Integers, Integers, Integers]:
    """The window and the two people of every edge, unless they are too many for `work`."""
    most, n_people = most_edges(work), int(present.person.max()) + 1
    count = _pair_up(present, n_people, most, np.empty((3, 0), np.int32))
    if count > most:
        raise InputError(_too_many(present, places, timeline, most))
    edges = np.empty((3, count), np.int32)
    _pair_up(present, n_people, most, edges)
    return edges[0], edges[1], edges[2]


@kernel
def _pair_up(present: Presences, n_people: int, most: int, edges: Int32s) -> int:
    """Count the edges, stopping once past `most`, and write as many as `edges` has columns for.

    A person's *turn* covers all their places in one window, and marks each partner that it has
    met. So a pair is written once, however many places it shares, though each costs one step.
    """
    met_in_turn = np.full(n_people, -1, np.int64)
    count, turn = 0, present.by_person[0]
    for own in present.by_person:
        window, person = present.window[own], present.person[own]
        if window != present.window[turn] or person != present.person[turn]:
            turn = own
        for partner in present.person[own + 1 : present.crowd_end[own]]:
            if met_in_turn[partner] != turn:
                met_in_turn[partner] = turn
                if count < edges.shape[1]:
                    edges[0, count], edges[1, count], edges[2, count] = window, person, partner
                count += 1
        if count > most:
            break
    return count


def _too_many(present: Presences, places: pl.Series, timeline: Timeline, most: int) -> str:
    """The refusal, which names the place that makes the most edges."""
    partners = present.crowd_end - np.arange(len(present.person)) - 1
    by_place = np.bincount(present.place, partners)
    worst = int(by_place.argmax())
    crowd = int(partners[present.place == worst].max()) + 1
    return (
        f"Pairing everyone at the same place in windows of {format_duration(timeline.width)} "
        f"gives more than the {most:,} edges that there is room for. The most, "
        f"{int(by_place[worst]):,}, come from {quoted(places[worst])}, with up to {crowd:,} "
        f"people in one window: leave that place out with {option('where')}, or try another "
        "window length."
    )
