import io
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import networkx as nx
import polars as pl
import pytest

import spancores as sc
from graphs import graph_of
from spancores.record.durations import parse_duration
from spancores_dashboard.export.downloads import download
from spancores_dashboard.export.gexf import dynamic_gexf

# Midnight on the day before the clocks there went forward.
PARIS = int(datetime.fromisoformat("2024-03-30T00:00+01:00").timestamp())


def timed_pairs(graph, edges):
    times = graph.timeline.times(edges["window"].to_numpy())
    return {
        (time, frozenset(pair)) for time, *pair in zip(times, edges["i"], edges["j"], strict=True)
    }


def test_the_download_reads_back_as_the_lasting_edges_in_sight(workspace, demo, tmp_path):
    scene = workspace.scene({"zoom": "40-60", "min_order": "2"})
    saved = download("lasting-edges.gexf", scene, {})
    (tmp_path / saved.name).write_bytes(saved.content)
    back = sc.read_contacts(tmp_path / saved.name).to_graph("5m")
    expected = sc.lasting_edges(demo, 2, 2).filter(pl.col("window").is_between(40, 60))
    assert timed_pairs(back, back.edges) == timed_pairs(demo.graph, expected)
    assert set(back.people.rows()) <= set(demo.graph.people.rows())
    assert b"Simulated data" in saved.content


def test_an_edge_has_its_measured_time_beside_its_weight_if_that_is_known(workspace_of):
    def edge(text):
        saved = download("lasting-edges.gexf", workspace_of(text).scene({}), {})
        return nx.read_gexf(io.BytesIO(saved.content)).edges["a", "b"]

    timed = edge("time,end,i,j\n0,30,a,b\n300,360,a,b\n1200,1400,a,b\n")
    assert (timed["weight"], timed["measured_minutes"]) == (10, 1.5)
    assert "measured_minutes" not in edge("window,i,j\n0,a,b\n1,a,b\n")


def test_runs_become_spells_and_any_text_stays_text():
    graph = graph_of([(0, 0, 1), (1, 0, 1), (3, 0, 1), (4, 0, 2)], team=["<&>", None, "é\x01", "z"])
    graph = replace(graph, people=graph.people.with_columns(id=pl.Series(['"a"', "b'", "c", "d"])))
    read = nx.read_gexf(io.BytesIO(dynamic_gexf(graph, "<&>")))
    assert dict(read.nodes("team")) == {'"a"': "<&>", "b'": None, "c": r"é\x01"}
    assert [(edge["spells"], edge["weight"]) for *_, edge in read.edges(data=True)] == [
        ([(0, 599.999), (900, 1199.999)], 15),
        ([(1200, 1499.999)], 5),
    ]


def test_attributes_have_numbers_as_ids_so_that_gephi_lite_shows_their_titles():
    saved = dynamic_gexf(graph_of([(0, 0, 1)], team=["a", "b"]), "")
    assert b'<attribute id="0" title="team"' in saved
    assert b'<attvalue for="0" value="a"/>' in saved


@pytest.mark.parametrize("window", ["1ms", "1s", "5m", "1d"])
@pytest.mark.parametrize("first", [0, 40_000, PARIS], ids=["seconds", "like Excel's days", "dates"])
def test_a_spell_with_its_end_holds_only_its_own_windows_and_reads_back(first, window, tmp_path):
    dated = first == PARIS
    steps = [0, 1, 3] if window != "1d" else [0.5, 1.5, 3.5]
    micros = [first * 10**6 + int(step * parse_duration(window)) for step in steps]
    options = {"zone": "Europe/Paris"} if dated else {}
    times = pl.Series(micros).cast(pl.Datetime("us", "UTC") if dated else pl.Duration("us"))
    contacts = sc.read_contacts(pl.DataFrame({"time": times, "i": "a", "j": "b"}), **options)
    graph = contacts.to_graph(window)

    def moment(time):
        return round((datetime.fromisoformat(time).timestamp() if dated else time) * 10**6)

    edge = nx.read_gexf(io.BytesIO(dynamic_gexf(graph, ""))).edges["a", "b"]
    spells = [(moment(start), moment(end)) for start, end in edge["spells"]]
    alive = [n for n in range(6) if any(a <= graph.timeline.time(n) <= b for a, b in spells)]
    assert alive == [0, 1, 3]
    if dated and window == "1d":
        assert edge["weight"] == (24 + 23 + 24) * 60
        assert edge["spells"][0] == ("2024-03-30T00:00:00+01:00", "2024-03-31T23:59:59.999+02:00")

    if window == "1ms" and not dated:
        options["unit"] = "s"  # Fractions alone could be a spreadsheet's days.
    (tmp_path / "saved.gexf").write_bytes(dynamic_gexf(graph, ""))
    back = sc.read_contacts(tmp_path / "saved.gexf", **options).to_graph(window)
    assert timed_pairs(back, back.edges) == timed_pairs(graph, graph.edges)


def test_a_file_that_the_first_release_saved_reads_back_to_the_same_edges(demo):
    """It holds the simulated school's lasting edges at `zoom=40-50&min_order=3`."""
    back = sc.read_contacts(
        Path(__file__).parents[2] / "saved" / "lasting-edges-0.1.0.gexf"
    ).to_graph("5m")
    expected = sc.lasting_edges(demo, 2, 3).filter(pl.col("window").is_between(40, 50))
    assert timed_pairs(back, back.edges) == timed_pairs(demo.graph, expected)
    assert set(back.people.rows()) <= set(demo.graph.people.rows())


def test_an_empty_download_is_refused(workspace):
    with pytest.raises(sc.InputError, match="no lasting contact in sight"):
        download("lasting-edges.gexf", workspace.scene({"min_order": "99"}), {})
