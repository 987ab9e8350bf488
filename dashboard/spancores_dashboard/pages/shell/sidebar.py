"""The side panel: the data set, the settings, the null model and the filters."""

from collections.abc import Sequence

import dash_mantine_components as dmc
from dash import Dash, html
from dash.development.base_component import Component

from spancores import limits
from spancores.analysis.ranges import coarse
from spancores.nulls.names import NULL_MODELS
from spancores.record.durations import format_duration, parse_duration
from spancores.record.periods import clauses
from spancores.wording import counted
from spancores_dashboard.components.controls import Binding, at_once, bind, icon, small_button
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.study import WINDOWS
from spancores_dashboard.state.words import narrative

_MOST_FILTER_VALUES = 200


def layout() -> Component:
    """The panel. Its values come with the first reply."""
    whole = {"allowDecimal": False, "allowNegative": False, "debounce": 350}
    windows = [format_duration(parse_duration(window)) for window in (*WINDOWS, "1d")]
    record = [
        dmc.Select(id="data", label="Data set", allowDeselect=False, maxDropdownHeight=480),
        _pair(
            dmc.Autocomplete(
                id="window",
                label="Window length",
                data=windows,
                debounce=True,
                filter={"function": "everyOption"},
                maxDropdownHeight=320,
                **at_once("window"),
            ),
            dmc.NumberInput(id="min_span", label="Minimum span", min=1, **whole),
        ),
        html.P(id="window-note", className="hint"),
    ]
    models = [
        dmc.Radio(id=f"model-{name}", label=model.question, value=name)
        for name, model in NULL_MODELS.items()
    ]
    null = [
        dmc.Switch(id="null", label="Reshuffled null model", size="sm", **at_once("null")),
        dmc.RadioGroup(dmc.Stack(models, gap=6), id="model", size="xs", **labelled("Null model")),
        html.P(id="model-note", className="hint"),
        _pair(
            dmc.NumberInput(id="seed", label="Seed", min=0, **whole),
            dmc.NumberInput(id="reshuffles", label="Reshuffles", min=1, step=100, **whole),
        ),
        small_button("Reshuffle again", id="again", leftSection=icon("shuffle"), size="xs"),
    ]
    filters = [
        _pair(
            dmc.NumberInput(id="min_order", label="Minimum order", min=1, **whole),
            dmc.Select(id="colour", label="Colour by", allowDeselect=False, placeholder="None"),
        ),
        dmc.Select(
            id="only",
            label="Only span-cores that include",
            placeholder="Anyone",
            clearable=True,
            searchable=True,
            clearButtonProps={"aria-label": "Clear the filter"},
        ),
        dmc.TagsInput(id="periods", label="Periods to shade"),
    ]
    sections = [
        _section("Record", record),
        _section("Is it chance?", null, "day-only"),
        _section("Focus", filters, "day-only"),
    ]
    return html.Aside(sections, className="sidebar")


def register(app: Dash) -> None:
    """Bind its controls to the URL."""
    same_name = "window min_span model seed reshuffles min_order colour only"
    bind(
        app,
        Binding("data", "data", codec="chosen"),
        Binding("null", "null", "checked"),
        Binding("periods", "periods", codec="list"),
        *(Binding(n, n) for n in same_name.split()),
    )


def menu(sources: Sources) -> Props:
    """The data sets to choose from, which need no data to be read."""
    groups = [
        {"group": group, "items": [{"value": s.key, "label": s.title} for s in members]}
        for group, members in sources.groups().items()
    ]
    return {"data": {"data": groups}}


def render(scene: Scene) -> Props:
    """The values of its controls."""
    view, attributes = scene.view, scene.study.recorded.graph.attributes
    # Exact numbers, such as ages, join their ranges only while they are in use.
    in_use = {*coarse(attributes), scene.colour[0], (view.only or "").partition("=")[0]}
    choices = [
        {"value": f"{name}={value}", "label": f"{name} {value}"}
        for name in attributes
        if name in in_use
        for value in scene.study.values(name, _MOST_FILTER_VALUES)
    ]
    span = narrative.lasting(scene, view.min_span)
    return {
        "data": menu(scene.sources)["data"] | {"value": scene.source.key},
        "window": {"value": format_duration(view.width)},
        "min_span": {"value": view.min_span},
        "window-note": {
            "children": f"Span-cores shorter than {counted(view.min_span, 'window')} "
            f"({span}) are left out."
        },
        "null": {"checked": view.null},
        "model": {"value": view.model},
        **{f"model-{name}": {"disabled": not view.null} for name in NULL_MODELS},
        "model-note": {"children": f"Keeps {scene.chance.model.keeps}."},
        "seed": {"value": view.seed, "disabled": not view.null},
        "reshuffles": {
            "value": view.reshuffles,
            "max": limits.RESHUFFLES,
            "disabled": not view.null,
        },
        "again": leads_to(seed=view.seed + 1) | {"disabled": not view.null},
        "min_order": {"value": view.min_order},
        "colour": {
            "data": attributes,
            "value": scene.colour[0] or None,
            "disabled": not attributes,
        },
        "only": {"data": choices, "value": view.only, "disabled": not choices},
        "periods": {
            "value": clauses(scene.periods),
            "placeholder": "Add another" if scene.periods else "Lunch 12:00-14:00",
        },
    }


def _section(title: str, controls: Sequence[Component], kind: str = "") -> Component:
    return html.Section([html.H2(title), *controls], className=kind)


def _pair(*controls: Component) -> Component:
    return html.Div(list(controls), className="pair")
