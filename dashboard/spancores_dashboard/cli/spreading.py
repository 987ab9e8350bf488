"""The command that compares actions against an outbreak."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

import spancores as sc
from spancores.errors import InputError
from spancores.spreading.names import CAVEAT
from spancores_dashboard.cli.console import note, progress_bar
from spancores_dashboard.cli.options import Record, Seed, gives_a_table

if TYPE_CHECKING:
    import polars as pl

Infectious = Annotated[str, Option(help="How long a case is infectious on average, up to 365d.")]
Runs = Annotated[int, Option(help="How many outbreaks for each action, up to 100,000.")]
Share = Annotated[float, Option(help="The share of the edges that an action removes, from 0 to 1.")]
Attribute = Annotated[
    str | None,
    Option("--apart", help="The attribute to keep apart. By default class, or else the first."),
]
During = Annotated[str | None, Option(help='Keep apart only then, such as "12:00-14:00".')]


@gives_a_table()
def spread(
    record: Record,
    transmission: Annotated[
        float | None,
        Option(help="The probability that an edge infects. By default 3 times the threshold."),
    ] = None,
    infectious: Infectious = "2d",
    runs: Runs = 1000,
    share: Share = 0.2,
    attribute: Attribute = None,
    during: During = None,
    seed: Seed = 0,
) -> "pl.DataFrame":
    """Simulate outbreaks, and compare ways of removing contact."""
    from spancores.spreading.actions import checked_attribute
    from spancores.spreading.comparison import Apart, compare, usual_attribute
    from spancores.spreading.trials import Infection, transmission_at
    from spancores.spreading.verdicts import the_infection, what_helped

    graph = record.graph()
    if not graph.n_edges:
        raise InputError("With no edges, no infection can spread, so there is nothing to compare.")
    attribute = attribute or usual_attribute(graph)
    apart = Apart(checked_attribute(graph, attribute), during) if attribute or during else None
    if transmission is None:
        transmission = transmission_at(sc.epidemic_threshold(graph, infectious))
    infection = Infection(transmission, infectious, runs, seed)
    with progress_bar("Simulating outbreaks") as progress:
        comparison = compare(sc.decompose(graph), infection, share, apart, progress)
    settings = the_infection(infection, comparison.trials["none"].thresholds[0])
    for text in (f"{settings}.", what_helped(comparison, graph), CAVEAT):
        note(text)
    return comparison.table()
