"""The table of the compared records and days, with each figure's range over the shifted grids."""

from typing import Any, NamedTuple

import polars as pl

from spancores.analysis.comparison import GROUP_SIZE, Profile, profile
from spancores.analysis.measured import basis_of_measured_time
from spancores.cores.decomposition import Decomposition
from spancores_dashboard.charts.chart import Listing, NothingToDrawError
from spancores_dashboard.charts.compare.series import Series, series_of
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.steadiness import shifted, why_unknown
from spancores_dashboard.state.study import Study


class Ranged(NamedTuple):
    """A figure on the view's own grid, and its range over that and any shifted grids."""

    value: float | None = None
    low: float | None = None
    high: float | None = None


def work(series: Series) -> list[Later[list[Profile]]]:
    """The background work that gives the row of a `series`, unless that is left out."""
    if series.refusal:
        return []
    scene = series.scene
    settings = scene.view.min_span, scene.days if scene.view.day else None, attribute_of(series)
    return [scene.study.later("Shifting the windows", _profiles, *settings)]


def attribute_of(series: Series) -> str | None:
    """The attribute whose share of edges within is given: the one that colours its people."""
    return None if series.refusal else series.scene.colour[0] or None


def _profiles(
    study: Study, min_span: int, days: range | None, attribute: str | None
) -> list[Profile]:
    """The profile on the study's own grid, and then on each other. Each tests the rest."""
    grids: list[Decomposition] = []
    for each in (studies := [study, *shifted(study)]):
        study.progress(len(grids) / len(studies) / 2)
        grids.append(each.cores)
    profiles = []
    for done, cores in enumerate(grids):
        study.progress((1 + done / len(grids)) / 2)
        others = [other.graph for other in grids if other is not cores]
        profiles.append(
            profile(
                study.contacts, cores, others, min_span=min_span, days=days, attribute=attribute
            )
        )
    return profiles


def figures(profiles: list[Profile]) -> dict[str, Ranged]:
    """Each field of a `Profile`, from the result of `work`."""
    found = dict.fromkeys(Profile._fields, Ranged())
    for name, values in zip(Profile._fields, zip(*profiles, strict=True), strict=False):
        known = [value for value in values if value is not None]
        has_range = len(profiles) > 1 and values[0] is not None
        found[name] = Ranged(values[0], min(known), max(known)) if has_range else Ranged(values[0])
    return found


def remarks(series: Series, profiles: list[Profile]) -> list[str]:
    """Why any figure of a row is unknown, and what else is needed to compare it with another."""
    if series.refusal:
        return [series.refusal]
    study, own, attribute = series.scene.study, profiles[0], attribute_of(series)
    sentences = [study.contacts.caveat, basis_of_measured_time(study.contacts), why_unknown(study)]
    if own.groups_per_person_day is None:
        sentences.append("Groups per day are unknown, because a window is longer than a day.")
    elif not own.groups_per_person_day:
        sentences.append(f"There is no group of {GROUP_SIZE} or more that could be steady.")
    if not attribute:
        sentences.append("The people have no attributes, such as a class.")
    elif own.percent_of_edges_within is None:
        sentences.append(f"No edge joins two people whose {attribute} is known.")
    return [sentence for sentence in sentences if sentence]


def _saved(scene: Scene) -> pl.DataFrame:
    if not (chosen := series_of(scene)):
        raise NothingToDrawError("Choose data sets or days to compare.")
    rows = []
    for series in chosen:
        profiles = [each for later in work(series) for each in later.wait()]
        row: dict[str, Any] = {"series": series.name}
        for name, figure in figures(profiles).items():
            name = name.replace("groups", f"groups_of_{GROUP_SIZE}_or_more")
            row |= zip((name, f"{name}_shifted_low", f"{name}_shifted_high"), figure, strict=True)
        notes = " ".join(remarks(series, profiles))
        rows.append(row | {"within": attribute_of(series), "notes": notes})
    return pl.DataFrame(rows).cast({pl.Null: pl.String})


COMPARISON = Listing("comparison", _saved)
