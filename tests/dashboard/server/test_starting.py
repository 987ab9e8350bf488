"""What the server leaves out or changes so that the first heatmap comes sooner."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import spancores_dashboard
from spancores_dashboard.server import mantine
from spancores_dashboard.server.app import create_app
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.server.plotly_script import plotly_script


def test_every_mantine_component_in_use_is_listed():
    files = Path(spancores_dashboard.__file__).parent.rglob("*.py")
    used = {name for file in files for name in re.findall(r"dmc\.(\w+)", file.read_text("utf-8"))}
    assert used == set(mantine.USED)


@pytest.mark.slow
def test_the_pages_are_built_without_the_other_components_and_without_networkx():
    script = """if True:
        import sys
        from spancores_dashboard.server import mantine
        mantine.import_those_used()
        from spancores_dashboard.server.app import PAGES
        assert all(page.layout() for page in PAGES.values())
        print(*sys.modules)"""
    imported = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "dash_mantine_components.Select" in imported
    assert {"dash_mantine_components.DatePicker", "networkx"}.isdisjoint(imported)


def test_both_changes_to_plotly_find_their_place():
    assert plotly_script().count(b".unloaded=[") == 1
    assert plotly_script().endswith(b"\n})));")


@pytest.mark.parametrize(
    ("referrer", "path"),
    [("http://localhost/user/ann/clean?day=2", "/clean"), ("http://localhost/", "/"), ("", "/")],
)
def test_the_first_layout_holds_the_page_that_asks_for_it(workspace, referrer, path):
    client = create_app(workspace, Guard()).server.test_client()
    layout = client.get("/_dash-layout", headers={"Referer": referrer}).text
    assert re.findall(r'"key":"(.*?)"', layout.replace("\\u002f", "/")) == [path]
