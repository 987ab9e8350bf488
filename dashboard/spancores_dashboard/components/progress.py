"""The bar that follows work in the background."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from spancores_dashboard.components.props import Props, labelled
from spancores_dashboard.state.running.jobs import Job, Task


def layout(*buttons: Component) -> Component:
    """A bar with its label and `buttons`, hidden while there is no work."""
    bar = dmc.Progress(id="progress-bar", value=0, w=110, **labelled("Progress"))
    return html.Div([html.Span(id="progress-label"), bar, *buttons], id="progress", hidden=True)


def render(task: Task | None, job: Job | None) -> Props:
    """How far `job` has come."""
    if task is None or job is None:
        return {"progress": {"hidden": True}}
    return {
        "progress": {"hidden": False},
        "progress-label": {"children": task.label},
        "progress-bar": {"value": round(100 * job.share)},
    }
