"""Inputs that edit fields of the view.

A control never feeds a computation. It changes the URL, and the URL changes the page.
"""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

import dash_mantine_components as dmc
from dash import Dash, Input, html
from dash.development.base_component import Component

from spancores_dashboard.components.props import labelled, leads_to


class Binding(NamedTuple):
    """The property `prop` of the component `id` edits `field`.

    `codec` names the function in controls.js that turns its value into the URL's text.
    With `link`, a grid's selected row gives a whole change of view, and `field` is not used.
    A `dragged` control leaves one step in the browser's history for a whole drag.
    """

    id: str
    field: str
    prop: str = "value"
    codec: str = "plain"
    dragged: bool = False


def bind(app: Dash, *bindings: Binding) -> None:
    """Let these controls change the URL."""
    for binding in bindings:
        call = f"spancores.edited({json.dumps(binding._asdict())}, value)"
        in_browser(app, call, Input(binding.id, binding.prop))


def at_once(field: str) -> dict[str, Any]:
    """For a switch or a length bound to `field`: its reply is asked for before Dash reports it."""
    return {"data-edits": field}


def in_browser(app: Dash, call: str, source: Input, *, at_start: bool = False) -> None:
    """Run the JavaScript `call` whenever `source` changes, with its new `value`."""
    app.clientside_callback(  # type: ignore[no-untyped-call]
        f"function (value) {{ {call}; }}", source, prevent_initial_call=not at_start
    )


def icon(name: str) -> Component:
    """One of the icons in assets/icons, in the colour of the text."""
    return html.Span(className=f"icon icon-{name}")


def icon_button(name: str, label: str, **props: Any) -> Component:
    """A button that shows only an icon."""
    button: Component = dmc.ActionIcon(
        icon(name),
        **{"variant": "default", "size": 30, "attributes": {"root": {"title": label}}, **props},
        **labelled(label),
    )
    return button


def small_button(text: str, **props: Any) -> Component:
    """A button for the head of a card."""
    button: Component = dmc.Button(text, **{"variant": "default", "size": "compact-sm", **props})
    return button


def choice_button(text: str, is_chosen: bool, **changes: object) -> Component:
    """One of a row of buttons, which makes these `changes` to the view."""
    look: dict[str, Any] = {"variant": "filled" if is_chosen else "default"}
    look["aria-pressed"] = str(is_chosen).lower()
    return small_button(text, **look, **leads_to(**changes))


def clearable_select(id: str, label: str, placeholder: str, clears: str, **props: Any) -> Component:
    """A menu with a button that empties it. `label` and `clears` name both for screen readers."""
    props |= {"clearable": True, "clearButtonProps": labelled(clears), **labelled(label)}
    select: Component = dmc.Select(id=id, placeholder=placeholder, **props)
    return select


def tab_buttons(field: str, labels: Mapping[str, str], chosen: str) -> list[Component]:
    """The buttons of a tab list, each of which sets `field` to its key in `labels`."""

    def button(value: str, label: str) -> Component:
        state: dict[str, Any] = {"aria-selected": str(value == chosen).lower()}
        return html.Button(label, role="tab", **state, **leads_to(**{field: value}))

    return [button(*item) for item in labels.items()]


def segments(id: str, label: str, choices: dict[str, str], **props: Any) -> Component:
    """A row of a few choices, from their values and texts."""
    data = [{"value": value, "label": text} for value, text in choices.items()]
    row: Component = dmc.SegmentedControl(id=id, data=data, size="xs", **props, **labelled(label))
    return row
