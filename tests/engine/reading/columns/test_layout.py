"""Separators, titles, headers and the roles of columns."""

import numpy as np
import pytest

from spancores import InputError
from spancores.formats import unpacking

ROWS = [(20, "1", "2"), (40, "1", "3"), (100, "2", "3"), (320, "3", "4")]


def lines(template, above="", below=""):
    rows = (
        template.format(t=t, i=i, j=j, n=n, m=n + 1, e=t + 20) for n, (t, i, j) in enumerate(ROWS)
    )
    return above + "".join(row + "\n" for row in rows) + below


@pytest.mark.parametrize(
    "text",
    [
        lines("{t}|{i}|{j}"),
        lines("{t} ; {i} ; {j} ;"),
        lines("  {t} \t {i}   {j}  "),
        lines("{t}\t{i} {j}"),
        lines("{t},0;{i};{j}"),
        lines('"{t}","{i}","{j}"', '"t","i","j"\n'),
        lines('"{m}" {t} "{i}" "{j}"', '"t" "i" "j"\n'),
        lines("{n},{t},{i},{j}", ",0,1,2\n"),
        lines("{n},{t},{i},{j}"),
        lines("{t},{i},{j}", "V1,V2,V3\n"),
        lines("{i},{j},{t}", "wer,wen,wann\n"),
        lines("{j},{t},{i}", "TARGET , Time (s),Source\n"),
        lines("{i}\t{j}\t{t}", "# FromNodeId\tToNodeId\tTime\n"),
        lines("{t} {i} {j}", "#t i j\n", "# the end\n#4 rows\n\n"),
        lines("{t};{i};{j}", "sep=;\nExported;18/03/2024\nRows;4\n;;\n;People;\nt;i;j\n", ";;\n"),
        lines("{t} {i} {j}", "Contacts of the first day\n\n"),
        lines("{t},{i},{j}", "```\n", "```\n"),
        lines("{t},{i},{j}\n"),
        lines("{t},{i},{j}").replace("\n", "\r"),
        lines("{t},{i},{j}").replace("\n", "\r\r\n"),
        lines("{t},{i},{j}").rstrip(),
        lines("{t},{i},{j}", "t,i,j\n").replace("\n100", "\nt,i,j\n100"),
        lines('{t},{i},{j},"one,\ntwo"', "t,i,j,note\n"),
        lines("{t},{i},{j}", "t,i,j,note\n").replace("1,3", "1,3,late"),
        lines("{t},{i},{j},-6{n}"),
        lines("{i} {j} {m} {t}"),
        lines("{t}.0,{i}.0,{j}", "t,i,j\n"),
        lines("{t},{i},{j},9{m},x", "t,id,other_id,battery,place\n"),
    ],
)
def test_forms_of_one_table(read_text, triples, text):
    contacts = read_text(text)
    assert triples(contacts) == ROWS
    assert triples(read_text(text, **contacts.report.guesses)) == ROWS


@pytest.mark.parametrize(
    "text",
    [
        lines("{i} {j} {t} {e}"),
        lines("{t} {e} {i} {j}"),
        lines("{t},{i},{j},20", "t,i,j,duration\n"),
        lines("{i},{j},{t},20000", "a,b,onset,Duration (ms)\n"),
        lines("{i},{j},{t},0:00:20", "ego,alter,start,duration\n"),
        lines("{e},{t},{i},{j}", "endTime,startTime,person1,person2\n"),
        lines("{i},{j},{t},{e}", "id1,id2,from,to\n"),
    ],
)
def test_forms_of_intervals(read_text, triples, text):
    assert triples(read_text(text)) == [(t, i, j, t + 20) for t, i, j in ROWS]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no contacts"),
        ("t,i,j\n", "no contacts"),
        ("1,2\n3,4\n", "fewer than three columns"),
        ("a,b,c\nd,e,f\ng,h,i\n", "holds times"),
        ("5 1 4\n2 3 6\n4 6 1\n1 5 2\n", "first column or in the last.*--columns"),
        (lines("{t} {i} {j} {m}"), "column 4 may hold durations"),
        (lines("{t},{i},{j},{e}", "t,i,j,bis\n"), "column 4 may hold end times"),
        (lines("{t},{i},{j}", "window,i,j\n"), "numbers or times"),
        (lines("{t} {i} {j}", "0 1\n"), "Line 1 .* has 2 fields"),
        (lines("{t} {i} {j}", "NaN 1 2\n"), "Line 1 .* 'NaN'"),
        (lines("{t} p{i} p{j}", "oops p2 p3\n"), "Line 1 .* 'oops'"),
        (lines("{t},p{i},p{j}", "t,i,j\n#N/A,a,b\n"), "Line 2 .* '#N/A'"),
        (lines("{t} {i} {j} A A", below="400 1 A A\n"), "Line 5 .* has 4 fields"),
        (lines("{t},{i},{j}", below="400,1,2,3\n420,1\n"), "Line 5 .* has 4 fields"),
        (lines("{t},{i},{j}", below="400,,2\n"), "Line 5 .* lacks one of its two people"),
        (lines("{t},{i},{j}", below="400,NA,2\n"), "Line 5 .* 'NA' in place of a person"),
        (lines("{t},{i},{j}", below="Total,7,12\n"), "Line 5 .* 'Total'"),
        (lines("{t},{i},{j}", below="1e99,1,2\n"), "Line 5 .* '1e99'"),
        (lines("{t},{i},{j},x", "t,i,j,note\n", '9,1,2,"\n9,1,3,x\n9,1,4,"\n'), "Line 6 .* quot"),
        (lines("{i},{j},{t},{e}", "i,j,start,end\n1,2,60,40\n"), "Line 2 .* ends before"),
        (lines("{t},{i},{m},{n}", "t,tag,x,y\n"), "no two columns hold the same kind"),
        (lines("{t},{i},{j},20", "t,i,j,seconds\n"), "column 4 may hold durations"),
        ("t,i,j\n0,a,a\n", "with themselves"),
    ],
)
def test_doubt_and_damage_are_refused(read_text, text, message):
    with pytest.raises(InputError, match=message):
        read_text(text)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("time,i", "roles i and j"),
        ("i,j,-", "time or window"),
        ("t,i,j", "'t' is neither a role"),
        ("time,i,j,id,id", "'id' is neither a role"),
        ("time,i,j,end,duration", "at most one"),
        ("window,i,j,end", "window cannot go with"),
        ("time,i,j,date,date", "role date to one"),
        ("-,time,i,j", "has 3 columns"),
    ],
)
def test_wrong_roles_are_explained(read_text, columns, message):
    with pytest.raises(InputError, match=message):
        read_text(lines("{t},{i},{j}"), columns=columns)


def test_options_override_guesses(read_text, triples):
    text = "5 1 4\n2 3 6\n"
    assert triples(read_text(text, columns="i,j,time")) == [(4, "5", "1"), (6, "2", "3")]
    assert triples(read_text(text, columns="Time, i, j", header="yes")) == [(2, "3", "6")]
    with pytest.raises(InputError, match="Line 1"):
        read_text(lines("{t},{i},{j}", "t,i,j\n"), header="no")


@pytest.mark.parametrize("columns", ["time,i,j", "i,j,time"])
@pytest.mark.parametrize("sort_by", ["time", "i", None])
@pytest.mark.parametrize("steps", [5, 50, 60, 400])
def test_small_numbers_are_never_misread(read_text, columns, sort_by, steps):
    random = np.random.default_rng(steps)
    i = random.integers(0, 50, 600)
    values = {
        "time": random.integers(0, steps, 600),
        "i": i,
        "j": (i + random.integers(1, 50, 600)) % 50,
    }
    order = np.argsort(values[sort_by]) if sort_by else np.arange(600)
    text = "".join(
        " ".join(str(values[role][n]) for role in columns.split(",")) + "\n" for n in order
    )
    if (sort_by, columns) == ("i", "i,j,time"):
        with pytest.raises(InputError, match="first column or in the last"):
            read_text(text)
    else:
        assert read_text(text).report.guesses["columns"] == columns


def test_columns_with_no_id_in_common_are_warned_of(read_text):
    text = "".join(f"{20 * n} p{n % 7} room{n % 3}\n" for n in range(60))
    assert "no id in common" in read_text(text).report.warnings[0]


def test_a_mark_at_the_start_of_an_id_is_no_comment(read_text, triples):
    assert triples(read_text("i,j,t\n#1,#2,20\n# a comment\n#2,#3,40\n"))[1] == (40, "#2", "#3")


def test_the_format_of_the_authors_keeps_its_windows(read_text):
    text = "9 4 4\n1 0 1\n1 0 2\n2 0 1\n5 2 3\n"
    contacts = read_text(text)
    for window in ("20s", "1h"):
        graph = contacts.to_graph(window)
        assert (graph.n_windows, graph.edges["window"].to_list()) == (9, [1, 1, 2, 5])
    assert read_text(text, **contacts.report.guesses).given_windows == 9
    assert read_text(text, columns="time,i,j").report.rows == 5


def test_the_format_of_the_authors_must_have_its_edges(read_text):
    text = "9 4 40\n0 0 1\n1 0 2\n2 0 1\n"
    with pytest.raises(InputError, match="announce 40 edges, but 3 follow"):
        read_text(text)
    assert "announce" in read_text(text, columns="window,i,j").report.warnings[0]


@pytest.mark.parametrize("block", [7, 16, 31, 64])
def test_blocks_may_end_anywhere(read_text, triples, monkeypatch, block):
    monkeypatch.setattr(unpacking, "BLOCK_BYTES", block)
    text = lines('{t},é{i},é{j},"a\r\nb"', "A long title, over a block\r\n\r\nt,i,j,note\r\n")
    assert triples(read_text(text)) == [(t, f"é{i}", f"é{j}") for t, i, j in ROWS]
    with pytest.raises(InputError, match="Line 12 "):
        read_text(text + "x,a,b,c\n")
