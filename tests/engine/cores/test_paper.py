import signal
import subprocess
import sys
import threading
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

import oracle
import spancores as sc
from graphs import graph_of, temporal_graphs
from spancores.cores import paper
from spancores.cores.names import MAXIMAL_ONLY, METHODS
from spancores.cores.paper import run_method
from spancores.threads import interruptible

PAPER_METHODS = METHODS[1:]


@pytest.mark.parametrize("method", MAXIMAL_ONLY)
@given(graph=temporal_graphs())
def test_a_method_for_maximal_span_cores_records_those_and_no_others(method, graph):
    rows = run_method(method, graph.arrays, graph.n_people).rows
    starts = np.repeat(graph.arrays.windows, np.diff(rows.offsets))
    recorded = zip(rows.order, starts, rows.last_end, rows.person, strict=True)
    expected = oracle.maximal_span_cores(graph)
    assert sorted(recorded) == sorted((*core, p) for core in expected for p in expected[core])


@pytest.mark.parametrize(
    ("method", "peeled"),
    [
        ("naive", 5 + 5 + 5),  # everyone, on the intervals 0..0, 1..1 and 0..1
        ("bottom-up", 5 + 5 + 2),  # on 0..1, only the two who are in both windows
        ("filter", 5 + 5 + 2),
        ("top-down", 2 + 3 + 0),  # the pair on 0..1, the triangle on 0..0, and nobody on 1..1
    ],
)
def test_vertices_peeled_follow_each_method_s_pruning(method, peeled):
    graph = graph_of([(0, 0, 1), (0, 0, 2), (0, 1, 2), (1, 0, 1), (1, 3, 4)])
    assert sc.decompose(graph, method).vertices_peeled == peeled


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_work_that_would_take_too_long_is_refused(method):
    graph = graph_of((w, i, j) for w in range(90_000) for i, j in combinations(range(3), 2))
    with pytest.raises(sc.InputError, match=r"4,050,045,000 intervals.*choose the method sweep"):
        sc.decompose(graph, method)


@pytest.fixture
def ctrl_c_is_heard():
    """A process that a shell started in the background would otherwise ignore it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c_is_heard")
@pytest.mark.parametrize("method", PAPER_METHODS)
def test_ctrl_c_cancels_a_method(method, monkeypatch):
    stopped, peeled = threading.Event(), []

    def interrupted_at_once(work, stop):
        def late():
            signal.raise_signal(signal.SIGINT)
            stopped.wait(10)
            peeled.append(work())

        return interruptible(late, lambda: (stop(), stopped.set()))

    monkeypatch.setattr(paper, "interruptible", interrupted_at_once)
    with pytest.raises(KeyboardInterrupt):
        sc.decompose(graph_of([(0, 0, 1), (1, 0, 1)]), method)
    for thread in threading.enumerate():
        if thread.name.startswith("spancores-interruptible"):
            thread.join()
    assert peeled == [0]


def test_the_paper_s_methods_load_only_on_request():
    script = (
        "import sys, spancores.cores.names; print('numpy' in sys.modules);"
        "import spancores.cores.decomposition; print('spancores.cores.intervals' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).split() == [b"False", b"False"]
