import gzip

import networkx as nx
import pytest

import spancores as sc
from packing import tarred
from spancores import InputError, limits
from spancores.reading.columns.roles import ROLES

EDGE = '<edge source="a" target="b" start="0" end="20"/>'


def gexf(edges=EDGE, nodes="", graph="", attributes=""):
    return (
        f'<gexf xmlns="http://gexf.net/1.3"><graph mode="dynamic" {graph}>\n'
        f'<attributes class="node">{attributes}</attributes><nodes>{nodes}</nodes>\n'
        f"<edges>{edges}</edges></graph></gexf>"
    )


def node(id, **values):
    tags = "".join(f'<attvalue for="{key}" value="{value}"/>' for key, value in values.items())
    return f'<node id="{id}"><attvalues>{tags}</attvalues></node>'


def test_spells_are_contacts_and_nodes_are_people(inputs):
    contacts = sc.read_contacts(inputs / "dynamic.gexf")
    graph = contacts.to_graph("5m")
    assert (graph.n_people, graph.n_windows, graph.n_edges) == (4, 4, 7)
    assert contacts.people.to_dict(as_series=False) == {"id": list("1234"), "class": list("AAAB")}
    again = sc.read_contacts(inputs / "dynamic.gexf", **contacts.report.guesses)
    assert again.rows.equals(contacts.rows)
    assert again.people.equals(contacts.people)


@pytest.mark.parametrize(
    ("edge", "times"),
    [
        ('startopen="20" endopen="4.0E1">', [(20, 40)]),
        ('start="0" end="99"><spells><spell start="20" end="40"/></spells>', [(20, 40)]),
        ('><slices><slice start="20" end="40"/></slices>', [(20, 40)]),
        ('intervals="&lt;[20.0, 40.0]; (60,80)&gt;">', [(20, 40), (60, 80)]),
        ('><spells><spell timestamp="20"/><spell timestamp="60"/></spells>', [(20,), (60,)]),
        ('timestamps="&lt;[20.0, 60.0]&gt;">', [(20,), (60,)]),
    ],
)
def test_each_way_to_give_times(read_text, triples, edge, times):
    contacts = read_text(gexf(f'<edge source="a" target="b" {edge}</edge>'))
    assert triples(contacts) == [(start, "a", "b", *end) for start, *end in times]


def test_an_edge_with_no_start_is_there_from_the_first(read_text, triples):
    edges = '<edge source="a" target="b" start="100" end="200"/><edge source="a" target="c" '
    contacts = read_text(gexf(edges + 'start="-Infinity" end="60"/>'))
    assert triples(contacts) == [(100, "a", "b", 200), (60, "a", "c", 60)]
    assert "1 tie with no start" in contacts.report.warnings[0]


def test_slices_in_an_archive_are_one_record(read_text, triples):
    def day(n, other):
        edge, nodes = f'<edge source="a" target="{other}"/>', node(other, team=other.upper())
        return gexf(edge, nodes, f'timestamp="{n}"').encode()

    contacts = read_text(tarred(one=day(20, "b"), two=day(40, "c")))
    assert triples(contacts) == [(20, "a", "b"), (40, "a", "c")]
    assert contacts.people["team"].to_list() == [None, "B", "C"]


def test_dates_in_a_zone(read_text):
    edge = '<edge source="a" target="b" start="2024-03-18T08:00:00" end="2024-03-18T08:00:20"/>'
    contacts = read_text(gexf(edge, graph='timeformat="dateTime" timezone="Europe/Paris"'))
    assert (contacts.clock.zone, contacts.rows["time"][0]) == (
        "Europe/Paris",
        1_710_745_200 * 10**6,
    )


def test_titles_defaults_labels_and_values_that_change(read_text):
    attributes = '<attribute id="k" title="Team, 2024"><default>red</default></attribute>'
    changing = '<attvalue for="k" value="blue" end="9"/><attvalue for="k" value="pink" start="9"/>'
    nodes = f'<node id="a" label="Ann"/><node id="b"><attvalues>{changing}</attvalues></node>'
    contacts = read_text(gexf(nodes=nodes, attributes=attributes))
    assert contacts.people.columns == ["id", "Team 2024", "label"]
    assert contacts.people.rows() == [("a", "red", "Ann"), ("b", "blue", None)]
    assert "changes over time" in contacts.report.warnings[0]


def test_an_attribute_may_be_named_like_a_role(read_text):
    people = read_text(gexf(nodes=node("a", **dict.fromkeys([*ROLES, "ID"], "x")))).people
    assert [name.removeprefix("node ") for name in people.columns[1:]] == [*ROLES, "ID"]
    assert {"node time", "node switch", "node ID", "year", "place"} <= set(people.columns)


def test_a_static_network_lists_people_but_no_contacts(read_text):
    static = nx.Graph([("a", "b")])
    nx.set_node_attributes(static, {"a": "1A", "b": "1B"}, "class")
    text = "\n".join(nx.generate_gexf(static))
    assert read_text("20 a b\n", text).people.rows() == [("a", "1A"), ("b", "1B")]
    with pytest.raises(InputError, match="have no times"):
        read_text(text)


@pytest.mark.parametrize(
    ("encoding", "declared"), [("utf-8-sig", "UTF-8"), ("utf-16", "UTF-8"), ("cp850", "cp850")]
)
def test_encodings(read_text, encoding, declared):
    opening = f'<?xml version="1.0" encoding="{declared}"?><!-- a > b -->'
    text = opening + gexf(EDGE.replace('"a"', '"Zoé &amp; co"'))
    assert read_text(text.encode(encoding)).people["id"].to_list() == ["b", "Zoé & co"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<!DOCTYPE gexf [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>' + gexf("&b;"), "DOCTYPE"),
        (gexf("&b;"), "Line 3 .*undefined entity"),
        (gexf()[:-9], "Line 3 .* damaged"),
        (gexf("<a>" * 200), "nest over 100 deep"),
        (gzip.compress(gexf(f'<edge id="{"x" * 22_000_000}"/>').encode(), 1), "tag of over 16 MB"),
        ('<?xml version="1.0" encoding="none"?>' + gexf(), "no encoding 'none'"),
        (gexf(""), "no contacts"),
        (gexf(EDGE + '\n<edge source="a" start="0" end="20"/>'), "Line 4 .* lacks one of its two"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_damage_is_explained(read_text, content, message):
    with pytest.raises(InputError, match=message):
        read_text(content)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("ROWS", gexf(EDGE * 1000)),
        ("ROWS", gexf(nodes="".join(map(node, range(1000))))),
        ("UNPACKED_BYTES", gexf(EDGE * 100)),
    ],
    ids=["spells", "nodes", "bytes"],
)
def test_limits(read_text, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 999)
    with pytest.raises(InputError, match="limit of 999"):
        read_text(gzip.compress(content.encode()))
