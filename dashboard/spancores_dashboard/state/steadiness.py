"""What changes when the windows fall elsewhere: a study's four shifted grids.

Steadiness needs the graphs of those grids, which cost as much as cutting the record four times.
So no click waits for them. They are background work, which a small record does ahead of need.
"""

from collections.abc import Sequence

import numpy as np
import polars as pl

from spancores.analysis.steadiness import (
    members_in,
    other_shifts,
    times_found_again,
    why_no_steadiness,
)
from spancores.cores.tables import Top
from spancores.record.fitting import EXPLORING
from spancores.record.graph import TemporalGraph
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.study import Study
from spancores_dashboard.state.view import Core

CHECKING = "Checking which groups are steady"

_QUICK_TO_CUT = 500_000  # Rows of contacts, and edges.


def why_unknown(study: Study) -> str | None:
    """A sentence that says why shifting the windows tests nothing, or None if it does."""
    return why_no_steadiness(study.contacts, study.settings.width)


def shifted(study: Study) -> list[Study]:
    """The same study on each of the four other grids, or none if steadiness is unknown."""
    if why_unknown(study):
        return []
    settings = study.settings
    shifts = other_shifts(settings.width, settings.shift)
    return [study.under(settings._replace(shift=shift)) for shift in shifts]


def work(study: Study) -> list[Later[tuple[TemporalGraph, ...]]]:
    """The background work that `steadiness` needs. It is empty if steadiness is unknown."""
    return [] if why_unknown(study) else [study.later(CHECKING, _graphs)]


def is_pending(study: Study) -> bool:
    """Whether `steadiness` would have to wait for that work."""
    return any(later.result is None for later in work(study))


def prepare(study: Study) -> None:
    """Do that work now, if the record is so small that nobody will notice."""
    if max(study.contacts.rows.height, study.graph.n_edges) <= _QUICK_TO_CUT:
        for later in work(study):
            later.wait()


def steadiness(study: Study, groups: pl.DataFrame) -> pl.Series:
    """On how many of the shifted grids each of `groups` is found again. Null if that is unknown."""
    if not (needed := work(study)):
        return unknown(groups)
    graph = study.graph
    members = members_in(groups, graph.people["id"], graph.timeline)
    return pl.Series("steadiness", times_found_again(members, graph.timeline, needed[0].wait()))


def of_people(study: Study, core: Core, groups: Sequence[Sequence[int]]) -> list[int]:
    """The known steadiness of `groups` of people's row numbers, at the order and span of `core`."""
    order, start, end = (np.full(len(groups), part) for part in core)
    offsets, people = np.cumsum([0, *map(len, groups)]), np.concatenate(groups, dtype=np.int32)
    members, (shifted_graphs,) = (Top(start, order, end), offsets, people), work(study)
    found: list[int] = times_found_again(
        members, study.graph.timeline, shifted_graphs.wait()
    ).tolist()
    return found


def unknown(groups: pl.DataFrame) -> pl.Series:
    """A `steadiness` of null for each of `groups`."""
    return pl.repeat(None, groups.height, dtype=pl.Int64, eager=True).alias("steadiness")


def _graphs(study: Study) -> tuple[TemporalGraph, ...]:
    """The graphs of the `shifted` studies. Only cleaning needs their span-cores."""
    graphs: list[TemporalGraph] = []
    for other in (others := shifted(study)):
        study.progress(len(graphs) / len(others))
        width, shift, min_contact, cleaned_by = other.settings
        if cleaned_by:
            graphs.append(other.cleaning(cleaned_by).graph)
        else:
            graphs.append(
                other.contacts.cut(width, EXPLORING, shift=shift, min_contact=min_contact)
            )
    return tuple(graphs)
