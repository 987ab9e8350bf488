"""What both kinds of report open with: the findings, and the caveats that bear on them."""

import re

from spancores.record.durations import format_duration
from spancores_dashboard.state.people.circles import circles_of
from spancores_dashboard.state.ranges import figures, ranges
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.steadiness import why_unknown
from spancores_dashboard.state.words import narrative, removal, verdicts
from spancores_dashboard.state.words.findings import Finding, findings

_EXTREMES = ("longest_span", "highest_order")

_OF_PEOPLE = re.compile(r"\b(ids?|person|people)\b")
# One or more texts as `wording.quoted` writes them, parted by commas.
_QUOTED = re.compile(r"""(?<!\w)((['"]).*?(?<!\\)\2(, (?=['"]))?)+""")


def stricter(scene: Scene) -> Scene | None:
    """The scene with the model that keeps classes, if the record allows it and it is not chosen.

    Most groups beat the paper's model just because people stay with their class, so its verdict
    alone would claim too much.
    """
    if scene.view.model == "classes" or "classes" not in scene.chance.allowed:
        return None
    return scene.changed(model="classes")


def found(scene: Scene) -> list[Finding]:
    """The findings of the whole record, and the verdict of the `stricter` model if it gives one."""
    own, other = findings(scene), stricter(scene)
    if not figures(scene.study, scene.windows, scene.view.min_span).maximal:
        least = narrative.lasting(scene, scene.view.min_span)
        own = [
            Finding("longest", f"Nobody stayed together for {least}, the minimum span.", {}),
            *own,
        ]
    if other is None or not (verdict := verdicts.verdict(other)):
        return own
    gist = f"allows for {other.chance.model.keeping}"
    text = " ".join([f"A second test {gist}.", verdict, *verdicts.caveats(other)])
    return [*own, Finding("chance", text, {}, gist)]


def warnings(scene: Scene, with_ids: bool) -> list[str]:
    """What is unusual about this record, and changes what the findings mean."""
    sentences = ["Simulated data: these are not real people."] if scene.source.simulated else []
    if scene.view.clean:
        sentences.append(f"{narrative.cleaned(scene)}. {removal.missed(scene)}".strip())
    of_reader = scene.study.contacts.report.warnings
    sentences += [text for text in scene.study.warnings if text not in of_reader]
    return sentences + ([] if scene.source.licence else _of_reader(scene, with_ids))


def footnotes(scene: Scene, with_ids: bool) -> list[str]:
    """What the reader says of a published file. Nobody can mend that, so it is no warning."""
    return _of_reader(scene, with_ids) if scene.source.licence else []


def _of_reader(scene: Scene, with_ids: bool) -> list[str]:
    """The reader's warnings. One about people may quote their ids, so it loses what it quotes."""
    return [
        _QUOTED.sub("[left out]", text) if not with_ids and _OF_PEOPLE.search(text) else text
        for text in scene.study.contacts.report.warnings
    ]


def caveats(scene: Scene) -> list[str]:
    """What a reader must know of any record before quoting its findings."""
    width, shift, min_contact, _ = scene.study.settings
    sentences = []
    if scene.study.contacts.given_windows is None:
        least = f"for at least {format_duration(min_contact)}" if min_contact else "at all"
        sentences.append(
            f"Two people count as in contact for a whole window of {format_duration(width)} if "
            f"they met in it {least}. So the time that a group lasted is not time in contact."
        )
    else:
        sentences.append(
            f"This record came in windows, and each is taken to last {format_duration(width)}."
        )
    if shift:
        sentences.append(f"The windows are shifted by {format_duration(shift)} from midnight.")
    sentences.append(why_unknown(scene.study) or _shifting(scene))
    if circles_of(scene).wait().height:
        sentences.append("Contact is not friendship: the record does not say why people met.")
    return list(filter(None, sentences))


def _shifting(scene: Scene) -> str:
    """How far the extremes move when the windows fall elsewhere, if they do."""
    moved = {name: ends for name, ends in ranges(scene).items() if name in _EXTREMES}
    parts = [
        f"the {label.lower()} is {text}"
        for label, text in narrative.headline_ranges(scene, moved).items()
    ]
    if not parts:
        return ""
    return f"Depending on where the windows happen to fall, {' and '.join(parts)}."
