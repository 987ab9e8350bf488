"""Where spancores keeps files for the user. `SPANCORES_HOME` moves both folders."""

import errno
import os
import tempfile
from pathlib import Path

import platformdirs

_FULL = (errno.ENOSPC, errno.EDQUOT)


def cache_folder() -> Path:
    """For what can be fetched or made again: downloads and simulated data."""
    home = os.environ.get("SPANCORES_HOME")
    return Path(home, "cache") if home else platformdirs.user_cache_path("spancores", False)


def data_folder() -> Path:
    """For what cannot: the data sets that the user imported."""
    home = os.environ.get("SPANCORES_HOME")
    return Path(home, "data") if home else platformdirs.user_data_path("spancores", False)


def temporary_fault(error: OSError) -> str:
    """A clause on why the temporary folder could not be written, with the remedy."""
    # `gettempdir` would raise the same error again, if no folder can be written at all.
    folder = f"the temporary folder {tempfile.tempdir or ''}".strip()
    reason = (error.strerror or "unknown error").lower()
    fault = "is full" if error.errno in _FULL else f"cannot be written ({reason})"
    return f"{folder} {fault}: make room there, or start spancores with TMPDIR set to another"
