import csv
import io
import json
import re
import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

import spancores as sc
from spancores import limits
from spancores.cores.names import METHODS
from spancores.wording import flag
from spancores_dashboard.cli import main


@pytest.fixture
def run(capfd):
    """Runs the command, and gives its exit code, its output and its notes."""
    return lambda *words: (main([str(word) for word in words]), *capfd.readouterr())


@pytest.fixture
def answer(run):
    """Runs a command that must work, and gives its JSON."""

    def of(*words):
        code, output, notes = run(*words, "--json")
        assert code == 0, notes
        return json.loads(output)

    return of


def test_summary_of_primary_school_by_name_and_by_file(answer, real_data):
    expected = {
        "people": 242,
        "contacts": 125773,
        "windows": 390,
        "edges": 55043,
        "span_cores": 4703,
        "maximal_span_cores": 409,
        "max_order": 7,
        "longest_span": 27,
    }
    assert answer("summary", "primary-school", "--min-span", 1) == expected
    assert answer("summary", real_data / "primaryschool.csv.gz", "--min-span", 1) == expected


def test_tables_go_out_as_csv_and_notes_do_not(run, inputs):
    code, output, notes = run("summary", inputs / "untidy.txt")
    (row,) = csv.DictReader(io.StringIO(output))
    assert (code, row["edges"], row["maximal_span_cores"]) == (0, "14", "2")
    assert "Rows read: 21; self-contacts: 1" in notes
    assert "Guessed: columns = time,i,j" in notes


@pytest.mark.parametrize("method", METHODS)
def test_cores_by_every_method(answer, inputs, method):
    first, _ = answer("cores", inputs / "leading-zeros.csv", "--method", method)
    assert sorted(first.pop("members")) == ["007", "07", "7"]
    times = {"start_time": "8:00:00", "end_time": "8:15:00"}
    assert first == {"start": 0, "end": 2, "order": 2, "size": 3, **times}


def test_all_cores_are_listed_up_to_a_limit(answer, run, inputs, monkeypatch):
    count = answer("summary", inputs / "plain.tsv")["span_cores"]
    assert len(answer("cores", inputs / "plain.tsv", "--all")) == count
    monkeypatch.setattr(limits, "LISTED_SPAN_CORES", count - 1)
    code, output, notes = run("cores", inputs / "plain.tsv", "--all")
    assert (code, output) == (2, "")
    assert f"{count} span-cores" in notes
    assert "--min-span" in notes


CUT = {"window": "10m", "shift": "2m", "min_contact": "1m"}


def steady_groups(contacts, cores):
    groups = cores.groups(3, min_size=4)
    return groups.with_columns(sc.steadiness(contacts, groups, **CUT))


IN_THE_LIBRARY = {
    "cores": lambda _, cores: cores.maximal(),
    "groups --min-span 3 --min-size 4 --steadiness": steady_groups,
    "circles --min-span 1": lambda _, cores: sc.circles(cores, 1),
    "participation --min-span 3": lambda _, cores: sc.participation(cores, 3),
    "mixing --attribute gender --expected --among class=1A": lambda contacts, cores: sc.mixing(
        cores, "gender", expected=True, among="class=1A", contacts=contacts
    ),
    "homophily --by class --seed 3": lambda _, cores: sc.homophily(cores, "gender", "class", 2, 3),
    "within --attribute gender": lambda _, cores: sc.shares_within(cores.graph, "gender"),
    "purity": lambda _, cores: sc.purity(cores),
    "phases --count 3": lambda _, cores: sc.phases(cores.graph, 3),
    "null --model sequence --reshuffles 3 --seed 5": lambda _, cores: (
        sc.run_ensemble(cores.graph, "sequence", 3, seed=5).table
    ),
    "events": lambda contacts, _: sc.contact_events(contacts),
}


@pytest.mark.parametrize("words", IN_THE_LIBRARY)
def test_a_command_gives_the_librarys_table_for_the_same_cut(run, tmp_path, words):
    contacts, (command, *options) = sc.load("demo-school"), words.split()
    expected = IN_THE_LIBRARY[words](contacts, sc.decompose(contacts.to_graph(**CUT)))
    if command != "events":
        options += [f"{flag(name)}={value}" for name, value in CUT.items()]
    code, _, notes = run(command, "demo-school", *options, "-o", tmp_path / "table.parquet")
    assert code == 0, notes
    assert expected.height
    assert pl.read_parquet(tmp_path / "table.parquet").equals(expected)


@pytest.mark.parametrize("name", ["^a.*$", "*"])
@pytest.mark.parametrize("times", [[0], [0, 300, 600]], ids=["one-contact", "three"])
def test_every_command_takes_one_pair_with_any_attribute(run, tmp_path, monkeypatch, name, times):
    monkeypatch.chdir(tmp_path)
    Path("pair.csv").write_text("time,i,j\n" + "".join(f"{time},Ada,Ben\n" for time in times))
    Path("people.csv").write_text(f"id,{name},role\nAda,A,x\nBen,B,x\n")
    commands = ["summary", "cores", "groups --steadiness", "circles", "participation", "purity"]
    commands += [f"mixing --expected --among {name}=A", f"homophily --by {name}", "homophily"]
    commands += ["mixing", "clean", "null --model classes", "spread --transmission 0 --runs 1"]
    for words in commands:
        code, _, notes = run(*words.split(), "pair.csv", "--people", "people.csv", "--min-span=1")
        assert code == 0, notes
        assert not re.search(r"(?<![\d.,])1 (?!is|has)([a-z-]+s|people)\b", notes)


def test_clean_says_one_thing_where_nothing_is_stuck(run, inputs):
    notes = run("clean", inputs / "plain.tsv", "--longer-than", "10m")[2]
    assert "removes what looks like real contact" in notes
    assert "Nothing looks stuck" not in notes
    assert "Warning" not in run("clean", inputs / "plain.tsv")[2]


def test_null_says_when_its_model_cannot_be_believed(run, tmp_path):
    file = tmp_path / "undated.txt"
    file.write_text("0 a b\n300 b c\n600 a c\n")

    def notes(*words):
        return run("null", file, "--reshuffles=9", *words)[2]

    assert "start is unknown" in notes("--model=times")
    assert "a window is a day or longer" in notes("--model=times", "--window=1d")
    assert "No verdict: reshuffling left this record as it is" in notes()


def test_output_files_by_extension(run, inputs, tmp_path):
    for name in ("cores.xlsx", "cores.parquet"):
        assert run("cores", inputs / "text-stays-text.csv", "-o", tmp_path / name)[:2] == (0, "")
    assert "=1+1" in pl.read_parquet(tmp_path / "cores.parquet")["members"][0]
    assert "=1+1" in pl.read_excel(tmp_path / "cores.xlsx")["members"][0].split()
    run("summary", inputs / "plain.tsv", "-o", tmp_path / "summary.json")
    assert json.loads((tmp_path / "summary.json").read_text())["edges"] == 14


def test_clean_writes_contacts_and_never_over_its_input(answer, run, inputs, tmp_path):
    source, link, cleaned = tmp_path / "in.tsv", tmp_path / "link.tsv", tmp_path / "out.csv"
    source.write_bytes(original := (inputs / "plain.tsv").read_bytes())
    removed = answer(
        "clean", source, "--longer-than", "10m", "--open", "08:20-09:00", "-o", cleaned
    )
    counts = {"edges": 14, "removed_by_person": 12, "removed_by_window": 1}
    assert removed == counts | {"precision": 1, "recall": 1}
    assert answer("summary", cleaned)["edges"] == 1

    link.hardlink_to(source)
    for command in ("clean", "cores"):
        code, _, notes = run(command, source, "-o", link)
        assert (code, "is an input" in notes, source.read_bytes()) == (2, True, original)


def test_simulate_writes_files_that_read_back(answer, run, tmp_path):
    notes = run("simulate", "-o", tmp_path, "--classes", 2, "--days", 1)[2]
    arguments = notes.splitlines()[-1].split()[2:]
    assert answer("summary", *arguments)["people"] == 48
    assert {row["attribute"] for row in answer("purity", *arguments)} == {"class", "gender"}


def test_datasets_lists_the_catalogue(answer, monkeypatch):
    monkeypatch.delenv("SPANCORES_DATA", raising=False)
    available = {row["name"]: row["available"] for row in answer("datasets")}
    assert (len(available), available["demo-school"], available["baboons"]) == (10, True, False)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("summary nowhere.csv", "neither a file nor a data set"),
        ("summary short-line.tsv", "ine 7"),
        ("summary ambiguous-dates.csv", "--date-order"),
        ("summary plain.tsv --window 5", "number and a unit"),
        ("summary plain.tsv --min-span 0", "minimum span"),
        ("summary plain.tsv --min-span many", "--min-span"),
        ("summary plain.tsv --shift=-2m", "negative"),
        ("summary plain.tsv --min-contact 6m", "minimum contact"),
        ("serve plain.tsv --min-contact 6m", "minimum contact"),
        ("events plain.tsv --window 1m", "No such option"),
        ("summary plain.tsv --people nobody.csv", "nobody.csv"),
        ("summary plain.tsv -o nowhere/summary.json", "nowhere"),
        ("summary plain.tsv -o summary.docx", ".csv"),
        ("summary .", "is a directory"),
        ("summary", "argument"),
        ("summarise", "No such command"),
        ("cores plain.tsv --all --method top-down", "top-down"),
        ("cores plain.tsv --method fast", "bottom-up"),
        ("purity plain.tsv", "--people"),
        ("null plain.tsv --model best", "degree"),
        ("null plain.tsv --reshuffles 0", "from 1 to 10,000"),
        ("clean plain.tsv --open noon", "opening hours"),
        ("report plain.tsv -o report --format gif", "html, pdf, svg, png"),
        ("datasets --download moon", "primary-school"),
        ("serve short-line.tsv", "ine 7"),
        ("short-line.tsv", "ine 7"),
    ],
)
def test_bad_input_exits_with_2_and_one_sentence(run, inputs, monkeypatch, words, cause):
    monkeypatch.chdir(inputs)
    code, output, notes = run(*words.split())
    assert (code, output) == (2, "")
    assert cause in notes.splitlines()[-1]


def test_help_imports_nothing_heavy():
    script = (
        "import sys; from spancores_dashboard.cli import main;"
        "main(['--help']); main(['cores', '--help']);"
        "print(sorted({'numba', 'dash', 'polars', 'numpy'} & sys.modules.keys()))"
    )
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert "--date-order" in output
    assert output.splitlines()[-1] == "[]"


def test_the_library_imports_neither_dash_nor_plotly():
    script = (
        "import sys, spancores; [getattr(spancores, name) for name in spancores.__all__];"
        "print(sorted({'dash', 'plotly', 'pandas'} & sys.modules.keys()))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
