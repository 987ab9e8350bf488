"""Published files: find a true copy on this machine, or fetch one into the cache."""

import hashlib
import os
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from spancores.errors import InputError
from spancores.folders import cache_folder

Progress = Callable[[int, int], None]

_TIMEOUT_SECONDS = 30
_CHUNK_BYTES = 32_768


class PublishedFile(NamedTuple):
    """A file at `address`, with its size in bytes and its SHA-256."""

    address: str
    size: int
    sha256: str

    @property
    def name(self) -> str:
        """The file's name, which a local copy keeps."""
        return self.address.rpartition("/")[2]

    def copies(self) -> list[Path]:
        """The files of this name in `SPANCORES_DATA` and then in the cache, whatever they hold."""
        chosen = os.environ.get("SPANCORES_DATA")
        folders = [Path(chosen).expanduser(), cache_folder()] if chosen else [cache_folder()]
        return [folder / self.name for folder in folders if (folder / self.name).is_file()]

    def find(self) -> Path | None:
        """The first copy that has the right checksum."""
        return next((path for path in self.copies() if self._matches(path)), None)

    def _matches(self, path: Path) -> bool:
        try:
            return checksum(path) == self.sha256
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}.") from error


def checksum(path: Path) -> str:
    """The SHA-256 of a file. The dashboard asks at every click, so it is kept until a change."""
    status = path.stat()
    return _checksum(path.absolute(), (status.st_ino, status.st_size, status.st_mtime_ns))


@lru_cache
def _checksum(path: Path, _version: object) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def download_missing(files: Sequence[PublishedFile], progress: Progress | None = None) -> None:
    """Fetch into the cache those of `files` that have no true copy here.

    `progress` is called with the bytes done and the bytes to fetch in all.
    """
    missing = [file for file in files if file.find() is None]
    done, total = 0, sum(file.size for file in missing)

    def advance(n_bytes: int) -> None:
        nonlocal done
        done += n_bytes
        if progress is not None:
            progress(done, total)

    for file in missing:
        _download(file, advance)


def _download(file: PublishedFile, advance: Callable[[int], None]) -> None:
    """Fetch `file`. It appears in the cache only once it is whole and its checksum is right."""
    import pooch

    pooch.get_logger().setLevel("WARNING")

    def fetch(address: str, path: str, _pooch: object, check_only: bool = False) -> None:
        with Path(path).open("wb") as output:
            for chunk in _chunks(address):
                if output.tell() + len(chunk) > file.size:
                    raise ValueError("longer than the published file")
                advance(output.write(chunk))

    folder = cache_folder()
    try:
        pooch.retrieve(file.address, f"sha256:{file.sha256}", file.name, folder, downloader=fetch)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Could not download {file.address} ({_cause(error)}): "
            f"fetch it with a browser and put it in {folder}."
        ) from error


def _chunks(address: str) -> Iterator[bytes]:
    """The bytes of the file at `address`, exactly as they are sent.

    Some servers label a .gz file with `Content-Encoding: gzip` although nobody asked for that.
    Pooch's own downloader would unpack it, and its checksum would then be wrong.
    """
    import requests
    import urllib3

    headers = {"Accept-Encoding": "identity"}
    with requests.get(address, headers=headers, stream=True, timeout=_TIMEOUT_SECONDS) as response:
        response.raise_for_status()
        try:
            yield from response.raw.stream(_CHUNK_BYTES, decode_content=False)
        except urllib3.exceptions.HTTPError as error:
            raise ConnectionError from error


def _cause(error: OSError | ValueError) -> str:
    """What went wrong, in a few words. The errors of the HTTP library are all `OSError`s."""
    if not isinstance(error, OSError):
        return "what arrived is not the published file"
    if (response := getattr(error, "response", None)) is not None:
        return f"the server answered {response.status_code}"
    return error.strerror or "the connection failed"
