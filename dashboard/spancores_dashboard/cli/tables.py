"""The commands that read a record and give numbers."""

from typing import Annotated

from typer import Option

import spancores as sc
from spancores.cores.names import METHODS
from spancores_dashboard.cli.console import note, progress_bar
from spancores_dashboard.cli.options import (
    Hours,
    Json,
    LongerThan,
    Model,
    Output,
    Ratio,
    Record,
    Reshuffles,
    Rule,
    Seed,
    reads_a_record,
)
from spancores_dashboard.cli.output import give_object, give_table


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


@reads_a_record()
def purity(
    record: Record,
    of: Annotated[
        str, Option(help="Average over maximal span-cores or groups.", metavar="span-cores|groups")
    ] = "span-cores",
    json: Json = False,
    output: Output = None,
) -> None:
    """Give the purity of each attribute in each window."""
    record.protect(output)
    graph = record.graph_with_attributes("Purity")
    give_table([sc.purity(sc.decompose(graph), record.min_span, of=of)], json, output)


@reads_a_record()
def null(
    record: Record,
    model: Model = "degree",
    reshuffles: Reshuffles = 100,
    seed: Seed = 0,
    json: Json = False,
    output: Output = None,
) -> None:
    """Reshuffle a record many times, and sum up each reshuffle."""
    from spancores.nulls.caveats import midnight_caveat, no_verdict

    record.protect(output)
    graph = record.graph()
    with progress_bar("Reshuffling") as progress:
        ensemble = sc.run_ensemble(
            graph,
            model,
            reshuffles,
            seed,
            record.min_span,
            lambda done: progress(done / reshuffles),
        )
    reason = no_verdict(graph, model, changed=ensemble.changed)
    if caveat := reason or midnight_caveat(graph, model):
        note(caveat)
    give_table([ensemble.table], json, output)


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
    suggested, left = format_duration(windows * width), cleaning.longest_span * width
    note(f"{reason} Suggested: --rule all --longer-than {suggested.replace(' ', '')}")
    note(f"Longest span left: {format_duration(left)}.")
    if left > parse_duration(longer_than):
        note("Warning: that is above the threshold. With --rule all, no such span is left.")
    if output:
        kept = cleaning.contacts(record.contacts)
        give_table([contacts_table(kept)], json, output)
        for warning in kept.report.warnings:
            note(f"Warning: {warning}")
    give_object(removed, json)
