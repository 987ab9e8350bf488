import threading
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import edge_sets, graph_of, temporal_graphs, with_classes
from spancores.nulls import ensemble
from spancores.nulls.models import shuffler
from spancores.nulls.names import MODEL_NAMES
from spancores.record.durations import HOUR
from spancores.seeds import stream

RING = graph_of((w, n, (n + 1 + w // 3) % 10) for w in range(9) for n in range(10))


def bands(values):
    return tuple(np.quantile(values, [0.025, 0.5, 0.975], method="inverted_cdf"))


def min_p(pool, order, span):
    """Westfall and Young's adjusted p-value, from every span-core of every member."""

    def count(order, span):
        return sum(any(k == order and n >= span for k, _, n in cores) for cores in pool)

    least = [min((count(k, n) for k, _, n in cores), default=len(pool)) for cores in pool]
    return sum(value <= count(order, span) for value in least) / len(pool)


@settings(max_examples=25)
@given(
    with_classes(temporal_graphs(7, 7, 6 * HOUR)), st.sampled_from(MODEL_NAMES), st.integers(1, 3)
)
def test_every_summary_equals_brute_force(graph, model, min_span):
    found = sc.run_ensemble(graph, model, 9, seed=3, min_span=min_span)
    draws = [replace(graph, arrays=shuffler(graph, model)(stream(3, r))) for r in range(9)]
    every = [[(k, s, e - s + 1) for k, s, e in oracle.span_cores(draw)] for draw in draws]
    maximal = [
        [(k, s, e - s + 1) for k, s, e in oracle.maximal_span_cores(draw) if e - s + 1 >= min_span]
        for draw in draws
    ]
    assert found.table.rows() == [
        (max((c[0] for c in cores), default=0), max((c[2] for c in cores), default=0), len(cores))
        for cores in maximal
    ]

    ours = set(graph.edges.rows())
    shares = [len(ours & set(draw.edges.rows())) / len(ours) for draw in draws]
    assert found.unchanged == pytest.approx(np.mean(shares))
    assert found.changed == any(edge_sets(draw) != edge_sets(graph) for draw in draws)

    observed = sc.decompose(graph).maximal(1)
    assert found.p_values(observed).to_list() == [
        (1 + sum(any(k >= order and n > end - start for k, _, n in cores) for cores in every)) / 10
        for order, start, end in observed.select("order", "start", "end").rows()
    ]

    pool = [[(k, s, e - s + 1) for k, s, e in oracle.span_cores(graph)], *every]
    assert found.p_values(observed, adjusted=True).to_list() == [
        min_p(pool, order, end - start + 1)
        for order, start, end in observed.select("order", "start", "end").rows()
    ]

    first_day = [Counter(n for _, s, n in cores if s < 4) for cores in maximal]
    assert found.length_bands(range(1, 2)).rows() == [
        (n, *bands([100 * counts[n] / max(counts.total(), 1) for counts in first_day]))
        for n in sorted(set().union(*first_day))
    ]
    assert found.length_bands(range(1, 2), at_least=True).rows() == [
        (
            n,
            *bands(
                [100 * sum(m >= n for m in c.elements()) / max(c.total(), 1) for c in first_day]
            ),
        )
        for n in sorted(set().union(*first_day))
    ]

    for measure, at in (("highest_order", 0), ("longest_span", 2)):
        assert found.extreme_bands(measure).rows() == [
            (
                w,
                *bands(
                    [
                        max((c[at] for c in cores if c[1] == w and c[2] >= min_span), default=0)
                        for cores in every
                    ]
                ),
            )
            for w in graph.arrays.windows
        ]


def test_too_few_reshuffles_make_nothing_significant():
    assert np.isinf(sc.run_ensemble(RING, reshuffles=18).significant_spans(3, 0.05)).all()


def test_the_number_of_threads_changes_nothing(monkeypatch):
    tables = []
    for threads in (1, 5):
        monkeypatch.setattr(ensemble, "core_count", lambda threads=threads: threads)
        tables.append(sc.run_ensemble(RING, reshuffles=30).table)
    assert tables[0].equals(tables[1])
    assert tables[0].n_unique() > 1


def test_a_large_graph_is_not_copied_for_every_core(monkeypatch):
    threads = set()

    def noting(seed, reshuffle):
        threads.add(threading.get_ident())
        return stream(seed, reshuffle)

    monkeypatch.setattr(ensemble, "core_count", lambda: 16)
    monkeypatch.setattr(ensemble, "_EDGES_AT_ONCE", RING.n_edges)
    monkeypatch.setattr(ensemble, "stream", noting)
    sc.run_ensemble(RING, reshuffles=40)
    assert len(threads) <= 2


def test_the_first_reshuffle_is_the_single_one():
    single = sc.decompose(sc.reshuffle(RING, "times", seed=7)).summary(2)
    assert (
        sc.run_ensemble(RING, "times", 3, seed=7).table.row(0, named=True).items() <= single.items()
    )


def test_progress_counts_up_and_can_stop_the_run():
    seen = []

    def progress(done):
        seen.append(done)
        if done == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sc.run_ensemble(RING, reshuffles=10_000, progress=progress)
    assert seen == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("reshuffles", [0, 10_001, 2.5])
def test_the_number_of_reshuffles_is_bounded(reshuffles):
    with pytest.raises(sc.InputError, match="from 1 to 10,000"):
        sc.run_ensemble(RING, reshuffles=reshuffles)


@pytest.mark.parametrize(
    ("name", "minutes", "orders"),
    [
        ("primary-school", {20: 143, 25: 54, 30: 3}, {1: 55, 2: 145}),
        ("high-school", {15: 91, 20: 103, 25: 6}, {1: 195, 2: 5}),
    ],
)
def test_the_schools_agree_with_an_independent_ensemble(real_data, name, minutes, orders):
    """The reference counts come from 200 reshuffles by another program, so both samples vary."""
    table = sc.run_ensemble(sc.load(name).to_graph(), reshuffles=200).table
    for values, reference in ((table["longest_span"] * 5, minutes), (table["max_order"], orders)):
        counts = Counter(values)
        for value in counts.keys() | reference.keys():
            ours, theirs = counts[value], reference.get(value, 0)
            share = (ours + theirs) / 400
            assert abs(ours - theirs) <= 3 * (400 * share * (1 - share)) ** 0.5


@pytest.mark.parametrize(("model", "beyond"), [("degree", 219), ("times", 91), ("sequence", 53)])
def test_adjusting_agrees_with_an_independent_count(real_data, model, beyond):
    graph = sc.load("primary-school").to_graph()
    p = sc.run_ensemble(graph, model).p_values(sc.decompose(graph).maximal(), adjusted=True)
    assert (p <= 0.05).sum() == beyond


@pytest.mark.parametrize(
    ("name", "within", "unchanged", "beyond", "minutes"),
    [
        ("primary-school", 0.69, 0.25, 61, [90, 20, 10]),
        ("high-school", 0.92, 0.22, 41, [60, 35, 10]),
    ],
)
def test_classes_agrees_with_an_independent_ensemble(
    real_data, name, within, unchanged, beyond, minutes
):
    """The reference is another program's sample. High School's count is 38 to 49 by the seed."""
    graph = sc.load(name).to_graph()
    found, first = sc.run_ensemble(graph, "classes", 200), sc.reshuffle(graph, "classes").arrays
    classes = graph.people["class"].to_numpy()
    assert round(np.mean(classes[first.u] == classes[first.v]), 2) == within
    assert round(found.unchanged, 2) == unchanged
    assert np.median(found.longest[:, :3], axis=0) * 5 == pytest.approx(minutes, abs=5)
    p = found.p_values(sc.decompose(graph).maximal(), adjusted=True)
    assert (p <= 0.05).sum() == pytest.approx(beyond, abs=10)
