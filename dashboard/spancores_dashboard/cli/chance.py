"""The command that tests a record against reshuffles, or against the user's own surrogates."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

import spancores as sc
from spancores.errors import InputError
from spancores.reading.options import ReadOptions
from spancores.wording import counted
from spancores_dashboard.cli.console import note, progress_bar
from spancores_dashboard.cli.options import (
    Json,
    KeptAttribute,
    Model,
    Output,
    Record,
    Reshuffles,
    Seed,
    reads_a_record,
)
from spancores_dashboard.cli.output import give_table

if TYPE_CHECKING:
    import polars as pl

Surrogates = Annotated[
    list[str] | None,
    Option(
        "--surrogate",
        metavar="FILE...",
        help="Test against these records in place of reshuffles. Each is read and cut like SOURCE.",
    ),
]


@reads_a_record()
def null(
    record: Record,
    model: Model = "degree",
    attribute: KeptAttribute = None,
    reshuffles: Reshuffles = 100,
    seed: Seed = 0,
    surrogates: Surrogates = None,
    json: Json = False,
    output: Output = None,
) -> None:
    """Reshuffle a record many times, and sum up each reshuffle."""
    from spancores.nulls.caveats import midnight_caveat, no_verdict, unchanged_caveat
    from spancores.nulls.names import chosen_model

    others = _records_of(surrogates or [], like=record)
    for each in (record, *others):
        each.protect(output)
    graph, noun = record.graph(), "surrogate" if others else "reshuffle"
    if not others:
        chosen = chosen_model(model, graph.attributes, attribute)
        note(f"{chosen.question} The model {model} keeps {chosen.keeps}.")
    with progress_bar("Reading the surrogates" if others else "Reshuffling") as progress:
        ensemble = sc.run_ensemble(
            graph,
            model,
            reshuffles,
            seed,
            record.min_span,
            lambda done: progress(done / (len(others) or reshuffles)),
            attribute=attribute,
            surrogates=_graphs_of(others, like=graph) if others else None,
        )
    changed = ensemble.changed
    if not others and (reason := no_verdict(graph, model, changed=changed, attribute=attribute)):
        note(reason)
    else:
        note(_verdict(ensemble, sc.decompose(graph).maximal(record.min_span), noun))
        warning = unchanged_caveat(ensemble.unchanged, noun)
        unchanged = f"On average a {noun} leaves {ensemble.unchanged:.0%} of the edges unchanged."
        note(f"Warning: {warning}" if warning else unchanged)
        if caveat := midnight_caveat(graph, model):
            note(caveat)
    give_table([ensemble.table], json, output)


def _verdict(ensemble: "sc.Ensemble", cores: "pl.DataFrame", noun: str) -> str:
    """How many of `cores` are beyond chance, and how many verdicts are too close to call."""
    from spancores.nulls.significance import LEAST_RESHUFFLES, LEVEL

    if cores.is_empty():
        return "The record has no span-core of the minimum span, so there is nothing to test."
    if ensemble.table.height < LEAST_RESHUFFLES:
        return f"No verdict: with fewer than {LEAST_RESHUFFLES} {noun}s, p cannot reach {LEVEL}."
    beyond = int((ensemble.p_values(cores, adjusted=True) <= LEVEL).sum())
    verdict = (
        f"Of {counted(cores.height, 'maximal span-core')}, "
        f"{counted(beyond, 'is', 'are') if beyond else 'none is'} beyond chance "
        f"(adjusted p of at most {LEVEL})."
    )
    if close := int(ensemble.too_close_to_call(cores).sum()):
        verdicts = counted(close, "verdict is", "verdicts are")
        return f"{verdict} {verdicts} too close to call: try more {noun}s."
    return verdict


def _records_of(names: list[str], like: Record) -> list[Record]:
    """A record for each file that `names` match, with the options of `like` but no people."""
    from spancores_dashboard.state.sources import from_arguments

    matches = [m for name in names for m in from_arguments([name], None, ReadOptions()).arguments]
    options = replace(like.options, people_columns=None)
    return [replace(like, names=[match], people=None, options=options) for match in matches]


def _graphs_of(records: list[Record], like: "sc.TemporalGraph") -> Iterator["sc.TemporalGraph"]:
    """Read one surrogate at a time. Say its warnings, and any guesses that are new."""
    from spancores.nulls.surrogates import check_surrogate
    from spancores.record.fitting import DECOMPOSING

    guessed = None
    for record in records:
        name, (width, shift, min_contact) = Path(record.names[0]).name, record.lengths
        try:
            contacts = record.source.read()
            graph = contacts.cut(width, DECOMPOSING, shift=shift, min_contact=min_contact)
        except InputError as error:
            raise InputError(f"Cannot use the surrogate {name}. {error}") from error
        if contacts.report.guesses != guessed:
            guessed = contacts.report.guesses
            note(f"Surrogate {name}: {contacts.report}")
        for warning in contacts.warnings(width, shift):
            note(f"Warning, for the surrogate {name}: {warning}")
        check_surrogate(like, graph, f"The surrogate {name}")
        yield graph
