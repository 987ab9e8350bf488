"""The dashboard's figures without the dashboard."""

from collections.abc import Mapping
from dataclasses import fields

import plotly.graph_objects as go

from spancores.errors import InputError
from spancores.reading.options import ReadOptions
from spancores.record.contacts import Contacts
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.export.sheet import finished
from spancores_dashboard.state.sources import Sources, from_arguments, from_contacts
from spancores_dashboard.state.view import View, as_text
from spancores_dashboard.state.workspace import Workspace


def draw(name: str, data: str | Contacts, view: Mapping[str, object]) -> go.Figure:
    """The work of `spancores_dashboard.chart`."""
    if name not in CHARTS:
        raise InputError(f"There is no figure {name!r}: choose from {', '.join(CHARTS)}.")
    workspace, query = opening(data, view)
    scene, chart = workspace.scene(query), CHARTS[name]
    chart.finish(scene)
    return finished(chart, scene)


def opening(data: str | Contacts, view: Mapping[str, object]) -> tuple[Workspace, dict[str, str]]:
    """A workspace that opens on `data`, and `view` as the parameters of a URL."""
    settings = [field.name for field in fields(View)]
    if unknown := sorted(view.keys() - settings):
        raise InputError(f"There is no setting {unknown[0]!r}: choose from {', '.join(settings)}.")
    if isinstance(data, Contacts):
        source = from_contacts(data)
    else:
        source = from_arguments([str(data)], None, ReadOptions())
    query = {field: as_text(value) for field, value in view.items() if value is not None}
    return Workspace(Sources(source)), query
