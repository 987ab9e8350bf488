"""The arguments that several commands share."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from spancores.errors import InputError, check_whole
from spancores.lazy import cached_property
from spancores.nulls.names import MODEL_NAMES
from spancores.reading.options import ReadOptions
from spancores.record.durations import parse_duration
from spancores.wording import flag
from spancores_dashboard.cli.console import note

if TYPE_CHECKING:
    from spancores.record.contacts import Contacts
    from spancores.record.graph import TemporalGraph
    from spancores_dashboard.state.sources import Source

Json = Annotated[bool, Option("--json", help="Write JSON and not CSV.")]
Output = Annotated[
    Path | None,
    Option("-o", "--output", help="Write to this .csv, .tsv, .json, .xlsx or .parquet file."),
]
Model = Annotated[str, Option(help=f"The null model: {', '.join(MODEL_NAMES)}.")]
Reshuffles = Annotated[int, Option(help="How many reshuffles, up to 10,000.")]
Seed = Annotated[int, Option(help="The same seed gives the same result.")]
LongerThan = Annotated[str, Option(help="Spans longer than this are taken for stuck sensors.")]
Rule = Annotated[
    str, Option(help="Act on the maximal span-cores, as the paper does, or on all: maximal, all.")
]
Ratio = Annotated[
    float, Option(help="Empty each window that had over this many times the edges it has left.")
]
Hours = Annotated[
    str | None, Option("--open", help='Opening hours, such as "Mon-Fri 08:30-17:30".')
]


@dataclass(frozen=True)
class Record:
    """A command's SOURCE, with the options for reading it and cutting it into windows."""

    names: list[str]
    people: Path | None
    options: ReadOptions
    window: str
    min_span: int

    @cached_property
    def source(self) -> "Source":
        """The files or the data set named."""
        from spancores_dashboard.state.sources import from_arguments

        return from_arguments(self.names, self.people, self.options)

    @cached_property
    def contacts(self) -> "Contacts":
        """Its contacts. Says what the reader met and guessed."""
        from spancores_dashboard.state.running import compiling

        compiling.announce(note)
        contacts = self.source.read()
        if self.source.simulated:
            note(f"{self.source.name} is simulated data.")
        note(str(contacts.report))
        for warning in contacts.warnings(parse_duration(self.window)):
            note(f"Warning: {warning}")
        return contacts

    def already_read(self) -> "Source":
        """The source, read now, so that a bad file is refused where its options are given."""
        contacts = self.contacts
        return replace(self.source, read=lambda: contacts)

    def graph(self, *, only_decomposed: bool = False) -> "TemporalGraph":
        """Its graph, unless the command's work on it would not fit in memory."""
        from spancores.record.fitting import DECOMPOSING, EXPLORING

        work = DECOMPOSING if only_decomposed else EXPLORING
        return self.contacts.cut(parse_duration(self.window), work)

    def graph_with_attributes(self, measure: str) -> "TemporalGraph":
        """Its graph, for a `measure` that needs the people's attributes."""
        graph = self.graph()
        if not graph.attributes:
            raise InputError(
                f"{measure} needs attributes, and this record has none: add --people FILE."
            )
        return graph

    def query(self) -> dict[str, str]:
        """The settings as the dashboard's URL has them."""
        return {"window": self.window, "min_span": str(self.min_span)}

    def protect(self, output: Path | None) -> None:
        """Refuse an `output` that is one of the inputs, under any name."""
        if output and output.exists():
            for _, path in self.source.files():
                if path.exists() and output.samefile(path):
                    raise InputError(f"{output} is an input of this command: give -o another file.")


def reads_a_record(
    *, required: bool = True
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Give a command SOURCE and the reader's options, which it receives as its `record`."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        @functools.wraps(command)
        def run(
            source: list[str] | None, people: Path | None, window: str, min_span: int, **given: Any
        ) -> None:
            options = ReadOptions(
                **{field.name: given.pop(field.name) for field in fields(ReadOptions)}
            )
            parse_duration(window, "window length")
            check_whole("minimum span", min_span, 1)
            command(Record(source or [], people, options, window, min_span), **given)

        own = list(inspect.signature(command).parameters.values())[1:]
        parameters = [
            *_record_parameters(required),
            *(parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in own),
            *_reader_parameters(),
        ]
        # Typer reads a command's options from its signature and its annotations.
        run.__dict__["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def _record_parameters(required: bool) -> list[inspect.Parameter]:
    source = Argument(help="Files of contacts, or a name from `spancores datasets`.")
    return [
        _parameter(
            "source", list[str] | None, source, inspect.Parameter.empty if required else None
        ),
        _parameter("people", Path | None, Option(help="A file of ids and their attributes."), None),
        _parameter("window", str, Option(help="The window length, such as 20s, 5m or 1h."), "5m"),
        _parameter("min_span", int, Option(help="Leave out span-cores of fewer windows."), 2),
    ]


def _reader_parameters() -> list[inspect.Parameter]:
    parameters = []
    for field in fields(ReadOptions):
        choices = field.metadata.get("choices")
        option = Option(
            flag(field.name), help=field.metadata["help"], metavar=choices and "|".join(choices)
        )
        parameters.append(_parameter(field.name, field.type, option, field.default))
    return parameters


def _parameter(name: str, kind: object, described: object, default: object) -> inspect.Parameter:
    annotation = Annotated[kind, described]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )
