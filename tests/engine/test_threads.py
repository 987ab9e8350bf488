import threading

import pytest

from spancores.threads import ahead, share


@pytest.mark.parametrize("threads", [1, 4])
def test_results_come_in_order(threads):
    assert share(lambda n: n * n, range(50), threads) == [n * n for n in range(50)]


def test_a_failure_stops_the_other_threads():
    caller, begun, failed = threading.current_thread(), [], threading.Event()

    def work(part):
        begun.append(part)
        if threading.current_thread() is caller:
            helper_began.wait(10)
            raise KeyboardInterrupt
        helper_began.set()
        failed.wait(10)

    helper_began = threading.Event()
    with pytest.raises(KeyboardInterrupt):
        share(work, range(100), 2)
    failed.set()
    share(lambda part: threading.Event().wait(0.02), range(2), 2)
    assert sorted(begun) == [0, 1]


def test_items_made_ahead_keep_their_order_and_their_error_waits_its_turn():
    def items():
        yield from range(50)
        raise ValueError("the last")

    made = ahead(items())
    assert [next(made) for _ in range(50)] == list(range(50))
    with pytest.raises(ValueError, match="the last"):
        next(made)
