"""The dashboard's figures without the dashboard."""

from collections.abc import Mapping

import plotly.graph_objects as go

from spancores.reading.options import ReadOptions
from spancores.record.contacts import Contacts
from spancores_dashboard.export.panel import VIEW_PARAMETERS, chart_named, check_name
from spancores_dashboard.export.sheet import finished
from spancores_dashboard.state.sources import Sources, from_arguments, from_contacts
from spancores_dashboard.state.view import as_text
from spancores_dashboard.state.workspace import Workspace


def draw(name: str, data: str | Contacts, view: Mapping[str, object]) -> go.Figure:
    """The work of `spancores_dashboard.chart`."""
    chart = chart_named(name)
    workspace, query = opening(data, view)
    scene = workspace.scene(query)
    chart.finish(scene)
    drawn = finished(chart, scene)
    return go.Figure(drawn.data, drawn.layout)


def opening(data: str | Contacts, view: Mapping[str, object]) -> tuple[Workspace, dict[str, str]]:
    """A workspace that opens on `data`, and `view` as the parameters of a URL."""
    for name in view:
        check_name("setting", name, VIEW_PARAMETERS)
    if isinstance(data, Contacts):
        source = from_contacts(data)
    else:
        source = from_arguments([str(data)], None, ReadOptions())
    query = {field: as_text(value) for field, value in view.items() if value is not None}
    return Workspace(Sources(source)), query
