"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import spancores as sc
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.cli import main
from spancores_dashboard.state.view import View

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


def commands(page):
    """Each `spancores` line, without its optional parts. None serves or downloads."""
    lines = (line for block in blocks(page, "sh") for line in block.splitlines())
    for line in lines:
        program, *words = shlex.split(re.sub(r"\[.*?\]", "", line), comments=True)
        if program == "spancores" and words and not {"serve", "--download"} & set(words):
            yield words


@pytest.fixture(autouse=True)
def users_folder(tmp_path, monkeypatch, inputs):
    """A folder with the files that the examples name."""
    monkeypatch.chdir(tmp_path)
    for name in ("contacts.csv", "generated-1.csv", "generated-2.csv"):
        (tmp_path / name).write_bytes((inputs / "named-columns.csv").read_bytes())
    for name in ("people.csv", "pupils.csv"):
        (tmp_path / name).write_text("id,class\n" + "".join(f"{n},1A\n" for n in range(1, 7)))


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")])
def test_python_examples_run(page):
    for block in blocks(page, "python"):
        if "__main__" in block:  # Other processes import it, so it must be a file.
            Path("script.py").write_text(block, encoding="utf-8")
            subprocess.run([sys.executable, "script.py"], check=True, timeout=120)
        else:
            exec(block, {"sc": sc})


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "pycon")])
def test_python_sessions_give_what_they_show(page, request):
    if page == "tour.md":
        request.getfixturevalue("real_data")
    failed, attempted = doctest.testfile(str(PAGES[page]), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if any(commands(page))])
def test_commands_run(page, request):
    for words in commands(page):
        if any("primary-school" in word for word in words):
            request.getfixturevalue("real_data")
        if "--format" in words or words[0] == "figure":
            request.getfixturevalue("figure_browser")
        fewer = ["--reshuffles=20"] if words[0] == "report" else []
        assert main([*words, *fewer]) == 0, words


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        path = PAGES[page].parent / (target or page)
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            plain = (re.sub(r"[^\w -]", "", heading.lower()) for heading in headings)
            assert anchor in [heading.replace(" ", "-") for heading in plain]


def test_everything_public_is_documented():
    assert [name for name in sc.__all__ if f"`{name}" not in text_of("python.md")] == []
    assert [name for name in CHARTS if f"`{name}" not in text_of("charts.md")] == []
    manual = "".join(text_of(page) for page in PAGES if page != "README.md")
    assert [f.name for f in fields(View) if f"`{f.name}`" not in manual] == []
