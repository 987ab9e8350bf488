import pytest

from spancores_dashboard.charts.index import CHARTS

VIEW = {"null": "on", "runs": "20", "reshuffles": "20", "person": "1", "bars": "attribute"}
SELECTION = {"core": "2-44-46", "anomaly": "1-44-46"}


@pytest.fixture(scope="session")
def full_scene(workspace):
    """A scene in which every chart has something to draw."""
    scene = workspace.scene(VIEW | SELECTION | {"hours": "09:00-16:00", "together": "1,2"})
    for chart in CHARTS.values():
        chart.finish(scene)
    return scene
