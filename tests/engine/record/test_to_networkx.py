from itertools import combinations_with_replacement

import networkx as nx
import pytest
from hypothesis import given

import spancores as sc
from graphs import graph_of, temporal_graphs


@given(temporal_graphs(max_windows=5))
def test_the_k_core_in_networkx_is_the_span_core(graph):
    cores = sc.decompose(graph)
    for start, end in combinations_with_replacement(range(graph.n_windows), 2):
        network = graph.to_networkx(start, end)
        for order in (1, 2, 4):
            assert sorted(nx.k_core(network, order)) == cores.members(order, start, end)


def test_nodes_have_the_attributes_that_are_known():
    network = graph_of([(0, 0, 1)], gender=["F", None, "M"]).to_networkx(0, 0)
    assert dict(network.nodes(data=True)) == {"0": {"gender": "F"}, "1": {}}


@pytest.mark.parametrize(
    ("start", "end", "cause"),
    [(-1, 0, "first window"), (1, 0, "last window"), (0, 2, "has the windows 0 to 1")],
)
def test_windows_that_do_not_exist_are_refused(start, end, cause):
    with pytest.raises(sc.InputError, match=cause):
        graph_of([(1, 0, 1)]).to_networkx(start, end)
