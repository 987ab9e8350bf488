"""The two files of a simulated school."""

import gzip
import io
import uuid
from pathlib import Path

import polars as pl

from spancores.errors import InputError

# The best compression is five times slower, and worth it only for a file small enough to pass on.
_LARGE_BYTES = 20_000_000


def school_files(folder: Path) -> tuple[Path, Path]:
    """Where the contacts and the people of a school written to `folder` are."""
    return folder / "simulated-contacts.csv.gz", folder / "simulated-people.csv"


def write_school(contacts: pl.DataFrame, people: pl.DataFrame, folder: Path) -> tuple[Path, Path]:
    """Write both files. The same school always gives the same bytes."""
    contacts_path, people_path = school_files(folder)
    text = io.BytesIO()
    contacts.write_csv(text, datetime_format="%Y-%m-%d %H:%M:%S")
    level = 1 if text.tell() > _LARGE_BYTES else 9
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _write_whole(people_path, people.write_csv().encode())
        _write_whole(contacts_path, gzip.compress(text.getbuffer(), level, mtime=0))
    except OSError as error:
        raise InputError(f"Cannot write to the folder {folder}: {error.strerror}.") from error
    return contacts_path, people_path


def _write_whole(path: Path, content: bytes) -> None:
    """Write under another name and then rename, so that no reader ever finds half a file."""
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
