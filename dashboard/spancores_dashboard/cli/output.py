"""Write a command's result to standard output or to a file."""

import errno
import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING

import typer

if TYPE_CHECKING:
    import polars as pl


def give_table(batches: Iterable["pl.DataFrame"], as_json: bool, output: Path | None) -> None:
    """Write the rows of `batches` as they come."""
    from spancores.formats.writing import stream_table, write_table

    if output:
        write_table(batches, output)
    else:
        with _standard_output() as stream:
            stream_table(batches, stream, "json" if as_json else "csv")


def give_object(values: Mapping[str, object], as_json: bool, output: Path | None = None) -> None:
    """Write one JSON object, or a table of one row."""
    import polars as pl

    if output and output.suffix.lower() == ".json":
        output.write_text(json.dumps(values) + "\n", encoding="utf-8")
    elif as_json and not output:
        with _standard_output() as stream:
            stream.write(f"{json.dumps(values)}\n".encode())
    else:
        give_table([pl.DataFrame([values])], as_json, output)


@contextmanager
def _standard_output() -> Iterator[IO[bytes]]:
    """Ends the command quietly when its reader has had enough, as in `spancores cores … | head`."""
    try:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second.
            raise
        # Python flushes once more as it exits, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise typer.Exit from None
