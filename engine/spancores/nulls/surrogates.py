"""Surrogates: the user's own graphs, which take the place of reshuffles."""

from collections.abc import Iterable, Iterator

from spancores import limits
from spancores.arguments import call_that_gives, described
from spancores.errors import InputError
from spancores.record.durations import format_duration
from spancores.record.graph import TemporalGraph


def checked_surrogates(graph: TemporalGraph, surrogates: object) -> Iterator[TemporalGraph]:
    """Each of `surrogates` in turn, once it is known to be comparable with `graph`."""
    if not isinstance(surrogates, Iterable) or isinstance(surrogates, str):
        raise InputError(
            f"The surrogates must be a list or another iterable of graphs, not "
            f"{described(surrogates)}. For a single graph, write surrogates=[graph]."
        )
    count = 0
    for count, surrogate in enumerate(surrogates, start=1):
        if count > limits.RESHUFFLES:
            raise InputError(f"There are more than {limits.RESHUFFLES:,} surrogates: give fewer.")
        check_surrogate(graph, surrogate, f"Surrogate {count:,}")
        yield surrogate
    if not count:
        raise InputError(
            "There are no surrogates: give at least one graph. "
            "A generator is empty once it has been used."
        )


def check_surrogate(graph: TemporalGraph, surrogate: object, name: str) -> None:
    """Refuse a `surrogate` that cannot be compared with `graph`. The error calls it `name`."""
    if not isinstance(surrogate, TemporalGraph):
        raise InputError(
            f"{name} must be a TemporalGraph, but is {described(surrogate)}: "
            f"use {call_that_gives('a TemporalGraph', surrogate)}."
        )
    if surrogate.timeline.width != graph.timeline.width:
        theirs, ours = (format_duration(g.timeline.width) for g in (surrogate, graph))
        raise InputError(
            f"{name} has windows of {theirs}, and the record has windows of {ours}, so their "
            f"spans cannot be compared: cut it with to_graph({ours!r})."
        )
    if not surrogate.n_edges:
        raise InputError(
            f"{name} has no edges, so everything would seem beyond chance against it: "
            "leave it out, or check how it was made."
        )
