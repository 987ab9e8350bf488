"""The arguments that several commands share."""

import functools
import inspect
from collections.abc import Callable, Collection
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from spancores.errors import InputError, check_whole
from spancores.lazy import cached_property
from spancores.nulls.names import MODEL_NAMES
from spancores.reading.options import ReadOptions
from spancores.record.durations import parse_duration, parse_optional_duration
from spancores.wording import flag
from spancores_dashboard.cli.console import note
from spancores_dashboard.cli.output import give_table

if TYPE_CHECKING:
    import polars as pl

    from spancores.record.contacts import Contacts
    from spancores.record.graph import TemporalGraph
    from spancores_dashboard.state.sources import Source

Command = Callable[..., None]

Names = Annotated[
    list[str] | None, Argument(help="Files of contacts, or a name from `spancores datasets`.")
]
People = Annotated[Path | None, Option(help="A file of ids and their attributes.")]
_CUTTING = {
    "window": Annotated[str, Option(help="The window length, such as 20s, 5m or 1h.")],
    "shift": Annotated[str | None, Option(help="Lay the windows this much after midnight.")],
    "min_contact": Annotated[
        str | None, Option(help="An edge needs this much measured time in its window, such as 1m.")
    ],
    "min_span": Annotated[int, Option(help="Leave out span-cores of fewer windows.")],
}

Json = Annotated[bool, Option("--json", help="Write JSON and not CSV.")]
Output = Annotated[
    Path | None,
    Option("-o", "--output", help="Write to this .csv, .tsv, .json, .xlsx or .parquet file."),
]
Model = Annotated[str, Option(help=f"The null model: {', '.join(MODEL_NAMES)}.")]
KeptAttribute = Annotated[
    str | None,
    Option("--attribute", help="What the model classes keeps. By default, the first attribute."),
]
MinOrder = Annotated[int, Option(help="Leave out span-cores of a lower order.")]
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
    window: str = "5m"
    min_span: int = 2
    shift: str | None = None
    min_contact: str | None = None
    is_cut: bool = True  # False for a command that uses no windows.

    def check(self) -> None:
        """Refuse settings that suit no record, before any file is read."""
        check_whole("minimum span", self.min_span, 1)
        _ = self.lengths

    @property
    def lengths(self) -> tuple[int, int, int]:
        """The window length, the shift and the minimum contact, in microseconds. Unset is 0."""
        return (
            parse_duration(self.window, "window length"),
            parse_optional_duration(self.shift, "shift"),
            parse_optional_duration(self.min_contact, "minimum contact"),
        )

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
        width, shift, min_contact = self.lengths
        contacts.check_cut(width, shift, min_contact)
        for warning in contacts.warnings(width, shift) if self.is_cut else contacts.report.warnings:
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
        width, shift, min_contact = self.lengths
        graph = self.contacts.cut(width, work, shift=shift, min_contact=min_contact)
        if not graph.n_edges:
            note(f"Warning: {self.contacts.why_no_edges()}")
        return graph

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
        settings = {name: getattr(self, name) for name in _CUTTING}
        return {name: str(value) for name, value in settings.items() if value is not None}

    def protect(self, output: Path | None) -> None:
        """Refuse an `output` that is one of the inputs, under any name."""
        if output and output.exists():
            for _, path in self.source.files():
                if path.exists() and output.samefile(path):
                    raise InputError(f"{output} is an input of this command: give -o another file.")


def reads_a_record(
    *, required: bool = True, without: Collection[str] = ()
) -> Callable[[Command], Command]:
    """Give a command SOURCE and the options that go with it, which it receives as its `record`.

    `without` names the options for windows and spans that mean nothing to the command.
    """

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def run(source: list[str] | None, people: Path | None, **given: Any) -> None:
            options = ReadOptions(
                **{field.name: given.pop(field.name) for field in fields(ReadOptions)}
            )
            cut = {parameter.name: given.pop(parameter.name) for parameter in cutting}
            record = Record(source or [], people, options, **cut, is_cut="window" in cut)
            record.check()
            command(record, **given)

        cutting = [
            _parameter(name, annotation, getattr(Record, name))
            for name, annotation in _CUTTING.items()
            if name not in without
        ]
        own = _own_parameters(command)
        return _taking(run, [*_source_parameters(required), *cutting, *own, *_reader_parameters()])

    return decorate


def gives_a_table(
    *, without: Collection[str] = ()
) -> Callable[[Callable[..., "pl.DataFrame"]], Command]:
    """Like `reads_a_record`, for a command that returns a table. It also gets --json and -o."""

    def decorate(command: Callable[..., "pl.DataFrame"]) -> Command:
        @functools.wraps(command)
        def run(record: Record, json: bool, output: Path | None, **given: Any) -> None:
            record.protect(output)
            give_table([command(record, **given)], json, output)

        writing = [_parameter("json", Json, False), _parameter("output", Output, None)]
        parameters = [_parameter("record", Record), *_own_parameters(command), *writing]
        return reads_a_record(without=without)(_taking(run, parameters))

    return decorate


def _taking(run: Command, parameters: list[inspect.Parameter]) -> Command:
    """Typer reads a command's options from its signature and its annotations, so set both."""
    run.__dict__["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _own_parameters(command: Callable[..., object]) -> list[inspect.Parameter]:
    """Those that come after its `record`."""
    _, *own = inspect.signature(command).parameters.values()
    return [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in own]


def _source_parameters(required: bool) -> list[inspect.Parameter]:
    source = _parameter("source", Names, inspect.Parameter.empty if required else None)
    return [source, _parameter("people", People, None)]


def _reader_parameters() -> list[inspect.Parameter]:
    parameters = []
    for field in fields(ReadOptions):
        choices = field.metadata.get("choices")
        option = Option(
            flag(field.name), help=field.metadata["help"], metavar=choices and "|".join(choices)
        )
        annotation = Annotated[field.type, option]  # type: ignore[name-defined]
        parameters.append(_parameter(field.name, annotation, field.default))
    return parameters


def _parameter(
    name: str, annotation: object, default: object = inspect.Parameter.empty
) -> inspect.Parameter:
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )
