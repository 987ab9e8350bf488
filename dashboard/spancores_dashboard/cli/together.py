"""The commands that say who was together."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

import spancores as sc
from spancores.errors import InputError, check_whole
from spancores_dashboard.cli.console import note
from spancores_dashboard.cli.options import MinOrder, Record, gives_a_table

if TYPE_CHECKING:
    import polars as pl


@gives_a_table()
def groups(
    record: Record,
    chosen: Annotated[
        list[str] | None,
        Option("--with", metavar="ID", help="List this person's meetings. Repeat it for several."),
    ] = None,
    min_order: MinOrder = 1,
    min_size: Annotated[int, Option(help="Find the groups of at least this many people.")] = 2,
    steadiness: Annotated[
        bool,
        Option("--steadiness", help="Say on how many of 4 shifted grids each is found again."),
    ] = False,
) -> "pl.DataFrame":
    """List the maximal groups, or the meetings of some people."""
    from spancores.analysis.steadiness import why_no_steadiness

    check_whole("minimum order", min_order, 1)
    check_whole("minimum size", min_size, 2)
    if chosen and min_size > 2:
        raise InputError(
            "--min-size finds maximal groups, and --with lists meetings of any size: "
            "leave out one of the two."
        )
    cores, min_span = sc.decompose(record.graph()), record.min_span
    found = cores.meetings(chosen, min_span) if chosen else cores.groups(min_span, min_size)
    # No order reaches the number of people, and Polars could not hold every larger number.
    found = found.filter(found["order"] >= min(min_order, cores.graph.n_people))
    if not steadiness:
        return found
    if reason := why_no_steadiness(record.contacts, cores.graph.timeline.width):
        note(reason)
    cut = record.window, record.shift, record.min_contact
    return found.with_columns(sc.steadiness(record.contacts, found, *cut))


@gives_a_table()
def circles(record: Record) -> "pl.DataFrame":
    """List the sets of people who held together on several days."""
    graph = record.graph()
    if graph.days.height < 2:
        note("A circle must meet on two days, and this record has edges on fewer.")
    else:
        note("In minutes, each window in which a circle held counts whole.")
    return sc.circles(sc.decompose(graph), record.min_span)


@gives_a_table()
def participation(record: Record) -> "pl.DataFrame":
    """Count each person's windows of contact and companions."""
    table = sc.participation(sc.decompose(record.graph()), record.min_span)
    note("heard and lasting count windows. No contact may mean absent, alone or without a badge.")
    return table
