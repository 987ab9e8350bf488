"""The side panel: the data set, the settings, the null model and the filters."""

from collections.abc import Mapping, Sequence

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores import limits
from spancores.analysis.ranges import coarse
from spancores.nulls.names import MODEL_NAMES, NULL_MODELS, NullModel
from spancores.record.durations import format_duration, parse_duration
from spancores.wording import counted
from spancores_dashboard.components.binding import at_once
from spancores_dashboard.components.controls import icon_button
from spancores_dashboard.components.props import Props, labelled, leads_to
from spancores_dashboard.pages.shell import periods
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Sources
from spancores_dashboard.state.study import WINDOWS
from spancores_dashboard.state.words import narrative

_MOST_FILTER_VALUES = 200
_FOLD = "Shift and minimum contact"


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
        _fold(),
    ]
    models = [
        dmc.Radio(id=f"model-{name}", value=name, **radio)
        for name, radio in _radios(NULL_MODELS).items()
    ]
    draws = [
        dmc.NumberInput(id="reshuffles", label="Reshuffles", min=1, step=100, **whole),
        dmc.NumberInput(id="seed", label="Seed", min=0, **whole),
        icon_button("shuffle", "Reshuffle again", id="again"),
    ]
    null = [
        dmc.Switch(id="null", label="Reshuffled null model", size="sm", **at_once("null")),
        dmc.RadioGroup(dmc.Stack(models, gap=6), id="model", size="xs", **labelled("Null model")),
        dmc.Select(id="attribute", label="Attribute to keep", allowDeselect=False, display="none"),
        html.P(id="model-note", className="hint"),
        html.Div(draws, className="draws"),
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
        *periods.layout(),
    ]
    sections = [
        _section("Record", record),
        _section("Is it chance?", null, "day-only"),
        _section("Focus", filters, "day-only"),
    ]
    return html.Aside(sections, className="sidebar")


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
        **_cut(scene),
        **_null_model(scene),
        "min_order": {"value": view.min_order},
        "colour": {
            "data": attributes,
            "value": scene.colour[0] or None,
            "disabled": not attributes,
        },
        "only": {"data": choices, "value": view.only, "disabled": not choices},
        **periods.render(scene),
    }


def _fold() -> Component:
    """The settings of the cut that few people need."""
    lengths = [
        dmc.TextInput(id=id, label=label, placeholder="None", debounce=True, **at_once(id))
        for id, label in (("shift", "Shift"), ("min_contact", "Minimum contact"))
    ]
    parts = [
        html.Summary(_FOLD, id="cut-summary"),
        _pair(*lengths),
        html.P(id="cut-note", className="hint"),
    ]
    return html.Details(parts, id="cut")


def _cut(scene: Scene) -> Props:
    """The fold is open while either is set. One that the record cannot have is disabled."""
    contacts, settings = scene.study.contacts, scene.study.settings
    shift, least = (format_duration(n) if n else "" for n in (settings.shift, settings.min_contact))
    in_windows, unmeasured = contacts.given_windows is not None, contacts.why_unmeasured
    note = "A shift such as 2m starts every window that much later. "
    if in_windows:
        note = "This record came in windows, so it can have neither."
    elif unmeasured:
        note += f"{unmeasured} So there is no minimum contact."
    else:
        note += "With a minimum such as 1m, a pair needs that much measured contact in a window."
    in_use = [f"{name} {text}" for name, text in (("shift", shift), ("minimum", least)) if text]
    return {
        "cut": {"open": bool(in_use)},
        "cut-summary": {"children": ", ".join(in_use).capitalize() or _FOLD},
        "shift": {"value": shift, "disabled": in_windows},
        "min_contact": {"value": least, "disabled": bool(unmeasured)},
        "cut-note": {"children": note},
    }


def _radios(allowed: Mapping[str, NullModel]) -> Props:
    """Each model's choice, by its name. One that the record does not allow is hidden."""
    shown = {name: {"display": "block", "label": model.question} for name, model in allowed.items()}
    return {name: shown.get(name, {"display": "none"}) for name in MODEL_NAMES}


def _null_model(scene: Scene) -> Props:
    view, attributes = scene.view, scene.study.recorded.graph.attributes
    models, model, off = scene.chance.allowed, scene.chance.model, {"disabled": not view.null}
    has_choice = model.attribute is not None and len(attributes) > 1
    return {
        "null": {"checked": view.null},
        "model": {"value": view.model},
        **{f"model-{name}": radio | off for name, radio in _radios(models).items()},
        "attribute": {
            "data": attributes,
            "value": model.attribute,
            "display": "block" if has_choice else "none",
            **off,
        },
        "model-note": {"children": f"Keeps {model.keeps}."},
        "seed": {"value": view.seed, **off},
        "reshuffles": {"value": view.reshuffles, "max": limits.RESHUFFLES, **off},
        "again": leads_to(seed=view.seed + 1) | off,
    }


def _section(title: str, controls: Sequence[Component], kind: str = "") -> Component:
    return html.Section([html.H2(title), *controls], className=kind)


def _pair(*controls: Component) -> Component:
    return html.Div(list(controls), className="pair")
