import pytest


@pytest.fixture
def primary(workspace, real_data):
    """Makes a scene of Primary School."""
    return lambda **query: workspace.scene({"data": "primary-school", **query})
