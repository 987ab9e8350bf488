from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import oracle
import spancores as sc
from graphs import edge_sets, graph_of, temporal_graphs
from spancores.cleaning.anomalies import clean, threshold_curve
from spancores.cleaning.names import RULES
from spancores.cleaning.suggestion import suggest_threshold
from spancores.datasets.catalogue import catalogue
from spancores.record.durations import SECOND
from spancores.record.opening_hours import parse_opening_hours

# The drawn graphs have 5-minute windows from midnight, so windows 2 to 4 are open.
HOURS, OPEN = parse_opening_hours("00:10-00:25"), range(2, 5)

graphs = temporal_graphs(max_people=8, max_windows=14)
ratios = st.sampled_from(["1", "1.2", "1.5", "3"])
rules = st.sampled_from(list(RULES))


def naive_clean(graph, minutes, ratio, rule):
    """The intervals, the anomalous `(window, person)`s, and the edges left after each step."""
    cores = oracle.span_cores(graph)
    intervals = sorted(
        (start, end, order, len(cores[1, start, end]))
        for order, start, end in (cores if rule == "all" else oracle.maximal_span_cores(graph))
        if (end - start + 1) * 5 > minutes and (order + 1, start, end) not in cores
    )
    anomalous = {
        (window, person)
        for start, end, _, _ in intervals
        for window in range(start, end + 1)
        for person in cores[1, start, end]
    }
    recorded = edge_sets(graph)
    after_person = {
        window: {edge for edge in edges if not any((window, end) in anomalous for end in edge)}
        for window, edges in recorded.items()
    }
    after_window = {
        window: set() if len(recorded[window]) > Fraction(ratio) * len(edges) else edges
        for window, edges in after_person.items()
    }
    if rule == "all":
        intervals = [each for each in intervals if is_longest_for_somebody(cores, *each[:2])]
    return intervals, anomalous, after_person, after_window


def is_longest_for_somebody(cores, start, end):
    longer = [cores.get((1, *ends), set()) for ends in ((start - 1, end), (start, end + 1))]
    return bool(cores[1, start, end].difference(*longer))


def naive_scores(graph, left):
    recorded = edge_sets(graph)
    removed = [window for window in recorded for _ in recorded[window] - left[window]]
    found = sum(window not in OPEN for window in removed)
    closed = sum(len(edges) for window, edges in recorded.items() if window not in OPEN)
    precision = found / len(removed) if removed else None
    return len(removed), len(removed) - found, precision, found / closed if closed else None


def runs(*spans):
    """A graph in which a pair of its own lasts each of `spans` windows, one after another."""
    edges, start = [], 0
    for n, span in enumerate(spans):
        edges += [(start + step, 2 * n, 2 * n + 1) for step in range(span)]
        start += span
    return edges


@given(graphs, st.integers(1, 40), ratios, rules)
def test_cleaning_equals_brute_force(graph, minutes, ratio, rule):
    intervals, anomalous, after_person, after_window = naive_clean(graph, minutes, ratio, rule)
    cleaning = clean(sc.decompose(graph), f"{minutes}m", float(ratio), rule)

    assert edge_sets(cleaning.graph) == {w: edges for w, edges in after_window.items() if edges}
    assert cleaning.intervals.rows() == intervals
    left = [end - start + 1 for _, start, end in oracle.span_cores(cleaning.graph)]
    assert cleaning.longest_span == max(left, default=0)
    assert rule == "maximal" or cleaning.longest_span * 5 <= minutes
    flagged = dict(cleaning.people.select("id", "windows").rows())
    assert flagged == Counter(str(person) for _, person in anomalous)
    intervals = cleaning.intervals.select("start", "end").rows()
    for person, _, start, end in cleaning.people.rows():
        theirs = [(s, e) for s, e in intervals if person in sc.decompose(graph).members(1, s, e)]
        assert (start, end) == max(theirs, key=lambda interval: interval[1] - interval[0])
    assert cleaning.people["windows"].is_sorted(descending=True)
    assert cleaning.windows.rows() == [
        (window, len(edges), len(after_person[window]), len(after_window[window]))
        for window, edges in edge_sets(graph).items()
    ]
    assert cleaning.scores(HOURS).rows() == [
        pytest.approx(("person", *naive_scores(graph, after_person))),
        pytest.approx(("window", *naive_scores(graph, after_window))),
    ]


@given(graphs, ratios, rules)
def test_the_curve_equals_cleaning_at_each_threshold(graph, ratio, rule):
    cores = sc.decompose(graph)
    expected = [
        (windows, step, precision, recall)
        for windows in range(1, cores.summary(1)["longest_span"] + 1)
        for step, _, _, precision, recall in clean(cores, f"{5 * windows}m", float(ratio), rule)
        .scores(HOURS)
        .rows()
    ]
    curve = threshold_curve(cores, HOURS, float(ratio), rule)
    assert curve.sort("longer_than", "step").rows() == expected


@pytest.mark.parametrize(
    ("name", "options", "removed"),
    [
        ("primary-school", {}, 1399),
        ("primary-school", {"rule": "all"}, 1657),
        ("high-school", {}, 2306),
    ],
)
def test_the_papers_thresholds_on_the_real_schools(real_data, name, options, removed):
    summary = clean(sc.decompose(sc.load(name).to_graph("5m")), **options).summary()
    assert (summary["removed_by_person"], summary["removed_by_window"]) == (removed, 0)


def test_only_the_rule_all_finds_a_pile_inside_the_interval_of_a_longer_one():
    piles = [(window, 0, 1) for window in range(9)] + [(window, 2, 3) for window in range(2, 7)]
    cores = sc.decompose(graph_of(piles))
    assert clean(cores, "15m", ratio=3).longest_span == 5
    assert clean(cores, "15m", ratio=3, rule="all").graph.n_edges == 0
    with pytest.raises(sc.InputError, match="no rule 'every': choose from maximal, all"):
        clean(cores, rule="every")


def test_the_summary_scores_both_steps_together():
    stuck = [(window, 0, 1) for window in range(6)]
    cores = sc.decompose(graph_of([*stuck, (0, 2, 3), (7, 2, 3)]))
    assert clean(cores, "25m").summary(open="00:10-00:25") == {
        "edges": 8,
        "removed_by_person": 6,
        "removed_by_window": 1,
        "precision": pytest.approx(4 / 7),
        "recall": pytest.approx(4 / 5),
    }
    undefined = clean(cores, "30m").summary(open="00:00-24:00")
    assert (undefined["precision"], undefined["recall"]) == (None, None)


@pytest.mark.parametrize(("ratio", "left"), [(1.15, 20), (1.149, 0), (float("inf"), 20)])
def test_a_window_exactly_at_the_ratio_is_kept(ratio, left):
    stuck = [(window, *pair) for window in (0, 1) for pair in combinations(range(3), 2)]
    graph = graph_of(stuck + [(0, 3, other) for other in range(4, 24)])
    assert clean(sc.decompose(graph), "5m", ratio).graph.n_edges == left


@pytest.mark.parametrize("ratio", [0.99, 0, -1, float("nan")])
def test_a_ratio_below_one_is_refused(ratio):
    with pytest.raises(sc.InputError, match="ratio must be at least 1"):
        clean(sc.decompose(graph_of(runs(2))), ratio=ratio)


def test_a_graph_that_cleaning_emptied_can_be_cleaned_again():
    cores = sc.decompose(clean(sc.decompose(graph_of(runs(3))), "5m").graph)
    for rule in RULES:
        assert set(clean(cores, rule=rule).summary().values()) == {0}
        assert threshold_curve(cores, HOURS, rule=rule)["recall"].to_list() == [None, None]
    assert suggest_threshold(cores).longer_than == 1


@pytest.mark.parametrize("rule", RULES)
def test_many_overlapping_spans_of_83_hours_at_20_seconds(rule):
    span, pairs = 83 * 180, 40
    edges = [(n + step, 2 * n, 2 * n + 1) for n in range(pairs) for step in range(span)]
    cleaning = clean(sc.decompose(graph_of(edges, 20 * SECOND)), rule=rule)
    assert cleaning.intervals.rows() == [(n, n + span - 1, 1, 2) for n in range(pairs)]
    assert cleaning.people["windows"].to_list() == [span] * 2 * pairs
    assert cleaning.graph.n_edges == 0


@pytest.mark.parametrize(
    ("spans", "threshold", "says"),
    [
        # The quartiles are 2 and 8, so the fence is 8 * 4 ** 1.5 = 64. A night is 144 windows.
        ((1, 2, 4, 8, 145), 64, "Spans over 5 h 20 min are far beyond"),
        ((1, 2, 4, 8, 144), 144, "Nothing looks stuck: the longest span is 12 h"),
        ((100, 120, 150, 180, 200), 200, "Nothing stands out"),
    ],
)
def test_the_suggestion_is_the_fence_if_an_outlier_outlasts_a_night(spans, threshold, says):
    suggestion = suggest_threshold(sc.decompose(graph_of(runs(*spans))))
    assert suggestion.longer_than == threshold
    assert says in suggestion.reason


def test_the_suggestion_finds_one_pair_that_is_stuck_throughout():
    windows = [window for window in range(20) if window % 4]
    triangles = [(window, *pair) for window in windows for pair in combinations(range(3), 2)]
    graph = graph_of(triangles + [(window, 3, 4) for window in range(200)])
    assert suggest_threshold(sc.decompose(graph)).longer_than == 3


def test_nothing_looks_stuck_in_primary_school(primary_school):
    assert suggest_threshold(sc.decompose(primary_school)).longer_than == 27


@pytest.mark.slow
def test_the_simulated_piles_give_the_documented_scores():
    entry = catalogue()["demo-stuck-badges"]
    graph = entry.read().to_graph("5m")
    cores = sc.decompose(graph)
    assert (graph.n_people, graph.days.height) == (774, 11)
    assert graph.people["class"].n_unique() == 30 + 1
    assert cores.summary()["longest_span"] > 63 * 12

    # Above anything that worn badges give, and below a night.
    assert 30 < suggest_threshold(cores).longer_than < 144
    for rule, documented in {"maximal": (0.95, 0.79), "all": (0.92, 1.00)}.items():
        scores = clean(cores, rule=rule).scores(parse_opening_hours(entry.opening_hours))
        found = scores.select("precision", "recall").row(-1)
        assert found == pytest.approx(documented, abs=0.005), "update docs/cleaning.md"
