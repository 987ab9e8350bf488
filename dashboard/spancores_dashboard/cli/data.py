"""The commands that provide data: the catalogue and the simulator."""

from pathlib import Path
from typing import Annotated

from typer import Option

from spancores.errors import InputError
from spancores.wording import counted
from spancores_dashboard.cli.console import note, progress_bar
from spancores_dashboard.cli.options import Json, Output, Seed
from spancores_dashboard.cli.output import give_table


def datasets(
    download: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="Fetch this data set, or all, from its publisher."),
    ] = None,
    json: Json = False,
    output: Output = None,
) -> None:
    """List the catalogue, or download from it."""
    import polars as pl

    from spancores.datasets.catalogue import catalogue
    from spancores.folders import cache_folder

    entries = catalogue()
    names = list(entries) if download == ["all"] else download or []
    if unknown := [name for name in names if name not in entries]:
        raise InputError(f"There is no data set {unknown[0]!r}: choose from {', '.join(entries)}.")
    for entry in (entries[name] for name in names if not entries[name].available()):
        with progress_bar(f"Downloading {entry.title}") as progress:
            entry.download(lambda done, total: progress(done / total))
    note(f"Downloads are kept in {cache_folder()}.")
    facts = ("name", "title", "simulated", "description", "licence", "citation")
    rows = [
        {fact: getattr(entry, fact) for fact in facts} | {"available": entry.available()}
        for name, entry in entries.items()
        if name in names or not names
    ]
    give_table([pl.DataFrame(rows).select("name", "available", *facts[1:])], json, output)


def simulate(
    output: Annotated[Path, Option("-o", "--output", help="The folder to write to.")] = Path(
        "simulated-school"
    ),
    seed: Seed = 0,
    days: Annotated[int, Option(help="How many days from a Monday, weekends counted.")] = 3,
    classes: Annotated[int, Option(help="How many classes.")] = 10,
    class_size: Annotated[float, Option(help="The mean number of pupils in a class.")] = 23,
    stuck_badges: Annotated[
        bool, Option("--stuck-badges", help="Leave badges in piles after lessons.")
    ] = False,
) -> None:
    """Write the contacts and the people of a simulated school."""
    from spancores.simulation.school import simulate_school

    school = simulate_school(
        seed=seed, classes=classes, class_size=class_size, days=days, stuck_badges=stuck_badges
    )
    contacts, people = school.write(output)
    note(f"Wrote {counted(school.contacts.height, 'simulated contact')}. To see the school:")
    note(f"spancores serve {contacts} --people {people}")
