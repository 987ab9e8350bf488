import pytest

from spancores.reading.options import ReadOptions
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
