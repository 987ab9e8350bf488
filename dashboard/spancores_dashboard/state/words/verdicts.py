"""Whether the span-cores of the days shown are chance, in words: by one model, and by each."""

from typing import NamedTuple

import polars as pl

from spancores.nulls.caveats import midnight_caveat
from spancores.nulls.significance import LEVEL
from spancores.wording import counted
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import day_cores, longest_core, unfiltered
from spancores_dashboard.state.words.narrative import lasting, p_text

COLUMNS = ("Question", "Beyond chance", "What surviving it means")

_LEAST_RESHUFFLES = round(1 / LEVEL) - 1
_TOO_FEW = f"With fewer than {_LEAST_RESHUFFLES} reshuffles, p cannot reach {LEVEL}."


class Answer(NamedTuple):
    """A row of the table of models. `beyond` is blank until the model has run."""

    model: str
    title: str
    beyond: str
    meaning: str


def verdict(scene: Scene) -> str:
    """How the days shown compare with the reshuffles, if the model can say. See also its caveat."""
    longest = longest_core(unfiltered(scene))
    if longest is None or not scene.view.null or scene.chance.no_verdict:
        return ""
    span = len(longest.windows)
    opening = f"Longest span {lasting(scene, span)}; anywhere in the record,"
    if (ensemble := scene.chance.ensemble) is None:
        first = scene.chance.reshuffled.summary(1)["longest_span"]
        return f"{opening} the longest in the first reshuffle is {lasting(scene, first)}."
    chance, reshuffles = ensemble.longest[:, 0], counted(ensemble.table.height, "reshuffle")
    if reached := int((chance >= span).sum()):
        outcome = f"{reached:,} of {reshuffles} reached it"
    elif len(chance) == 1:
        outcome = f"the one reshuffle reached {lasting(scene, chance[0])}"
    else:
        outcome = f"none of {reshuffles} exceeded {lasting(scene, chance.max())}"
    p = ensemble.p_values(pl.DataFrame({"order": 1, "start": 1, "end": span}), adjusted=True).item()
    outcome += f" (adjusted p = {p_text(p)})"
    if ensemble.table.height < _LEAST_RESHUFFLES:
        return f"{opening} {outcome}. {_TOO_FEW}"
    beyond = _beyond(scene)
    return (
        f"{opening} {outcome}. Of {counted(day_cores(scene).height, 'maximal span-core')}, "
        f"{counted(beyond, 'is', 'are') if beyond else 'none is'} beyond chance (p ≤ {LEVEL})."
    )


def answers(scene: Scene) -> list[Answer]:
    """For each model: how many maximal span-cores are beyond chance, and what that means."""
    rows = []
    for name, model in scene.chance.allowed.items():
        beyond, meaning, own = "", model.surviving, scene.changed(model=name)
        if name in scene.chance.models:
            if own.chance.no_verdict:
                beyond, meaning = "–", own.chance.no_verdict
            elif own.chance.ensemble and scene.view.reshuffles < _LEAST_RESHUFFLES:
                beyond, meaning = "–", _TOO_FEW
            elif own.chance.ensemble:
                beyond = f"{_beyond(own):,} of {day_cores(own).height:,}"
        rows.append(Answer(name, model.question, beyond, meaning))
    return rows


def how_to_read(scene: Scene) -> str:
    """What stands under the table of models."""
    return (
        f"Beyond chance is an adjusted p ≤ {LEVEL}, against "
        f"{counted(scene.view.reshuffles, 'reshuffle')} of the whole record. The models ask "
        "different questions, so use the one that asks yours. A span-core that is not beyond "
        "chance may still be real: the test is strict, since a reshuffle may match it anywhere "
        "in the record."
    )


def midnight(scene: Scene) -> str:
    """Which of the models that are run depend on where midnight falls here, if any."""
    return midnight_caveat(scene.graph, *scene.chance.models)


def _beyond(scene: Scene) -> int:
    return int((day_cores(scene)["adjusted_p_value"] <= LEVEL).sum())
