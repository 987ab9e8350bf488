"""Where spancores keeps files for the user. `SPANCORES_HOME` moves both folders."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """For what can be fetched or made again: downloads and simulated data."""
    home = os.environ.get("SPANCORES_HOME")
    return Path(home, "cache") if home else platformdirs.user_cache_path("spancores", False)


def data_folder() -> Path:
    """For what cannot: the data sets that the user imported."""
    home = os.environ.get("SPANCORES_HOME")
    return Path(home, "data") if home else platformdirs.user_data_path("spancores", False)
