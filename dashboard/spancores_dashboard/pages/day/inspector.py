"""The inspector: the selected span-core, each of its groups, and steps to its neighbours."""

from typing import Any

import polars as pl
from dash import html
from dash.development.base_component import Component

from spancores.analysis.purity import values_of
from spancores.analysis.ranges import coarse
from spancores.analysis.steadiness import STEADY
from spancores.wording import counted
from spancores_dashboard.charts.people.span_core import SPAN_CORE, selected
from spancores_dashboard.components.card import caption, card, export_button, plot, show
from spancores_dashboard.components.controls import icon_button, small_button
from spancores_dashboard.components.props import Props, downloads, labelled, leads_to
from spancores_dashboard.state import steadiness
from spancores_dashboard.state.measured import measured_text
from spancores_dashboard.state.people import pairs
from spancores_dashboard.state.people.groups import LEAST_SIZE, made_of
from spancores_dashboard.state.people.selection import Selection
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import Core
from spancores_dashboard.state.words.narrative import p_text

_MOST_GROUPS = 12
_MOST_MEMBERS = 40

# For each part of a span-core: the icon and the label of the step down, and of the step up.
_STEPS = {
    "order": (("minus", "Lower the order"), ("plus", "Raise the order")),
    "start": (("previous", "Start earlier"), ("next", "Start later")),
    "end": (("previous", "End earlier"), ("next", "End later")),
}


def layout() -> Component:
    """The card, which is concealed until something is selected."""
    steppers = [
        html.Div(
            [
                html.Span(part.capitalize()),
                *(
                    icon_button(name, label, id=f"{part}-{direction}", size=24)
                    for direction, (name, label) in zip(("down", "up"), steps, strict=True)
                ),
            ]
        )
        for part, steps in _STEPS.items()
    ]
    save = small_button("GraphML for Gephi", id="graphml", **downloads("span-core.graphml"))
    return card(
        SPAN_CORE.title,
        *plot(SPAN_CORE),
        html.Div(steppers, className="steppers"),
        html.Dl(id="core-facts", className="facts"),
        html.Div(id="members", className="stack", role="group", **labelled("Members")),
        html.Div([caption(SPAN_CORE), save], className="actions closing"),
        actions=[
            export_button(SPAN_CORE),
            icon_button("close", "Clear the selection", size=24, **leads_to(core=None)),
        ],
        id="details",
        className="card concealed",
    )


def render(scene: Scene) -> Props:
    """The selection, if there is one."""
    core, group = scene.view.core, scene.view.group
    props: Props = {"details": {"className": "card" if core else "card concealed"}}
    if core is None:
        return props
    selection = selected(scene)
    for part in _STEPS:
        for direction, step in (("down", -1), ("up", 1)):
            other = core._replace(**{part: getattr(core, part) + step})
            # Past an empty span-core, a higher order or a longer span is empty too.
            loosens = (step < 0) == (part != "start")
            possible = _exists(other, scene) and (loosens or selection.size > 0)
            target = leads_to(core=other, anchor=scene.view.anchor or core, group=group)
            props[f"{part}-{direction}"] = target | {"disabled": not possible}
    found_again = _steadiness(scene, selection)
    facts = [
        part
        for term, text in _facts(scene, selection, found_again)
        for part in (html.Dt(term), html.Dd(text))
    ]
    return {
        **show(SPAN_CORE, scene),
        **props,
        "core-facts": {"children": facts},
        "members": {"children": _groups(scene, selection, found_again)},
        "graphml": {"disabled": not selection.size},
    }


def waits(scene: Scene) -> list[Later[Any]]:
    """The background work that tells whether the selection is steady, and a pair's time."""
    if scene.view.core is None:
        return []
    measuring = pairs.measuring(scene.study) if scene.view.core.order == 1 else []
    return [*steadiness.work(scene.study), *measuring]


def _exists(core: Core, scene: Scene) -> bool:
    return core.order >= 1 and 0 <= core.start <= core.end < scene.graph.n_windows


def _steadiness(scene: Scene, selection: Selection) -> list[int]:
    """That of each group of the selection, or nothing while it is unknown or is being checked."""
    if (
        not selection.size
        or steadiness.why_unknown(scene.study)
        or steadiness.is_pending(scene.study)
    ):
        return []
    return steadiness.of_people(scene.study, selection.core, selection.groups)


def _facts(scene: Scene, selection: Selection, found_again: list[int]) -> list[tuple[str, str]]:
    if not selection.size:
        return [("Members", "None: it has dissolved")]
    facts = [
        ("Members", _members(scene, selection)),
        ("Steady", _steady(scene, found_again)),
        ("Maximal", _maximal(scene, selection)),
    ]
    if ensemble := scene.chance.ensemble:
        core, note = (
            pl.DataFrame([selection.core._asdict()]),
            counted(scene.view.reshuffles, "reshuffle"),
        )
        if ensemble.too_close_to_call(core).item():
            note = "too close to call"
        facts.append(
            ("Adjusted p", f"{p_text(ensemble.p_values(core, adjusted=True).item())} ({note})")
        )
    return facts


def _members(scene: Scene, selection: Selection) -> str:
    """How many they are. A pair has its measured time, which its span would be taken for."""
    study, (_, start, end) = scene.study, selection.core
    if selection.size > 2:
        return f"{selection.size:,} people in {counted(len(selection.groups), 'group')}"
    if study.contacts.why_unmeasured:
        return "2 people; measured time is unknown"
    ids = scene.graph.people["id"].gather(sorted(selection.groups[0])).implode()
    pair = pl.DataFrame({"start": start, "end": end, "members": ids})
    if (minutes := pairs.measured_minutes(study, pair).item()) is None:
        return "2 people"
    return f"2 people; {measured_text(minutes)} of measured contact"


def _steady(scene: Scene, found_again: list[int]) -> str:
    if why := steadiness.why_unknown(scene.study):
        return why.replace("Steadiness is unknown", "Unknown")
    if not found_again:
        return "Checking…"
    if len(found_again) > 1:
        steady = found_again.count(STEADY)
        share = {0: "None", len(found_again): "Each"}.get(steady, f"{steady:,}")
        return f"{share} of its {len(found_again):,} groups"
    if found_again[0] < STEADY:
        return f"No: found in {found_again[0]} of {STEADY} window shifts"
    return f"Yes: found in all {STEADY} window shifts"


def _maximal(scene: Scene, selection: Selection) -> str:
    """Whether it is maximal. A group still is, among its like, if only smaller ones outdo it."""
    if not selection.outdone_by:
        return "Yes"
    least = scene.view.min_size or LEAST_SIZE
    if not selection.whole and selection.outdone_by < least <= selection.size:
        return f"Yes, among groups of {least} or more"
    return "No"


def _groups(scene: Scene, selection: Selection, found_again: list[int]) -> list[Component]:
    """A box for each group: its members, what it is made of, and where to go from it."""
    people, shown = scene.graph.people, selection.groups[:_MOST_GROUPS]
    values = {name: values_of(scene.graph, name) for name in coarse(scene.graph.attributes)}
    boxes: list[Component] = []
    for n, group in enumerate(shown):
        ids = people["id"].gather(group[:_MOST_MEMBERS]).to_list()
        names: list[Component] = [
            html.Button(id, **leads_to(person=id, tab="people")) for id in ids
        ]
        if len(group) > len(ids):
            names.append(html.I(f"and {len(group) - len(ids):,} more"))
        about = [f"{name} {made_of(own.gather(group))}" for name, own in values.items()]
        if len(found_again) > 1:
            about.append("steady" if found_again[n] == STEADY else "not steady")
        ways = []
        if len(group) == len(ids):
            ways.append(_link("When else were they together?", together=ids, tab="meetings"))
        if len(selection.groups) > 1:
            ways.append(_link("Only this group", group=ids[0], anchor=None))
        elif not selection.whole:
            ways.append(_link("Whole span-core", group=None))
        parts = [html.Div(names, className="members"), html.P("; ".join(about)), html.P(ways)]
        boxes.append(html.Div(parts, className="group"))
    if more := len(selection.groups) - len(shown):
        boxes.append(html.I(f"and {counted(more, 'smaller group')}"))
    return boxes


def _link(text: str, **changes: object) -> Component:
    return html.Button(text, className="link", **leads_to(**changes))
