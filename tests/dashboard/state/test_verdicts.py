"""What the page, an export and the report conclude about chance."""

import html
import re

import numpy as np
import pytest

import spancores as sc
from rendering import shown
from spancores.nulls.names import NULL_MODELS
from spancores_dashboard.charts.day.heatmap import HEATMAP
from spancores_dashboard.charts.day.purity import PURITY
from spancores_dashboard.export.notes import provenance
from spancores_dashboard.export.report.document import Report
from spancores_dashboard.state.span_cores import day_cores
from spancores_dashboard.state.words import verdicts

NULL = {"null": "on", "reshuffles": "20"}


def finished(workspace, **query):
    scene = workspace.scene(query)
    for later in scene.chance.work_of_models:
        later.wait()
    return scene


def counts(scene):
    return {row.model: row.beyond for row in verdicts.answers(scene) if row.beyond}


@pytest.fixture(scope="module")
def undated():
    """Dense random contacts among 8 people, in which three orders try their luck."""
    random = np.random.default_rng(11)
    pairs = [(i, j) for i in range(8) for j in range(i) for _ in range(60)]
    rows = (f"{n % 60 * 300},p{i},p{j}" for n, (i, j) in enumerate(pairs) if random.random() < 0.85)
    return "\n".join(["time,i,j", *rows])


def test_beyond_chance_is_by_the_adjusted_p_value_everywhere(workspace_of, undated):
    workspace = workspace_of(undated)
    scene = finished(workspace, null="on", model="sequence", show="beyond")
    ensemble, cores = sc.run_ensemble(scene.graph, "sequence"), scene.cores.maximal()
    plain, adjusted = ((ensemble.p_values(cores, adjusted=a) <= 0.05).sum() for a in (False, True))
    assert plain > adjusted == 0
    assert "none is beyond chance" in verdicts.verdict(scene)
    assert counts(scene) == {"sequence": f"0 of {cores.height}"}
    stairs = HEATMAP.numbers(scene)
    assert (stairs["span"] < stairs["significant_from"]).all()
    table = re.search('id="notable">(.*?)</table>', Report(scene, with_ids=False).html(), re.S)[1]
    assert min(map(float, re.findall(r"<td>(\d\.\d+)</td>", table))) > 0.05


def test_a_days_verdict_says_that_the_reshuffles_are_searched_on_every_day(workspace, real_data):
    scene = finished(workspace, data="workplace", model="times", day="1", **NULL)
    assert "anywhere in the record, 20 of 20 reshuffles reached it" in verdicts.verdict(scene)


@pytest.mark.slow
def test_every_model_is_run_only_on_request(workspace, demo):
    assert counts(finished(workspace, models="all")) == {}
    assert len(workspace.scene(NULL).chance.work_of_models) == 1
    scene, cores = finished(workspace, models="all", day="1-3", **NULL), demo.maximal()
    report = html.unescape(Report(scene, with_ids=False).html())
    for (name, model), row in zip(
        scene.chance.allowed.items(), verdicts.answers(scene), strict=True
    ):
        p = sc.run_ensemble(demo.graph, name, 20).p_values(cores, adjusted=True)
        assert row.beyond == f"{(p <= 0.05).sum()} of {cores.height}"
        assert f"<td>{model.question}</td><td>{row.beyond}</td>" in report


@pytest.mark.parametrize("bands", ["on", "off"])
@pytest.mark.parametrize(
    ("query", "why"),
    [({"model": "times", "window": "1d"}, "a day or longer"), ({}, "can trade partners")],
)
def test_a_model_that_changes_nothing_gives_no_p_value_and_says_why(
    workspace_of, query, why, bands
):
    workspace = workspace_of("".join(f"{300 * n},a,b\n" for n in range(600)))
    query = NULL | query | {"bands": bands}
    verdict = shown(workspace, **query)["verdict.children"]
    assert re.fullmatch(f"No verdict: .*{why}.*", verdict)
    scene = workspace.scene(query)
    assert "adjusted_p_value" not in day_cores(scene)
    assert provenance([(HEATMAP, scene)], settings=False) == [verdict]
    report = Report(scene, with_ids=False).html().partition("<noscript>")[0]
    assert verdict in report
    assert "Adjusted p" not in report


def test_midnight_is_mentioned_beside_each_result_that_depends_on_it(workspace_of, undated):
    workspace = workspace_of(undated)
    for model, depends in (("degree", False), ("times", True)):
        page = shown(workspace, model=model, tab="chance", **NULL)
        notes = provenance([(HEATMAP, workspace.scene(NULL | {"model": model}))], settings=True)[0]
        for text in (page["verdict.children"], page["answers-caveat.children"], notes):
            assert ("start is unknown" in text) == depends
        assert NULL_MODELS[model].title in notes
    report = Report(workspace.scene(NULL), with_ids=False).html()
    assert "The times and sequence models work within each day" in report


def test_purity_is_permuted_within_the_attribute_chosen(workspace, demo):
    scene = workspace.scene(NULL | {"within": "class", "day": "1-3"})
    drawn = PURITY.numbers(scene).filter(series="Permuted within class")
    expected = sc.purity(demo, seed=0, within="class").filter(attribute="gender")
    assert drawn["purity"].to_list() == expected["purity"].to_list()
    assert "permuted within class" in provenance([(PURITY, scene)], settings=True)[0]
    assert "--within=class" in Report(scene, with_ids=False).html()
