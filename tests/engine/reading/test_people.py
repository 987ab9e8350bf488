"""Ids and attributes."""

import pytest

from spancores import InputError

CONTACTS = "t,i,j\n20,1,2\n40,3,4\n"
PEOPLE = [("1", "1A", "F"), ("2", "1A", "M"), ("3", "2B", "F"), ("4", "2B", None)]


def ids_of(read_text, ids):
    return read_text("t,i,j\n" + "".join(f"20,{ids[n - 1]},{id}\n" for n, id in enumerate(ids)))


@pytest.mark.parametrize(
    "ids",
    [
        ["0", "2", "10", "33554432", "99999999999999999999999"],
        ["007", "07", "7", "10"],
        ["+7", "-7", "7", "ann", "Bob", "P2", "P10"],
        ["1.0", "1.1", "1.10", "1E5"],
    ],
)
def test_ids_stay_text_in_natural_order(read_text, ids):
    assert ids_of(read_text, ids).people["id"].to_list() == ids
    assert ids_of(read_text, ids[::-1]).people["id"].to_list() == ids


def test_spellings_of_one_id_are_one_person(read_text):
    contacts = read_text("t,i,j\n0,1.0,100000\n20,1,1e+05\n40,2,2.0\n")
    assert contacts.people["id"].to_list() == ["1", "100000"]
    assert contacts.report.self_contacts == 1
    assert ids_of(read_text, ["Zo\u00e9", "Al", "Zoe\u0301", "Bo"]).people.height == 3


@pytest.mark.parametrize(
    ("ids", "warning"),
    [
        (["AB", "NA", "CD"], "'NA' was read as a person"),
        (["Ann", "ann", "Bo"], "differ only in their capitals"),
        (["P1", "\uff301", "Bo"], "differ only in the width"),
        (["1", "2", "3", "4", "ca. 5"], "whole numbers except 'ca. 5'"),
    ],
)
def test_suspect_ids_are_warned_of(read_text, ids, warning):
    assert warning in ids_of(read_text, ids).report.warnings[0]


@pytest.mark.parametrize(
    "people",
    [
        "1\t1A\tF\n2\t1A\tM\n3\t2B\tF\n4\t2B\tUnknown\n",
        "1 1A F\n2 1A M\n3 2B F\n4 2B\n",
        "ID,class,gender\n1,1A,F \n2,1a,M\n3,2B,f\n4,2B,NA\n",
        "Our pupils;;\n;;\nclass;gender;pupil\n1A;F;1\n1A;M;2\n2B;F;3\n2B;;4\n",
        ",id,class,gender\n1,4.0,2B,\n2,3.0,2B,F\n3,2.0,1A,M\n4,1.0,1A,F\n",
        "# id class gender\n1 1A F\n2 1A M\n3 2B F\n4 2B ?\n",
    ],
)
def test_forms_of_one_people_file(read_text, people):
    contacts = read_text(CONTACTS, people)
    assert (contacts.people.columns, contacts.people.rows()) == (["id", "class", "gender"], PEOPLE)
    assert contacts.report.warnings == ()
    assert read_text(CONTACTS, people, **contacts.report.guesses).people.rows() == PEOPLE


def test_a_header_of_unknown_words_is_a_header(read_text):
    people = read_text("t,i,j\n0,Al,Bo\n", "Vorname;Haus\nAl;rot\nBo;blau\n").people
    assert people.to_dict(as_series=False) == {"id": ["Al", "Bo"], "Haus": ["rot", "blau"]}


@pytest.mark.parametrize("header", ["# user,female", "#user,female", "% id, female", "#id1,female"])
def test_a_header_may_start_with_a_comment_mark(read_text, header):
    people = read_text(CONTACTS, f"# Made in May\n{header}\n1,1\n2,0\n3,1\n4,0\n").people
    assert (people.columns, people.height) == (["id", "female"], 4)


def test_a_comment_is_no_header_for_having_as_many_words(read_text):
    assert read_text(CONTACTS, "# first year\n1 1A\n2 1A\n").people.columns == ["id", "class"]


def test_people_columns_name_and_ignore(read_text):
    people = read_text(CONTACTS, "x,1,9,a\nx,2,8,b\n", people_columns="-,id,age").people
    assert (people.columns, people["age"].to_list()) == (["id", "age"], ["9", "8", None, None])


def test_gaps_and_conflicts_are_reported(read_text):
    contacts = read_text(CONTACTS, "9,2B\n1,1A\n2,1A\n2,2B\n3,2B\n")
    assert contacts.people["class"].to_list() == ["1A", "1A", "2B", None]
    unlisted, idle, torn = contacts.report.warnings
    assert "lacks 1 person with contacts: '4'" in unlisted
    assert "1 person with no contacts: '9'" in idle
    assert "More than one class is given for 1 person ('2')" in torn


def test_a_people_file_wins_over_columns(read_text):
    contacts = read_text("20 1 2 1A 1A\n40 3 4 2B 2B\n", "id,Class\n1,2B\n2,1A\n3,\n4,2B\n")
    assert contacts.people["Class"].to_list() == ["2B", "1A", "2B", "2B"]
    assert "disagree on the Class of 1 person ('1')" in contacts.report.warnings[0]


def test_an_unnamed_attribute_does_not_replace_another(read_text):
    contacts = read_text("20 1 2 1A 1A\n40 3 4 2B 2B\n", "1 red\n2 blue\n3 red\n4 red\n")
    assert contacts.people.row(1, named=True) == {"id": "2", "class": "1A", "attribute 1": "blue"}


@pytest.mark.parametrize(
    "text",
    [
        "20 1 2 1A 1A F M\n40 3 4 2B 2B F NA\n",
        "t,id1,class1,gender1,id2,class2,gender2\n20,1,1A,F,2,1A,M\n40,3,2B,F,4,2B,\n",
        "t,j,i,class_i,class_j,gender_i,gender_j\n20,2,1,1A,1A,F,M\n40,4,3,2B,2B,F,\n",
        "t,i,j,Ci,Cj,Gi,Gj\n20,1,2,1A,1A,F,M\n40,3,4,2B,2B,F,\n",
    ],
)
def test_attributes_beside_the_contacts(read_text, text):
    contacts = read_text(text)
    assert (contacts.people.columns, contacts.people.rows()) == (["id", "class", "gender"], PEOPLE)


@pytest.mark.parametrize(
    ("people", "options", "message"),
    [
        ("id,class\n", {}, "no people"),
        ("01,1A\n02,1A\n", {}, "None of the people"),
        ("1,1A\n,1A\n", {}, "Line 2 of people.txt has no id"),
        ("1,1A\n", {"people_columns": "name,class"}, "name one column id"),
        ("1,1A\n", {"people_columns": "id,class,gender"}, "has 2 columns"),
    ],
)
def test_unusable_people_files_are_refused(read_text, people, options, message):
    with pytest.raises(InputError, match=message):
        read_text(CONTACTS, people, **options)
