"""The data sets that the user imported: their original bytes, and how to read them.

Files arrive in a draft. Keeping a draft builds a whole entry aside and then renames it into the
imports' folder, so it is either complete or absent. docs/input-formats.md gives the stored format.
"""

import json
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, Literal, Protocol

from spancores import folders, limits
from spancores.datasets.examining import Examined, examine
from spancores.errors import InputError
from spancores.formats.unpacking import BLOCK_BYTES, InputFile
from spancores.formats.writing import replacing
from spancores.reading.options import NO_IDS, ReadOptions
from spancores.reading.reader import read, read_unchecked
from spancores.record.contacts import Contacts

FORMAT = 3

Role = Literal["contacts", "people"]

_SETTINGS = "settings.json"
_KEY = re.compile(r"imported-[0-9a-f]{1,32}")
_TOKEN = re.compile(r"[0-9a-f]{32}")
_STORED = re.compile(r"contacts-[0-9]{1,9}|people")
_STALE_SECONDS = 24 * 3600
_LONGEST_NAME = 200


class Readable(Protocol):
    """A stream of bytes, such as the body of a request."""

    def read(self, size: int, /) -> bytes: ...


@dataclass(frozen=True)
class Imported:
    """One stored import. Its `options` include what was guessed when it was imported.

    Before `format` 3, nothing checked those guesses against the columns that they left out.
    """

    key: str
    title: str
    options: ReadOptions
    contact_files: tuple[InputFile, ...]
    people_file: InputFile | None
    format: int = FORMAT

    def read(self) -> Contacts:
        """The record."""
        reader = read if self.format >= 3 else read_unchecked
        return reader(self.contact_files, self.people_file, self.options)

    def rename(self, title: str) -> "Imported":
        """Store another title, and return the entry with it."""
        path, title = _imports() / self.key / _SETTINGS, _title(title)
        with _storing():
            _write_settings(path, json.loads(path.read_bytes()) | {"title": title})
        return replace(self, title=title)

    def delete(self) -> None:
        """Remove the entry and its files."""
        with _storing(), suppress(FileNotFoundError):
            shutil.rmtree((_imports() / self.key).rename(_new_staging() / "deleted").parent)


@dataclass(frozen=True)
class Draft:
    """Files on their way to being a stored import. All its state is on disk, under its `token`."""

    token: str

    @property
    def contact_files(self) -> tuple[InputFile, ...]:
        """The files of contacts, in order of name."""
        return tuple(sorted(self._files("contacts"), key=lambda file: file.name))

    @property
    def people_file(self) -> InputFile | None:
        """The people file, if one was received."""
        return next(reversed(self._files("people")), None)

    def receive(self, stream: Readable, file_name: str, role: Role) -> InputFile:
        """Store a file. It replaces the people file, or a file of contacts with the same name."""
        name = _plain(re.split(r"[/\\]", file_name)[-1]) or "the file"
        replaced = [file for file in self._files(role) if role == "people" or file.name == name]
        kept = {*self._files("contacts"), *self._files("people")} - set(replaced)
        path = self._folder / f"{role}-{time.time_ns()}-{secrets.token_hex(4)}.bytes"
        with _storing():
            size = sum(file.path.stat().st_size for file in kept)
            with replacing(path) as file:
                while block := stream.read(BLOCK_BYTES):
                    size += len(block)
                    if size > limits.UPLOAD_BYTES:
                        raise InputError(
                            f"With {name} the upload passes the limit of {limits.UPLOAD_BYTES:,} "
                            "bytes: compress the files, or open them from the command line."
                        )
                    file.write(block)
                path.with_suffix(".name").write_bytes(name.encode())
            _remove(replaced)
        return InputFile(name, path)

    def remove(self, role: Role) -> None:
        """Forget the files of contacts, or the people file."""
        _remove(self._files(role))

    def examine(self, options: ReadOptions) -> Examined:
        """The files as they are now, read with `options`."""
        return examine(self.contact_files, self.people_file, options)

    def keep(self, title: str, examined: Examined) -> Imported:
        """Store the files that were `examined` if they could be read, and end the draft."""
        title = _title(title)
        contacts, people, options = examined.contact_files, examined.people_file, examined.options
        guesses: dict[str, Any] = examined.sound().report.guesses
        key = f"imported-{time.time_ns() // 1000:014x}{secrets.token_hex(3)}"
        with _storing():
            entry = _new_staging()
            settings = {
                "format": FORMAT,
                "title": title,
                "options": {k: v for k, v in (asdict(options) | guesses).items() if v},
                "contacts": [_store(f, entry / f"contacts-{n}") for n, f in enumerate(contacts, 1)],
                "people": people and _store(people, entry / "people"),
            }
            _write_settings(entry / _SETTINGS, settings)
            _imports().mkdir(mode=0o700, exist_ok=True)
            kept = _entry(entry.rename(_imports() / key))
        self.discard()
        return kept

    def discard(self) -> None:
        """Delete the draft and its files."""
        shutil.rmtree(self._folder, ignore_errors=True)

    @property
    def _folder(self) -> Path:
        return _staging() / self.token

    def _files(self, role: str) -> list[InputFile]:
        if role not in ("contacts", "people"):
            raise InputError("A file must be uploaded either as contacts or as people.")
        files = []
        for path in sorted(self._folder.glob(f"{role}-*.bytes")):
            # Another request may have just replaced it.
            with suppress(FileNotFoundError):
                files.append(InputFile(path.with_suffix(".name").read_bytes().decode(), path))
        return files


def new_draft() -> Draft:
    """An empty draft."""
    _clear_stale()
    with _storing():
        return Draft(_new_staging().name)


def find_draft(token: str) -> Draft:
    """The draft with `token`, which may be any text that a browser sent."""
    if not (isinstance(token, str) and _TOKEN.fullmatch(token) and (_staging() / token).is_dir()):
        raise InputError("This import has ended or expired: drop the files in again.")
    return Draft(token)


def imported() -> tuple[list[Imported], list[str]]:
    """The entries in order of import, and a sentence for each one that cannot be opened."""
    _clear_stale()
    entries, problems = [], []
    for folder in sorted(_imports().glob("imported-*")):
        try:
            entries += [_entry(folder)] if _KEY.fullmatch(folder.name) else []
        except InputError as error:
            problems.append(str(error))
    return entries, problems


def find_imported(key: str) -> Imported | None:
    """The sound entry with `key`, which may be any text that a browser sent."""
    if isinstance(key, str) and _KEY.fullmatch(key):
        with suppress(InputError):
            return _entry(_imports() / key)
    return None


def _entry(folder: Path) -> Imported:
    try:
        settings = json.loads((folder / _SETTINGS).read_bytes())
        is_newer = settings["format"] > FORMAT
        if not is_newer:
            contacts = tuple(_stored(folder, file) for file in settings["contacts"])
            people = settings["people"] and _stored(folder, settings["people"])
            # Unless an entry says otherwise, which one of format 1 cannot, every id is a person.
            options = ReadOptions(**{"nobody": NO_IDS} | settings["options"])
            title = _title(settings["title"])
            return Imported(
                folder.name, title, options, contacts, people or None, settings["format"]
            )
    except (OSError, ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(
            f"The imported data set in {folder} is damaged: delete that folder, and import its "
            "files again."
        ) from error
    raise InputError(
        f"The imported data set in {folder} is from a newer spancores: upgrade to open it."
    )


def _store(file: InputFile, path: Path) -> dict[str, object]:
    try:
        os.link(file.path, path)
    except OSError:
        with file.path.open("rb") as original, replacing(path) as copy:
            shutil.copyfileobj(original, copy)
    return {"name": file.name, "file": path.name, "bytes": path.stat().st_size}


def _stored(folder: Path, described: dict[str, Any]) -> InputFile:
    path = folder / described["file"]
    if not _STORED.fullmatch(described["file"]) or path.stat().st_size != described["bytes"]:
        raise ValueError(f"{path} is not as described")
    return InputFile(_plain(described["name"]), path)


def _write_settings(path: Path, settings: object) -> None:
    with replacing(path) as file:
        file.write(json.dumps(settings, indent=2, ensure_ascii=False).encode() + b"\n")


def _remove(files: list[InputFile]) -> None:
    for file in files:
        file.path.unlink(missing_ok=True)
        file.path.with_suffix(".name").unlink(missing_ok=True)


def _plain(text: str) -> str:
    """Text on one line, with nothing unprintable."""
    printable = "".join(letter if str.isprintable(letter) else " " for letter in text)
    return " ".join(printable.split())[:_LONGEST_NAME]


def _title(text: str) -> str:
    if title := _plain(text):
        return title
    raise InputError("A data set needs a title.")


def _imports() -> Path:
    return folders.data_folder() / "imported"


def _staging() -> Path:
    return folders.data_folder() / "staging"


def _new_staging() -> Path:
    folder = _staging() / secrets.token_hex(16)
    folder.mkdir(mode=0o700, parents=True)
    return folder


def _clear_stale() -> None:
    """Delete what abandoned and killed imports left. A recent one may belong to a live server."""
    for folder in _staging().glob("*"):
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _STALE_SECONDS:
                shutil.rmtree(folder)


@contextmanager
def _storing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        reason = (error.strerror or "the transfer was cut short").lower()
        raise InputError(f"Nothing was changed in {folders.data_folder()}: {reason}.") from error
