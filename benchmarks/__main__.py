"""Measure spancores, and print the tables of docs/performance.md."""

import argparse
import platform
import re
from importlib.metadata import version
from pathlib import Path

from benchmarks import (
    clicking,
    decomposing,
    end_to_end,
    findings,
    long_records,
    memory,
    null_models,
    reading,
    replying,
    spreading,
    starting,
    steadiness,
    together,
    visits,
)
from spancores.errors import InputError
from spancores.threads import core_count

PARTS = {
    "igraph": ("The sweep against igraph", decomposing.against_igraph),
    "methods": ("The five methods", decomposing.methods),
    "reshuffles": ("Reshuffles", decomposing.reshuffles),
    "classes": ("Keeping classes", null_models.classes_against_degree),
    "year": ("Reshuffles of a year", long_records.a_year_of_reshuffles),
    "stuck": ("Stuck badges", decomposing.stuck_badges),
    "together": ("Groups, lasting edges and meetings", together.against_maximal),
    "steadiness": ("Steadiness", steadiness.against_groups),
    "findings": ("Circles, participation and phases", findings.against_groups),
    "outbreaks": ("Outbreaks in Primary School", spreading.outbreaks),
    "long-outbreaks": ("Outbreaks in a year", spreading.long_records),
    "reading": ("Reading against Polars", reading.against_polars),
    "members": ("Reading lists of members", reading.lists_of_members),
    "visits": ("Pairing the visits to places", visits.pairing),
    "scale": ("A text file of 33 million edges", end_to_end.scale),
    "command": ("The command line", end_to_end.command_line),
    "start": ("From the command to the first heatmap", starting.starts),
    "clicks": ("Clicks in the dashboard", clicking.clicks),
    "replies": ("The dashboard on large records", replying.replies),
    "mistyped": ("A mistyped year", memory.mistyped_year),
    "cache": ("The server with its cache full", memory.full_cache),
}


def main() -> None:
    """Run the parts named on the command line, or all of them."""
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default, all")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := [name for name in names if name not in PARTS]:
        parser.error(f"there is no part {unknown[0]!r}: choose from {', '.join(PARTS)}")
    print(_machine())
    try:
        for name in names:
            title, measure = PARTS[name]
            print(f"\n## {title}\n", flush=True)
            print(measure(), flush=True)
    except InputError as error:
        parser.exit(2, f"{error}\n")


def _machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else []
    processor = models[0] if models else platform.machine()
    libraries = (f"{name} {version(name)}" for name in ("Numba", "NumPy", "Polars", "igraph"))
    return (
        f"{processor}, {core_count()} cores, {platform.system()}; "
        f"Python {platform.python_version()}, {', '.join(libraries)}."
    )


if __name__ == "__main__":
    main()
