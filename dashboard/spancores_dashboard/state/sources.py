"""The data sets on offer. A browser can name only these, by key, and never a path."""

import glob
import re
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from spancores.datasets.catalogue import Entry, catalogue
from spancores.datasets.imports import Imported, find_imported, imported
from spancores.errors import InputError
from spancores.reading.options import ReadOptions
from spancores.reading.reader import read
from spancores.record.contacts import Contacts
from spancores.wording import flag

FLAGSHIP = "primary-school"
DEMO = "demo-school"
TO_DOWNLOAD = "To download"

NamedFiles = list[tuple[str, Path]]


class NotDownloadedError(InputError):
    """A data set of the catalogue whose files the user has not fetched."""

    def __init__(self, entry: Entry) -> None:
        super().__init__(f"{entry.title} is not on this machine yet.")
        self.entry = entry


@dataclass(frozen=True, kw_only=True)
class Source:
    """A data set, with what is needed to read it, credit it and name it in a command."""

    key: str
    name: str
    read: Callable[[], Contacts]
    files: Callable[[], NamedFiles]
    arguments: Sequence[str]
    description: str = ""
    citation: str = ""
    link: str = ""
    licence: str = ""
    simulated: bool = False
    periods: str = ""
    hours: str = ""

    @property
    def cache_key(self) -> str:
        """What stands for this data set in the key of a cached result."""
        return self.key

    @property
    def title(self) -> str:
        """The name to show, with "(simulated)" added if that is so."""
        return f"{self.name} (simulated)" if self.simulated else self.name


def from_arguments(names: Sequence[str], people: Path | None, options: ReadOptions) -> Source:
    """The source that a command line names: one or more files, or a data set of the catalogue."""
    names = [match for name in names for match in _matches(name)]
    if len(names) == 1 and not Path(names[0]).is_file():
        if entry := catalogue().get(names[0]):
            return from_entry(entry, people, options)
        if not Path(names[0]).exists():
            raise InputError(
                f"{names[0]} is neither a file nor a data set: "
                f"the catalogue has {', '.join(catalogue())}."
            )
    paths = [Path(name) for name in names]
    name = paths[0].name + (f" and {len(paths) - 1} more" if paths[1:] else "")
    return Source(
        key="file-" + slug(name),
        name=name,
        read=lambda: read(paths, people, options),
        files=lambda: _named(*paths, people),
        arguments=[*names, *_flags(people, options)],
    )


@cache
def from_entry(
    entry: Entry, people: Path | None = None, options: ReadOptions | None = None
) -> Source:
    """A data set of the catalogue, perhaps with the user's own people file or options."""
    options = options or ReadOptions()
    listed = replace(entry.options, people_columns=None) if people else entry.options
    merged = replace(listed, **{name: value for name, value in asdict(options).items() if value})

    def paths() -> tuple[Path, Path | None]:
        contacts, own_people = entry.paths()
        return contacts, people or own_people

    return Source(
        key=entry.name,
        name=entry.title,
        read=lambda: read(*paths(), merged),
        files=lambda: _named(*paths()),
        arguments=[entry.name, *_flags(people, options)],
        description=entry.description,
        citation=entry.citation,
        link=entry.link,
        licence="" if entry.simulated else entry.licence,
        simulated=entry.simulated,
        periods=entry.periods,
        hours=entry.opening_hours,
    )


def from_contacts(contacts: Contacts) -> Source:
    """Contacts in memory. Those that came from the catalogue keep its credit and its periods."""
    # They have no file, so the command in a report can only mark the place of one.
    own: dict[str, Any] = {"read": lambda: contacts, "files": list, "arguments": ["YOUR-FILE"]}
    if contacts.data_set is None:
        return Source(key="given", name="Contacts", **own)
    return replace(from_entry(catalogue()[contacts.data_set]), key="given", **own)


def from_imported(data: Imported) -> Source:
    """A data set that the user imported in the page."""
    files = [*data.contact_files, *([data.people_file] if data.people_file else [])]
    people = data.people_file.name if data.people_file else None
    return Source(
        key=data.key,
        name=data.title,
        read=data.read,
        files=lambda: [(file.name, file.path) for file in files],
        arguments=[*(file.name for file in data.contact_files), *_flags(people, data.options)],
    )


@dataclass(frozen=True)
class Sources:
    """The catalogue, the imported data sets, and the one `given` on the command line."""

    given: Source | None = None

    @property
    def cache_key(self) -> str | None:
        """What stands for these data sets in the key of a cached result."""
        return self.given.key if self.given else None

    def find(self, key: str | None) -> Source:
        """The data set of this `key`. The default is the given one, Primary School or the demo."""
        if self.given and key in (None, self.given.key):
            return self.given
        key = key or (FLAGSHIP if catalogue()[FLAGSHIP].available() else DEMO)
        if entry := catalogue().get(key):
            if not entry.available():
                raise NotDownloadedError(entry)
            return from_entry(entry)
        if data := find_imported(key):
            return from_imported(data)
        raise InputError(
            f"The data set {key!r} is not here. It was deleted, or the link comes from another "
            "machine: choose another data set."
        )

    def groups(self) -> dict[str, list[Source]]:
        """Every data set, under headings for a menu."""
        given = [self.given] if self.given else []
        entries = [entry for key, entry in catalogue().items() if key not in (s.key for s in given)]
        yours = [*given, *map(from_imported, imported()[0])]
        groups = {"Yours": yours, "SocioPatterns": [], "Simulated": [], TO_DOWNLOAD: []}
        for entry in entries:
            heading = "Simulated" if entry.simulated else "SocioPatterns"
            groups[heading if entry.available() else TO_DOWNLOAD].append(from_entry(entry))
        return {heading: sources for heading, sources in groups.items() if sources}


def slug(text: str) -> str:
    """`text` as part of a key or a file name: letters and digits, joined by hyphens.

    >>> slug("../École <b>1</b>.csv")
    'école-b-1-b-csv'
    """
    return "-".join(re.findall(r"[^\W_]+", text.lower()))[:60] or "data"


def _matches(name: str) -> list[str]:
    """The files that match a name with `*` or `?`, which shells on Windows do not expand."""
    if not {"*", "?"} & set(name) or Path(name).exists():
        return [name]
    return sorted(glob.glob(name.replace("[", "[[]"))) or [name]  # noqa: PTH207


def _named(*paths: Path | None) -> NamedFiles:
    return [(path.name, path) for path in paths if path]


def _flags(people: Path | str | None, options: ReadOptions) -> list[str]:
    given = {name: value for name, value in {"people": people, **asdict(options)}.items() if value}
    return [flag(name) + ("" if value is True else f"={value}") for name, value in given.items()]
