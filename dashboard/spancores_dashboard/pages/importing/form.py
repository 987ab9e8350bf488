"""The reader's options as fields of a form, and its messages in the form's words."""

from dataclasses import Field, fields
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores.reading.options import ReadOptions
from spancores.wording import option
from spancores_dashboard.components.props import labelled

TEXT_FIELDS = [field for field in fields(ReadOptions) if field.type is not bool]

_LABELS = {field.name: field.metadata["label"] for field in fields(ReadOptions)}


def layout() -> list[Component]:
    """A field for each option."""
    skip = ReadOptions.__dataclass_fields__["skip_bad_lines"].metadata
    return [
        html.Div([_field(field) for field in TEXT_FIELDS], className="fields"),
        dmc.Checkbox(
            id="skip_bad_lines",
            label=skip["label"],
            description=skip["help"],
            checked=False,
            size="xs",
        ),
    ]


def options(texts: list[str | None], skip: bool) -> ReadOptions:
    """The options that the fields hold."""
    given = {field.name: text for field, text in zip(TEXT_FIELDS, texts, strict=True)}
    return ReadOptions(**given, skip_bad_lines=skip)


def in_its_words(message: str) -> str:
    """A message of the reader, with each option called as the page calls it.

    >>> in_its_words(f"Set {option('zone')}, or {option('skip_bad_lines')} to skip such lines.")
    'Set “Time zone”, or “Skip bad lines” to skip such lines.'
    """
    for name, label in (_LABELS | {"window": "Window length"}).items():
        message = message.replace(option(name), f"“{label}”")
    return message


def _field(field: Field[Any]) -> Component:
    shared = {
        "id": {"option": field.name},
        "label": field.metadata["label"],
        "description": field.metadata["help"],
    }
    choices = field.metadata.get("choices")
    control: Component = (
        dmc.Select(data=list(choices), clearable=True, clearButtonProps=labelled("Clear"), **shared)
        if choices
        else dmc.TextInput(debounce=True, **shared)
    )
    return control
