"""When a null model says nothing about a record, or something that hangs on an arbitrary choice."""

import numpy as np

from spancores.nulls.names import NULL_MODELS, chosen_model
from spancores.record.durations import DAY, HOUR
from spancores.record.graph import TemporalGraph

# A pause this long is a night, wherever in it midnight falls.
_NIGHT = 3 * HOUR


def no_verdict(
    graph: TemporalGraph, model: str, *, changed: bool, attribute: str | None = None
) -> str:
    """Why `model` can give no verdict on `graph`, or nothing if it can.

    `changed` is whether any of its reshuffles differs from the graph.
    """
    described = chosen_model(model, graph.attributes, attribute)
    if described.by_day and graph.timeline.width >= DAY:
        return (
            "No verdict: this model reshuffles the windows within each day, and here a window is "
            "a day or longer. Choose a shorter window, or another model."
        )
    if not changed:
        return (
            "No verdict: reshuffling left this record as it is. "
            f"This model needs {described.needs}."
        )
    return ""


def unchanged_caveat(unchanged: float, noun: str = "reshuffle") -> str:
    """A warning if the reshuffles left over half of the edges where they were. Otherwise nothing.

    >>> unchanged_caveat(0.5), unchanged_caveat(0.62)[:51]
    ('', 'On average a reshuffle still has 62% of the record’')
    """
    if unchanged <= 0.5:
        return ""
    share = "over 99%" if 0.99 < unchanged < 1 else f"{unchanged:.0%}"
    return (
        f"On average a {noun} still has {share} of the record’s edges, in the same windows. "
        "With so little moved, “not beyond chance” says little."
    )


def midnight_caveat(graph: TemporalGraph, *models: str) -> str:
    """Says which of `models` give a verdict that depends on where midnight falls, if any may."""
    by_day = [model for model in models if model in NULL_MODELS and NULL_MODELS[model].by_day]
    if not by_day or graph.timeline.width >= DAY:
        return ""
    if graph.timeline.clock.kind == "elapsed":
        cause = "this record’s start is unknown, so its days are counted from its time 0"
    elif _runs_through_midnight(graph):
        cause = "this record’s contacts run through midnight"
    else:
        return ""
    which = f"The {' and '.join(by_day)} {'models work' if len(by_day) > 1 else 'model works'}"
    return (
        f"{which} within each day, and {cause}. "
        "Cutting the days at another hour can give a very different result."
    )


def _runs_through_midnight(graph: TemporalGraph) -> bool:
    pauses = graph.days["first"].to_numpy()[1:] - graph.days["last"].to_numpy()[:-1] - 1
    return bool(np.any(pauses * graph.timeline.width < _NIGHT))
