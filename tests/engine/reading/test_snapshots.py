from dataclasses import replace

import networkx as nx
import polars as pl
import pytest
from hypothesis import given

import spancores as sc
from graphs import temporal_graphs
from spancores.reading.snapshots import from_networkx


@given(temporal_graphs(max_people=12))
def test_a_round_trip_changes_nothing(graph):
    numbers = range(graph.n_people)
    # Polars takes these names for patterns, and NetworkX has an argument named like the last.
    attributes = {name: [str(n % 3) if n else None for n in numbers] for name in ("^a.*$", "*")}
    attributes["node_for_adding"] = ["NA" for _ in numbers]
    people = pl.DataFrame({"id": graph.people["id"], **attributes})
    graph = replace(graph, people=people, n_windows=graph.n_windows + 1)

    again = from_networkx(graph.to_networkx(n, n) for n in range(graph.n_windows)).to_graph()
    assert (again.n_windows, again.edges.rows()) == (graph.n_windows, graph.edges.rows())
    met = {*graph.edges["i"], *graph.edges["j"]}
    assert again.people.columns == people.columns
    assert again.people.rows() == [row for row in people.rows() if row[0] in met]


def test_directions_repeats_and_loops_are_dropped_and_counted():
    contacts = from_networkx([nx.MultiDiGraph([(10, 9), (9, 10), (9, 10), (9, 9)])])
    assert contacts.to_graph().edges.rows() == [(0, "9", "10")]
    assert (contacts.report.self_contacts, contacts.report.repeats) == (1, 2)


def test_an_attribute_keeps_its_first_known_value():
    snapshots = [nx.path_graph(2) for _ in range(3)]
    for snapshot, age in zip(snapshots, [float("nan"), 7, 8], strict=True):
        snapshot.add_node(0, age=age, id="x")
    with pytest.warns(sc.InputWarning, match="change their 'age'"):
        people = from_networkx(snapshots).people
    assert people.row(0, named=True) == {"id": "0", "age": "7", "id attribute": "x"}


@pytest.mark.parametrize(
    ("snapshots", "cause"),
    [
        (nx.path_graph(2), r"not one Graph.*from_networkx\(\[graph\]\)"),
        ([[(0, 1)]], "not list of list"),
        ([], "None of these graphs has an edge"),
        ([nx.empty_graph(2)], "None of these graphs has an edge"),
        ([nx.Graph([(1, "1")])], "both have the id '1'"),
    ],
)
def test_what_is_no_list_of_graphs_with_edges_is_refused(snapshots, cause):
    with pytest.raises(sc.InputError, match=cause):
        from_networkx(snapshots)
