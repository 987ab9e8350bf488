import math
from collections import defaultdict
from itertools import count, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spancores as sc
from graphs import edge_sets, graph_of, temporal_graphs
from spancores.record.durations import DAY, HOUR
from spancores.spreading import outbreaks as module

MASK = 2**64 - 1


def split_mix(key, number):
    bits = (key + (number + 1) * 0x9E3779B97F4A7C15) & MASK
    bits = ((bits ^ bits >> 30) * 0xBF58476D1CE4E5B9) & MASK
    bits = ((bits ^ bits >> 27) * 0x94D049BB133111EB) & MASK
    return bits ^ bits >> 31


def successes(key, draws, probability):
    """Whether each trial succeeds, from the geometric gaps that `draws` give."""
    for draw in draws:
        if probability < 1:
            uniform = ((split_mix(key, draw) >> 11) + 1) / 2**53
            yield from [False] * int(math.log(uniform) / math.log1p(-probability))
        yield True


def naive_outbreak(graph, period, transmission, recovery, seed, run):
    """Visit every edge of every window, with the random numbers that the kernel would use."""
    key = split_mix(int(np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]), run)
    first, start = split_mix(key, 0) % graph.n_people, split_mix(key, 1) % period
    keys = [split_mix(key, 2 + person) for person in range(graph.n_people)]
    transmits = [successes(own, count(1), transmission) for own in keys]
    recovers = [successes(own, [0], recovery) for own in keys]
    edges_in, ever, infectious = edge_sets(graph), {first}, {first}
    for window in count(start):
        pairs = sorted(p for u, v in edges_in.get(window % period, ()) for p in ((u, v), (v, u)))
        new = {v for u, v in pairs if u in infectious and next(transmits[u])} - ever
        infectious = {person for person in infectious if not next(recovers[person])} | new
        ever |= new
        if not infectious:
            break
    return len(ever), str(first), start


@settings(max_examples=60)
@given(
    temporal_graphs(max_people=14, width=6 * HOUR),
    st.sampled_from([0.01, 0.1, 0.5, 1]),
    st.sampled_from([6, 12, 48, 240]),
    st.integers(0, 2**70),
)
def test_each_outbreak_is_that_of_a_loop_over_every_edge(graph, transmission, hours, seed):
    found = sc.outbreaks(graph, transmission, f"{hours}h", runs=12, seed=seed)
    period = -(-graph.n_windows // 4) * 4
    expected = [naive_outbreak(graph, period, transmission, 6 / hours, seed, r) for r in range(12)]
    assert found.select("size", "first_case", "window").rows() == expected


def exact_sizes(n, windows, transmission, recovery):
    """The probability of each size, by following every state of everyone until none is ill."""
    states = {
        (start, "S" * person + "I" + "S" * (n - 1 - person)): 1 / n / len(windows)
        for person in range(n)
        for start in range(len(windows))
    }
    sizes = np.zeros(n + 1)
    while sum(states.values()) > 1e-7:
        after = defaultdict(float)
        for (window, state), chance in states.items():
            fates = []
            for person, now in enumerate(state):
                ill = sum(state[sum(e) - person] == "I" for e in windows[window] if person in e)
                escape = (1 - transmission) ** ill
                options = {
                    "S": {"S": escape, "I": 1 - escape},
                    "I": {"I": 1 - recovery, "R": recovery},
                }
                fates.append([fate for fate in options.get(now, {"R": 1}).items() if fate[1]])
            for fate in product(*fates):
                letters, chances = zip(*fate, strict=True)
                if "I" in letters:
                    after[(window + 1) % len(windows), "".join(letters)] += chance * math.prod(
                        chances
                    )
                else:
                    sizes[letters.count("R")] += chance * math.prod(chances)
        states = after
    return sizes


@pytest.mark.parametrize(
    ("windows", "transmission", "hours", "skip_empty"),
    [
        ([[(0, 1)], [(1, 2)], [(2, 3)], []], 1, 6, False),
        ([[(0, 1)], [(1, 2)], [(2, 3)], []], 0.6, 18, False),
        ([[(0, 1), (0, 2), (1, 2)], [], [(2, 3), (0, 1)], []], 0.3, 12, False),
        ([[(0, 1), (0, 2), (1, 2)], [], [(2, 3), (0, 1)], []], 0.3, 12, True),
    ],
)
def test_sizes_are_distributed_as_exact_enumeration_says(windows, transmission, hours, skip_empty):
    graph = graph_of([(w, *edge) for w, edges in enumerate(windows) for edge in edges], 6 * HOUR)
    exact = exact_sizes(4, [w for w in windows if w or not skip_empty], transmission, 6 / hours)
    found = sc.outbreaks(graph, transmission, f"{hours}h", 100_000, skip_empty=skip_empty)
    shares = np.bincount(found["size"], minlength=5) / 100_000
    assert (np.abs(shares - exact) <= 4 * np.sqrt(exact * (1 - exact) / 100_000)).all()
    assert set(found["window"]) == ({0, 2} if skip_empty else {0, 1, 2, 3})


def test_a_run_depends_neither_on_the_cores_nor_on_the_batches_nor_on_the_other_runs(
    demo, monkeypatch
):
    usual = sc.outbreaks(demo.graph, runs=200, seed=3)
    for cores, people in ((1, 10**9), (7, 1)):
        monkeypatch.setattr(module, "core_count", lambda cores=cores: cores)
        monkeypatch.setattr(module, "_PEOPLE_PER_BATCH", people)
        assert sc.outbreaks(demo.graph, runs=150, seed=3).equals(usual.head(150))
    assert not sc.outbreaks(demo.graph, runs=200, seed=4).equals(usual)


def test_large_is_above_a_tenth_of_the_people():
    graph = graph_of([(0, 0, 1), (0, 2, 3), (0, 3, 4), (0, 18, 19)], DAY)
    found = sc.outbreaks(graph, 1, "1d", runs=200)
    assert set(found.select("size", "large").rows()) == {(1, False), (2, False), (3, True)}


def test_an_outbreak_that_infects_nobody_else_is_not_large_among_few_people():
    pair = graph_of([(0, 0, 1)], DAY)
    assert sc.outbreaks(pair, 0, "1d", runs=20)["size", "large"].unique().rows() == [(1, False)]
    assert sc.outbreaks(pair, 1, "1d", runs=20)["size", "large"].unique().rows() == [(2, True)]


def test_the_extremes_end_and_do_not_overflow():
    """A year of milliseconds infectious would be billions of draws, or a gap beyond any integer."""
    graph = graph_of([(window, 0, 1) for window in range(1000)] + [(0, 2, 3)], 1000)
    for transmission, size in ((1, 2), (1e-300, 1), (0, 1)):
        found = sc.outbreaks(graph, transmission, "365d", runs=50, skip_empty=True)
        assert set(found["size"]) == {size}
    assert set(sc.outbreaks(graph.keeping(np.zeros(1001, bool)), 1, skip_empty=True)["size"]) == {1}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"transmission": 1.5}, "probability must be a number from 0 to 1"),
        ({"transmission": math.nan}, "probability must be"),
        ({"transmission": None}, "probability must be"),
        ({"runs": 0}, "runs must be a whole number from 1 to 100,000"),
        ({"runs": 100_001}, "runs must be"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_bad_arguments_are_named(demo, arguments, cause):
    with pytest.raises(sc.InputError, match=cause):
        sc.outbreaks(demo.graph, **arguments)


def test_a_decomposition_is_not_a_graph(demo):
    with pytest.raises(sc.InputError, match="got a Decomposition: use cores"):
        sc.outbreaks(demo)
