"""The commands that measure contact by the people's attributes, such as class and gender."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

import spancores as sc
from spancores.wording import listed, quoted
from spancores_dashboard.cli.console import note
from spancores_dashboard.cli.options import MinOrder, Record, Seed, gives_a_table

if TYPE_CHECKING:
    import polars as pl

Attribute = Annotated[str | None, Option(help="By default, the first one.")]


@gives_a_table()
def mixing(
    record: Record,
    attribute: Attribute = None,
    min_order: MinOrder = 1,
    expected: Annotated[
        bool, Option("--expected", help="Compare with what the numbers of people would give.")
    ] = False,
    among: Annotated[
        str | None, Option(metavar="NAME=VALUE", help="Count only these people, such as class=5B.")
    ] = None,
) -> "pl.DataFrame":
    """Give the minutes of lasting contact between classes.

    Any other attribute, such as gender, can take the place of class.
    """
    from spancores.analysis.measured import basis_of_measured_time

    graph = record.graph_with_attributes("Mixing")
    table = sc.mixing(
        sc.decompose(graph),
        _chosen(attribute, graph, "Mixing"),
        record.min_span,
        min_order,
        expected=expected,
        among=among,
        contacts=record.contacts,
    )
    note("In minutes, each edge counts for its whole window. measured_minutes is time in contact.")
    note(basis_of_measured_time(record.contacts))
    return table


@gives_a_table()
def homophily(
    record: Record,
    attribute: Attribute = None,
    by: Annotated[
        str | None, Option(help="Give a row for each value of this attribute, such as class.")
    ] = None,
    seed: Seed = 0,
) -> "pl.DataFrame":
    """Say whether people keep to those who share an attribute."""
    graph = record.graph_with_attributes("Homophily")
    attribute = _chosen(attribute, graph, "Homophily", besides=by)
    return sc.homophily(sc.decompose(graph), attribute, by, record.min_span, seed)


@gives_a_table(without=("min_span",))
def within(record: Record, attribute: Attribute = None) -> "pl.DataFrame":
    """Give each day's share of edges within a class, and when it dipped."""
    graph = record.graph_with_attributes("The share within")
    return sc.shares_within(graph, _chosen(attribute, graph, "The share within"))


@gives_a_table()
def purity(
    record: Record,
    of: Annotated[
        str, Option(help="Average over maximal span-cores or groups.", metavar="span-cores|groups")
    ] = "span-cores",
) -> "pl.DataFrame":
    """Give the purity of each attribute in each window."""
    return sc.purity(sc.decompose(record.graph_with_attributes("Purity")), record.min_span, of=of)


def _chosen(
    attribute: str | None, graph: "sc.TemporalGraph", measure: str, besides: str | None = None
) -> str:
    """`attribute`, or else the first one `besides` another. Says which, if there was a choice."""
    if attribute is not None:
        return attribute
    first, *others = [name for name in graph.attributes if name != besides] or graph.attributes
    if others or besides:
        choices = f" --attribute also takes {listed(others)}." if others else ""
        note(f"{measure} by {quoted(first)}.{choices}")
    return first
