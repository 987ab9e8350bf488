"""A guess explains every column that it leaves out, and doubts none that needs no explaining."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import settings

import layouts
from spancores import InputError
from spancores.formats import unpacking
from spancores.reading.options import ReadOptions
from spancores.reading.reader import read


def test_a_known_record_is_read_rightly_or_asked_about(tmp_path, record_property):
    seeds = range(min(settings().max_examples, 40))
    outcomes = {seed: layouts.outcome(seed, tmp_path / "layout.csv") for seed in seeds}
    assert [seed for seed in seeds if outcomes[seed] == layouts.MISREAD] == []
    tally = Counter(outcomes.values())
    asked = 1 - tally[layouts.RIGHT] / len(seeds)
    record_property("share asked about", asked)
    print(f"Asked about {asked:.0%} of {len(seeds)} layouts: {dict(tally)}")
    # Refusing everything would never misread either.
    assert asked <= 0.75
    assert tally[layouts.OFFERED] > 2 * tally[layouts.REFUSED]


def sensed(header, template):
    """Simulated sensors: 30 people in runs of contact, sampled every 20 s."""
    random = np.random.default_rng(0)
    rows = []
    for start in random.integers(1440, 3000, 40):
        i, j = random.choice(30, 2, replace=False) + 1
        for step in range(start, start + random.integers(1, 8)):
            small, level = random.integers(1, 6), random.integers(0, 100)
            values = {"t": 20 * step, "i": i, "j": j, "small": small, "level": level}
            rows.append(values | {"age": 20 + i % 7, "later": 20 * step + random.integers(3)})
    rows.sort(key=lambda row: row["t"])
    return f"{header}\n" + "".join(template.format(n=n, **r) + "\n" for n, r in enumerate(rows))


@pytest.mark.parametrize(
    ("names", "cells"),
    [
        ("voimakkuus", "-{level}"),
        ("voimakkuus", "1{level:02}"),
        ("laatu", "{level}"),
        ("määrä", "{small}"),
        ("etäisyys", "{small}.{level}"),
        ("ikä", "{age}"),
        ("rivi", "{n}"),
        ("kirjattu", "{later}"),
        ("voittaja", "{i}"),
        ("tx_power,notes", "{level},seen by {j} and {small}"),
        ("year,month,observer", "2024,3,{small}"),
        ("birth_year,birth_month,birth_day", "20{small}0,{small},{age}"),
    ],
)
def test_signals_notes_and_attributes_raise_no_doubt(read_text, names, cells):
    report = read_text(sensed(f"t,i,j,{names}", "{t},{i},{j}," + cells)).report
    assert (report.ignored, report.warnings) == (tuple(names.split(",")), ())


@pytest.mark.parametrize(
    ("text", "offer"),
    [
        ("päivä,time,i,j\n1,9:00,a,b\n1,9:30,a,c\n2,9:00,a,b\n2,9:10,b,c\n", "date,time,i,j"),
        (
            "年,月,日,時,分,甲,乙\n2024,3,18,8,5,a,b\n2024,3,19,9,0,b,c\n",
            "year,month,day,hour,minute,i,j",
        ),
        (
            "date,tunti,i,j\n"
            + "".join(
                f"2024-03-{d},{h},p{(h + d) % 3},p{(h + d + 1) % 3}\n"
                for d in (18, 19)
                for h in (8, 9, 13)
            ),
            "date,hour,i,j",
        ),
        ("t,i,j,kolmas\n0,a,b,c\n20,b,c,\n40,c,d,a\n", "time,members,members,members"),
        ("0 a b\n20 b c a\n40 c a\n60 a c b\n80 a b\n", "time,members,members"),
        ("t,hh1,id1,hh2,id2\n0,A,1,A,2\n20,B,1,A,2\n40,B,2,B,1\n", "time,i,i,j,j"),
        ("t,koti1,id1,koti2,id2\n0,A,1,A,2\n20,B,1,A,1\n40,B,2,A,2\n", "time,i,i,j,j"),
    ],
    ids=lambda value: value[:20],
)
def test_values_speak_in_any_language(read_text, text, offer):
    with pytest.raises(InputError, match=f"to {offer} for"):
        read_text(text)


@pytest.mark.parametrize(("first", "people"), [(900, 10), (0, 7)])
def test_two_sets_of_ids_open_and_may_be_people_and_places(read_text, first, people):
    rows = "".join(f"{20 * (n // 2)},{first + n % 3},{n % 7}\n" for n in range(60))
    contacts = read_text(f"time,id1,id2\n{rows}")
    warning = contacts.report.warnings[-1]
    assert contacts.people.height == people
    assert warning.endswith("to time,place,person.")


def test_a_logger_with_a_signal_is_not_two_people(file_of):
    files = [
        file_of(
            "".join(f"{20 * n} {other} {60 + n % 9}\n" for n, other in enumerate(others * 6)),
            f"tag{own}.txt",
        )
        for own, others in ((61, [62, 63]), (62, [61, 63]), (70, [61, 62]))
    ]
    with pytest.raises(InputError, match="to time,j for"):
        read(files[::-1], None, ReadOptions())


def test_names_whose_words_change_places_are_no_lists(read_text):
    names = ["Wang Li", "Li Wei", "Wei Wang", "Li Na"]
    rows = "".join(f"{20 * n},{names[n % 4]},{names[(n + 1) % 4]}\n" for n in range(8))
    contacts = read_text(f"t,i,j\n{rows}")
    assert (contacts.people.height, contacts.report.warnings) == (4, ())


def test_a_list_that_comes_after_the_sample_is_warned_of(read_text, monkeypatch):
    monkeypatch.setattr(unpacking, "BLOCK_BYTES", 40)
    text = "t;i;j\n" + "20;a;b\n40;b;c\n" * 9 + "60;a;b, c\n"
    assert "'b, c' was read as one person" in read_text(text).report.warnings[0]


@pytest.mark.parametrize(
    "times", [range(28_800, 29_400), [0, 1, 7, 302, 303, 659]], ids=["from midnight", "sparse"]
)
def test_real_seconds_are_not_taken_for_steps(read_text, times):
    assert read_text("t,i,j\n" + "".join(f"{t},a,b\n" for t in times)).report.warnings == ()
