import json

import pytest

import spancores as sc
from spancores_dashboard.cli import main


@pytest.fixture
def null(capfd, tmp_path, monkeypatch):
    """Runs `null` beside files named `span-N.csv`, in which a pair lasts for N windows."""
    monkeypatch.chdir(tmp_path)
    for span in range(1, 22):
        rows = (f"{20 * signal},a,b\n" for signal in range(15 * span))
        (tmp_path / f"span-{span:02}.csv").write_text("time,i,j\n" + "".join(rows))

    def run(words):
        code = main(["null", *words.split(), "--json"])
        output, notes = capfd.readouterr()
        return json.loads(output) if code == 0 else None, notes

    return run


def test_classes_by_an_attribute_with_its_verdict(null, demo):
    rows, notes = null("demo-school --model classes --attribute gender --reshuffles 19")
    ensemble = sc.run_ensemble(demo.graph, "classes", 19, attribute="gender")
    cores = demo.maximal()
    beyond = (ensemble.p_values(cores, adjusted=True) <= 0.05).sum()
    assert rows == ensemble.table.to_dicts()
    assert "Is it only who shares a gender?" in notes
    assert f"Of {cores.height} maximal span-cores, {beyond} are beyond chance" in notes
    assert f"{ensemble.too_close_to_call(cores).sum()} verdicts are too close to call" in notes
    assert f"leaves {ensemble.unchanged:.0%} of the edges unchanged" in notes


@pytest.mark.parametrize(
    "words",
    [
        "--surrogate span-02.csv span-03.csv",
        "--surrogate=span-02.csv span-03.csv --window 5m",
        "--surrogate span-02.csv --surrogate span-03.csv",
    ],
)
def test_each_file_after_the_flag_is_one_surrogate(null, words):
    rows, notes = null(f"span-04.csv {words}")
    assert [row["longest_span"] for row in rows] == [2, 3]
    assert "Warning: On average a surrogate still has 62% of the record’s edges" in notes
    assert "with fewer than 19 surrogates" in notes


def test_a_pattern_names_many_surrogates(null):
    rows, notes = null("span-21.csv --surrogate span-0*.csv span-1?.csv")
    assert [row["longest_span"] for row in rows] == [0, *range(2, 20)]
    assert "Of 1 maximal span-core, 1 is beyond chance" in notes
    assert "1 verdict is too close to call" in notes


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--surrogate missing.csv", "missing.csv is neither a file"),
        ("--surrogate span-02.csv -o span-02.csv", "is an input of this command"),
        ("--surrogate span-02.csv --model times", "take the place of a null model"),
        ("--surrogate brief.csv --min-contact 1m", "The surrogate brief.csv has no edges"),
        ("--surrogate people.csv", "Cannot use the surrogate people.csv."),
        ("--model classes", "needs an attribute"),
        ("--attribute class", "set model (--model) to 'classes'"),
    ],
)
def test_what_cannot_be_used_is_named(null, tmp_path, words, cause):
    (tmp_path / "brief.csv").write_text("time,end,i,j\n0,20,a,b\n")
    (tmp_path / "people.csv").write_text("id\na\n")
    rows, notes = null(f"span-04.csv {words}")
    assert rows is None
    assert cause in notes.splitlines()[-1]
