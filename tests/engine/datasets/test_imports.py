import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from packing import workbook
from spancores import InputError, folders, limits
from spancores.datasets.imports import find_draft, find_imported, imported, new_draft
from spancores.reading.options import ReadOptions
from spancores.record.durations import MINUTE

READINGS = {
    format: json.loads((Path(__file__).parent / f"format-{format}-readings.json").read_bytes())
    for format in (1, 2)
}
KINDS = Path(__file__).parents[1] / "reading" / "kinds"
NEW_WARNINGS = {
    "am-pm-evening.txt": "to i,j,date,time,ampm.",
    "day-month-year.csv": "to day,month,year,time,i,j.",
    "greek-tau.csv": "to time,i,j,duration.",
    "t-and-e.csv": "to i,j,time,end.",
    "members-in-columns.csv": "to date,time,-,members,members,members,members.",
    "several-recipients.csv": "to time,i,-,members.",
    "species-and-site.csv": "is the same in every row",
    "split-clock-prefixed.csv": "to date,i,j,hour,minute,second,duration.",
    "split-clock-worded.csv": "to date,i,j,hour,minute,second,duration.",
    "dynetx-single-steps.txt": "to i,j,switch,time.",
    "plus-minus.txt": "to i,j,switch,time.",
    "up-down.txt": "to time,-,i,j,switch.",
    "one-person-and-room.csv": "to time,person,place.",
    "x-y-as-attributes.txt": None,
    "true-seconds.csv": None,
}
CONTACTS = b"20 1 2\n40 2 3\n"


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("SPANCORES_HOME", str(tmp_path))


def draft_of(**files):
    draft = new_draft()
    for name, content in files.items():
        draft.receive(io.BytesIO(content), name, "people" if name == "people" else "contacts")
    return draft


def kept(title="School"):
    draft = draft_of(monday=CONTACTS)
    return draft.keep(title, draft.examine(ReadOptions()))


def stored_files():
    return sorted(path for path in folders.data_folder().rglob("*") if path.is_file())


def test_a_kept_draft_has_the_original_bytes_and_pins_the_guesses():
    draft = find_draft(draft_of(tuesday=b"60 1 3\n", monday=CONTACTS, people=b"1 F\n2 M\n").token)
    before = draft.examine(ReadOptions(start="08:00"))
    assert before.preview.roles == ["time", "i", "j"]
    entry = draft.keep(" Our\nschool ", before)
    assert imported() == ([entry], [])
    assert (entry.title, find_imported(entry.key)) == ("Our school", entry)
    assert [file.name for file in entry.contact_files] == ["monday", "tuesday"]
    assert entry.contact_files[0].path.read_bytes() == CONTACTS
    assert entry.options == ReadOptions(
        columns="time,i,j",
        header="no",
        unit="s",
        start="08:00",
        people_columns="id,gender",
        nobody="none",
    )
    assert entry.read().rows.equals(before.contacts.rows)
    with pytest.raises(InputError, match="ended or expired"):
        find_draft(draft.token)


def test_files_are_replaced_and_removed():
    draft = draft_of(monday=b"old", people=b"old")
    draft.receive(io.BytesIO(CONTACTS), "monday", "contacts")
    draft.receive(io.BytesIO(b"new"), "other", "people")
    assert [file.path.read_bytes() for file in draft.contact_files] == [CONTACTS]
    assert draft.people_file.name == "other"
    draft.remove("people")
    assert (draft.people_file, len(draft.contact_files)) == (None, 1)
    draft.discard()
    assert stored_files() == []


def test_a_file_name_is_only_text():
    draft = new_draft()
    file = draft.receive(io.BytesIO(CONTACTS + b"60 1\n"), "../..\\<b>é\0.csv", "contacts")
    assert file.path.parent.name == draft.token
    with pytest.raises(InputError, match=r"Line 3 of <b>é \.csv"):
        draft.keep("School", draft.examine(ReadOptions()))
    assert imported() == ([], [])
    with pytest.raises(InputError, match="contacts or as people"):
        draft.receive(io.BytesIO(), "x", "../x")


def test_keys_and_tokens_are_never_paths():
    key = kept().key
    for text in ("", "..", f"{key}/.", f"../imported/{key}", f"{key}\n", "imported-0", None):
        assert find_imported(text) is None
        with pytest.raises(InputError):
            find_draft(text)


def test_the_upload_limit_counts_all_files_and_leaves_nothing(monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 20)
    draft = draft_of(monday=CONTACTS)
    before = stored_files()
    with pytest.raises(InputError, match="limit of 20 bytes"):
        draft.receive(io.BytesIO(CONTACTS), "tuesday", "contacts")
    assert stored_files() == before


def test_rename_and_delete():
    first, second = kept("One"), kept("Two")
    assert first.rename("Uno").title == "Uno"
    with pytest.raises(InputError, match="needs a title"):
        first.rename(" ")
    assert [entry.title for entry in imported()[0]] == ["Uno", "Two"]
    for entry in (first, second, second):
        entry.delete()
    assert (imported(), stored_files()) == (([], []), [])


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        ({"format": 4}, "newer"),
        ({"format": None}, "damaged"),
        ({"options": {"unit": "furlong"}}, "damaged"),
        ({"contacts": [{"name": "x", "file": "contacts-1", "bytes": 99}]}, "damaged"),
        ({"contacts": [{"name": "x", "file": "./contacts-1", "bytes": 14}]}, "damaged"),
    ],
)
def test_one_bad_entry_does_not_stop_the_others(change, problem):
    bad, good = kept(), kept()
    path = bad.contact_files[0].path.with_name("settings.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    entries, (found,) = imported()
    assert (entries, find_imported(bad.key)) == ([good], None)
    assert problem in found


def test_a_kill_at_the_last_step_damages_nothing_and_is_cleared_later():
    good, draft = kept(), draft_of(monday=CONTACTS)
    before = [path for path in stored_files() if good.key in path.parts]
    code = f"""if True:
        import os, pathlib
        from spancores.datasets.imports import ReadOptions
        from spancores.datasets.imports import find_draft
        pathlib.Path.rename = lambda *_: os._exit(9)
        draft = find_draft("{draft.token}")
        draft.keep("Killed", draft.examine(ReadOptions()))
    """
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 9
    assert imported() == ([good], [])
    assert find_draft(draft.token).contact_files
    for folder in (folders.data_folder() / "staging").iterdir():
        os.utime(folder, (0, 0))
    assert (imported(), stored_files()) == (([good], []), before)


def test_format_1_still_opens():
    shutil.copytree(Path(__file__).parent / "format-1", folders.data_folder() / "imported")
    (entry,), problems = imported()
    contacts = entry.read()
    assert (entry.title, entry.people_file.name, problems) == ("École", "pupils.txt", [])
    assert contacts.people.rows() == [("1", "1A"), ("2", "1A"), ("3", "2B")]
    assert contacts.clock.label(contacts.rows["time"][0]) == "Wed 3 Apr 2024 08:00:20"
    assert contacts.to_graph().edges.rows() == [(0, "1", "2"), (1, "2", "3")]


def stored(format, options, contacts, people=None):
    folder = folders.data_folder() / "imported" / "imported-1"
    folder.mkdir(parents=True)

    def described(path, file):
        size = (folder / file).write_bytes(path.read_bytes())
        return {"name": path.name, "file": file, "bytes": size}

    settings = {"format": format, "title": "Old", "options": options}
    settings["contacts"] = [described(contacts, "contacts-1")]
    settings["people"] = people and described(people, "people")
    (folder / "settings.json").write_text(json.dumps(settings))
    return find_imported(folder.name)


@pytest.mark.parametrize(("format", "name"), [(f, name) for f in READINGS for name in READINGS[f]])
def test_an_older_format_means_what_it_meant_however_unlikely(format, name):
    """The options that a release pinned for each file, and what it then read."""
    then = READINGS[format][name]
    contacts = stored(format, then["options"], KINDS / name).rename("Renamed").read()
    graph = contacts.cut(5 * MINUTE)
    counts = [contacts.rows.height, contacts.report.skipped_lines, graph.n_windows, graph.n_edges]
    assert (contacts.people["id"].to_list(), counts) == (then["people"], then["counts"])
    if warning := NEW_WARNINGS.get(name):
        assert warning in " ".join(contacts.report.warnings)
    elif name in NEW_WARNINGS:
        assert contacts.report.warnings == ()


def test_an_older_import_keeps_its_column_of_ids_with_a_warning():
    files = [KINDS / "index-and-id" / name for name in ("edges.csv", "nodes.csv")]
    options = {"columns": "i,j,time", "people_columns": "-,id,female"}
    contacts = stored(2, options, *files).read()
    assert contacts.people["female"].to_list() == [*"00101", None]
    assert "both 'id' and 'index' hold ids" in contacts.report.warnings[0]


@pytest.mark.parametrize(
    ("names", "columns", "expected"),
    [
        (["contacts-and-people.zip"], None, (["id", "female"], 7)),
        (["per-logger/1.dat", "per-logger/2.dat"], "j,time,end", (["id"], 8)),
        (["t-and-e.csv"], "i,j,time", (["id"], 12)),
    ],
)
def test_a_new_import_keeps_its_shape_and_is_not_doubted_again(names, columns, expected):
    draft = draft_of(**{name: (KINDS / name).read_bytes() for name in names})
    contacts = draft.keep("New", draft.examine(ReadOptions(columns=columns))).read()
    assert (contacts.people.columns, contacts.cut(5 * MINUTE).n_edges) == expected
    assert contacts.report.warnings == ()


def test_format_2_still_opens():
    shutil.copytree(Path(__file__).parent / "format-2", folders.data_folder() / "imported")
    (entry,), problems = imported()
    contacts = entry.read()
    assert (contacts.report.nobody, contacts.report.filtered, problems) == (1, 1, [])
    assert contacts.clock.label(contacts.extent[0]) == "Mon 18 Mar 2024 08:00:20"
    assert contacts.to_graph().edges.rows() == [(w, *pair) for w in (0, 1) for pair in ("12", "23")]


def test_a_reading_as_kept_is_what_the_stored_import_gives():
    draft = draft_of(
        monday="t,i,j\n1,Zoé,b\n2,b,c\n3,c,-1\n".encode("cp1252"), people=b"b F\nc M\n"
    )
    examined = draft.examine(ReadOptions())
    again = draft.keep("School", examined).read()
    assert len(examined.contacts.report.warnings) > len(again.report.warnings) > 0
    assert examined.as_kept().report == again.report
    assert examined.as_kept().people.equals(again.people)


@pytest.mark.parametrize(
    "listing",
    [
        b"id,class\n1,1A\n2,1A\n3,1B\n",
        b"1\t1A\tF\n2\t1A\tM\n3\t1B\tF\n",
        b"id,class,age\n1,1,7\n2,1,7\n3,2,8\n",
        workbook(Pupils=[["id", "class"], [1, "1A"], [2, "1A"], [3, "1B"]]),
    ],
    ids=["named", "as SocioPatterns", "all numbers", "workbook"],
)
def test_a_people_file_among_the_contacts_is_recognised(listing):
    draft = draft_of(class_list=listing, monday=CONTACTS, tuesday=b"60 1 3\n80 1 2\n")
    examined = draft.examine(ReadOptions())
    assert examined.is_people_found
    entry = draft.keep("School", examined)
    assert [file.name for file in entry.contact_files] == ["monday", "tuesday"]
    contacts = entry.read()
    assert (contacts.rows.height, contacts.people["class"].n_unique()) == (4, 2)


@pytest.mark.parametrize(
    "other", [b"5 1 4\n2 3 6\n4 6 1\n", b"60 a b\n80 c d\n", b"a,x\na,y\nb,x\nb,y\n"]
)
def test_other_files_are_not_taken_for_people(other):
    assert draft_of(monday=CONTACTS, other=other).examine(ReadOptions()).people_file is None
