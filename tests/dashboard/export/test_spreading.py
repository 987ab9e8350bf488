import html
import re
import shlex

import pytest

from spancores_dashboard.cli import main
from spancores_dashboard.export.report.document import Report


@pytest.mark.slow
def test_outbreaks_are_added_on_request_and_can_be_made_again(workspace, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    query = {"window": "1h", "reshuffles": "2", "runs": "20", "contagious": "4", "share": "0.1"}
    scene = workspace.scene(query | {"during": "Lunch 12:00-14:00", "simulate": "off"})
    assert Report(scene, with_ids=False).spread is None
    made = Report(scene, with_ids=False, with_spread=True)
    from_page = made.html()
    assert len(made.exhibits["spread"]) == 4
    for words in ("no forecast", "apart by class during Lunch", "4 times the threshold"):
        assert words in from_page
    command = html.unescape(re.search('<code id="command">(.*?)</code>', from_page)[1])
    assert main(shlex.split(command)[1:]) == 0
    assert (tmp_path / "report" / "report.html").read_text() == from_page


def test_a_report_says_why_it_has_no_outbreaks(inputs, tmp_path):
    words = ["report", str(inputs / "plain.tsv"), "-o", str(tmp_path), "--reshuffles=2", "--spread"]
    assert main([*words, "--infectious", "5m"]) == 0
    assert "no epidemic threshold" in (tmp_path / "report.html").read_text()
    assert main([*words, "--apart", "age"]) == 2
