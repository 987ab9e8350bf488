from hypothesis import given

import oracle
import spancores as sc
from graphs import graph_of, temporal_graphs


def listed(frame):
    rows = frame.select("order", "start", "end", "members").iter_rows()
    return {(k, start, end): frozenset(map(int, members)) for k, start, end, members in rows}


@given(temporal_graphs())
def test_span_cores_equal_the_oracle(graph):
    cores = sc.decompose(graph)
    assert listed(cores.maximal(1)) == oracle.maximal_span_cores(graph)
    assert listed(next(cores.batches(1))) == oracle.span_cores(graph)


def test_a_graph_without_edges_has_no_span_cores():
    cores = sc.decompose(graph_of([]))
    assert cores.maximal().is_empty()
    assert set(cores.summary().values()) == {0}
