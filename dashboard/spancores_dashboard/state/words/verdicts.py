"""Whether the span-cores of the days shown are chance, in words: by one model, and by each.

A model asks whether it is only what that model keeps. One span-core that is clearly beyond chance
answers "No". But a record can fail to beat a model for many reasons, so "Yes" needs more: that most
reshuffles do as well as the whole record, although they moved at least half of its edges.
Everything in between is "Cannot tell".
"""

from typing import NamedTuple

from spancores import limits
from spancores.nulls.caveats import midnight_caveat, unchanged_caveat
from spancores.nulls.ensemble import Ensemble
from spancores.nulls.significance import LEAST_RESHUFFLES, LEVEL
from spancores.wording import counted
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import (
    day_cores,
    longest_core,
    maximal,
    unfiltered,
    with_p_values,
)
from spancores_dashboard.state.words.narrative import lasting

COLUMNS = ("Question", "Answer", "Beyond chance")
NO, YES, CANNOT_TELL = "No", "Yes", "Cannot tell"

_TOO_FEW = f"A verdict needs at least {LEAST_RESHUFFLES} reshuffles."
_NOTHING_TO_TEST = "No maximal span-core starts on the days shown."
_STRICT = "The test is strict, so the groups may still be real."


class Answer(NamedTuple):
    """A row of the table of models. Until the model has run, `word` and `beyond` are blank.

    `title` is the model's question, `word` its answer, and `meaning` the numbers behind that.
    """

    model: str
    title: str
    word: str
    meaning: str
    beyond: str = ""


class _Tally(NamedTuple):
    """Of the `tested` span-cores, how many are `beyond` chance, too `close` to call, and `clear`.

    One that is clear is beyond chance, and is not too close to call.
    """

    tested: int = 0
    beyond: int = 0
    close: int = 0
    clear: int = 0


def verdict(scene: Scene) -> str:
    """One sentence on how the days shown compare with the reshuffles. Show its `caveats` too."""
    longest = longest_core(unfiltered(scene))
    if longest is None or not scene.view.null or scene.chance.no_verdict:
        return ""
    if (ensemble := scene.chance.ensemble) is None:
        first = lasting(scene, scene.chance.reshuffled.summary(1)["longest_span"])
        return (
            f"People stayed together for up to {lasting(scene, len(longest.windows))}, "
            f"and at most {first} in the first reshuffle."
        )
    tally = _tally(scene)
    if not tally.tested:
        return _NOTHING_TO_TEST
    evidence = _evidence(scene, ensemble)
    if _too_few(scene):
        return _sentence(evidence)
    if not tally.beyond:
        beyond = "clearly beyond" if tally.close else "beyond"
        return f"No span-core is {beyond} chance: {evidence}."
    share = f"{tally.beyond:,} of {counted(tally.tested, 'span-core')}"
    verb = "is" if tally.beyond == 1 else "are"
    return f"{share} {verb if tally.clear else 'may be'} beyond chance: {evidence}."


def caveats(scene: Scene) -> list[str]:
    """The sentences that must stand beside the `verdict`, or in its place if there is none."""
    found = [scene.chance.caveat]
    if (ensemble := scene.chance.ensemble) and (tally := _tally(scene)).tested:
        moved_little = unchanged_caveat(ensemble.unchanged)
        if _too_few(scene):
            found.append(_TOO_FEW)
        elif tally.close:
            found.append(f"{counted(tally.close, 'verdict is', 'verdicts are')} too close to call.")
        elif not tally.beyond and not moved_little:
            found.append(_STRICT)
        found.append(moved_little)
    return list(filter(None, found))


def run_more(scene: Scene, *models: str) -> dict[str, int]:
    """The changes of the link that run ten times as many reshuffles, if that could help.

    It could if the view's model, or any of these other `models`, leaves a verdict open.
    """
    scenes = [scene, *(scene.changed(model=name) for name in models)]
    ran = [own for own in scenes if own.chance.ensemble]
    more = min(max(10 * scene.view.reshuffles, 100), limits.RESHUFFLES)
    helps = any(_too_few(own) or _tally(own).close for own in ran)
    return {"reshuffles": more} if helps and more > scene.view.reshuffles else {}


def answers(scene: Scene) -> list[Answer]:
    """Each model's question with its answer, for the maximal span-cores of the days shown."""
    rows = []
    for name, model in scene.chance.allowed.items():
        own, wanted = scene.changed(model=name), name in scene.chance.models
        word, meaning, beyond = "", f"Its reshuffles keep {model.keeps}.", ""
        if wanted and own.chance.no_verdict:
            why = own.chance.no_verdict.removeprefix("No verdict: ")
            word, meaning, beyond = CANNOT_TELL, _sentence(why), "–"
        elif wanted and (ensemble := own.chance.ensemble):
            word, meaning = _answer(own, ensemble)
            meaning = f"{meaning} {unchanged_caveat(ensemble.unchanged)}".strip()
            beyond = "–" if _too_few(own) else _count(_tally(own))
        rows.append(Answer(name, model.question, word, meaning, beyond))
    return rows


def how_to_read(scene: Scene) -> str:
    """What stands under the table of models."""
    return (
        f"Each row sets the record against {counted(scene.view.reshuffles, 'reshuffle')} of it. "
        f"A span-core is beyond chance if hardly any of them has one like it (adjusted p ≤ {LEVEL})"
        ". One such is enough for “No”. “Yes” is weaker: it means that this test sees nothing more."
    )


def midnight(scene: Scene) -> str:
    """Which of the models that are run depend on where midnight falls here, if any."""
    return midnight_caveat(scene.graph, *scene.chance.models)


def _answer(scene: Scene, ensemble: Ensemble) -> tuple[str, str]:
    """The word that answers the question of the scene's model, and the reason for it."""
    tally = _tally(scene)
    if _too_few(scene) or not tally.tested:
        return CANNOT_TELL, _TOO_FEW if tally.tested else _NOTHING_TO_TEST
    evidence = _sentence(_evidence(scene, ensemble))
    if tally.clear:
        return NO, evidence
    if tally.close:
        return CANNOT_TELL, f"{evidence} More reshuffles may settle it."
    # A day is compared with whole reshuffles, so only the whole record can give a fair "Yes".
    best = with_p_values(scene, maximal(scene))["adjusted_p_value"].to_numpy().min()
    if best <= LEVEL:
        return CANNOT_TELL, f"{evidence} Other days have span-cores beyond chance."
    if unchanged_caveat(ensemble.unchanged):
        return CANNOT_TELL, evidence
    reshuffles = ensemble.table.height
    as_good = round(best * (reshuffles + 1)) - 1
    if 2 * as_good > reshuffles:
        return YES, f"{as_good:,} of {reshuffles:,} reshuffles did as well as the whole record."
    return CANNOT_TELL, f"{evidence} {_STRICT}"


def _evidence(scene: Scene, ensemble: Ensemble) -> str:
    """The span-core that chance explains least, beside what the reshuffles reach at its order."""
    by = ["adjusted_p_value", "span", "order"]
    best = day_cores(scene).sort(by, descending=[False, True, True]).row(0, named=True)
    order, span, keeping = best["order"], best["span"], scene.chance.model.keeping
    who = "people stayed together for" if order == 1 else f"groups of order {order} lasted"
    observed, chance = f"{who} up to {lasting(scene, span)}", ensemble.longest[:, order - 1]
    if reached := int((chance >= span).sum()):
        among = counted(len(chance), "reshuffle that keeps", "reshuffles that keep")
        return f"{observed}, and as long somewhere in {reached:,} of {among} {keeping}"
    if not chance.any():
        return f"{observed}, and never formed in reshuffles that keep {keeping}"
    most = lasting(scene, chance.max())
    return f"{observed}, and at most {most} in reshuffles that keep {keeping}"


def _tally(scene: Scene) -> _Tally:
    if (ensemble := scene.chance.ensemble) is None:
        return _Tally()
    cores = day_cores(scene)
    beyond, close = cores["adjusted_p_value"] <= LEVEL, ensemble.too_close_to_call(cores)
    return _Tally(cores.height, *(int(flags.sum()) for flags in (beyond, close, beyond & ~close)))


def _count(tally: _Tally) -> str:
    close = f" ({tally.close:,} too close to call)" if tally.close else ""
    return f"{tally.beyond:,} of {tally.tested:,}{close}"


def _too_few(scene: Scene) -> bool:
    return scene.view.reshuffles < LEAST_RESHUFFLES


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:].removesuffix('.')}."
