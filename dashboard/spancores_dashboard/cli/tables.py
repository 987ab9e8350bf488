"""The commands that describe a record as a whole, and the one that cleans it."""

from typing import TYPE_CHECKING, Annotated

from typer import Option

import spancores as sc
from spancores.cores.names import METHODS
from spancores.wording import counted
from spancores_dashboard.cli.console import note
from spancores_dashboard.cli.options import (
    Hours,
    Json,
    LongerThan,
    Output,
    Ratio,
    Record,
    Rule,
    gives_a_table,
    reads_a_record,
)
from spancores_dashboard.cli.output import give_object, give_table

if TYPE_CHECKING:
    import polars as pl


@reads_a_record()
def summary(record: Record, json: Json = False, output: Output = None) -> None:
    """Count the people, edges and span-cores of a record."""
    record.protect(output)
    graph = record.graph(only_decomposed=True)
    sizes = {
        "people": graph.n_people,
        "contacts": record.contacts.report.rows,
        "windows": graph.n_windows,
        "edges": graph.n_edges,
    }
    give_object(sizes | sc.decompose(graph).summary(record.min_span), json, output)


@reads_a_record()
def cores(
    record: Record,
    all: Annotated[bool, Option("--all", help="List every span-core, maximal or not.")] = False,
    method: Annotated[str, Option(help=f"The algorithm: {', '.join(METHODS)}.")] = "sweep",
    json: Json = False,
    output: Output = None,
) -> None:
    """List the maximal span-cores, with their members."""
    record.protect(output)
    found = sc.decompose(record.graph(only_decomposed=True), method)
    batches = found.batches(record.min_span) if all else [found.maximal(record.min_span)]
    if method != "sweep":
        note(f"Vertices peeled by {method}: {found.vertices_peeled:,}.")
    give_table(batches, json, output)


@gives_a_table(without=("window", "shift", "min_contact", "min_span"))
def events(record: Record) -> "pl.DataFrame":
    """List each pair's unbroken runs of contact."""
    from spancores.analysis.measured import basis_of_measured_time

    table = sc.contact_events(record.contacts)
    note(basis_of_measured_time(record.contacts))
    return table


@gives_a_table(without=("min_span",))
def phases(
    record: Record, count: Annotated[int, Option(help="How many phases.")] = 5
) -> "pl.DataFrame":
    """Suggest a timetable, from when the pairs in contact change."""
    return sc.phases(record.graph(), count)


@reads_a_record()
def clean(
    record: Record,
    longer_than: LongerThan = "110m",
    ratio: Ratio = 1.5,
    rule: Rule = "maximal",
    hours: Hours = None,
    json: Json = False,
    output: Output = None,
) -> None:
    """Remove the contacts of stuck sensors, and say how many. -o gets the cleaned contacts."""
    from spancores.cleaning.suggestion import suggest_threshold
    from spancores.formats.writing import contacts_table
    from spancores.record.durations import format_duration, parse_duration

    record.protect(output)
    found = sc.decompose(record.graph())
    cleaning = sc.clean(found, longer_than, ratio, rule)
    removed = cleaning.summary(hours)
    (windows, reason), width = suggest_threshold(found), found.graph.timeline.width
    longest = found.summary(1)["longest_span"]
    suggested, left = format_duration(windows * width), cleaning.longest_span * width
    flag, looks_stuck = f"--longer-than {suggested.replace(' ', '')}", windows < longest
    if looks_stuck:
        note(f"{reason} Suggested: --rule all {flag}")
    elif flagged := cleaning.intervals.height:
        note(
            f"Warning: no span stands out as a stuck badge, so this cleaning removes what looks "
            f"like real contact, in {counted(flagged, 'flagged interval')}. To keep it: {flag}"
        )
    else:
        note(reason)
    note(f"Longest span left: {format_duration(left)}.")
    if looks_stuck and left > parse_duration(longer_than):
        note("Warning: that is above the threshold. With --rule all, no such span is left.")
    if output:
        kept = cleaning.contacts(record.contacts)
        give_table([contacts_table(kept)], json, output)
        for warning in kept.report.warnings:
            note(f"Warning: {warning}")
    give_object(removed, json)
