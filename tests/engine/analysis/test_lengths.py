"""Span lengths of groups. Those of span-cores are in test_queries.py."""

from collections import Counter

import polars as pl
import pytest

import spancores as sc
from spancores.analysis.lasting import edges_among


def test_the_lengths_of_groups_are_those_of_the_listed_groups(demo):
    groups = demo.groups(3).filter(pl.col("start") < 200)
    counts = Counter(groups["end"] - groups["start"] + 1)
    lengths = sc.span_lengths(demo, 3, range(200), of="groups")
    assert lengths.select("span", "count").rows() == sorted(counts.items())
    with pytest.raises(sc.InputError, match="'span-cores' or of 'groups', not of 'pairs'"):
        sc.span_lengths(demo, of="pairs")


@pytest.mark.parametrize(
    ("of", "whole", "class_by_class"), [("span-cores", 12.6, 5.3), ("groups", 2.4, 2.4)]
)
def test_only_span_cores_seem_longer_when_more_is_recorded_at_once(
    primary_school, of, whole, class_by_class
):
    """The share that last an hour, of the pupils' contacts within their own classes."""
    classes, (_, _, u, v) = primary_school.people["class"].to_numpy(), primary_school.arrays
    within = primary_school.keeping((classes[u] == classes[v]) & (classes[u] != "Teachers"))
    alone = [edges_among(within, classes == name) for name in set(classes) - {"Teachers"}]

    def percent(graphs):
        lengths = pl.concat(sc.span_lengths(sc.decompose(graph), of=of) for graph in graphs)
        return 100 * lengths.filter(pl.col("span") >= 12)["count"].sum() / lengths["count"].sum()

    assert [round(percent(graphs), 1) for graphs in ([within], alone)] == [whole, class_by_class]
