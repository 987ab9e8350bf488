"""Let the controls edit the URL. A control never feeds a computation: only the URL does that.

A control whose id is the name of a field of the view edits that field, and any other can name one
with `edits`. They are found in the layouts, so placing a control is all that it takes.
"""

import json
from collections.abc import Iterator
from dataclasses import fields
from typing import Any

import dash_ag_grid as dag
import dash_mantine_components as dmc
from dash import Dash, Input
from dash.development.base_component import Component

from spancores_dashboard.state.view import View

_FIELDS = {field.name for field in fields(View)}

# How each kind of control differs from a plain text field. A `codec` is the function of
# controls.js that writes its `prop` into the URL. A `dragged` one leaves one step in the history.
_PLAIN = {"prop": "value", "codec": "plain", "dragged": False}
_KINDS: dict[type, dict[str, Any]] = {
    **{kind: {} for kind in (dmc.TextInput, dmc.NumberInput, dmc.Autocomplete)},
    **{kind: {} for kind in (dmc.Select, dmc.SegmentedControl, dmc.RadioGroup)},
    dmc.Switch: {"prop": "checked"},
    dmc.Slider: {"dragged": True},
    dmc.RangeSlider: {"codec": "range"},
    dmc.MultiSelect: {"codec": "names"},
    dmc.Textarea: {"codec": "lines"},
}


def edits(field: str, **own: str) -> dict[str, Any]:
    """For a control whose id is not its `field`. It may have a `codec` of its `own`."""
    return {"data-binding": json.dumps({"field": field, **own})}


def at_once(field: str) -> dict[str, Any]:
    """For a switch or a length bound to `field`: its reply is asked for before Dash reports it."""
    return {"data-edits": field}


def bind(app: Dash, layouts: list[Any]) -> None:
    """Let the controls in these `layouts` change the URL. Several may have the same one."""
    found = {(each["id"], each["prop"]): each for each in _bindings(layouts)}
    for source, binding in found.items():
        in_browser(app, f"spancores.edited({json.dumps(binding)}, value)", Input(*source))


def in_browser(app: Dash, call: str, source: Input, *, at_start: bool = False) -> None:
    """Run the JavaScript `call` whenever `source` changes, with its new `value`."""
    app.clientside_callback(  # type: ignore[no-untyped-call]
        f"function (value) {{ {call}; }}", source, prevent_initial_call=not at_start
    )


def _bindings(part: Any) -> Iterator[dict[str, Any]]:
    """What `edited` in controls.js must know of each property in `part` that edits the view."""
    if isinstance(part, dag.AgGrid):
        grid, prefix = _PLAIN | {"id": part.id}, part.dashGridOptions["context"]["prefix"]
        yield grid | {"field": "", "prop": "selectedRows", "codec": "link"}
        yield grid | {"field": f"{prefix}sort", "prop": "columnState", "codec": "sort"}
        yield grid | {"field": f"{prefix}filter", "prop": "filterModel", "codec": "json"}
    elif type(part) in _KINDS:
        binding = _PLAIN | {"id": part.id, "field": part.id} | _KINDS[type(part)]
        binding |= json.loads(getattr(part, "data-binding", "{}"))
        if not getattr(part, "allowDeselect", True):
            binding["codec"] = "chosen"
        if binding["field"] in _FIELDS:
            yield binding
    elif isinstance(part, list | Component):
        for child in part if isinstance(part, list) else [getattr(part, "children", None)]:
            yield from _bindings(child)
