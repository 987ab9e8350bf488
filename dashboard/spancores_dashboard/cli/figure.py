"""The command that draws a sheet of figures."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from spancores.errors import InputError
from spancores.reading.options import ReadOptions
from spancores.wording import quoted
from spancores_dashboard.cli.console import note, progress_bar

if TYPE_CHECKING:
    from spancores_dashboard.export.panel import Panel
    from spancores_dashboard.export.sheet import Sheet
    from spancores_dashboard.state.sources import Source

Parameters = Sequence[tuple[str, str]]

# The parameters that say which record a panel shows, how to read it, and what to call it.
_READING = tuple(field.name for field in fields(ReadOptions))
_OF_THE_RECORD = ("data", "people", "name", *_READING)


def figure(
    panels: Annotated[
        list[str],
        Argument(
            help='A chart and the parameters of a link, such as "heatmap?data=high-school&day=2'
            '&title=Tuesday". data may be a file.'
        ),
    ],
    output: Annotated[Path, Option("-o", "--output", help="The .pdf, .svg or .png file to write.")],
    size: Annotated[
        str, Option(help="one-column, two-columns, slide, or millimetres such as 140x100.")
    ] = "two-columns",
    title: Annotated[str | None, Option(help="A title over the whole sheet.")] = None,
    across: Annotated[int | None, Option(min=1, max=3, help="The most panels in a row.")] = None,
    own_scales: Annotated[
        bool, Option("--own-scales", help="Let panels of one chart differ in axes and colours.")
    ] = False,
    grey: Annotated[bool, Option("--grey", help="Draw for print in greyscale.")] = False,
    no_notes: Annotated[
        bool, Option("--no-notes", help="Leave off the settings and the credit.")
    ] = False,
    dpi: Annotated[int, Option(min=1, help="The resolution of a PNG.")] = 300,
) -> None:
    """Draw one chart, or several as lettered panels, as a PDF, SVG or PNG."""
    from spancores.formats.writing import replacing
    from spancores_dashboard.export.chrome import draw_all
    from spancores_dashboard.export.images import IMAGE_FORMATS, convert, joined
    from spancores_dashboard.export.sheet import compose, shortcomings

    format, sheet = output.suffix.lower().removeprefix("."), _sheet(size)
    if format not in IMAGE_FORMATS:
        raise InputError(f"The format of {output} is not known: end it in .pdf, .svg or .png.")
    if not output.resolve().parent.is_dir():
        raise InputError(f"{output} cannot be written: its folder does not exist.")
    shown = _panels(panels, output)
    for later in (later for chart, scene, _ in shown for later in chart.waits(scene)):
        if later.result is None:
            with progress_bar(later.label) as progress:
                later.wait(progress)
    looks = {"grey": grey, "notes": not no_notes, "shared": not own_scales}
    parts = compose(shown, sheet, title=title, across=across, **looks)
    drawings: list[str] = []
    draw_all([part.figure for part in parts], lambda _, svg: drawings.append(svg))
    content = convert(joined(parts, drawings), format, sheet.width, dpi)
    with replacing(output.resolve()) as file:
        file.write(content)
    note(f"Wrote {output}. {shortcomings(parts)}".strip())


def _sheet(size: str) -> "Sheet":
    from spancores_dashboard.export.sheet import SIZES, Sheet

    if size in SIZES:
        return SIZES[size]
    if sides := re.fullmatch(r"(\d+(?:\.\d+)?)[x×](\d+(?:\.\d+)?)", size.lower()):
        return Sheet.custom(float(sides[1]), float(sides[2]))
    raise InputError(
        f"The size must be {', '.join(SIZES)} or millimetres such as 140x100, not {quoted(size)}."
    )


def _panels(texts: Sequence[str], output: Path) -> list["Panel"]:
    """The panels of these `texts`. All are checked before any record is read."""
    from spancores_dashboard.export.panel import Panel, parse
    from spancores_dashboard.state.sources import Sources
    from spancores_dashboard.state.view import View
    from spancores_dashboard.state.workspace import Workspace

    wanted = []
    for chart, parameters in [parse(text, _OF_THE_RECORD) for text in texts]:
        naming = tuple(pair for pair in parameters if pair[0] in _OF_THE_RECORD)
        query = {name: text for name, text in parameters if name not in _OF_THE_RECORD}
        View.parse(query)
        wanted.append((chart, naming, query))
    sources = {naming: _source(naming) for _, naming, _ in wanted}
    # Files of one name in two folders have one key, so each record gets a cache of its own.
    workspaces = {
        naming: Workspace(Sources(_told_apart(source, sources.values())))
        for naming, source in sources.items()
    }
    panels = [
        Panel(chart, workspaces[naming].scene(query), query.get("title", ""))
        for chart, naming, query in wanted
    ]
    for chart, scene, _ in panels:
        for source in (scene.source, *chart.sources(scene)):
            paths = (path for _, path in source.files() if path.exists() and output.exists())
            if any(map(output.samefile, paths)):
                raise InputError(f"{output} is an input of this command: give -o another file.")
    for warning in dict.fromkeys(
        f"{scene.source.name}: {text}" for _, scene, _ in panels for text in scene.study.warnings
    ):
        note(f"Warning: {warning}")
    return panels


def _source(naming: Parameters) -> "Source":
    """The record that a panel names: files, a data set of the catalogue, or an import."""
    from spancores.datasets.imports import find_imported
    from spancores_dashboard.state.running import compiling
    from spancores_dashboard.state.sources import Sources, from_arguments, from_imported

    compiling.announce(note)
    names, given = [text for name, text in naming if name == "data" and text], dict(naming)
    if len(names) == 1 and not Path(names[0]).exists() and (data := find_imported(names[0])):
        source = from_imported(data)
    else:
        options: dict[str, Any] = {name: given[name] for name in _READING if name in given}
        options["skip_bad_lines"] = options.get("skip_bad_lines") == "on"
        people = Path(given["people"]) if given.get("people") else None
        source = from_arguments(names or [Sources().find(None).key], people, ReadOptions(**options))
    return replace(source, name=given.get("name") or source.name)


def _told_apart(source: "Source", sources: Iterable["Source"]) -> "Source":
    """`source`, named by its arguments if another of `sources` has its name."""
    if any(other.name == source.name and other.arguments != source.arguments for other in sources):
        return replace(source, name=" ".join(source.arguments))
    return source
