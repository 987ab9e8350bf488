"""What the page, an export and the report conclude about chance."""

import html
import json
import re

import numpy as np
import polars as pl
import pytest

import spancores as sc
from figures import figure_of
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
    return {
        row.model: row.beyond.partition(" (")[0] for row in verdicts.answers(scene) if row.beyond
    }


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
    assert verdicts.verdict(scene).startswith("No span-core is clearly beyond chance: ")
    assert counts(scene) == {"sequence": f"0 of {cores.height}"}
    stairs = HEATMAP.numbers(scene)
    assert (stairs["span"] < stairs["significant_from"]).all()
    table = re.search('id="notable">(.*?)</table>', Report(scene, with_ids=False).html(), re.S)[1]
    assert min(map(float, re.findall(r"<td>(\d\.\d+)</td>", table))) > 0.05


def test_a_model_is_answered_with_the_numbers_behind_it(workspace, real_data):
    scene = finished(workspace, data="primary-school", null="on")
    chance = 5 * scene.chance.ensemble.table["longest_span"].max()
    numbers = f"stayed together for up to 135 min, and at most {chance} min in reshuffles that keep"
    assert verdicts.answers(scene)[0][2:] == ("No", f"People {numbers} activity.", "106 of 112")
    assert verdicts.verdict(scene).startswith("106 of 112 span-cores are beyond chance: people")
    assert (verdicts.caveats(scene), verdicts.run_more(scene)) == ([], {})


def pairs_by_day(*days):
    """Twelve people meet in random pairs, but on each day 0 and 1 stay for so many windows."""
    random, rows = np.random.default_rng(3), ["t,i,j"]
    for day, stay in enumerate(days):
        for window in range(30):
            people = (
                [0, 1, *random.permutation(10) + 2] if window < stay else random.permutation(12)
            )
            time = 86400 * day + 36000 + 300 * window
            rows += [f"{time},{i},{j}" for i, j in np.reshape(people, (6, 2))]
    return "\n".join(rows)


# Two pairs can trade partners in one window, and one pair alone in the others cannot.
STUCK = "t,i,j\n0,c,d\n" + "".join(f"{300 * n},a,b\n" for n in range(1, 9)) + "0,e,f\n"


@pytest.mark.parametrize(
    ("text", "query", "word", "reason", "caveat", "more"),
    [
        (pairs_by_day(20), {}, "No", "up to 100 min, and at most", "", None),
        (pairs_by_day(20), {"reshuffles": "20"}, "Cannot tell", "may settle", "too close", 200),
        (pairs_by_day(20), {"reshuffles": "5"}, "Cannot tell", "at least 19", "at least 19", 100),
        (pairs_by_day(0, 20), {}, "Cannot tell", "Other days have", "may still be real", None),
        (pairs_by_day(0, 0), {}, "Yes", "as well as the whole record", "may still be real", None),
        (STUCK, {}, "Cannot tell", "With so little moved", "With so little moved", None),
    ],
    ids=["clear", "too close", "too few", "another day", "chance", "little moved"],
)
def test_yes_needs_more_than_a_failure_to_say_no(
    workspace_of, text, query, word, reason, caveat, more
):
    scene = finished(workspace_of(text), null="on", **query)
    answer = verdicts.answers(scene)[0]
    assert (answer.word, reason in answer.meaning) == (word, True)
    assert caveat in " ".join(verdicts.caveats(scene))
    assert verdicts.run_more(scene).get("reshuffles") == more


@pytest.mark.slow
def test_every_model_is_run_only_on_request(workspace, demo):
    assert counts(finished(workspace, models="all")) == {}
    page = shown(workspace, tab="chance")
    assert json.dumps(page["answers.children"]).count("Not run") == 4
    assert len(workspace.scene(NULL).chance.work_of_models) == 1
    page = shown(workspace, models="all", day="1-3", **NULL)
    assert page["answers-more.children"] == "Run 200 reshuffles"
    scene, cores = finished(workspace, models="all", day="1-3", **NULL), demo.maximal()
    report = html.unescape(Report(scene, with_ids=False).html())
    for (name, model), row in zip(
        scene.chance.allowed.items(), verdicts.answers(scene), strict=True
    ):
        p = sc.run_ensemble(demo.graph, name, 20).p_values(cores, adjusted=True)
        assert row.beyond.startswith(f"{(p <= 0.05).sum()} of {cores.height}")
        assert re.search(f"{re.escape(model.question)}.*{re.escape(row.beyond)}", report)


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
    verdict = shown(workspace, **query)["caveats.children"]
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
        for text in (page["caveats.children"], page["answers-caveat.children"], notes):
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


def test_the_inspector_and_the_charts_show_the_librarys_ensemble(workspace, demo):
    query, ensemble = NULL | {"model": "times"}, sc.run_ensemble(demo.graph, "times", 20)
    core = demo.maximal().filter(order=3).sort(pl.col("start") - pl.col("end")).head(1)
    page = shown(workspace, core="{order}-{start}-{end}".format(**core.row(0, named=True)), **query)
    p = ensemble.p_values(core, adjusted=True).item()
    assert page["core-facts.children"][-1]["props"]["children"] == f"{p:.2f} (too close to call)"

    def trace(chart, name, **more):
        traces = figure_of(chart, workspace.scene(query | more)).data
        return next(trace for trace in traces if trace.name == name)

    median = ensemble.length_bands(range(1, 2))["median"][0]
    assert trace("span-lengths", "Median reshuffle").y[0] == median
    floor = ensemble.significant_spans(1, 0.05)[0]
    assert np.nanmin(trace("heatmap", "Order 1", show="beyond").y) == 5 * (floor - 1)
