import pytest

from spancores.reading.options import ReadOptions
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.state.sources import Sources, from_arguments
from spancores_dashboard.state.workspace import Workspace


@pytest.fixture(scope="session")
def workspace():
    """Opens the demo school unless a view names other data."""
    return Workspace(defaults={"data": "demo-school"})


@pytest.fixture
def workspace_of(tmp_path):
    """Makes a workspace that opens the contacts in a text."""

    def make(text, **options):
        path = tmp_path / "contacts.csv"
        path.write_text(text)
        return Workspace(Sources(from_arguments([str(path)], None, ReadOptions(**options))))

    return make


@pytest.fixture(scope="session")
def full_scene(workspace):
    """A scene in which every chart has something to draw."""
    view = {"null": "on", "runs": "20", "reshuffles": "20", "person": "1", "bars": "attribute"}
    view |= {"core": "2-44-46", "anomaly": "1-44-46", "hours": "09:00-16:00", "together": "1,2"}
    scene = workspace.scene(view)
    for chart in CHARTS.values():
        chart.finish(scene)
    return scene
