import json

import pytest

from spancores_dashboard.cli import main


@pytest.fixture
def run(capfd, tmp_path):
    """Runs a command on a triangle a-b-c for two windows, beside a pair d-e for three."""
    pairs = {"a,b": 2, "b,c": 2, "a,c": 2, "d,e": 3}
    rows = [f"{300 * window},{pair}\n" for pair, span in pairs.items() for window in range(span)]
    contacts, people = tmp_path / "contacts.csv", tmp_path / "people.csv"
    contacts.write_text("time,i,j\n" + "".join(rows))
    people.write_text("id,team,role\na,x,p\nb,x,p\nc,y,p\nd,y,p\ne,y,q\n")

    def of(command, *words):
        code = main([command, str(contacts), "--people", str(people), "--json", *words])
        output, notes = capfd.readouterr()
        return json.loads(output) if code == 0 else notes

    return of


def test_groups_and_meetings(run):
    def members(*words):
        return ["".join(row["members"]) for row in run("groups", *words)]

    assert members() == ["abc", "de"]
    assert members("--min-order", "2") == members("--with", "a", "--with", "c") == ["abc"]
    assert members("--with", "a", "--with", "d") == members("--min-order", "9" * 50) == []
    assert members("--min-size", "3") == ["abc"]
    assert "leave out one of the two" in run("groups", "--min-size", "3", "--with", "a")
    assert "Nobody in this record has the id 'z'" in run("groups", "--with", "z")
    assert "minimum order must be" in run("groups", "--min-order", "0")


def test_mixing(run):
    def minutes(*words):
        return {row["a"] + row["b"]: row["minutes"] for row in run("mixing", *words)}

    assert minutes() == {"xx": 10, "xy": 20, "yy": 15}
    assert minutes("--attribute", "role", "--min-order", "2") == {"pp": 30}
    assert "choose from 'team', 'role'" in run("mixing", "--attribute", "age")


def test_mixing_says_when_measured_time_is_unknown(capfd, tmp_path):
    (tmp_path / "steps.csv").write_text("window,i,j,team,team\n0,a,b,x,y\n1,a,b,x,y\n")
    assert main(["mixing", str(tmp_path / "steps.csv"), "--columns=window,i,j,team,team"]) == 0
    output, notes = capfd.readouterr()
    assert output.split() == ["a,b,minutes,measured_minutes", "x,y,10.0,"]
    assert "Measured time is unknown, because this record came in windows" in notes


def test_purity_of_groups(run):
    team = [row["purity"] for row in run("purity", "--of", "groups") if row["attribute"] == "team"]
    assert team == pytest.approx([5 / 6, 5 / 6, 1])
