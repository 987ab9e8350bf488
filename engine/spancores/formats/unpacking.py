"""The bytes inside a file. Compression is known by content, never by the file's name."""

import bz2
import gzip
import io
import lzma
import tarfile
import weakref
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from spancores import limits
from spancores.errors import InputError
from spancores.folders import temporary_fault
from spancores.lazy import cached_property

Opener = Callable[[], AbstractContextManager[IO[bytes]]]

BLOCK_BYTES = 4 << 20

_DECOMPRESSORS: dict[tuple[bytes, ...], Callable[[IO[bytes]], Any]] = {
    (b"\x1f\x8b",): gzip.open,
    tuple(b"BZh%d1AY&SY" % level for level in range(1, 10)): bz2.open,
    (b"\xfd7zXZ\x00",): lzma.open,
}
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
# A zip file with one of these is one document, such as a workbook, and not an archive.
_DOCUMENT_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}
_TAR = (b"ustar\x0000", b"ustar  \0")
_TAR_IN_MEMORY = 64 << 20
_DEEPEST = 3
# zipfile raises the last three for an unknown method, a password and a wrong offset.
_DAMAGE = (
    *(OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError),
    *(NotImplementedError, RuntimeError, ValueError),
)


@dataclass(frozen=True)
class InputFile:
    """A file on disk, and the name that messages give it. The name is only ever text."""

    name: str
    path: Path


@dataclass(frozen=True)
class Content:
    """A run of bytes that can be read any number of times, and its `size` if that is known.

    A `member` of an archive has its own name too.
    """

    name: str
    opener: Opener
    size: int | None = None
    member: str | None = None

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """The bytes as a stream, whose failures become `InputError`."""
        try:
            with self.opener() as stream:
                yield stream
        except InputError:
            raise
        except _DAMAGE as error:
            raise InputError(
                f"{self.name} is damaged, cut short or locked by a password, and cannot be "
                "unpacked: fetch or export it again."
            ) from error

    @cached_property
    def start(self) -> bytes:
        """The first few bytes, enough to tell the format."""
        with self.open() as stream:
            return stream.read(4096)

    @cached_property
    def parts(self) -> dict[str, int]:
        """The name and size of each file within, if this is a zip file, as many documents are."""
        if not self.start.startswith(_ZIP):
            return {}
        with self.open() as stream, zipfile.ZipFile(stream) as archive:
            return {entry.filename: entry.file_size for entry in archive.infolist()}

    def blocks(self, size: int | None = None) -> Iterator[bytes]:
        """All the bytes in blocks, up to the limit on unpacked size."""
        total = 0
        with self.open() as stream:
            while block := stream.read(size or BLOCK_BYTES):
                total += len(block)
                check_size(self.name, total)
                yield block


def check_size(name: str, size: int) -> None:
    """Refuse content that is larger than the limit."""
    if size > limits.UNPACKED_BYTES:
        raise InputError(
            f"{name} holds more than the limit of {limits.UNPACKED_BYTES:,} bytes once unpacked: "
            "read a part of the record."
        )


def unpack(file: InputFile) -> list[Content]:
    """What `file` holds: itself, what it decompresses to, or each file of an archive."""
    try:
        with file.path.open("rb") as stream:
            if stream.seekable():
                check_size(file.name, size := file.path.stat().st_size)
                return _unpack(Content(file.name, lambda: file.path.open("rb"), size))
            # A pipe can be read only once.
            data = b"".join(Content(file.name, lambda: stream).blocks())
    except InputError:
        raise
    except FileNotFoundError as error:
        raise InputError(f"There is no file {file.name}: check its name and folder.") from error
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "its name is not valid"
        raise InputError(f"{file.name} cannot be opened: {reason.lower()}.") from error
    return _unpack(Content(file.name, partial(io.BytesIO, data)))


def _unpack(content: Content, depth: int = 0) -> list[Content]:
    if depth > _DEEPEST:
        raise InputError(f"{content.name} is packed too many times over: unpack it first.")
    for signatures, decompressor in _DECOMPRESSORS.items():
        if content.start.startswith(signatures):
            opener = partial(_decompressed, content, decompressor)
            return _unpack(Content(content.name, opener, None, content.member), depth + 1)
    if content.start[257:265] in _TAR:
        openers = _tar_members(content)
    else:
        check_size(content.name, sum(content.parts.values()))
        if not content.start.startswith(_ZIP) or _DOCUMENT_PARTS & content.parts.keys():
            return [content]
        openers = {name: partial(_zip_member, content, name) for name in content.parts}
    names = sorted(filter(_is_data, openers))
    if not names:
        raise InputError(f"{content.name} is an archive with no data in it.")
    members = (Content(f"{name} in {content.name}", openers[name], None, name) for name in names)
    return [inner for member in members for inner in _unpack(member, depth + 1)]


def _tar_members(content: Content) -> dict[str, Opener]:
    """The plain files of a tar archive. Links are passed over, and no name is used as a path.

    A compressed archive can only be read from its start, so it is unpacked once, into a temporary
    file that has no name and goes when its members do.
    """
    copy = SpooledTemporaryFile(_TAR_IN_MEMORY)  # noqa: SIM115
    whole = Content(content.name, lambda: nullcontext(copy))
    weakref.finalize(whole, copy.close)
    try:
        for block in content.blocks():
            copy.write(block)
        copy.seek(0)
    except OSError as error:
        raise InputError(
            f"{content.name} cannot be unpacked, as {temporary_fault(error)}."
        ) from error
    with whole.open() as stream:
        archive = tarfile.TarFile(fileobj=stream)
        files = [member for member in archive if member.isfile()]
        # tarfile stops quietly where a header is damaged or missing. A sound end is all zeros.
        stream.seek(archive.offset)
        if stream.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
            raise EOFError
    check_size(content.name, sum(member.size for member in files))

    def opened(member: tarfile.TarInfo) -> Any:
        with whole.open():
            return archive.extractfile(member)

    return {_printable(member.name.removeprefix("./")): partial(opened, member) for member in files}


def _printable(name: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in name)


def _is_data(name: str) -> bool:
    """Archives also hold folders, notes, Netzschleuder's gprops.csv, and the systems' litter."""
    base = PurePosixPath(name).name.lower()
    litter = (".", "readme", "licen", "thumbs.db", "desktop.ini", "gprops.csv")
    return not (name.endswith("/") or name.startswith("__MACOSX") or base.startswith(litter))


@contextmanager
def _decompressed(outer: Content, decompressor: Callable[[IO[bytes]], Any]) -> Iterator[IO[bytes]]:
    with outer.opener() as packed, decompressor(packed) as stream:
        yield stream


@contextmanager
def _zip_member(outer: Content, name: str) -> Iterator[IO[bytes]]:
    with outer.opener() as packed, zipfile.ZipFile(packed) as archive, archive.open(name) as stream:
        yield stream
