"""The inspector: the selected span-core, its members, and steps to its neighbours."""

import polars as pl
from dash import html
from dash.development.base_component import Component

from spancores.wording import counted
from spancores_dashboard.charts.people.span_core import SPAN_CORE, selected
from spancores_dashboard.components import explainer
from spancores_dashboard.components.card import (
    caption,
    card,
    export_button,
    plot,
    show,
)
from spancores_dashboard.components.controls import icon_button, small_button
from spancores_dashboard.components.props import Props, downloads, labelled, leads_to
from spancores_dashboard.state.narrative import p_text
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.selection import Selection
from spancores_dashboard.state.view import Core

_MOST_MEMBERS = 60

# For each part of a span-core: the icon and the label of the step down, and of the step up.
_STEPS = {
    "order": (("minus", "Lower the order"), ("plus", "Raise the order")),
    "start": (("previous", "Start earlier"), ("next", "Start later")),
    "end": (("previous", "End earlier"), ("next", "End later")),
}


def layout() -> Component:
    """Two cards in one place: the explanation, until something is selected."""
    hint = html.P(
        "Click the heatmap to see who it was. Drag across it to zoom.", className="invite"
    )
    longest = small_button("Show the longest", id="longest", variant="light", size="xs")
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
    files = [
        export_button(SPAN_CORE),
        small_button("GraphML for Gephi", id="graphml", **downloads("span-core.graphml")),
    ]
    details = card(
        SPAN_CORE.title,
        *plot(SPAN_CORE),
        html.Div(steppers, className="steppers"),
        html.Dl(id="core-facts", className="facts"),
        html.Div(id="members", className="members", role="group", **labelled("Members")),
        caption(SPAN_CORE),
        html.Div(files, className="actions"),
        actions=[icon_button("close", "Clear the selection", size=24, **leads_to(core=None))],
        id="details",
        className="card concealed",
    )
    about = card("What is a span-core?", *explainer.in_short(), hint, longest, id="invitation")
    return html.Div([about, details], className="inspector")


def render(scene: Scene) -> Props:
    """The selection, or the invitation to make one."""
    core = scene.view.core
    props: Props = {
        "invitation": {"hidden": core is not None},
        "details": {"className": "card" if core else "card concealed"},
        "longest": leads_to(core=scene.longest, group=None) | {"disabled": scene.longest is None},
    }
    if core is None:
        return props
    selection = selected(scene)
    for part in _STEPS:
        for direction, step in (("down", -1), ("up", 1)):
            other = core._replace(**{part: getattr(core, part) + step})
            # Past an empty span-core, a higher order or a longer span is empty too.
            loosens = (step < 0) == (part != "start")
            possible = _exists(other, scene) and (loosens or selection.size > 0)
            target = leads_to(core=other, anchor=scene.view.anchor or core)
            props[f"{part}-{direction}"] = target | {"disabled": not possible}
    facts = [
        part for term, text in _facts(scene, selection) for part in (html.Dt(term), html.Dd(text))
    ]
    return {
        **show(SPAN_CORE, scene),
        **props,
        "core-facts": {"children": facts},
        "members": {"children": _members(scene, selection)},
        "graphml": {"disabled": not selection.size},
    }


def _exists(core: Core, scene: Scene) -> bool:
    return core.order >= 1 and 0 <= core.start <= core.end < scene.graph.n_windows


def _facts(scene: Scene, selection: Selection) -> list[tuple[str, str]]:
    if not selection.size:
        return [("Members", "None: it has dissolved")]
    people = counted(selection.size, "person", "people")
    facts = [
        ("Members", f"{people} in {counted(len(selection.groups), 'group')}"),
        ("Maximal", "Yes" if selection.is_maximal else "No"),
        *(
            (f"Purity, {name}", f"{share:.2f} ({value})")
            for name, (value, share) in selection.purities.items()
        ),
    ]
    if scene.chance.ensemble:
        p = scene.chance.ensemble.p_values(pl.DataFrame([selection.core._asdict()])).item()
        chance = f"{p_text(p)} ({counted(scene.view.reshuffles, 'reshuffle')})"
    else:
        chance = "Needs the reshuffles" if scene.view.null else "Needs the null model"
    return [*facts, ("p-value", chance)]


def _members(scene: Scene, selection: Selection) -> list[Component]:
    """A button for each member, boxed by group."""
    ids, room = scene.graph.people["id"], _MOST_MEMBERS
    boxes: list[Component] = []
    for group in selection.groups:
        if room > 0:
            names = ids.gather(group[:room])
            boxes.append(
                html.Span(
                    [html.Button(name, **leads_to(person=name, tab="people")) for name in names]
                )
            )
        room -= len(group)
    return [*boxes, html.I(f"and {-room:,} more")] if room < 0 else boxes
