"""What changes when the windows fall elsewhere: a study's four shifted grids."""

import polars as pl

from spancores.analysis.steadiness import (
    members_in,
    other_shifts,
    times_found_again,
    why_no_steadiness,
)
from spancores_dashboard.state.study import Study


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


def steadiness(study: Study, groups: pl.DataFrame) -> pl.Series:
    """On how many of the shifted grids each of `groups` is found again. Null if that is unknown."""
    if not (others := shifted(study)):
        return pl.repeat(None, groups.height, dtype=pl.Int64, eager=True).alias("steadiness")
    graph = study.graph
    members = members_in(groups, graph.people["id"], graph.timeline)
    graphs = (other.cores.graph for other in others)
    return pl.Series("steadiness", times_found_again(members, graph.timeline, graphs))
