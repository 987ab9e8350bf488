"""What the server tells the page to show: new properties for components, by id."""

import json
from typing import Any

from spancores_dashboard.state.view import as_text

Props = dict[str, dict[str, Any]]


def leads_to(**changes: object) -> dict[str, Any]:
    """The properties of a button that changes fields of the view. `None` resets a field."""
    texts = {name: None if value is None else as_text(value) for name, value in changes.items()}
    return {"data-view": json.dumps(texts)}


def downloads(name: str, **parameters: str) -> dict[str, Any]:
    """The properties of a button that saves the file `name`, as the current view makes it."""
    return {"data-download": json.dumps({"name": name, **parameters})}


def labelled(label: str) -> dict[str, Any]:
    """The name of a control that shows none, for screen readers."""
    return {"aria-label": label}
