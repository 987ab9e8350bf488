import threading
from concurrent.futures import ThreadPoolExecutor

from spancores.lazy import cached_property


class Waiting:
    def __init__(self, barrier):
        self.barrier = barrier

    @cached_property
    def value(self):
        return [self.barrier.wait(timeout=20)]


def test_two_instances_compute_at_the_same_time_and_keep_their_values():
    barrier = threading.Barrier(2)
    both = [Waiting(barrier), Waiting(barrier)]
    with ThreadPoolExecutor(2) as pool:
        values = list(pool.map(lambda each: each.value, both))
    assert sorted(values) == [[0], [1]]
    assert all(each.value is value for each, value in zip(both, values, strict=True))
