"""Data sets known by name: those that SocioPatterns publishes, and the simulated demos."""

import threading
import tomllib
from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from spancores.arguments import described
from spancores.bundled import DATA
from spancores.datasets.downloads import Progress, PublishedFile, download_missing
from spancores.errors import InputError
from spancores.folders import cache_folder
from spancores.reading.options import ReadOptions
from spancores.reading.reader import read
from spancores.record.contacts import Contacts
from spancores.simulation import simulate_school, timetable
from spancores.simulation.files import school_files

_SIMULATING = threading.Lock()


@dataclass(frozen=True, kw_only=True)
class Entry(ABC):
    """A data set of the catalogue, with its credit and the way to read it.

    `periods` and `opening_hours` are text as users type it, and blank where they are not known.
    """

    name: str
    title: str
    description: str
    citation: str
    link: str
    licence: str
    simulated: bool
    periods: str = ""
    opening_hours: str = ""
    options: ReadOptions = field(default_factory=ReadOptions)

    @abstractmethod
    def available(self) -> bool:
        """Whether it can be read without a download."""

    @abstractmethod
    def paths(self) -> tuple[Path, Path | None]:
        """The file of contacts, and the file of people if there is one."""

    @abstractmethod
    def download(self, progress: Progress | None = None) -> None:
        """Put its files on this machine. `progress` gets the bytes done and the bytes in all."""

    def read(self) -> Contacts:
        """Its contacts. Nothing is downloaded."""
        return replace(read(*self.paths(), self.options), data_set=self.name)


@dataclass(frozen=True, kw_only=True)
class PublishedEntry(Entry):
    """Real data. Only a copy with the checksum of the published file is ever read."""

    contacts: PublishedFile
    people: PublishedFile | None

    @property
    def files(self) -> list[PublishedFile]:
        """The one or two files that it is made of."""
        return [self.contacts, self.people] if self.people else [self.contacts]

    def available(self) -> bool:
        return all(file.find() for file in self.files)

    def paths(self) -> tuple[Path, Path | None]:
        return self._locate(self.contacts), self._locate(self.people) if self.people else None

    def download(self, progress: Progress | None = None) -> None:
        download_missing(self.files, progress)

    def _locate(self, file: PublishedFile) -> Path:
        if path := file.find():
            return path
        command = f"`spancores datasets --download {self.name}`"
        if copies := file.copies():
            raise InputError(
                f"{copies[0]} is not the published file, because its checksum differs: "
                f"run {command} to get a true copy."
            )
        raise InputError(
            f"{self.title} is not on this machine: run {command}, "
            f"or put {file.address} in {cache_folder()}."
        )


@dataclass(frozen=True, kw_only=True)
class SimulatedEntry(Entry):
    """What `simulate_school(**arguments)` writes: shipped, or made in the cache on first use."""

    arguments: dict[str, Any] = field(hash=False)
    shipped: bool = False

    def available(self) -> bool:
        return True

    def paths(self) -> tuple[Path, Path | None]:
        if self.shipped:
            return school_files(DATA / self.name)
        # Another release may simulate differently, so each has a folder of its own.
        folder = cache_folder() / f"{self.name}-{version('spancores')}"
        with _SIMULATING:
            if not all(path.is_file() for path in school_files(folder)):
                simulate_school(**self.arguments).write(folder)
        return school_files(folder)

    def download(self, progress: Progress | None = None) -> None:
        self.paths()


def load(name: str, *, download: bool = False) -> Contacts:
    """Give the contacts of a data set in the catalogue. For your own file, use `read_contacts`.

    "demo-school" is simulated, and always available. Published records, such as "primary-school",
    are looked for in the folder `SPANCORES_DATA` and then in the user's cache. They are fetched
    from the publisher only if `download` is set. `spancores datasets` lists all the names.

    >>> import spancores as sc
    >>> sc.load("demo-school").people.columns
    ['id', 'class', 'gender']
    """
    entries = catalogue()
    if not isinstance(name, str) or name not in entries:
        cause = f"load needs the name of a data set, but got {described(name)}"
        if isinstance(name, str):
            cause = f"There is no data set {name!r}"
        raise InputError(
            f"{cause}: choose from {', '.join(entries)}. "
            "For a file or a frame of your own, use sc.read_contacts(source)."
        )
    if download:
        entries[name].download()
    return entries[name].read()


@cache
def catalogue() -> dict[str, Entry]:
    """Every data set by its name, the published ones first."""
    listing = tomllib.loads((DATA / "catalogue.toml").read_text(encoding="utf-8"))
    entries: dict[str, Entry] = {}
    for name, listed in listing["published"].items():
        entries[name] = _published(name, listed, listing["publisher"])
    for name, listed in listing["simulated"].items():
        entries[name] = _simulated(name, listed)
    return entries


def _published(name: str, listed: dict[str, Any], publisher: dict[str, str]) -> Entry:
    def file(facts: dict[str, Any]) -> PublishedFile:
        return PublishedFile(publisher["files"] + facts["name"], facts["size"], facts["sha256"])

    return PublishedEntry(
        name=name,
        title=listed["title"],
        description=listed["description"],
        citation=f"{listed['citation']}. {publisher['acknowledgement']}.",
        link=publisher["link"],
        licence=listed["licence"],
        simulated=False,
        periods=listed.get("periods", ""),
        opening_hours=listed.get("opening_hours", ""),
        options=ReadOptions(**listed["options"]),
        contacts=file(listed["contacts"]),
        people=file(listed["people"]) if "people" in listed else None,
    )


def _simulated(name: str, listed: dict[str, Any]) -> Entry:
    return SimulatedEntry(
        name=name,
        citation=f"Simulated by spancores with seed {listed['arguments']['seed']}; no real people.",
        link="",
        licence="Same as spancores",
        simulated=True,
        periods=timetable.PERIODS,
        opening_hours=timetable.OPENING_HOURS,
        **listed,
    )
