"""Write a command's result to standard output or to a file."""

import json
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl


def give_table(batches: Iterable["pl.DataFrame"], as_json: bool, output: Path | None) -> None:
    """Write the rows of `batches` as they come."""
    from spancores.formats.writing import stream_table, write_table

    if output:
        write_table(batches, output)
    else:
        stream_table(batches, sys.stdout.buffer, "json" if as_json else "csv")
        sys.stdout.buffer.flush()


def give_object(values: Mapping[str, object], as_json: bool, output: Path | None = None) -> None:
    """Write one JSON object, or a table of one row."""
    import polars as pl

    if output and output.suffix.lower() == ".json":
        output.write_text(json.dumps(values) + "\n", encoding="utf-8")
    elif as_json and not output:
        print(json.dumps(values))
    else:
        give_table([pl.DataFrame([values])], as_json, output)
