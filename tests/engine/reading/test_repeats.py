import numpy as np
import pytest

from spancores.reading.rows.repeats import repeats_in_order


@pytest.mark.parametrize(("times", "people"), [(1, 2), (1, 60), (40, 9), (3000, 3)])
def test_the_kernel_agrees_with_a_set(times, people):
    random = np.random.default_rng(0)
    time = np.sort(random.integers(0, times, 2000))
    i, j = random.integers(0, people, (2, 2000), dtype=np.int32)
    distinct = {(t, frozenset(pair)) for t, *pair in zip(time, i, j, strict=True)}
    assert repeats_in_order(time, i, j) == 2000 - len(distinct)


def test_a_large_record_has_the_repeats_of_a_small_one(read_text, monkeypatch):
    monkeypatch.setattr("spancores.reading.rows.checks._WORTH_A_KERNEL", 0)
    assert read_text("20 a b\n20 b a\n20 a c\n40 a b\n").report.repeats == 1
