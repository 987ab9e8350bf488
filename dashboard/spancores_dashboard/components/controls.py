"""Buttons, menus and rows of choices, in the dashboard's look."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.components.props import labelled, leads_to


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


def options(labels: Mapping[str, str]) -> list[dict[str, str]]:
    """The `data` of a menu or of a row of choices, from each value's text."""
    return [{"value": value, "label": text} for value, text in labels.items()]


def segments(id: str, label: str, choices: dict[str, str], **props: Any) -> Component:
    """A row of a few choices, from their values and texts."""
    data = options(choices)
    row: Component = dmc.SegmentedControl(id=id, data=data, size="xs", **props, **labelled(label))
    return row
