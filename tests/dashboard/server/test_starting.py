"""What makes the first heatmap come sooner, and what the user is told until then."""

import re
import subprocess
import sys
from collections import Counter

import numba
import pytest
from dash import html

from spancores_dashboard.pages.day.panel import TABS
from spancores_dashboard.pages.shell import frame
from spancores_dashboard.server.app import PAGES, create_app
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.server.plotly_script import plotly_script
from spancores_dashboard.state.running import compiling


@pytest.mark.slow
def test_the_pages_are_built_without_importing_networkx():
    script = """if True:
        import sys
        from spancores_dashboard.server.app import PAGES
        assert all(page.layout() for page in PAGES.values())
        print("networkx" in sys.modules)"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


def test_the_status_counts_compiled_functions_only_while_compiling(workspace, monkeypatch):
    client = create_app(workspace, Guard()).server.test_client()
    monkeypatch.setattr(compiling, "_PAUSE_SECONDS", 600)
    counts = []
    for _ in range(2):
        numba.njit(lambda: 1)()
        status = client.post("/status").json
        counts.append(int(status["compiling"].split()[0].replace(",", "")))
    assert counts[0] < counts[1]
    assert status["explanation"].startswith("Compiling the engine")
    monkeypatch.setattr(compiling, "_PAUSE_SECONDS", 0)
    assert client.post("/status").json["compiling"] == ""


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


def test_no_two_components_that_are_shown_together_share_an_id():
    contents = [page.layout() for page in PAGES.values()]
    contents += [[*PAGES["/"].layout(), *tab.layout()] for tab in TABS.values()]
    for content in contents:
        whole = frame.layout(list(PAGES.values()), html.Div(content), {})
        ids = Counter(map(str, whole))
        assert len(ids) > 50
        assert [id for id, count in ids.items() if count > 1] == []
