import gzip
from datetime import time

import numpy as np
import polars as pl
import pytest

import spancores as sc
from spancores.datasets.catalogue import catalogue
from spancores.record.opening_hours import parse_opening_hours
from spancores.simulation import simulate_school
from spancores.simulation.timetable import OPENING_HOURS

SMALL = {"classes": 4, "class_size": 15, "days": 8}


def test_the_shipped_demo_is_what_the_simulator_writes(tmp_path):
    contacts, people = simulate_school().write(tmp_path)
    shipped_contacts, shipped_people = catalogue()["demo-school"].paths()
    # Unpacked, because builds of zlib differ; and by lines, because Git may change line ends.
    same = gzip.decompress(contacts.read_bytes()) == gzip.decompress(shipped_contacts.read_bytes())
    assert same, "write it again: spancores simulate -o data/demo-school"
    assert people.read_text().splitlines() == shipped_people.read_text().splitlines()


def test_a_seed_fixes_the_bytes(tmp_path):
    def written(seed, folder):
        return (
            simulate_school(seed=seed, classes=2, days=1).write(tmp_path / folder)[0].read_bytes()
        )

    assert written(1, "a") == written(1, "b") != written(2, "c")
    assert written(1, "a")[4:8] == bytes(4), "the gzip header holds the time of writing"


def test_the_files_read_back_with_no_options(tmp_path):
    school = simulate_school(classes=3, days=1)
    contacts = sc.read_contacts(*school.write(tmp_path))
    report, ids = contacts.report, contacts.people["id"]
    assert (report.self_contacts, report.repeats, report.warnings) == (0, 0, ())
    assert set(contacts.people.rows()) == set(school.people.rows())
    times = contacts.clock.stamps(contacts.rows["time"].to_numpy()).dt.replace_time_zone(None)
    read = zip(times, ids.gather(contacts.rows["i"]), ids.gather(contacts.rows["j"]), strict=True)
    assert set(read) == set(school.contacts.rows())


def test_the_demo_has_the_size_and_the_span_cores_of_primary_school():
    graph = sc.load("demo-school").to_graph("5m")
    summary = sc.decompose(graph).summary(min_span=2)
    assert (graph.n_people, graph.days.height) == (240, 3)
    assert graph.days["edges"].is_between(22_000, 28_000).all()
    assert 22 <= summary["longest_span"] <= 30
    assert 4 <= summary["max_order"] <= 6
    assert parse_opening_hours(OPENING_HOURS).is_open(graph.timeline, graph.arrays.windows).all()


def test_pupils_mix_by_class_in_lessons_and_by_gender_at_lunch():
    school = simulate_school(days=1)

    def alike(attribute, start, end):
        value = dict(school.people.select("id", attribute).rows())
        rows = school.contacts.filter(pl.col("time").dt.time().is_between(time(start), time(end)))
        return np.mean([value[i] == value[j] for _, i, j in rows.rows()])

    assert alike("class", 9, 10) > 0.8 > 0.5 > alike("class", 12, 14)
    assert alike("gender", 12, 14) > 0.7 > 0.6 > alike("gender", 9, 10)


def test_stuck_badges_add_only_piles_of_one_class_outside_lessons():
    worn, stuck = simulate_school(**SMALL), simulate_school(**SMALL, stuck_badges=True)
    piled = stuck.contacts.join(worn.contacts, on=["time", "i", "j"], how="anti")
    assert stuck.contacts.height == worn.contacts.height + piled.height

    weekend = pl.col("time").dt.weekday() > 5
    in_school = ~weekend & pl.col("time").dt.time().is_between(time(8, 40), time(17), "left")
    assert worn.contacts.select(in_school.all()).item()
    assert piled.height
    assert not piled.select(in_school.any()).item()
    number = pl.col("i", "j").cast(pl.Int64)
    class_of = piled.select((number - 1) // (SMALL["class_size"] + 1))
    assert class_of["i"].equals(class_of["j"])


@pytest.mark.parametrize("seed", range(5))
def test_the_smallest_school_can_be_simulated(seed):
    school = simulate_school(seed=seed, classes=1, class_size=2, days=1, stuck_badges=True)
    assert set(school.people["id"]) == {*school.contacts["i"], *school.contacts["j"]}


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ({"seed": -1}, "seed"),
        ({"days": 0}, "days"),
        ({"days": 1.5}, "whole number"),
        ({"classes": 0}, "classes"),
        ({"classes": 201, "days": 1}, "at most 200 classes"),
        ({"class_size": 1}, "from 2 to 60"),
        ({"days": 10**9}, "fewer classes or days"),
    ],
)
def test_impossible_schools_are_refused(arguments, says):
    with pytest.raises(sc.InputError, match=says):
        simulate_school(**arguments)


def test_a_folder_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(sc.InputError, match=r"Cannot write to the folder .*taken"):
        simulate_school(classes=1, days=1).write(tmp_path / "taken")
