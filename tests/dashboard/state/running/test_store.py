import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from spancores_dashboard.state.running.footprint import Footprint
from spancores_dashboard.state.running.store import Store


def test_the_least_recently_used_results_make_room():
    store = Store(limit=3500)
    for key in "abcad":
        store.get(key, lambda: np.zeros(1000, np.int8))
    assert [store.peek(key) is not None for key in "abcd"] == [True, False, True, True]
    assert store.size == 3000


def test_a_result_above_the_limit_is_kept_alone():
    store = Store(limit=3500)
    store.put("small", np.zeros(10))
    store.put("huge", np.zeros(10_000))
    assert (store.peek("small"), len(store.peek("huge"))) == (None, 10_000)


def test_threads_that_ask_at_once_share_one_computation():
    store, calls, all_asked = Store(), [], threading.Barrier(8)

    def ask(_):
        all_asked.wait()
        return store.get("key", lambda: calls.append(1) or np.sort(np.arange(2_000_000)[::-1]))

    with ThreadPoolExecutor(8) as pool:
        assert len({id(result) for result in pool.map(ask, range(8))}) == 1
    assert calls == [1]


def test_a_failure_is_not_remembered():
    store = Store()
    with pytest.raises(ZeroDivisionError):
        store.get("key", lambda: 1 / 0)
    assert store.get("key", lambda: 2) == 2


def test_what_results_share_is_counted_once_until_the_last_goes():
    store, shared = Store(limit=2_500_000), np.zeros(1_000_000, np.int8)
    store.put("whole", shared)
    store.put("view", shared[:1])
    assert store.size == 1_000_000
    store.put("whole", np.zeros(1_000_000, np.int8))
    assert store.size == 2_000_000
    store.put("third", np.zeros(1_000_000, np.int8))
    assert (store.peek("view"), store.size) == (None, 2_000_000)


def test_a_result_that_grows_after_it_is_stored_is_counted_again(demo):
    store, graph = Store(), replace(demo.graph)
    store.put("graph", graph)
    before = store.size
    assert before > sum(array.nbytes for array in graph.arrays)
    grown = graph.activity.estimated_size()
    store.put("other", np.zeros(0))
    assert store.size >= before + grown


def test_texts_count_by_the_views_that_polars_holds_them_in(demo):
    members = demo.maximal().select("members")
    assert sum(Footprint(members).blocks.values()) > 16 * members["members"].list.len().sum()


@pytest.mark.parametrize(("machine", "limit"), [(2e9, 5e8), (8e9, 2e9), (256e9, 4e9)])
def test_the_limit_follows_the_machine(monkeypatch, machine, limit):
    monkeypatch.setattr("spancores_dashboard.state.running.store.machine_memory", lambda: machine)
    assert Store().limit == limit
