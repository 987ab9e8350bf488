"""The published records, against figures found by brute force from the definitions."""

from functools import cache
from hashlib import sha256

import pytest

import spancores as sc
from spancores.cores.names import METHODS

# Data set, window in seconds, minimum span; edges, span-cores, maximal ones, highest order and
# longest span.
SUMMARIES = [
    ("primary-school", 300, 1, 55043, 4703, 409, 7, 27),
    ("primary-school", 300, 2, 55043, 3783, 234, 5, 27),
    ("primary-school", 20, 1, 125773, 43684, 2628, 4, 59),
    ("primary-school", 20, 2, 125773, 37648, 1394, 4, 59),
    ("primary-school", 900, 1, 39772, 1923, 177, 11, 30),
    ("primary-school", 900, 2, 39772, 1394, 107, 7, 30),
    ("high-school", 300, 1, 47589, 12320, 450, 6, 50),
    ("high-school", 300, 2, 47589, 11037, 277, 5, 50),
    ("high-school", 60, 1, 103051, 131530, 1280, 4, 147),
    ("high-school", 60, 2, 103051, 126830, 682, 4, 147),
    ("hospital", 300, 1, 9822, 8222, 731, 5, 46),
    ("hospital", 300, 2, 9822, 6572, 395, 4, 46),
    ("workplace", 300, 1, 23862, 18872, 912, 7, 97),
    ("workplace", 300, 2, 23862, 16546, 502, 5, 97),
    ("sfhh-conference", 300, 1, 20706, 6621, 303, 9, 82),
    ("sfhh-conference", 300, 2, 20706, 5867, 183, 8, 82),
    ("hypertext-conference", 300, 1, 7430, 3925, 335, 7, 38),
    ("hypertext-conference", 300, 2, 7430, 3208, 170, 3, 38),
    ("malawi-village", 300, 1, 23425, 32236, 1568, 4, 89),
    ("malawi-village", 300, 2, 23425, 27619, 1086, 3, 89),
    ("baboons", 300, 1, 24863, 18447, 3759, 4, 25),
    ("baboons", 300, 2, 24863, 11560, 2040, 3, 25),
]
PRIMARY_SCHOOL_MAXIMAL = "d555fa212dcc375504c56080520f27aa54846733b727fd07749a9a8f0c7a1f7a"

load = cache(sc.load)


@pytest.mark.usefixtures("real_data")
@pytest.mark.parametrize("row", SUMMARIES, ids=lambda row: "-".join(map(str, row[:3])))
def test_every_method_gives_the_known_counts(row):
    name, seconds, min_span, edges, *expected = row
    graph = load(name).to_graph(seconds)
    assert graph.n_edges == edges
    for method in METHODS:
        assert list(sc.decompose(graph, method).summary(min_span).values()) == expected, method


@pytest.mark.parametrize("method", METHODS)
def test_every_maximal_span_core_of_primary_school(primary_school, method):
    frame = sc.decompose(primary_school, method).maximal(min_span=1)
    listing = "".join(
        f"{start} {end} {order} {' '.join(sorted(members))}\n"
        for start, end, order, members in frame["start", "end", "order", "members"].rows()
    )
    assert frame.height == 409
    assert sha256(listing.encode()).hexdigest() == PRIMARY_SCHOOL_MAXIMAL
