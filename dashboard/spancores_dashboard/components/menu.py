"""A button that opens a menu."""

from collections.abc import Sequence

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component


def menu(label: str, items: Sequence[Component], face: Component | None = None) -> Component:
    """A button named `label` that opens `items`. It shows `face`, such as an icon, or the label."""
    # Mantine tells screen readers of the menu on the box around its target, so the box itself must
    # be the button.
    button = {"component": "button", "className": "menu-button", "aria-label": label}
    shown = html.Span(label) if face is None else face
    target = dmc.MenuTarget(shown, boxWrapperProps=button | {"title": label})
    whole: Component = dmc.Menu([target, dmc.MenuDropdown(list(items))], position="bottom-end")
    return whole
