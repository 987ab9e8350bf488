"""Published files: find a true copy on this machine, or fetch one into the cache."""

import hashlib
import os
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO, NamedTuple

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
    # A server that labels a .gz file as compressed in transit would have it unpacked on arrival.
    fetch = pooch.HTTPDownloader(
        chunk_size=_CHUNK_BYTES, timeout=_TIMEOUT_SECONDS, headers={"Accept-Encoding": "identity"}
    )

    def metered(address: str, path: str, _pooch: object, check_only: bool = False) -> None:
        with Path(path).open("wb") as output:
            fetch(address, _Meter(output, file.size, advance), None)

    folder = cache_folder()
    try:
        pooch.retrieve(file.address, f"sha256:{file.sha256}", file.name, folder, downloader=metered)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Could not download {file.address} ({_cause(error)}): "
            f"fetch it with a browser and put it in {folder}."
        ) from error


def _cause(error: OSError | ValueError) -> str:
    """What went wrong, in a few words. The errors of the HTTP library are all `OSError`s."""
    if not isinstance(error, OSError):
        return "what arrived is not the published file"
    if (response := getattr(error, "response", None)) is not None:
        return f"the server answered {response.status_code}"
    return error.strerror or "the connection failed"


class _Meter:
    """A file that reports what is written to it, and takes no more than is expected."""

    def __init__(self, output: BinaryIO, size: int, advance: Callable[[int], None]) -> None:
        self._output, self._size, self._advance = output, size, advance

    def write(self, chunk: bytes) -> None:
        if self._output.tell() + len(chunk) > self._size:
            raise ValueError("longer than the published file")
        self._advance(self._output.write(chunk))

    def flush(self) -> None:
        self._output.flush()
