import io
from dataclasses import replace

import networkx as nx
import polars as pl
import pytest

import spancores as sc
from graphs import graph_of
from spancores.record.clock import Clock
from spancores_dashboard.export.downloads import download
from spancores_dashboard.export.gexf import dynamic_gexf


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


def test_runs_become_spells_and_any_text_stays_text():
    graph = graph_of([(0, 0, 1), (1, 0, 1), (3, 0, 1), (4, 0, 2)], team=["<&>", None, "é\x01", "z"])
    graph = replace(graph, people=graph.people.with_columns(id=pl.Series(['"a"', "b'", "c", "d"])))
    read = nx.read_gexf(io.BytesIO(dynamic_gexf(graph, "<&>")))
    assert dict(read.nodes("team")) == {'"a"': "<&>", "b'": None, "c": r"é\x01"}
    assert [(edge["spells"], edge["weight"]) for *_, edge in read.edges(data=True)] == [
        ([(0, 600), (900, 1200)], 15),
        ([(1200, 1500)], 5),
    ]


def test_dates_carry_their_offset():
    graph = graph_of([(0, 0, 1)])
    dated = replace(graph, timeline=replace(graph.timeline, clock=Clock("dated", "Europe/Paris")))
    spell = b'<spell start="1970-01-01T01:00:00+01:00" end="1970-01-01T01:05:00+01:00"/>'
    assert spell in dynamic_gexf(dated, "")


def test_an_empty_download_is_refused(workspace):
    with pytest.raises(sc.InputError, match="no lasting contact in sight"):
        download("lasting-edges.gexf", workspace.scene({"min_order": "99"}), {})
