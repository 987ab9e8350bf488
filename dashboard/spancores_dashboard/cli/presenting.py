"""The command that writes the report."""

from pathlib import Path
from typing import Annotated

from typer import Option

from spancores.errors import InputError
from spancores.wording import counted
from spancores_dashboard.cli.console import note, progress_bar
from spancores_dashboard.cli.options import (
    Hours,
    KeptAttribute,
    LongerThan,
    Model,
    Ratio,
    Record,
    Reshuffles,
    Rule,
    Seed,
    reads_a_record,
)
from spancores_dashboard.cli.spreading import Attribute, During, Infectious, Runs, Share


@reads_a_record()
def report(
    record: Record,
    output: Annotated[Path, Option("-o", "--output", help="The folder to write to.")],
    format: Annotated[
        str, Option(help="Add pdf, svg or png, parted by commas, for a file of each figure.")
    ] = "html",
    brief: Annotated[
        bool, Option("--brief", help="Only the findings and a few figures, on at most three pages.")
    ] = False,
    model: Model = "degree",
    attribute: KeptAttribute = None,
    reshuffles: Reshuffles = 100,
    seed: Seed = 0,
    within: Annotated[
        str | None, Option(help="For the null of purity: permute within this attribute.")
    ] = None,
    lengths: Annotated[
        str, Option(help="Draw the span lengths of these.", metavar="span-cores|groups")
    ] = "span-cores",
    periods: Annotated[str | None, Option(help='Periods to shade: "Lunch 12:00-14:00".')] = None,
    clean: Annotated[bool, Option("--clean", help="Remove stuck sensors first.")] = False,
    longer_than: LongerThan = "110m",
    ratio: Ratio = 1.5,
    rule: Rule = "maximal",
    hours: Hours = None,
    spread: Annotated[bool, Option("--spread", help="Add a section on outbreaks.")] = False,
    infectious: Infectious = "2d",
    contagious: Annotated[float, Option(help="How many times the epidemic threshold.")] = 3.0,
    share: Share = 0.2,
    apart: Attribute = None,
    during: During = None,
    runs: Runs = 5000,
    with_ids: Annotated[bool, Option("--with-ids", help="List the members' ids.")] = False,
) -> None:
    """Write the findings, figures and methods as one HTML file."""
    from spancores.spreading.actions import checked_attribute
    from spancores_dashboard.export.images import IMAGE_FORMATS
    from spancores_dashboard.export.report.document import Report
    from spancores_dashboard.state.sources import Sources
    from spancores_dashboard.state.view import as_text
    from spancores_dashboard.state.workspace import Workspace

    formats = [
        name for name in dict.fromkeys(format.lower().replace(",", " ").split()) if name != "html"
    ]
    if unknown := [name for name in formats if name not in IMAGE_FORMATS]:
        raise InputError(f"There is no format {unknown[0]!r}: choose from html, pdf, svg, png.")
    record.protect(output / "report.html")
    settings = {"model": model, "reshuffles": reshuffles, "seed": seed, "periods": periods}
    settings |= {"clean": clean, "longer_than": longer_than, "ratio": ratio, "rule": rule}
    settings |= {"hours": hours, "within": within, "attribute": attribute, "lengths": lengths}
    settings |= {"infectious": infectious, "contagious": contagious, "share": share}
    settings |= {"apart": apart, "during": during, "runs": runs}
    query = {name: as_text(value) for name, value in settings.items() if value is not None}
    scene = Workspace(Sources(record.already_read()), record.query()).scene(query)
    if apart:
        checked_attribute(scene.graph, apart)
    with progress_bar(
        "Reshuffling and simulating outbreaks" if spread else "Reshuffling"
    ) as progress:
        made = Report(scene, with_ids=with_ids, with_spread=spread, brief=brief, progress=progress)
    output.mkdir(parents=True, exist_ok=True)
    (output / "report.html").write_text(made.html(), encoding="utf-8")
    note(f"Wrote {output / 'report.html'}.")
    if formats:
        with progress_bar("Drawing the figures") as progress:
            count, warning = made.write_figures(output, formats, progress)
        note(f"Wrote {counted(count, 'file')} of figures. {warning}".strip())
