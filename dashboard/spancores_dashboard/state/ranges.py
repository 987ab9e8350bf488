"""The numbers that sum up some days, and how far they move when the windows fall elsewhere."""

from typing import NamedTuple, TypeVar

import numpy as np
import polars as pl

from spancores.analysis.heatmap import staircases
from spancores.analysis.lasting import edges_during
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.steadiness import is_pending, shifted
from spancores_dashboard.state.study import Study, cached

Result = TypeVar("Result")
Ranges = dict[str, tuple[int, int]]

SHIFTING = "Shifting the windows"

_QUICK_EDGES = 200_000
_QUICK_ROWS = 1_000_000


class Figures(NamedTuple):
    """How many `people` have an edge, and what the span-cores that start on some days reach.

    `maximal` counts the maximal ones. `longest_span`, in windows, and `highest_order` are those of
    any span-core, and are 0 if there is none.
    """

    people: int
    maximal: int
    longest_span: int
    highest_order: int


@cached
def figures(study: Study, windows: range, min_span: int) -> Figures:
    """The figures of these `windows`."""
    cores = study.cores
    _, _, u, v = edges_during(cores.graph, windows).arrays
    starts = cores.maximal_members(min_span)[0].start
    stairs = staircases(cores, windows).filter(pl.col("span") >= min_span)
    return Figures(
        int(np.count_nonzero(np.bincount(np.append(u, v)))),
        int(((windows.start <= starts) & (starts < windows.stop)).sum()),
        *(int(stairs[name].to_numpy().max(initial=0)) for name in ("span", "order")),
    )


def ranges(scene: Scene) -> Ranges:
    """The lowest and the highest value, over all grids, of each of the `Figures` that changes."""
    return ranges_later(scene).wait()


def ranges_later(scene: Scene) -> Later[Ranges]:
    """The same as long work, for a page that must not wait for four more decompositions."""
    return scene.study.later(SHIFTING, _ranges, scene.windows, scene.view.min_span)


def is_quick(scene: Scene) -> bool:
    """Whether the record is small enough to cut and decompose again within one request."""
    return scene.graph.n_edges <= _QUICK_EDGES and scene.study.contacts.rows.height <= _QUICK_ROWS


def if_prompt(scene: Scene, later: Later[Result]) -> Result | None:
    """The result of work on the shifted grids, computed now only if nobody would notice the wait.

    That is so on a small record, once its grids have been made.
    """
    return later.wait() if is_quick(scene) and not is_pending(scene.study) else later.result


def _ranges(study: Study, windows: range, min_span: int) -> Ranges:
    every, found = grids(study, windows), []
    for grid in every:
        found.append(figures(*grid, min_span))
        study.progress(len(found) / len(every))
    columns = zip(Figures._fields, zip(*found, strict=True), strict=True)
    return {name: (min(values), max(values)) for name, values in columns if len(set(values)) > 1}


def grids(study: Study, windows: range) -> list[tuple[Study, range]]:
    """The study and each shifted one, with their windows on the dates of `windows`.

    Where a shift tests nothing, there is only the study itself.
    """
    others = [(other, _same_dates(study, windows, other)) for other in shifted(study)]
    return [(study, windows), *others]


def _same_dates(study: Study, windows: range, other: Study) -> range:
    """The windows of `other` that start on the dates of the study's `windows`.

    A shifted window can start before the record's first date, or after its last. It then counts
    for that date, so that the whole record is compared with the whole record.
    """
    own, theirs = study.graph, other.cores.graph
    first, last = own.timeline.days(np.array([windows[0], windows[-1]]))
    day = pl.col("day") + theirs.timeline.first_date - own.timeline.first_date
    days = theirs.days.filter(day.clip(*own.days["day"][[0, -1]]).is_between(first, last))
    return range(days["first"][0], days["last"][-1] + 1) if days.height else range(0)
