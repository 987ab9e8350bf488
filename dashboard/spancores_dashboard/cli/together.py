"""The commands that say who was together."""

from typing import Annotated

from typer import Option

import spancores as sc
from spancores.errors import check_whole
from spancores.wording import listed
from spancores_dashboard.cli.console import note
from spancores_dashboard.cli.options import Json, Output, Record, reads_a_record
from spancores_dashboard.cli.output import give_table

MinOrder = Annotated[int, Option(help="Leave out span-cores of a lower order.")]


@reads_a_record()
def groups(
    record: Record,
    chosen: Annotated[
        list[str] | None,
        Option("--with", metavar="ID", help="List this person's meetings. Repeat it for several."),
    ] = None,
    min_order: MinOrder = 1,
    json: Json = False,
    output: Output = None,
) -> None:
    """List the maximal groups, or the meetings of some people."""
    record.protect(output)
    check_whole("minimum order", min_order, 1)
    cores = sc.decompose(record.graph())
    found = cores.meetings(chosen, record.min_span) if chosen else cores.groups(record.min_span)
    # No order reaches the number of people, and Polars could not hold every larger number.
    give_table([found.filter(found["order"] >= min(min_order, cores.graph.n_people))], json, output)


@reads_a_record()
def mixing(
    record: Record,
    attribute: Annotated[str | None, Option(help="By default, the first one.")] = None,
    min_order: MinOrder = 1,
    json: Json = False,
    output: Output = None,
) -> None:
    """Give the minutes of lasting contact between an attribute's values."""
    record.protect(output)
    graph = record.graph_with_attributes("Mixing")
    if attribute is None:
        attribute, *others = graph.attributes
        if others:
            note(f"Mixing by {attribute!r}. --attribute also takes {listed(others)}.")
    minutes = sc.mixing(sc.decompose(graph), attribute, record.min_span, min_order)
    give_table([minutes], json, output)
