import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from spancores_dashboard.state.store import Store, footprint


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


def test_a_footprint_counts_the_arrays_within(demo):
    arrays = [*demo.rows, *demo.graph.arrays]
    assert sum(array.nbytes for array in arrays) < footprint(demo)
    assert footprint(np.zeros(1000)[:1]) == 8000
